"""Check Papermill parameters against the annotations of a notebook's `parameters` cell."""

import ast
import json
import re
import typing
from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any, get_args, get_origin

from hra_lab._base.messages import InputError, check_choice
from hra_lab.readers.options import DECLARED

READING_OPTIONS = [*DECLARED, "recipe"]  # the keywords of `read_results`


def declared_types(source: str) -> dict[str, ast.expr]:
    statements = ast.parse(source).body
    return {ast.unparse(s.target): s.annotation for s in statements if isinstance(s, ast.AnnAssign)}


def check_parameters(source: str, given: Mapping[str, Any]) -> None:
    types = declared_types(source)
    for name, value in given.items():
        # A notebook that takes reading options takes them all, and `read_results` checks them.
        if name in READING_OPTIONS and name not in types and "recipe" in types:
            continue
        check_choice("parameter", name, types)
        annotation = ast.unparse(types[name])
        with suppress(NameError, TypeError):  # a type that we do not know is not checked
            if not _has_type(value, eval(annotation, dict(vars(typing)))):
                # The message has "str, None" for Union[str, None].
                allowed = re.sub(r"^(Optional|Union)\[(.*)\]$", r"\2", annotation)
                raise InputError(f"The parameter {name} must be {allowed}; it is {value!r}.")


def check_injected(history: list[str], namespace: dict[str, Any]) -> None:
    """From inside a running notebook, since Papermill itself only warns of an unknown name."""
    for declared, injected in pairwise(history):
        if not injected.startswith("# Parameters\n"):
            continue
        names = re.findall(r"(?m)^(\w+) = ", injected)
        for name in names:
            # Papermill's -p hands a list or a dict over as text.
            if isinstance(namespace[name], str) and namespace[name].startswith(("[", "{")):
                with suppress(ValueError):
                    namespace[name] = json.loads(namespace[name])
        check_parameters(declared, {name: namespace[name] for name in names})


def _has_type(value: Any, kind: Any) -> bool:
    container, parts = get_origin(kind), get_args(kind)
    if container in (list, dict):
        if not isinstance(value, container):
            return False
        entries = value.values() if container is dict else value
        return all(_has_type(entry, parts[-1]) for entry in entries)
    if parts:  # of a union
        return any(_has_type(value, part) for part in parts)
    if isinstance(value, bool):  # which Python counts as a number
        return kind is bool
    return isinstance(value, int | float if kind is float else kind)
