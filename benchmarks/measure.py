"""Seeded input, a stopwatch and a memory gauge."""

import subprocess
import sys
import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np
import pandas as pd

import hra_lab as hl

T = TypeVar("T")


def random_table(
    algorithms: int, problems: int, runs: int, dimensions: int = 1, metrics: int = 1
) -> pd.DataFrame:
    """Errors that differ by algorithm and problem, with runs that overlap."""
    labels: dict[str, list[object]] = {
        "metric": [f"m{i}" for i in range(metrics)],
        "algorithm": [f"A{i}" for i in range(algorithms)],
        "problem": [f"F{i}" for i in range(problems)],
        "dimension": [10 * (i + 1) for i in range(dimensions)],
        "run": list(range(runs)),
    }
    shape = tuple(map(len, labels.values()))
    rng = np.random.default_rng(0)
    values = np.exp(rng.normal(size=(*shape[:-1], 1)) + rng.normal(size=shape))
    index = pd.MultiIndex.from_product(labels.values(), names=list(labels))
    return pd.DataFrame({"value": values.ravel()}, index).reset_index()


def results_of(table: pd.DataFrame) -> hl.Results:
    return hl.read_results(table, minimize=table["metric"].unique())


def timed(work: Callable[[], T], repeats: int = 5, seconds: float = 3) -> tuple[float, T]:
    """The shortest time and the answer. Quick work repeats for `seconds`, so that both sides of a
    comparison have as good a chance of a quiet moment."""
    times: list[float] = []
    while len(times) < repeats or sum(times) < seconds:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def peak_gigabytes(code: str) -> float:
    """The peak resident memory of a new interpreter that runs `code`. Linux only, else NaN."""
    if sys.platform != "linux":
        return np.nan
    # getrusage would report this process's peak, which a child inherits.
    report = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    done = subprocess.run(
        [sys.executable, "-c", f"{code}\n{report}"], capture_output=True, check=True
    )
    return int(done.stdout) * 1024 / 1e9
