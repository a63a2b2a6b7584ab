"""The checked decision matrix that TOPSIS, R-TOPSIS and PROMETHEE start from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Mask, divide
from hra_lab._base.checks import finite_values
from hra_lab._base.directions import settle_directions
from hra_lab._base.labels import match_names
from hra_lab._base.messages import InputError, listing
from hra_lab._base.weights import by_name, resolve_weights, weight_note
from hra_lab.decision import takes_decisions
from hra_lab.methods.criterion_weights import entropy_steps
from hra_lab.ranking import is_constant
from hra_lab.readers.criteria import describing_rows, row_kind


@dataclass(frozen=True)
class DecisionMatrix:
    """`values` is criteria x alternatives, the transpose of what users pass and see."""

    alternatives: pd.Index
    criteria: pd.Index
    values: Array
    larger: Mask
    weights: Array
    input_notes: tuple[str, ...]

    @cached_property
    def costs(self) -> Array:
        return np.where(self.larger[:, None], -self.values, self.values)

    @property
    def constant(self) -> pd.Index:
        return self.criteria[is_constant(self.values)]

    @property
    def notes(self) -> tuple[str, ...]:
        if self.constant.empty:
            return self.input_notes
        return (
            *self.input_notes,
            f"Constant, so contributing nothing: {listing(self.constant)}.",
        )

    def frame(self, values: Array) -> pd.DataFrame:
        return pd.DataFrame(values.T, self.alternatives, self.criteria)

    @property
    def weight_table(self) -> pd.DataFrame:
        return pd.DataFrame({"weight": self.weights}, self.criteria)

    def for_each_criterion(self, given: Any, what: str) -> list[Any]:
        """One setting for all criteria, or settings by name."""
        if isinstance(given, Mapping | pd.Series):
            return by_name("criterion", given, self.criteria, what)
        return [given] * len(self.criteria)


def _refuse_describing_rows(matrix: Any) -> None:
    if not isinstance(matrix, pd.DataFrame) or matrix.empty:
        return
    if matrix.index.dtype.kind in "iuf":
        if matrix.dtypes.iloc[0].kind in "iufb":
            return
        matrix = matrix.set_index(matrix.columns[0])
    suspects = matrix.loc[[row_kind(label) is not None for label in matrix.index]]
    if found := describing_rows(zip(suspects.index, suspects.to_numpy().tolist(), strict=True)):
        raise InputError(
            f"The row {listing(map(repr, found))} describes the criteria, and is no alternative. "
            "hl.read_matrix reads such a table, and the methods take what it returns; from a "
            "shell, use hra-lab decide."
        )


def decision_matrix(matrix: Any, weights: Any, maximize: Any, minimize: Any) -> DecisionMatrix:
    """Given only one of `maximize` and `minimize`, the other criteria go the opposite way."""
    _refuse_describing_rows(matrix)
    values = finite_values(matrix, "The decision matrix").T
    names = [str(name) for name in matrix.columns]
    up, down = match_names("criterion", maximize, names), match_names("criterion", minimize, names)
    notes = []
    if (maximize is None) != (minimize is None):
        rest = [name for name in names if name not in {*up, *down}]
        up, down = (up, rest) if minimize is None else (rest, down)
        notes = (
            [f"{'Minimised' if minimize is None else 'Maximised'}: {listing(rest)}."]
            if rest
            else []
        )
    larger, assumed = settle_directions(names, up, down)
    if isinstance(weights, list | tuple | np.ndarray):
        if len(weights) != len(names):
            raise InputError(f"There are {len(weights)} weights for {len(names)} criteria.")
        weights = dict(zip(names, weights, strict=True))
    return DecisionMatrix(
        matrix.index,
        matrix.columns,
        np.ascontiguousarray(values),
        np.array(list(larger.values())),
        resolve_weights("criterion", weights, matrix.columns),
        (*notes, *assumed, *weight_note("criterion", weights, matrix.columns)),
    )


@takes_decisions
def entropy_weights(matrix: pd.DataFrame, maximize: Any = None, minimize: Any = None) -> pd.Series:
    """The DSC-PROMETHEE paper's weights: more for a criterion that singles out few alternatives."""
    decision = decision_matrix(matrix, None, maximize, minimize)
    return pd.Series(entropy_steps(decision.costs)[2], decision.criteria, name="weight")


@takes_decisions
def shannon_weights(matrix: pd.DataFrame) -> pd.Series:
    """The textbook's entropy weights: more for a criterion whose values differ by more."""
    _refuse_describing_rows(matrix)
    values = finite_values(matrix, "The decision matrix").T
    if (negative := (values < 0).any(axis=1)).any():
        raise InputError(
            f"Shannon's entropy needs values from 0 up, unlike {listing(matrix.columns[negative])}."
        )
    if (constant := is_constant(values)).all():
        raise InputError("Every criterion is constant, so entropy gives none a weight.")
    scaled = divide(values, values.max(axis=1, keepdims=True))
    shares = divide(scaled, scaled.sum(axis=1, keepdims=True))
    entropy = -(shares * np.log(np.where(shares > 0, shares, 1))).sum(axis=1) / np.log(len(matrix))
    spread = np.where(constant, 0, np.maximum(1 - entropy, np.finfo(float).tiny))
    return pd.Series(spread / spread.sum(), matrix.columns, name="weight")
