"""The papers' printed tables, their errata, and the comparison of a computed table with them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hra_lab.arrays import Mask
from hra_lab.locations import DATA

JOIN = " / "  # between the levels of a label


def _split(labels: pd.Index) -> pd.Index:
    if not all(JOIN in label for label in labels):
        return labels
    names = labels.name.split(JOIN) if labels.name else None
    return pd.MultiIndex.from_tuples([tuple(label.split(JOIN)) for label in labels], names=names)


def _joined(labels: pd.Index) -> list[str]:
    return [
        JOIN.join(map(str, label)) if isinstance(label, tuple) else str(label) for label in labels
    ]


def printed_text(paper: str, name: str) -> pd.DataFrame:
    """The cells as printed, with their trailing zeros."""
    table = pd.read_csv(
        DATA / "papers" / paper / f"{name}.csv", dtype=str, index_col=0, keep_default_na=False
    )
    return table.set_axis(_split(table.index)).set_axis(_split(table.columns), axis=1)


def printed_numbers(paper: str, name: str) -> pd.DataFrame:
    return printed_text(paper, name).apply(pd.to_numeric, errors="coerce")


def read_errata() -> pd.DataFrame:
    return pd.read_csv(DATA / "papers" / "errata.csv", dtype=str, keep_default_na=False)


def agrees(value: float, text: str) -> bool:
    """Whether `value` rounds to `text`. A whole number must be met exactly, and '0/0' by NaN."""
    number = pd.to_numeric(text, errors="coerce")
    if np.isnan(number) or np.isnan(value):
        return bool(np.isnan(number) and np.isnan(value))
    half_step = 0.5 * 10.0 ** -len(text.partition(".")[2]) if "." in text else 0
    return bool(abs(value - number) <= half_step + 1e-12)


@dataclass(frozen=True)
class Verdict:
    """`computed` is in the print's order. Each differing cell is an erratum or a mismatch."""

    computed: pd.DataFrame
    printed: pd.DataFrame
    differs: Mask
    reasons: list[str]
    errata: int
    mismatches: list[str]


def compare(paper: str, item: str, name: str, computed: pd.DataFrame) -> Verdict:
    """An erratum excuses a cell only if it lists both the printed and the computed value."""
    printed = printed_text(paper, name)
    rows, columns = _joined(printed.index), _joined(printed.columns)
    ours = computed.set_axis(_joined(computed.index)).set_axis(_joined(computed.columns), axis=1)
    values = ours.loc[rows, columns].to_numpy(float)
    errata = read_errata()
    listed = {
        (e.row, e.column): e
        for e in errata[(errata["paper"] == paper) & (errata["item"] == item)].itertuples()
    }
    differs = ~np.vectorize(agrees)(values, printed.to_numpy())
    reasons, mismatches = [], []
    for i, j in np.argwhere(differs):
        erratum, text = listed.pop((rows[i], columns[j]), None), printed.iat[i, j]
        if erratum and erratum.printed == text and agrees(values[i, j], erratum.computed):
            reasons.append(erratum.reason)
        else:
            mismatches.append(
                f"{item}, {rows[i]}, {columns[j]}: printed {text}, computed {values[i, j]:.6g}"
            )
    mismatches += [
        f"{item}, {row}, {column}: listed as an erratum, but it agrees" for row, column in listed
    ]
    table = pd.DataFrame(values, printed.index, printed.columns)
    return Verdict(table, printed, differs, list(dict.fromkeys(reasons)), len(reasons), mismatches)
