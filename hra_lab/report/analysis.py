"""Everything that the report computes, with a reason for whatever the data does not allow."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import pandas as pd

from hra_lab.comparison import Comparison, compare_methods
from hra_lab.messages import UnsupportedError
from hra_lab.methods.registry import rank
from hra_lab.ranking import Ranking
from hra_lab.results import Results
from hra_lab.robustness import RankSamples, bootstrap, rank_reversals, weight_sensitivity
from hra_lab.statistics import Omnibus, PostHoc, friedman, iman_davenport, nemenyi, wilcoxon_holm

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Analysis:
    results: Results
    ranking: Ranking
    comparison: Comparison
    samples: dict[str, RankSamples]  # by what was varied: problems, runs, weights
    reversals: pd.DataFrame
    tested: str  # what the tests compare, in words
    omnibus: dict[str, Omnibus]
    all_pairs: PostHoc
    against_winner: PostHoc
    skipped: dict[str, str]


def analyse(
    results: Results,
    method: str = "hra",
    options: dict[str, Any] | None = None,
    alpha: float = 0.05,
    samples: int = 1000,
    seed: int = 0,
    progress: bool = False,
) -> Analysis:
    """`options` are the method's. `alpha` serves the tests and, unless they say otherwise, DSC."""
    options = ({"alpha": alpha} if method.startswith("dsc") else {}) | (options or {})
    ranking = rank(results, method, **options)
    skipped: dict[str, str] = {}

    def attempts(**tasks: Callable[[], T]) -> dict[str, T]:
        done = {}
        for name, task in tasks.items():
            try:
                done[name] = task()
            except UnsupportedError as error:
                skipped[name] = str(error)
        return done

    by_means = len(results.metrics) == 1 and "mean" in results.statistics
    blocks = results if by_means else ranking
    tests = {"Friedman": lambda: friedman(blocks), "Iman-Davenport": lambda: iman_davenport(blocks)}
    omnibus = attempts(**tests)
    all_pairs = nemenyi(blocks, alpha)
    # Resampling runs and varying weights rank from scratch each time, so they get fewer draws.
    fewer, common = max(1, samples // 4), {"seed": seed, "progress": progress, **options}
    return Analysis(
        results,
        ranking,
        compare_methods(results, method, **{"alpha": alpha} | options),
        attempts(
            problems=lambda: bootstrap(results, method, samples=samples, **common),
            runs=lambda: bootstrap(results, method, over="runs", samples=fewer, **common),
            weights=lambda: weight_sensitivity(results, method, samples=fewer, **common),
        ),
        rank_reversals(results, method, progress=progress, **options),
        "the mean results" if by_means else f"the ranks that {ranking.method} gives",
        omnibus,
        all_pairs,
        wilcoxon_holm(blocks, alpha, control=ranking.winners[0]),
        skipped,
    )
