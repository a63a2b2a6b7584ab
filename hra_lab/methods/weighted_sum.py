"""The weighted sum: the additive value model, with value functions that the data sets."""

from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.messages import InputError, check_choice, listing
from hra_lab.decision import takes_decisions
from hra_lab.methods.support.decision_matrix import decision_matrix
from hra_lab.methods.topsis import normalise
from hra_lab.ranking import Ranking, ranks, score_table


@takes_decisions
def weighted_sum(
    matrix: pd.DataFrame,
    weights: Any = None,
    maximize: Any = None,
    *,
    minimize: Any = None,
    normalization: str = "max-min",
) -> Ranking:
    """Rank the rows of `matrix` by the weighted sum of their values.

    With "max-min", a criterion's worst is worth 0 and its best 1. With "max", the value is x / best
    for a benefit and best / x for a cost. With "none", it is x or -x.
    """
    check_choice("normalization", normalization, ["max-min", "max", "none"])
    decision = decision_matrix(matrix, weights, maximize, minimize)
    x = decision.values
    if normalization != "max":
        values = normalise(-decision.costs, normalization)
    elif (unfit := (x <= 0).any(axis=1)).any():
        raise InputError(f"'max' needs values above 0, unlike {listing(decision.criteria[unfit])}.")
    else:
        low, high = x.min(axis=1, keepdims=True), x.max(axis=1, keepdims=True)
        values = np.where(decision.larger[:, None], x / high, low / x)
    weighted = values * decision.weights[:, None]
    totals = weighted.sum(axis=0)
    steps = {
        "matrix": decision.frame(x),
        "normalised": decision.frame(values),
        "weights": decision.weight_table,
        "weighted": decision.frame(weighted),
    }
    table = score_table(decision.alternatives, totals, ranks(-totals, floor=np.abs(weighted).max()))
    return Ranking("weighted-sum", table, higher_is_better=True, steps=steps, notes=decision.notes)
