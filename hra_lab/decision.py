"""A decision matrix with all that its spreadsheet says about the criteria."""

import inspect
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, TypeVar

import pandas as pd

from hra_lab._base.display import notes_html, table_html
from hra_lab._base.labels import match_names

T = TypeVar("T")


@dataclass(frozen=True, eq=False, repr=False)
class Decision:
    """`table` has the alternatives in rows. What the file leaves open is None or empty.

    settings: by criterion, PROMETHEE's `preference`, `q`, `p` and `s`, and R-TOPSIS's `domain`.
    """

    table: pd.DataFrame
    weights: pd.Series | None = None
    maximize: tuple[str, ...] = ()
    minimize: tuple[str, ...] = ()
    settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def directions(self) -> dict[str, str]:
        return dict.fromkeys(self.maximize, "max") | dict.fromkeys(self.minimize, "min")

    def directed(self, maximize: Any = None, minimize: Any = None) -> "Decision":
        """With these directions in place of its own for the criteria named."""
        names = list(self.table.columns)
        up, down = (match_names("criterion", side, names) for side in (maximize, minimize))
        return replace(
            self,
            maximize=(*up, *(name for name in self.maximize if name not in up + down)),
            minimize=(*down, *(name for name in self.minimize if name not in up + down)),
        )

    def arguments(self, accepted: Collection[str], given: dict[str, Any]) -> dict[str, Any]:
        """Those that a method takes. What is `given` goes first."""
        own: dict[str, Any] = {"weights": self.weights, **self.settings}
        given = {name: value for name, value in given.items() if value is not None}
        if "preference" in given:  # the file's thresholds may be for another function
            own = {key: own[key] for key in own if key not in "qps" or _uses(given, key)}
        if self.maximize or self.minimize:
            both = self.directed(given.pop("maximize", None), given.pop("minimize", None))
            own |= {"maximize": list(both.maximize), "minimize": list(both.minimize)}
        return {name: value for name, value in own.items() if name in accepted} | given

    def _whole(self) -> pd.DataFrame:
        weights = {} if self.weights is None else dict(self.weights)
        rows = {"weight": weights, "direction": self.directions, **self.settings}
        said = pd.DataFrame.from_dict({key: row for key, row in rows.items() if row}, "index")
        whole = pd.concat([part.astype(object) for part in (self.table, said) if not part.empty])
        return whole.rename_axis(self.table.index.name).map(_as_typed)

    def __repr__(self) -> str:
        return "\n".join([repr(self._whole()), *self.notes])

    def _repr_html_(self) -> str:
        return table_html(self._whole()) + notes_html(self.notes)


def _as_typed(cell: Any) -> str:
    if isinstance(cell, float):
        return "" if pd.isna(cell) else f"{cell:g}"
    return str(cell)


def _uses(given: dict[str, Any], threshold: str) -> bool:
    from hra_lab.methods.promethee import PREFERENCES

    chosen = given["preference"]
    names = [chosen] if isinstance(chosen, str) else dict(chosen).values()
    return any(threshold in PREFERENCES[name][0] for name in names if name in PREFERENCES)


def takes_decisions(method: Callable[..., T]) -> Callable[..., T]:
    """Let a function of `matrix` take a `Decision` in its place."""
    signature = inspect.signature(method)

    @wraps(method)
    def unpacked(*arguments: Any, **keywords: Any) -> T:
        given = signature.bind(*arguments, **keywords).arguments
        if not isinstance(decision := given.pop("matrix"), Decision):
            return method(*arguments, **keywords)
        return method(decision.table, **decision.arguments(signature.parameters, given))

    return unpacked
