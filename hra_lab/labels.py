"""The order and wording of the labels of algorithms, problems and dimensions."""

import re
from collections.abc import Iterable
from typing import Any


def natural_order(labels: Iterable[Any]) -> list[Any]:
    """F2 before F10. All is stored in this order, so the order of the input cannot matter."""

    def key(label: Any) -> tuple[list[Any], str]:
        parts = re.split(r"(\d{1,30})", str(label).casefold())
        return [int(part) if i % 2 else part for i, part in enumerate(parts)], str(label)

    return sorted(labels, key=key)


def case_name(case: Any) -> str:
    """'F1', or 'F1 (dimension 10)' for a problem at a dimension."""
    return f"{case[0]} (dimension {case[1]})" if isinstance(case, tuple) else str(case)
