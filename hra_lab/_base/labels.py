"""The order and wording of the labels of algorithms, problems, dimensions and methods."""

import re
from collections.abc import Iterable
from typing import Any

_DIGITS = re.compile(r"(\d{1,30})")
_METHOD_NAMES = {
    "hra": "HRA",
    "htopsis": "Hellinger-TOPSIS",
    "atopsis": "A-TOPSIS",
    "dsc": "DSC",
    "dsc-average": "DSC average",
    "dsc-median": "DSC median",
    "dsc-vote": "DSC vote",
    "dsc-promethee": "DSC-PROMETHEE",
    "pareto": "Pareto levels",
    "mean-rank": "mean rank",
    "cec2017": "CEC 2017 score",
    "cec2018": "CEC 2018 score",
    "cec2022": "CEC 2022 score",
    "topsis": "TOPSIS",
    "r-topsis": "R-TOPSIS",
    "promethee": "PROMETHEE II",
    "weighted-sum": "weighted sum",
}
_SUMMARIES = {
    "hra": "Hierarchical Rank Aggregation, which combines ranks over the problems, then over "
    "statistics of the runs, then over the dimensions",
    "htopsis": "which takes each result as a Gaussian and measures its Hellinger distance from the "
    "best "
    "and the worst",
    "atopsis": "which applies TOPSIS to the means, to the standard deviations, and then to both",
    "dsc": "Deep Statistical Comparison, which ranks whole distributions of runs and ties those "
    "that "
    "a test cannot separate",
    "pareto": "which sorts all runs by Pareto dominance and scores the levels that each algorithm "
    "reaches",
    "mean-rank": "the average of an algorithm's ranks on the problems",
    "cec2017": "which goes half by the summed errors and half by the summed ranks",
    "cec2018": "the sum of the reciprocals of an algorithm's ranks",
    "cec2022": "which counts the rivals' runs that each run beats, by error and then by "
    "evaluations "
    "used",
}


def natural_order(labels: Iterable[Any]) -> list[Any]:
    """F2 before F10. All is stored in this order, so the order of the input cannot matter."""

    def key(label: Any) -> tuple[list[Any], str]:
        parts: list[Any] = _DIGITS.split(str(label).casefold())
        parts[1::2] = map(int, parts[1::2])
        return parts, str(label)

    items = list(labels)
    return sorted(items, key=None if all(isinstance(item, int) for item in items) else key)


def case_name(case: Any) -> str:
    """'F1', or 'F1 (dimension 10)' for a problem at a dimension."""
    return f"{case[0]} (dimension {case[1]})" if isinstance(case, tuple) else str(case)


def method_name(key: str) -> str:
    """A method as a reader knows it."""
    family, _, variant = key.partition("-")
    if family == "pareto" and variant:
        return f"Pareto levels ({variant.replace('olympic', 'Olympic')})"
    return _METHOD_NAMES.get(key, key)


def method_summary(key: str) -> str:
    """What a method is, to follow its name in a sentence."""
    return _SUMMARIES.get(key) or _SUMMARIES.get(key.partition("-")[0], "")
