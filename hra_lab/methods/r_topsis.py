"""R-TOPSIS (Aires and Ferreira 2019): TOPSIS with the scale and the ideals fixed in advance."""

from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.messages import InputError, check_choice, listing
from hra_lab.decision import takes_decisions
from hra_lab.methods.support.decision_matrix import DecisionMatrix, decision_matrix
from hra_lab.methods.topsis import normalise, rank_by_closeness
from hra_lab.ranking import Ranking


@takes_decisions
def r_topsis(
    matrix: pd.DataFrame,
    weights: Any = None,
    maximize: Any = None,
    *,
    minimize: Any = None,
    domain: Any = None,
    normalization: str = "max",
) -> Ranking:
    """Rank the rows of `matrix` so that no row's score depends on any other row.

    `domain` is one (low, high) pair, or pairs by criterion. `normalization` is "max" or "max-min".
    """
    check_choice("normalization", normalization, ["max", "max-min"])
    decision = decision_matrix(matrix, weights, maximize, minimize)
    if domain is None:
        ends = np.column_stack([decision.values.min(axis=1), decision.values.max(axis=1)])
        caveat = "With no domain given, the data's range stands in for it, and ranks can reverse."
        notes = (*decision.notes, caveat)
    else:
        ends = _checked_domain(decision, domain)
        notes = decision.input_notes
        if len(decision.constant):
            # Dropping it would make a score depend on which other rows are present.
            notes += (
                f"Constant: {listing(decision.constant)}. Against a fixed domain this adds the "
                "same amount to every squared distance; give it a weight of 0 to leave it out.",
            )
    # The domain spans the data, so its ends alone set the scale.
    scaled = normalise(np.hstack([ends, decision.values]), normalization)
    return rank_by_closeness(
        "r-topsis", decision, scaled[:, 2:], (scaled[:, 0], scaled[:, 1]), notes
    )


def _checked_domain(decision: DecisionMatrix, domain: Any) -> Array:
    pairs = decision.for_each_criterion(domain, "domain")
    for name, pair, values in zip(decision.criteria, pairs, decision.values, strict=True):
        numeric = np.shape(pair) == (2,) and np.asarray(pair).dtype.kind in "iuf"
        if not (numeric and np.isfinite(pair).all() and pair[0] < pair[1]):
            raise InputError(f"The domain of '{name}' must be finite (low, high); it is {pair!r}.")
        if (outside := np.flatnonzero((values < pair[0]) | (values > pair[1]))).size:
            raise InputError(
                f"'{name}' of {decision.alternatives[outside[0]]} is {values[outside[0]]:g}, "
                f"outside its domain [{pair[0]:g}, {pair[1]:g}]."
            )
    return np.array(pairs, dtype=float)
