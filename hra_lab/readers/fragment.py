"""What a reader hands over: labelled values that still know where they came from."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hra_lab.arrays import Array, Indices
from hra_lab.readers.files import File


class Labels(NamedTuple):
    """`names[codes[i]]` labels value i. A single code labels them all."""

    codes: Indices
    names: Sequence[str]


def narrow(codes: Any) -> Indices:
    """In the smallest type that holds them: with millions of rows, memory sets the pace."""
    return np.asarray(codes, dtype=np.min_scalar_type(np.max(codes, initial=0).astype(int)))


def one_label(name: object) -> Labels:
    return Labels(np.zeros(1, dtype=np.intp), [str(name)])


def labels_of(names: Iterable[object]) -> Labels:
    codes, distinct = pd.factorize(np.array([str(name) for name in names], dtype=object))
    return Labels(codes, list(distinct))


@dataclass
class Fragment:
    """`labels` has algorithm and problem, and any of dimension, metric, statistic and run."""

    source: str
    labels: dict[str, Labels]
    values: Array
    locate: Callable[[int], str]  # value i's place in the source, and what stands there
    maximize: bool | None = None  # where the source itself says
    paired: bool = True  # whether equal run labels mean the same run for every metric


@dataclass(frozen=True)
class Options:
    """What the user said about the layout."""

    columns: Mapping[str, str] = field(default_factory=dict)
    algorithms_in: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheets: Sequence[str] = ()


@dataclass
class Reading:
    """What the readers gather besides values."""

    options: Options = field(default_factory=Options)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # notes that may explain a later error
    sources: dict[str, str] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)

    def load(self, file: File) -> bytes:
        content = file.load()
        self.sources[file.name] = hashlib.sha256(content).hexdigest()
        return content

    def leave_out(self, name: str, reason: str) -> None:
        self.sources.pop(name, None)
        self.left_out[name] = reason
