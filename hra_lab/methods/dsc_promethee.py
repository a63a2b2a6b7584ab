"""DSC ranks combined by PROMETHEE II, with entropy weights for each problem.

Eftimov, Korošec and Koroušić Seljak, "Data-Driven Preference-Based Deep Statistical Ranking for
Comparing Multi-objective Optimization Algorithms".
"""

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, divide
from hra_lab.methods.criterion_weights import entropy_steps
from hra_lab.methods.dsc_ensemble import Steps, ensemble, per_problem_table
from hra_lab.methods.promethee import MOST_TABULATED
from hra_lab.ranking import ranks
from hra_lab.results import Results


def _outrank(results: Results, competition: Array) -> tuple[Array, Steps]:
    """On each problem, the highest net flow over the metrics' competition ranks wins."""
    normalised, entropy, weights = entropy_steps(competition)  # Eqs. 6-8
    shares = divide(weights, (weights > 0).sum(axis=0))  # Eq. 3's 1/n skips constant metrics
    m = len(results.algorithms)
    # A competition rank is 1 more than the number of rivals ahead; from the other end, behind.
    rivals = np.array([ranks(-competition, "competition"), competition]) - 1
    positive, negative = np.einsum("qc,fqca->fca", shares, rivals) / (m - 1)  # Eq. 4
    net = positive - negative  # Eq. 5

    steps = {
        "normalised": results.frame(normalised),
        "entropy": pd.DataFrame(entropy.T, results.cases, results.metrics),
        "weights": pd.DataFrame(weights.T, results.cases, results.metrics),
    }
    if m <= MOST_TABULATED:
        beats = competition[..., :, None] < competition[..., None, :]  # Eqs. 1 and 2
        index = np.einsum("qc,qcab->bca", shares, beats)
        steps["preference index"] = per_problem_table(
            results, index, results.algorithms.rename("over")
        )
    steps["flows"] = per_problem_table(
        results, np.array([positive, negative, net]), ["positive", "negative", "net"]
    )
    return ranks(-net, floor=1), steps


dsc_promethee = ensemble("dsc-promethee", _outrank)
