"""Check Papermill parameters against the annotations of a notebook's `parameters` cell."""

import ast
from collections.abc import Mapping
from typing import Any

from hra_lab._base.messages import InputError, check_choice

_TYPES: dict[str, Any] = {
    "str": str,
    "int": int,
    "float": int | float,
    "bool": bool,
    "list": list,
    "dict": dict,
}


def declared_types(source: str) -> dict[str, ast.expr]:
    statements = ast.parse(source).body
    return {ast.unparse(s.target): s.annotation for s in statements if isinstance(s, ast.AnnAssign)}


def check_parameters(source: str, given: Mapping[str, Any]) -> None:
    types = declared_types(source)
    for name, value in given.items():
        check_choice("parameter", name, types)
        if not _has_type(value, types[name]):
            raise InputError(
                f"The parameter {name} must be {ast.unparse(types[name])}; it is {value!r}."
            )


def check_injected(history: list[str], namespace: Mapping[str, Any]) -> None:
    """From inside a running notebook, since Papermill itself only warns of an unknown name."""
    for declared, injected in zip(history, history[1:], strict=False):
        if injected.startswith("# Parameters\n"):
            names = [
                ast.unparse(s.targets[0])
                for s in ast.parse(injected).body
                if isinstance(s, ast.Assign)
            ]
            check_parameters(declared, {name: namespace.get(name) for name in names})


def _has_type(value: Any, annotation: ast.expr) -> bool:
    match annotation:
        case ast.BinOp(left, _, right):
            return _has_type(value, left) or _has_type(value, right)
        case ast.Subscript(container, ast.Tuple([_, entry])):
            return _has_type(value, container) and all(_has_type(v, entry) for v in value.values())
        case ast.Subscript(container, item):
            return _has_type(value, container) and all(_has_type(v, item) for v in value)
        case ast.Name(name):
            return isinstance(value, _TYPES[name]) and isinstance(value, bool) == (name == "bool")
    return value is None
