"""How often the tests and the verdict claim too much, by seeded simulation.

python -m benchmarks.calibration rewrites the tables of docs/calibration.md.
"""

import re
import zlib
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import hra_lab as hl
from hra_lab.datasets.locations import ROOT

Claim = Callable[[hl.Results], object]


@dataclass(frozen=True)
class Field:
    """Runs with a deviation of 1, on problems of many scales. The first algorithm has `lead`."""

    algorithms: int = 5
    problems: int = 30
    runs: int = 10
    dimensions: int = 1
    luck: float = 0.0  # the deviation of an algorithm's true level from problem to problem
    zeros: float = 0.0  # the share of runs that solve the problem
    binary: bool = False
    lead: float = 0.0
    spacing: float = 0.0  # between the true levels of all algorithms

    def draw(self, rng: np.random.Generator) -> hl.Results:
        shape = (self.problems, self.dimensions, self.algorithms)
        # Half of the luck is the problem's at every dimension: a correlation of 0.5.
        luck = (rng.normal(size=(shape[0], 1, shape[2])) + rng.normal(size=shape)) / np.sqrt(2)
        level = 20 + self.luck * luck + self.spacing * np.arange(self.algorithms)
        level[..., 0] -= self.lead
        runs = (level[..., None] + rng.normal(size=(*shape, self.runs))) * 10 ** rng.uniform(
            0, 3, (shape[0], 1, 1, 1)
        )
        if self.zeros:
            runs = (1 if self.binary else runs) * (rng.random(runs.shape) > self.zeros)
        labels = [[f"F{i + 1}" for i in range(self.problems)], range(10, 10 + self.dimensions)]
        return hl.Results(
            pd.Index([f"A{i + 1}" for i in range(self.algorithms)], name="algorithm"),
            pd.MultiIndex.from_product(labels, names=["problem", "dimension"]),
            {"error": False},
            runs.reshape(1, -1, self.algorithms, self.runs).astype(float),
        )


NO_DIFFERENCE = {
    "5 algorithms, 30 problems, 10 runs": Field(),
    "2 algorithms, 4 problems": Field(2, 4),
    "2 algorithms, 8 problems": Field(2, 8),
    "3 algorithms, 6 problems": Field(3, 6),
    "13 algorithms, 5 problems": Field(13, 5),
    "3 runs": Field(runs=3),
    "ties: 3 runs, 70% zeros": Field(runs=3, zeros=0.7),
    "ties: one run, 0 or 1": Field(runs=1, zeros=0.8, binary=True),
    "4 linked dimensions": Field(dimensions=4, luck=3),
}
ACROSS_PROBLEMS: dict[str, Claim] = {
    "Friedman": lambda r: hl.friedman(r).p_value < 0.05,
    'Friedman, `blocks="case"`': lambda r: hl.friedman(r, blocks="case").p_value < 0.05,
    "Iman-Davenport": lambda r: hl.iman_davenport(r).p_value < 0.05,
    "Nemenyi": lambda r: hl.nemenyi(r).table["differs"].any(),
    "Wilcoxon-Holm": lambda r: hl.wilcoxon_holm(r).table["differs"].any(),
    '"firm"': lambda r: hl.verdict(r, samples=200).level == "firm",
}
ONE_PROBLEM = {
    "13 algorithms, 51 runs": Field(13, 1, 51),
    "13 algorithms, 51 runs, 70% zeros": Field(13, 1, 51, zeros=0.7),
    "13 algorithms, 51 runs, 0 or 1": Field(13, 1, 51, zeros=0.5, binary=True),
    "2 algorithms, 3 runs": Field(2, 1, 3),
    "3 algorithms, 5 runs": Field(3, 1, 5),
}


def _dsc_differs(**options: str) -> Claim:
    def claim(results: hl.Results) -> object:
        pairs = len(results.algorithms) * (len(results.algorithms) - 1) / 2
        return hl.rank(results, "dsc", **options).steps["p-values"].to_numpy().min() < 0.05 / pairs

    return claim


ON_RUNS: dict[str, Claim] = {
    "DSC": _dsc_differs(),
    "DSC, Kolmogorov-Smirnov": _dsc_differs(test="kolmogorov-smirnov"),
    "DSC, by permutation": _dsc_differs(p_values="permutation"),
}
A_LEADER = {
    "leads by 2.5 deviations, 30 problems": Field(lead=2.5),
    "the same, with 30 runs": Field(lead=2.5, runs=30),
    "the same, with one run": Field(lead=2.5, runs=1),
    "leads by 2.5 deviations of the problems' own effects": Field(lead=7.5, luck=3),
    "leads by 0.5 deviations, 30 problems": Field(lead=0.5),
    "leads by 2.5 deviations, 6 problems": Field(lead=2.5, problems=6),
}


def _firmly_first(method: str) -> Claim:
    def claim(results: hl.Results) -> object:
        found = hl.verdict(results, method, samples=500)
        return found.level == "firm" and found.winners == ["A1"]

    return claim


POWER = {
    '"firm" under HRA': _firmly_first("hra"),
    '"firm" under mean rank': _firmly_first("mean-rank"),
}
SPREAD_OUT = {f"{n} problems": Field(problems=n, runs=1, spacing=0.3) for n in (3, 5, 10, 30)}


def _coverage(results: hl.Results) -> object:
    table = hl.bootstrap(results, "mean-rank", samples=400).table.loc[results.algorithms]
    true = np.arange(1, len(table) + 1)
    return ((table["low"] <= true) & (true <= table["high"])).mean()


def rates(name: str, field: Field, claims: dict[str, Claim], trials: int) -> pd.Series:
    rng = np.random.default_rng(zlib.crc32(name.encode()))
    with hl.quiet():
        drawn = (field.draw(rng) for _ in range(trials))
        rows = [[claim(results) for claim in claims.values()] for results in drawn]
    return pd.DataFrame(rows, columns=list(claims), dtype=float).mean()


TABLES: dict[str, tuple[dict[str, Field], dict[str, Claim], int]] = {
    "across problems": (NO_DIFFERENCE, ACROSS_PROBLEMS, 1000),
    "on runs": (ONE_PROBLEM, ON_RUNS, 400),
    "power": (A_LEADER, POWER, 500),
    "coverage": (SPREAD_OUT, {"true rank within the 95% interval": _coverage}, 1000),
}


def main() -> None:
    page = ROOT / "docs" / "calibration.md"
    text = page.read_text("utf-8")
    for title, (fields, claims, trials) in TABLES.items():
        found = Parallel(n_jobs=-1)(
            delayed(rates)(name, field, claims, trials) for name, field in fields.items()
        )
        lines = [
            f"| {trials:,} trials each | {' | '.join(claims)} |",
            "|---|" + "--:|" * len(claims),
        ]
        lines += [
            f"| {name} | {' | '.join(f'{rate:.1%}' for rate in row)} |"
            for name, row in zip(fields, found, strict=True)
        ]
        print("\n".join(lines), end="\n\n")
        text = re.sub(rf"(?<=<!-- {title} -->\n\n)(\|.*\n)*", "\n".join(lines) + "\n", text)
    page.write_text(text, "utf-8")


if __name__ == "__main__":
    main()
