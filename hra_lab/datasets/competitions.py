"""What the CEC competitions' reports say of their functions and runs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Field:
    title: str
    optima: tuple[int, ...]  # of F1, F2, ...
    runs: int
    source: str  # its key in data/references.bib
    published: str  # what there is of the entrants' results
    groups: dict[str, list[str]]  # of functions


def _functions(first: int, last: int) -> list[str]:
    return [f"F{number}" for number in range(first, last + 1)]


FIELDS = {
    "cec2017": Field(
        "CEC 2017",
        optima=tuple(range(100, 3001, 100)),
        runs=51,
        source="awad2016",
        published="statistics, as collected by Goula and Sotiropoulos [@goula-hra]",
        groups={
            "unimodal": _functions(1, 3),
            "multimodal": _functions(4, 10),
            "hybrid": _functions(11, 20),
            "composition": _functions(21, 30),
        },
    ),
    "cec2022": Field(
        "CEC 2022",
        optima=(300, 400, 600, 800, 900, 1800, 2000, 2200, 2300, 2400, 2600, 2700),
        runs=30,
        source="kumar2021",
        published="runs, as collected by the organisers",
        groups={
            "unimodal": _functions(1, 1),
            "basic": _functions(2, 5),
            "hybrid": _functions(6, 8),
            "composition": _functions(9, 12),
        },
    ),
}
