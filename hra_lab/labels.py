"""The order and wording of the labels of algorithms, problems and dimensions."""

import re
from collections.abc import Iterable
from typing import Any

_DIGITS = re.compile(r"(\d{1,30})")


def natural_order(labels: Iterable[Any]) -> list[Any]:
    """F2 before F10. All is stored in this order, so the order of the input cannot matter."""

    def key(label: Any) -> tuple[list[Any], str]:
        parts: list[Any] = _DIGITS.split(str(label).casefold())
        parts[1::2] = map(int, parts[1::2])
        return parts, str(label)

    items = list(labels)
    return sorted(items, key=None if all(isinstance(item, int) for item in items) else key)


def case_name(case: Any) -> str:
    """'F1', or 'F1 (dimension 10)' for a problem at a dimension."""
    return f"{case[0]} (dimension {case[1]})" if isinstance(case, tuple) else str(case)
