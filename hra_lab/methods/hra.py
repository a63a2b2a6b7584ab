"""HRA, Hierarchical Rank Aggregation.

Goula and Sotiropoulos, "HRA: A Multi-Criteria Framework for Ranking Metaheuristic Optimization
Algorithms". `hra` follows Steps 1-6 of Section II-B (Algorithm 1), and `r_topsis_of_ranks` follows
Steps 5-9 of Section II-A. The paper numbers these steps, and no equations.

The paper's matrices have the m algorithms in rows. Our arrays have them along the last axis.
A case is one benchmark function at one dimension.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, divide
from hra_lab._base.labels import Names
from hra_lab._base.weights import Weights, resolve_weights
from hra_lab.methods.fast import resampling
from hra_lab.methods.support import notes
from hra_lab.methods.support.caveats import with_caveats
from hra_lab.methods.support.inputs import checked_ranks
from hra_lab.methods.support.measures import measures_of
from hra_lab.methods.support.weighting import weighting_of
from hra_lab.methods.topsis import closeness_ranks, closeness_table
from hra_lab.ranking import Ranking, is_constant, value_ranks
from hra_lab.results import Results


def hra(
    results: Results,
    *,
    measures: Names = None,
    problem_weights: Weights = None,
    measure_weights: Weights = None,
    dimension_weights: Weights = None,
    metric_weights: Weights = None,
) -> Ranking:
    """Rank algorithms by Hierarchical Rank Aggregation.

    Ranks go up three levels, each by R-TOPSIS: over the problems, over the performance measures,
    and over the dimensions.

    Parameters
    ----------
    results : Results
        Runs, or their statistics.
    measures : list of str, optional
        Some of "best", "worst", "median", "mean" and "std". By default, all that are known.
        With several metrics, each statistic of each metric is a measure.
    problem_weights, measure_weights, dimension_weights, metric_weights : dict, optional
        By name, as in `{"F1": 2, "*": 1}`, where "*" stands for each of the others. They need
        not add up to 1. By default all are equal.

    Returns
    -------
    Ranking
        The score is the last level's closeness, from 0 to 1. The `steps` are "problem ranks",
        "measure closeness", "measure ranks", "dimension closeness" and "dimension ranks".

    References
    ----------
    Goula and Sotiropoulos (2024), HRA: A Multi-Criteria Framework for Ranking Metaheuristic
    Optimization Algorithms. arXiv:2409.11617.

    Examples
    --------
    With one dimension, ranks 1, 2 and 3 on the domain [0, 4] score 3/4, 2/4 and 1/4.

    >>> import hra_lab as hl
    >>> results = hl.read_results(hl.datasets.example("wide.csv"))
    >>> hl.hra(results).table["score"].to_dict()
    {'differential evolution': 0.75, 'hill climber': 0.5, 'random search': 0.25}
    """
    weights = weighting_of(results, problem_weights, dimension_weights, metric_weights)
    chosen = measures_of(results, measures, measure_weights, weights.metrics)

    values = chosen.costs  # X, Step 1: measure x case x algorithm, where smaller is better
    problem_ranks = value_ranks(values)  # R, Step 2: tied values share their mean rank

    # Step 3: for each dimension d and measure p, R-TOPSIS over the problems.
    over_problems = np.empty((len(weights.dimensions), len(chosen.labels), len(results.algorithms)))
    for d in range(len(weights.dimensions)):
        cases = results.dimension_of_case == d
        for p in range(len(chosen.labels)):
            over_problems[d, p] = r_topsis_of_ranks(
                problem_ranks[p, cases], weights.problems[cases]
            )
    # Step 4: the rank vectors C_d,p form a matrix C_d for each dimension.
    measure_ranks = closeness_ranks(over_problems)

    over_measures, dimension_ranks, scores = upper_levels(  # Steps 5 and 6
        measure_ranks, chosen.weights, weights.dimensions
    )

    # The method ends here. The rest labels its tables and adds the notes.
    dimensions = results.dimensions if len(results.dimensions) else pd.Index(["all"])
    nodes = pd.MultiIndex.from_product([dimensions, chosen.labels], names=["dimension", "measure"])
    by_measure = dict(zip(chosen.labels, map(results.frame, problem_ranks), strict=True))
    steps = {
        "problem ranks": pd.concat(by_measure, names=["measure"]),
        "measure closeness": pd.DataFrame(
            np.concatenate(over_problems).T, results.algorithms, nodes
        ),
    }
    if measure_weights is not None:
        steps["measure weights"] = pd.DataFrame({"weight": chosen.weights}, chosen.labels)
    steps |= _upper_steps(results.algorithms, nodes, measure_ranks, over_measures, dimension_ranks)
    each_case_alone = r_topsis_of_ranks(problem_ranks.swapaxes(0, 1), chosen.weights)
    ranking = Ranking(
        "hra",
        closeness_table(results.algorithms, scores),
        higher_is_better=True,
        steps=steps,
        notes=(
            *chosen.notes,
            *notes.constant_measures(results, problem_ranks),
            *chosen.weight_notes,
        ),
        per_problem=results.frame(closeness_ranks(each_case_alone)),
        rerank=partial(
            resampling.hra, problem_ranks, results.dimension_of_case, weights, chosen.weights
        ),
    )
    return with_caveats(ranking, results, weights)


def upper_levels(
    measure_ranks: Array, measure_weights: Array, dimension_weights: Array
) -> tuple[Array, Array, Array]:
    """Steps 5 and 6 of Section II-B, from the matrices C_d: dimension x measure x algorithm."""
    # Step 5: for each dimension, R-TOPSIS over the measures gives the rank vector C*_d.
    over_measures = np.array(
        [r_topsis_of_ranks(matrix, measure_weights) for matrix in measure_ranks]
    )
    dimension_ranks = closeness_ranks(over_measures)
    # Step 6: those vectors form the matrix D, and R-TOPSIS over the dimensions gives D*.
    scores = r_topsis_of_ranks(dimension_ranks, dimension_weights)
    return over_measures, dimension_ranks, scores


def r_topsis_of_ranks(matrix: Array, weights: Array) -> Array:
    """Steps 5-9 of Section II-A, for ranks that are criterion x algorithm (or a stack of those).

    Every criterion is a cost, and its domain is [d1, d2] = [0, m + 1]. The weights need not add
    up to 1, since their scale cancels in Step 9.
    """
    m = matrix.shape[-1]
    # Our addition: a criterion on which all algorithms tie gets no weight.
    w = np.where(is_constant(matrix), 0, weights)[..., None]

    normalised = matrix / (m + 1)  # n, Step 5.1; with d1 = 0, Step 5.2 is the same
    weighted = w * normalised  # r, Step 6
    ideal = 0  # PIS of a cost, Step 7: w d1 / d2
    anti_ideal = w  # NIS of a cost, Step 7
    to_ideal = np.sqrt(((weighted - ideal) ** 2).sum(axis=-2))  # S+, Step 8
    to_anti_ideal = np.sqrt(((weighted - anti_ideal) ** 2).sum(axis=-2))  # S-, Step 8
    # CC, Step 9. If every criterion is tied, that is 0 / 0, and all get 0.5.
    return divide(to_anti_ideal, to_ideal + to_anti_ideal, otherwise=0.5)


def hra_from_ranks(
    matrices: Mapping[int, pd.DataFrame] | Mapping[str, pd.DataFrame],
    *,
    measure_weights: Weights = None,
    dimension_weights: Weights = None,
) -> Ranking:
    """Run HRA's upper two levels alone, from tables such as the paper's Tables I-IV.

    Parameters
    ----------
    matrices : dict of DataFrame
        For each dimension, ranks with the algorithms in rows and the measures in columns.
    measure_weights, dimension_weights : dict, optional
        As for `hra`.

    Returns
    -------
    Ranking
        As from `hra`, with the `steps` from "measure ranks" on.

    Examples
    --------
    >>> import pandas as pd, hra_lab as hl
    >>> ranks = pd.DataFrame({"best": [1, 2, 3], "mean": [1, 3, 2]}, ["A", "B", "C"])
    >>> hl.hra_from_ranks({10: ranks}).steps["dimension ranks"][10].to_dict()
    {'A': 1.0, 'B': 2.5, 'C': 2.5}
    """
    joined = pd.concat(matrices, axis=1, names=["dimension", "measure"])
    dimensions = joined.columns.unique("dimension")
    measures = joined.columns.unique("measure")
    nodes = pd.MultiIndex.from_product([dimensions, measures])
    values = checked_ranks(joined.reindex(columns=nodes), len(joined))
    measure_ranks = values.T.reshape(len(dimensions), len(measures), -1)

    over_measures, dimension_ranks, scores = upper_levels(
        measure_ranks,
        resolve_weights("measure", measure_weights, measures),
        resolve_weights("dimension", dimension_weights, dimensions),
    )
    steps = _upper_steps(joined.index, nodes, measure_ranks, over_measures, dimension_ranks)
    return Ranking("hra", closeness_table(joined.index, scores), higher_is_better=True, steps=steps)


def _upper_steps(
    algorithms: pd.Index,
    nodes: pd.MultiIndex,
    measure_ranks: Array,
    over_measures: Array,
    dimension_ranks: Array,
) -> dict[str, pd.DataFrame]:
    """Label the tables of Steps 4-6. `nodes` are all pairs of dimension and measure."""
    dimensions = nodes.unique("dimension")
    return {
        "measure ranks": pd.DataFrame(np.concatenate(measure_ranks).T, algorithms, nodes),
        "dimension closeness": pd.DataFrame(over_measures.T, algorithms, dimensions),
        "dimension ranks": pd.DataFrame(dimension_ranks.T, algorithms, dimensions),
    }
