"""Deep Statistical Comparison: rank whole distributions, and tie those that a test cannot separate.

Eftimov, Korošec and Koroušić Seljak, "Comparing Multi-Objective Optimization Algorithms Using an
Ensemble of Quality Indicators with Deep Statistical Comparison Approach" (2017), Section 3.
"""

from collections.abc import Callable
from functools import partial
from math import comb

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.checks import check_alpha
from hra_lab._base.labels import case_name
from hra_lab._base.messages import as_option, check_choice, counted, listing, notify
from hra_lab._base.weights import Weights
from hra_lab.methods.support.caveats import with_caveats
from hra_lab.methods.support.common import constant_notes, mean_of_ranks
from hra_lab.methods.support.weighting import case_weights
from hra_lab.ranking import Ranking, is_constant, value_ranks
from hra_lab.results import Results, check_one_metric, check_results
from hra_lab.statistics.permutation_test import permutation_p_values
from hra_lab.statistics.two_sample import TESTS

FEW_RUNS = 10


@with_caveats
def dsc(
    results: Results,
    *,
    alpha: float = 0.05,
    test: str = "anderson-darling",
    p_values: str = "limiting",
    seed: int = 0,
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> Ranking:
    """Score one metric by its mean DSC rank. `test` may also be "kolmogorov-smirnov".

    The "limiting" `p_values` are the authors'. Those by "permutation" also hold with many ties and
    with few runs.
    """
    check_results(results)
    check_one_metric(results, "dsc", ", or use dsc-average, dsc-median, dsc-vote or dsc-promethee")
    weights = case_weights(results, problem_weights, dimension_weights)
    placed, steps, notes = dsc_ranks(results, alpha, test, p_values, seed)
    return mean_of_ranks("dsc", results, placed[0], weights, steps, notes)


def dsc_ranks(
    results: Results, alpha: float, test: str, source: str = "limiting", seed: int = 0
) -> tuple[Array, dict[str, pd.DataFrame], list[str]]:
    """Fractional ranks as metric x case x algorithm, with the steps and notes behind them."""
    check_alpha(alpha)
    check_choice("test", test, TESTS)
    check_choice("kind of p-values", source, ["limiting", "permutation"])
    costs = results.run_costs("DSC", least=2)
    m = len(results.algorithms)
    threshold = alpha / comb(m, 2)  # Bonferroni

    compare = TESTS[test]
    if source == "permutation":
        compare = partial(permutation_p_values, test=test, threshold=threshold, seed=seed)

    p_values = compare(costs.reshape(-1, *costs.shape[2:]))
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
    if (test, source) == ("anderson-darling", "limiting"):
        notes += _validity_note(results)
    return placed, steps, notes + _power_warning(results, compare, threshold)


def _validity_note(results: Results) -> list[str]:
    """The limiting p-value assumes many runs, and no ties among them."""
    ordered, counts = np.sort(results.runs, axis=-1), results.run_counts
    distinct = 1 + (ordered[..., 1:] > ordered[..., :-1]).sum(axis=-1)
    varied = np.nanmax(ordered, axis=(2, 3)) > ordered[..., 0].min(axis=-1)
    causes = {
        "many runs have equal values": ((distinct > 1) & (distinct <= 0.6 * counts)).any(axis=-1),
        f"there are fewer than {FEW_RUNS} runs": varied & (counts.min(axis=-1) < FEW_RUNS),
    }
    return [
        f"On {counted(int(cases.sum()), 'problem')} {cause}, so DSC's p-values are too small and "
        "it may see "
        f"differences that are not there: {listing(map(case_name, results.cases[cases]), 5)}. "
        f"{as_option('p_values', 'permutation')} gives valid ones."
        for cause, affected in causes.items()
        if (cases := affected.any(axis=0)).any()
    ]


def _power_warning(
    results: Results, compare: Callable[[Array], Array], threshold: float
) -> list[str]:
    """Try each problem's two largest samples as far apart as samples can be."""
    sizes = np.sort(results.run_counts, axis=-1)[..., -2:].reshape(-1, 2)
    distinct, inverse = np.unique(sizes, axis=0, return_inverse=True)
    position = np.arange(distinct.max())
    apart = np.where(position < distinct[..., None], position + [[0], [len(position)]], np.nan)
    hopeless = (compare(apart)[:, 0, 1] >= threshold)[inverse]
    if not hopeless.any():
        return []
    warning = (
        f"Too few runs for DSC in {hopeless.sum()} of {len(hopeless)} comparisons: with "
        f"{sizes[hopeless].max()} runs, even samples that do not overlap cannot reach "
        f"p < {threshold:.2g}, so ties there do not show equal performance."
    )
    notify(warning)
    return [warning]
