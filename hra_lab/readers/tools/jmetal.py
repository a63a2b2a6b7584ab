"""jMetal's experiments: `data/<algorithm>/<problem>/<indicator>`, with a line for each run."""

import re
from collections import Counter

from hra_lab._base.messages import InputError
from hra_lab.readers.files import File
from hra_lab.readers.formats import ParsedFiles
from hra_lab.readers.formats.matrix import text_matrix
from hra_lab.readers.options import Options
from hra_lab.readers.records import Fragment, runs_of
from hra_lab.readers.tools.interface import LogFiles, Recognised

_INDICATORS = "HV NHV EP EPSILON GD IGD IGD+ IGDPLUS SPREAD GSPREAD ER".split()
_FURTHER = "SP SPACING AHD R2".split()  # read only if they are there as often as the others
_FRONT = re.compile(r"[/_](FUN|VAR)[^/]*$|[fF]ronts/")


def recognise(files: list[File], parsed: ParsedFiles, options: Options) -> Recognised:
    # jMetal's own summary has the same values, and is read as a table.
    if options.pattern or any(file.path.stem == "QualityIndicatorSummary" for file in files):
        return [], {}
    found = [f for f in files if f.path.name.upper() in _INDICATORS and len(f.path.parts) > 2]
    most = max(Counter(file.path.name for file in found).values(), default=1)
    for name in _FURTHER:
        further = [file for file in files if file.path.name == name and len(file.path.parts) > 2]
        found += further if len(further) >= most else []
    fronts = [file.name for file in files if found and _FRONT.search(file.name)]
    return found, dict.fromkeys(fronts, "a front or a set of solutions")


def read(
    files: LogFiles, parsed: ParsedFiles, options: Options, notes: list[str]
) -> list[Fragment]:
    fragments = []
    for file in files:
        cells = text_matrix(file.name, parsed.text(file), ".", lambda _: False)
        if cells is None or cells.values.shape[1] > 1:
            raise InputError(f"{file.name} must have one number on each line, as jMetal writes it.")
        labels = dict(zip(("algorithm", "problem", "metric"), file.path.parts[-3:], strict=True))
        fragment = runs_of(file.name, labels, cells.values[:, 0], cells.locate)
        fragment.maximize = {file.path.name: file.path.name.upper() == "HV"}
        fragments.append(fragment)
    return fragments
