"""A student's answer as plain data, however it was wrapped or typed."""

import re
from collections.abc import Callable, Sequence, Set
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

_DEEPEST = 5
_KIND = "(flat|laptop|job|offer|optimi[sz]er|algorithm)"
# In this order, since a comma without a space may be a decimal mark.
_SEPARATORS = [r"[;，、]|,? and | & |, ", r",| and ", r"\s+"]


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
        result = function(*(np.array(a, float) if isinstance(a, list) else a for a in call))
        return {"problem": "returns nothing"} if result is None else _plain(result)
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


def alone(answer: Any) -> Any:
    """The library often gives one value in a list, an array or a Series."""
    while isinstance(answer, list) and len(answer) == 1:
        (answer,) = answer
    return answer


def as_name(text: str) -> str:
    """'Canal', 'the Canal flat.' and 'flat canal' are one name, and so are Start-up and Startup."""
    words = " ".join(text.casefold().split()).rstrip(".").strip("'\"")
    name = re.sub(f"^(the )?({_KIND} )?| {_KIND}s?$", "", words)
    return re.sub(r"(?<=[a-z]{2})[- ](?=[a-z]{2})", "", name)


def as_number(answer: Any) -> float:
    """Also from "0,648", "64.8%" or "1/3". NaN stands for what is no number."""
    match alone(answer):
        case bool():
            pass
        case int() | float() as number:
            return number
        case [float(whole), float(decimals)] if whole.is_integer() and decimals.is_integer():
            return as_number(f"{whole:.0f}.{decimals:.0f}")  # to Python, 0,648 is a pair
        case str(text):
            top, _, bottom = text.replace(",", ".").replace("%", "/100").partition("/")
            with suppress(ValueError, ZeroDivisionError):
                return float(top) / float(bottom or 1)
    return float("nan")


def as_list(answer: Any, length: int) -> list[Any]:
    """Also from text such as "Garden, Tower" or "0,03; 0,06", if it splits into that many."""
    if isinstance(text := alone(answer), str):
        for separator in _SEPARATORS:
            items = re.split(separator, text.strip(" []()"))
            if len(items) == length:
                return items
    return answer if isinstance(answer, list) else [answer]
