"""What only the numbers show: an algorithm that may be none, a footer, a bracket."""

import re
from itertools import compress
from statistics import mode
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Mask
from hra_lab._base.directions import usual_direction
from hra_lab._base.messages import listing
from hra_lab.ranking import value_ranks
from hra_lab.readers.formats.numbers import guess_number, split_cell
from hra_lab.readers.options import Options, matches_any
from hra_lab.readers.propose.draft import Draft
from hra_lab.readers.propose.heuristics import algorithm_likeness, hints_in, mask_numbers
from hra_lab.readers.vocabulary import is_kind, statistic_named


def larger_is_better(metric: str, options: Options) -> bool:
    """As far as is known before all files are merged."""
    if options.maximize and options.minimize:
        return matches_any(metric, options.maximize)
    if options.directed:
        return bool(options.maximize)
    return bool(usual_direction(metric))


def check_numbers(draft: Draft, options: Options) -> None:
    parts = [
        [split_cell(cell) or ("", None) for cell in draft.cells(j)[:300]] for j in draft.values
    ]
    values = np.array([[guess_number(value) for value, _ in column] for column in parts])
    brackets = np.array([[guess_number(other or "") for _, other in column] for column in parts])
    if not values.size:
        return
    _read_brackets(draft, values, brackets)
    _suspect_odd_runs(draft, options)
    if not draft.is_wide or not draft.levels:
        return
    with_std = ~np.isnan(brackets) & (draft.brackets == "std")
    if draft.across == "algorithm":
        _suspect_algorithms_in_columns(draft, options, values, with_std.any(axis=1))
        _suspect_footer(draft, options, values)
    elif "algorithm" in draft.keys:
        column = draft.keys["algorithm"][0]
        names = draft.cells(column)[:300]
        if len(set(names)) == len(names) and "statistic" not in draft.roles:
            _suspect_algorithms(
                draft, options, "ignore_rows", names, values.T, with_std.any(axis=0)
            )


def _suspect_odd_runs(draft: Draft, options: Options) -> None:
    """A row of published values below the runs 1, 2, 3, ... is no further run."""
    for j in draft.key_columns("run"):
        labels = draft.distinct(j)
        usual = mode(map(mask_numbers, labels or [""]))
        odd = [name for name in labels if mask_numbers(name) != usual]
        numbered = "#" in usual and len(odd) < len(labels) / 2
        if numbered and odd and not odd[0][0].isdigit() and not matches_any(odd[0], options.keep):
            finding = f"the runs are numbered, but {listing(map(repr, odd))} counts as one too."
            draft.suspect(finding, "If it is no run", ignore_rows=odd)


def _suspect_algorithms_in_columns(
    draft: Draft, options: Options, values: Array, with_std: Mask
) -> None:
    table = pd.DataFrame(draft.values.values(), columns=["algorithm", "statistic"])
    names, is_mean = table["algorithm"], table["statistic"].isna() | (table["statistic"] == "mean")
    with_std = with_std | names.isin(names[table["statistic"].isin(["std", "variance"])])
    if names[is_mean].is_unique:
        handles = draft.names(compress(draft.values, is_mean))
        _suspect_algorithms(
            draft, options, "ignore_columns", handles, values[is_mean], with_std[is_mean].to_numpy()
        )


def _read_brackets(draft: Draft, values: Array, brackets: Array) -> None:
    given = ~np.isnan(brackets)
    if not given.any():
        return
    signed = any(re.search(r"±|\+/?-", cell) for j in draft.values for cell in draft.cells(j)[:300])
    patchy = given[given.any(axis=1)].mean() < 0.9 or given.mean() < 0.3
    whole_among_fractions = (
        not (brackets[given] % 1).any() and (values[np.isfinite(values)] % 1).any()
    )
    if re.search(r"interquartile|\biqr\b", draft.title.casefold()):
        meaning, draft.labels["statistic"] = "interquartile ranges", "median"
    elif not signed and draft.across and _are_ranks(values, brackets):
        meaning = "ranks"
    elif not signed and patchy and whole_among_fractions:
        meaning = "counts"
    else:
        return
    draft.brackets = "none"
    draft.notes.append(f"{draft.source}: the numbers in brackets are {meaning}, and not used.")


def _are_ranks(values: Array, bracketed: Array) -> bool:
    """Whether cells such as '0.76 (3)' give each value's place in its row, or in its column."""
    if (
        not np.isfinite(values + bracketed).all()
        or (bracketed % 0.5).any()
        or min(values.shape) < 2
    ):
        return False
    # Rounded values may tie where their ranks do not, so a rank need only lie within its tie.
    for lines, places in ((values, bracketed), (values.T, bracketed.T)):
        ahead, behind = (value_ranks(sign * lines, "competition") for sign in (1, -1))
        for low, high in ((ahead, behind), (behind, ahead)):
            within = (low <= places) & (places <= lines.shape[1] + 1 - high)
            if within.all() and np.ptp(places) > 0:
                return True
    return False


def _suspect_algorithms(
    draft: Draft, options: Options, ignore: str, names: list[str], values: Array, with_std: Mask
) -> None:
    """`values` is algorithms x problems, and `ignore` is the option that leaves one out."""
    values = values[:, np.isfinite(values).all(axis=0)]
    larger = larger_is_better(draft.metric(min(draft.values)), options)
    for i, name in enumerate(names):
        if matches_any(name, options.keep) or algorithm_likeness([name]) > 0:
            continue
        others = np.arange(len(names)) != i
        metric = hints_in(name).get("metric", ("", ""))[0]
        if other_measures := _other_measures(metric, names):
            finding = f"'{name}' is read as an algorithm, but may be the {metric} of one."
            draft.suspect(finding, f"To rank by {metric} alone", **{ignore: other_measures})
            return
        sign = _sign_in_name(name, names)
        if not sign and len(names) > 2:
            sign = _sign_in_values(values[i], values[others], larger)
            if not with_std[i] and _most(with_std[others]):
                sign = "has no deviation, where the others have one"
        if sign:
            finding = f"'{name}' is read as an algorithm, but it {sign}."
            draft.suspect(finding, "If it is none", **{ignore: [name]})


def _most(holds: Any) -> bool:
    return bool(holds.sum() >= max(2, len(holds) / 2))


def _sign_in_name(name: str, names: list[str]) -> str:
    described = is_kind(name, "likely descriptor") or re.match(r"#\d*\D", name)
    if described and len(names) > 2:
        return "is named like a description of the problem"
    if re.match("std|standard dev", name.casefold()) and statistic_named(name):
        return "is named like a deviation"
    return ""


def _other_measures(metric: str, names: list[str]) -> list[str]:
    """'Time Ant' and 'Time Bee', if they stand beside 'ACC Ant' and 'ACC Bee'."""
    owners = [name.replace(metric, "").strip(" _()") for name in names if metric in name]
    others = [name for name in names if metric not in name]
    again = all(o[:1].isalnum() and o in str(others) and o not in names for o in owners)
    return others if len(owners) > 1 and again else []


def _sign_in_values(own: Array, others: Array, larger: bool) -> str:
    if len(own) < 3 or not own.any():
        return ""
    # Zeros may be solved problems, so with them only many small numbers suggest a counter.
    counter = len(own) > 5 and own.min() == 0 and own.max() < 100 and (own > 0).mean() >= 0.25
    whole = not (own % 1).any() and ((own > 0).all() or counter)
    if whole and _most((others % 1 != 0).mean(axis=1) > 0.6):
        return "holds whole numbers among fractions"
    typical = np.median(others, axis=0)
    if larger:
        beside_shares = _most((np.abs(others) <= 1).all(axis=1)) and np.median(own) > 1.5
        wins = (own > typical).all() and (typical > 0).all()
        apart = wins and (np.median(own / typical) >= 10 or beside_shares)
    else:
        # An error can be many times smaller honestly, if the rivals are far apart too.
        low, high = others.min(axis=0), others.max(axis=0)
        wins = np.median(own) >= 1e-3 and (own > 0).all() and (own * 10 <= low).all()
        apart = wins and np.median(np.log(low / own)) > 2 * np.median(np.log(high / low))
    return "wins everywhere, on another scale than the others" if apart else ""


def _suspect_footer(draft: Draft, options: Options, columns: Array) -> None:
    """A footer in another language, or without a label, still equals the mean of its column."""
    lines = [line for line in draft.rows if line not in draft.skip]
    if not 3 < columns.shape[1] == len(lines) or not np.isfinite(columns).all():
        return
    name = f"#{lines[-1]}"
    for j in draft.key_columns("problem")[:1]:
        *_, before, last = draft.cells(j)
        if mask_numbers(before) == mask_numbers(last):
            return
        name = last or name
    above = columns[:, :-1] / len(lines)  # so that their sum cannot overflow
    error = np.abs(above.mean(axis=1) - columns[:, -1] / len(lines))
    if (error < 0.002 * np.ptp(above, axis=1)).all() and not matches_any(name, options.keep):
        finding = f"{draft.grid.unit} {lines[-1]} equals the mean of the rows above it."
        draft.suspect(finding, "If it is a footer, and no problem", ignore_rows=[name])
