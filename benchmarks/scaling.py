"""How time and memory grow with ten times the problems, and with ten times the algorithms."""

import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import hra_lab as hl
from benchmarks.measure import random_table, results_of, timed

SHAPES = [(20, 60), (20, 600), (200, 60)]  # algorithms x problems, with 30 runs


def _cost(work: Callable[[], object]) -> tuple[float, float]:
    seconds, _ = timed(work, 2, seconds=0.3)
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return seconds, peak / 1e6


def _row(name: str, rank: Callable[[Any], object], inputs: list[Any]) -> None:
    (seconds, megabytes), *larger = (_cost(partial(rank, data)) for data in inputs)
    growth = "".join(f"{t / seconds:10.1f}x{m / megabytes:8.1f}x" for t, m in larger)
    print(f"  {name:<20}{seconds * 1000:8.1f}{megabytes:8.1f}{growth}")


def _rank_afresh(method: str, results: hl.Results) -> hl.Ranking:
    return hl.rank(replace(results), method)


def main() -> None:
    print(f"  {'':<20}{'20 x 60 x 30':>16}{'10x problems':>20}{'10x algorithms':>20}")
    print(f"  {'':<20}{'ms':>8}{'MB':>8}" + f"{'time':>11}{'memory':>9}" * 2)
    three = [results_of(random_table(*shape, 30, metrics=3)) for shape in SHAPES]
    one = [results.select(metrics="m0") for results in three]
    for method in hl.METHODS:
        _row(
            method,
            partial(_rank_afresh, method),
            one if method in ("dsc", "cec2017", "cec2022") else three,
        )
    matrices = [pd.DataFrame(np.random.default_rng(0).random((20 * m, n))) for m, n in SHAPES]
    for function in (hl.topsis, hl.r_topsis, hl.promethee):
        _row(f"{function.__name__}, 400 x 60", partial(function, maximize=[]), matrices)
