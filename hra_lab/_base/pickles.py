"""Open a dataclass that an earlier release pickled."""

from dataclasses import fields
from typing import Any


def restore_fields(self: Any, state: dict[str, Any]) -> None:
    """A `__setstate__` that gives newer fields their defaults, and drops cached values."""
    self.__init__(
        **{field.name: state[field.name] for field in fields(self) if field.name in state}
    )
