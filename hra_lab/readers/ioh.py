"""IOHprofiler logs. The index (.json, or the older .info) has each run's final best value."""

import json
import re
from typing import Any

import numpy as np

from hra_lab.messages import InputError
from hra_lab.readers.files import File, NotResults
from hra_lab.readers.fragment import Fragment, labels_of, one_label
from hra_lab.readers.vocabulary import tidy


def is_trace(file: File) -> bool:
    return file.path.name.startswith("IOHprofiler_") and file.suffix in (
        ".dat",
        ".cdat",
        ".idat",
        ".tdat",
    )


def read_index(file: File, text: str) -> list[Fragment]:
    if not re.search(r'"scenarios"|funcId', text):
        raise NotResults(f"{file.name}: not an IOHprofiler log.")
    try:
        return (
            _read_json(file, json.loads(text)) if file.suffix == ".json" else _read_info(file, text)
        )
    except (KeyError, TypeError, ValueError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
        raise InputError(f"{file.name} is not a whole IOHprofiler log: {cause}.") from error


def _read_json(file: File, log: dict[str, Any]) -> list[Fragment]:
    finals: dict[int, list[Any]] = {}
    for scenario in log["scenarios"]:
        finals.setdefault(scenario["dimension"], []).extend(
            run["best"]["y"] for run in scenario["runs"]
        )
    problem = tidy(f"F{int(log['function_id'])} {log.get('function_name') or ''}")
    if not (algorithm := tidy(log["algorithm"]["name"] or "")):
        raise ValueError("it names no algorithm")
    return [
        _fragment(file, algorithm, problem, dimension, values, bool(log["maximization"]))
        for dimension, values in finals.items()
    ]


def _read_info(file: File, text: str) -> list[Fragment]:
    finals: dict[tuple[str, str, int, bool], list[Any]] = {}
    for header, runs in re.findall(r"^(.*funcId.*)\n(?:%.*\n)*(.*)", text, re.MULTILINE):
        fields = {
            key: value.strip("'\" ")
            for key, value in re.findall(r"(\w+) = (\"[^\"]*\"|'[^']*'|[^,]*)", header)
        }
        problem = f"F{fields['funcId']} {fields.get('funcName', '')}".strip()
        key = (
            fields["algId"],
            problem,
            int(fields["DIM"]),
            fields.get("maximization", "F").startswith("T"),
        )
        finals.setdefault(key, []).extend(map(float, re.findall(r"\|([^,;\s]+)", runs)))
    return [_fragment(file, *key[:3], values, key[3]) for key, values in finals.items()]


def _fragment(
    file: File, algorithm: str, problem: str, dimension: int, finals: list[Any], maximize: bool
) -> Fragment:
    labels = {
        "algorithm": one_label(algorithm),
        "problem": one_label(problem),
        "dimension": one_label(dimension),
        "run": labels_of(range(1, len(finals) + 1)),
    }
    return Fragment(
        file.name,
        labels,
        np.array(finals, dtype=float),
        lambda i: f"{file.name}, dimension {dimension}, run {i + 1} is '{finals[i]}'",
        maximize,
    )
