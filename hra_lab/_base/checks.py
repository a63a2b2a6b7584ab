"""Checks of numbers and tables, with errors that name the cause and the place."""

from numbers import Real
from typing import TypeGuard

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.messages import InputError, listing


def is_number(value: object) -> TypeGuard[float]:
    """Whether this is one real number, of Python's types or of NumPy's."""
    return isinstance(value, Real)


def check_alpha(alpha: object) -> None:
    if not is_number(alpha) or not 0 < alpha < 1:
        raise InputError(f"alpha must lie between 0 and 1; it is {alpha!r}.")


def check_run_count(runs: object) -> None:
    if not isinstance(runs, int | np.integer) or runs < 2:
        raise InputError(f"runs must be a whole number from 2 up; it is {runs!r}.")


def finite_values(table: object, what: str) -> Array:
    """The numbers of a DataFrame whose labels are unique and whose cells are finite."""
    if not isinstance(table, pd.DataFrame) or table.empty:
        raise InputError(f"{what} must be a DataFrame with at least one row and one column.")
    for labels in (table.index, table.columns):
        if labels.has_duplicates:
            raise InputError(f"{what} repeats the label {listing(labels[labels.duplicated()])}.")
    numeric = all(dtype.kind in "iufb" for dtype in table.dtypes)
    numbers = table if numeric else table.apply(pd.to_numeric, errors="coerce")
    values = numbers.to_numpy(float, na_value=np.nan)
    if not np.isfinite(values).all():
        cells = np.argwhere(~np.isfinite(values))
        places = (f"{table.index[i]}/{table.columns[j]} is '{table.iat[i, j]}'" for i, j in cells)
        raise InputError(f"{what} needs finite numbers, but {listing(places)}.")
    return values
