"""How far one weight must move to change a decision's winner."""

from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.messages import quiet
from hra_lab.decision import Decision
from hra_lab.methods.registry import Method
from hra_lab.robustness.samples import unpacked

STEPS = 40  # across the whole range, before bisection; a narrower spell can be missed
HALVINGS = 12


def weight_margins(matrix: pd.DataFrame | Decision, method: Method, **options: Any) -> pd.DataFrame:
    """Each criterion's nearest weight that changes the winner, while the others keep their ratios.

    The columns are its `weight`, where it `changes at`, that `move`, and the `new winner`. They are
    empty where no weight from 0 to 1 changes it.
    """
    matrix, options = unpacked(matrix, method, options)
    ranking = method(matrix, **options)
    weights = ranking.steps["weights"]["weight"]

    unmoved = {"new winner": ""}

    def winners_at(name: Any, share: float) -> list[str]:
        alone = 1.0 * (weights.index == name)
        others = weights * (1 - alone) if (weights * (1 - alone)).any() else 1 - alone
        moved = pd.Series(share * alone + (1 - share) * others / others.sum(), weights.index)
        with quiet():
            return method(matrix, **options | {"weights": moved}).winners

    def nearest(name: Any) -> dict[str, Any]:
        own, found = weights[name], []
        for end in (0, 1):
            shares = np.linspace(own, end, 2 + int(STEPS * abs(end - own)))
            for same, other in zip(shares, shares[1:], strict=False):
                if set(winners_at(name, other)) != set(ranking.winners):
                    for _ in range(HALVINGS):
                        middle = (same + other) / 2
                        holds = set(winners_at(name, middle)) == set(ranking.winners)
                        same, other = (middle, other) if holds else (same, middle)
                    found.append(other)
                    break
        if not found:
            return unmoved
        at = min(found, key=lambda share: abs(share - own))
        past_the_tie = np.clip(at + 1e-6 * np.sign(at - own), 0, 1)
        new = " and ".join(map(str, winners_at(name, past_the_tie)))
        return {"changes at": round(at, 4), "move": round(at - own, 4), "new winner": new}

    rows = [nearest(name) if len(weights) > 1 else unmoved for name in weights.index]
    table = pd.DataFrame(
        rows, weights.index.rename("criterion"), ["changes at", "move", "new winner"]
    )
    return table.assign(weight=weights).iloc[:, [3, 0, 1, 2]]
