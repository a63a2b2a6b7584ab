"""A student's answer as plain data, whatever it came wrapped in."""

from collections.abc import Callable, Sequence, Set
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

_DEEPEST = 5


def as_plain(answer: Any, calls: Sequence[Sequence[Any]] | None = None) -> Any:
    """None, a bool, a float, text, or lists of those; a dict stands for what is none of them.

    With `calls`, a function stands for what it returns for each. Lists go in as arrays.
    """
    if calls is None or answer is None or answer is ...:
        return _plain(answer)
    if not callable(answer):
        return {"problem": "is not a function"}
    returned = [_outcome(answer, call) for call in calls]
    return returned if any(value is not None for value in returned) else None


def _outcome(function: Callable[..., Any], call: Sequence[Any]) -> Any:
    try:
        return _plain(function(*(np.array(a, float) if isinstance(a, list) else a for a in call)))
    except Exception as error:
        return {"problem": f"raises {type(error).__name__}: {error}"}


def _plain(value: Any, depth: int = 0) -> Any:
    if value is None or value is ...:
        return None
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Real | Decimal):
        return float(value) if abs(value) < 1e308 else float("nan")  # type: ignore[operator]
    if isinstance(value, np.ndarray | pd.Series | pd.Index | pd.DataFrame | pd.Categorical):
        return _plain(np.asarray(value).tolist(), depth)
    if isinstance(value, Sequence | Set | pd.api.extensions.ExtensionArray) and depth < _DEEPEST:
        return [_plain(item, depth + 1) for item in value]
    return {"problem": f"gives a {type(value).__name__}"}
