"""Deep Statistical Comparison: rank whole distributions, and tie those that a test cannot separate.

Eftimov, Korošec and Koroušić Seljak, "Comparing Multi-Objective Optimization Algorithms Using an
Ensemble of Quality Indicators with Deep Statistical Comparison Approach" (2017), Section 3.
"""

from math import comb

import numpy as np
import pandas as pd

from hra_lab.arrays import Array
from hra_lab.messages import check_choice, notify
from hra_lab.methods.common import (
    check_alpha,
    check_one_metric,
    check_results,
    constant_notes,
    mean_of_ranks,
)
from hra_lab.methods.two_sample import TESTS
from hra_lab.ranking import Ranking, is_constant, value_ranks
from hra_lab.results import Results
from hra_lab.weights import Weights, case_weights


def dsc(
    results: Results,
    *,
    alpha: float = 0.05,
    test: str = "anderson-darling",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> Ranking:
    """Score one metric by its mean DSC rank. `test` may also be "kolmogorov-smirnov"."""
    check_results(results)
    check_one_metric(results, "dsc", ", or use dsc-average, dsc-median, dsc-vote or dsc-promethee")
    weights = case_weights(results, problem_weights, dimension_weights)
    placed, steps, notes = dsc_ranks(results, alpha, test)
    return mean_of_ranks("dsc", results, placed[0], weights, steps, notes)


def dsc_ranks(
    results: Results, alpha: float, test: str
) -> tuple[Array, dict[str, pd.DataFrame], list[str]]:
    """Fractional ranks as metric x case x algorithm, with the steps and notes behind them."""
    check_alpha(alpha)
    check_choice("test", test, TESTS)
    costs = results.run_costs("DSC", least=2)
    m = len(results.algorithms)
    threshold = alpha / comb(m, 2)  # Bonferroni

    p_values = TESTS[test](costs.reshape(-1, *costs.shape[2:]))
    equal = p_values >= threshold
    # Equality is transitive exactly when it agrees with the classes named by their first member.
    first = equal.argmax(axis=-1)
    transitive = (equal == (first[:, :, None] == first[:, None, :])).all(axis=(1, 2))
    means = results.costs().reshape(-1, m)
    # As offsets from each class's first member, so that no digit is lost in the sum.
    anchor = np.take_along_axis(means, first, axis=-1)
    shares = equal / equal.sum(axis=-1, keepdims=True)
    class_means = anchor + (shares * (means[:, None, :] - anchor[:, :, None])).sum(axis=-1)
    placed = value_ranks(np.where(transitive[:, None], class_means, means)).reshape(costs.shape[:3])

    table = results.frame(placed)
    rows = (
        table.index.repeat(m)
        .to_frame(index=False)
        .assign(algorithm=np.tile(results.algorithms, len(table)))
    )
    steps = {
        "p-values": pd.DataFrame(
            p_values.reshape(-1, m),
            pd.MultiIndex.from_frame(rows),
            results.algorithms.rename("against"),
        ),
        "transitive": pd.DataFrame({"transitive": transitive}, table.index),
        "mean": results.summary(),
        "DSC ranks": table,
    }
    notes = constant_notes(results, is_constant(placed))
    if not transitive.all():
        notes.append(
            f"Equality is not transitive in {(~transitive).sum()} of {len(transitive)} "
            "comparisons; there DSC ranks by the sample mean alone."
        )
    return placed, steps, notes + _power_warning(results, test, threshold)


def _power_warning(results: Results, test: str, threshold: float) -> list[str]:
    """Try each problem's two largest samples as far apart as samples can be."""
    sizes = np.sort(results.run_counts, axis=-1)[..., -2:].reshape(-1, 2)
    distinct, inverse = np.unique(sizes, axis=0, return_inverse=True)
    position = np.arange(distinct.max())
    apart = np.where(position < distinct[..., None], position + [[0], [len(position)]], np.nan)
    hopeless = (TESTS[test](apart)[:, 0, 1] >= threshold)[inverse]
    if not hopeless.any():
        return []
    warning = (
        f"Too few runs for DSC in {hopeless.sum()} of {len(hopeless)} comparisons: with "
        f"{sizes[hopeless].max()} runs, even samples that do not overlap cannot reach "
        f"p < {threshold:.2g}, so ties there do not show equal performance."
    )
    notify(warning)
    return [warning]
