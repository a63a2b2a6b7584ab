"""The files for a paper: tables, a text on the methods, its references, and a preview."""

import re
from collections.abc import Collection, Iterable, Mapping

from hra_lab import __version__
from hra_lab.datasets.locations import DATA
from hra_lab.export import latex_text
from hra_lab.export.fitting import Captioned, fitted_tables
from hra_lab.export.templates import fill, paragraphs
from hra_lab.report.analysis import Analysis
from hra_lab.statistics.solved import lacks_worst_run

CITATION = re.compile(r" \[@([\w,-]+)\]")  # as templates/methods.j2 writes one


def methods_text(analysis: Analysis, figures: Collection[str]) -> list[str]:
    """The paragraphs on what was done, given the names of the figures that were drawn."""
    return paragraphs(
        "methods.j2",
        "methods",
        a=analysis,
        figures=figures,
        version=__version__,
        lacks_worst_run=lacks_worst_run,
    )


def short_methods_text(analysis: Analysis) -> str:
    """The main steps alone, in at most 150 words."""
    (text,) = paragraphs("methods.j2", "short", a=analysis, version=__version__)
    return text


def manuscript_files(
    analysis: Analysis, summaries: Iterable[Captioned], figures: Mapping[str, str]
) -> dict[str, bytes]:
    """`figures` has a caption for each name that belongs in a paper."""
    methods = methods_text(analysis, figures)
    cited = ",".join(CITATION.findall(" ".join(methods))).split(",")
    entries = (DATA / "references.bib").read_text("utf-8").strip().split("\n\n")
    references = [entry for entry in entries if re.split("[{,]", entry)[1] in cited]
    texts = {
        "tables/results.tex": fitted_tables([*analysis.table.captioned(), *summaries]),
        "methods.tex": "\n\n".join(map(_with_citations, methods)) + "\n",
        "methods-short.tex": _with_citations(short_methods_text(analysis)) + "\n",
        "references.bib": "\n\n".join(references) + "\n",
        "manuscript.tex": fill("manuscript.tex.j2", figures=figures),
    }
    return {name: text.encode() for name, text in texts.items()}


def _with_citations(paragraph: str) -> str:
    """A paragraph as LaTeX. Escaping writes an opening bracket as {[}."""
    return re.sub(r" \{\[\}@([\w,-]+)\]", r"~\\cite{\1}", latex_text(paragraph))
