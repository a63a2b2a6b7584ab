"""How far one weight must move to change a decision's winner."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from hra_lab._base.messages import quiet
from hra_lab.methods.registry import Method
from hra_lab.methods.support.decision_matrix import Matrix
from hra_lab.robustness.samples import unpacked, with_share

STEPS = 40  # across the whole range, before bisection; a winner of a narrower range can be missed
HALVINGS = 12


def weight_margins(matrix: Matrix, method: Method, **options: object) -> pd.DataFrame:
    """For each criterion, find the nearest weight that changes the winner.

    The other weights keep their ratios. The search takes steps of 0.025 before it bisects, and
    so can miss a winner that holds for a narrower range.

    Parameters
    ----------
    matrix : DataFrame, array or Decision
        Alternatives in rows and criteria in columns.
    method : function
        A method for decision matrices, such as `topsis`.
    **options
        The method's own arguments.

    Returns
    -------
    DataFrame
        For each criterion its `weight`, where the winner `changes at`, that `move`, and the
        `new winner`. The last three are empty if no weight from 0 to 1 changes the winner.

    Examples
    --------
    >>> import pandas as pd, hra_lab as hl
    >>> laptops = pd.DataFrame({"price": [100, 200], "hours": [4, 8]}, ["A", "B"])
    >>> margins = hl.weight_margins(laptops, hl.weighted_sum, weights=[3, 1], maximize="hours")
    >>> margins.loc["price"].to_dict()
    {'weight': 0.75, 'changes at': 0.5, 'move': -0.25, 'new winner': 'B'}
    """
    table, options = unpacked(matrix, method, options)
    ranking = method(table, **options)
    weights = ranking.steps["weights"]["weight"]

    def winners_at(name: Hashable, share: float) -> list[str]:
        with quiet():
            return method(
                table, **options | {"weights": with_share(weights, [name], share)}
            ).winners

    def winner_holds(name: Hashable, share: float) -> bool:
        return set(winners_at(name, share)) == set(ranking.winners)

    rows = []
    for name, weight in weights.items():
        ends = (0, 1) if len(weights) > 1 else ()
        found = [_first_change(partial(winner_holds, name), weight, end) for end in ends]
        moves = [share - weight for share in found if share is not None]
        if moves:
            move = min(moves, key=abs)
            past_the_tie = np.clip(weight + move + 1e-6 * np.sign(move), 0, 1)
            new_winner = " and ".join(map(str, winners_at(name, past_the_tie)))
            rows.append((weight, round(weight + move, 4), round(move, 4), new_winner))
        else:
            rows.append((weight, np.nan, np.nan, ""))
    columns = ["weight", "changes at", "move", "new winner"]
    return pd.DataFrame(rows, weights.index.rename("criterion"), columns)


def _first_change(holds: Callable[[float], bool], start: float, end: float) -> float | None:
    """The first weight on the way from `start` to `end` at which the winner no longer holds."""
    shares = np.linspace(start, end, 2 + int(STEPS * abs(end - start)))
    for before, after in pairwise(shares):
        if holds(after):
            continue
        for _ in range(HALVINGS):
            middle = (before + after) / 2
            if holds(middle):
                before = middle
            else:
                after = middle
        return after
    return None
