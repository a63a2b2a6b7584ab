"""Cautions on what a wide table sets among its algorithms, but may be none: an optimum, a size."""

import numpy as np

from hra_lab._base.arrays import Array
from hra_lab.readers.doubts import caution
from hra_lab.readers.options import matches_any
from hra_lab.readers.propose.heuristics import algorithm_likeness, hints_in
from hra_lab.readers.recipe import Recipe
from hra_lab.readers.vocabulary import is_derived, is_kind
from hra_lab.results import Results


def suspect_algorithms(results: Results, recipe: Recipe) -> list[str]:
    if not any(column.labels.keys() & {"algorithm", "problem"} for column in recipe.columns):
        return []
    values = results.known("worst" if "worst" in results.statistics else results.centre)[0].T
    larger = results.maximize[results.metrics[0]]
    has_std = ~np.isnan(results.known("std")[0]).all(axis=0)
    cautions = []
    for i, name in enumerate(results.algorithms):
        if matches_any(name, recipe.options.keep) or algorithm_likeness([name]) > 0:
            continue
        if is_kind(name, "likely descriptor") or is_derived(name) or name.startswith("#"):
            sign = "is named like a description of the problem, a gap or a time"
        elif {"metric", "statistic"} & hints_in(name).keys():
            sign = "is named like a measure"
        elif not has_std[i] and has_std.sum() > 1:
            sign = "has no deviation, where others have one"
        else:
            sign = _sign_in_values(values[i], np.delete(values, i, axis=0), larger)
        if sign:
            finding = f"'{name}' is read as an algorithm, but it {sign}."
            cautions.append(caution(finding, "If it is none", without=[name]))
    return cautions


def _sign_in_values(own: Array, others: Array, larger: bool) -> str:
    if len(own) < 3 or len(others) < 2 or not own.any():
        return ""
    if not (own % 1).any() and (others % 1 != 0).mean() > 0.6:
        return "holds whole numbers among fractions"
    # An error can be many times smaller honestly, if it is near zero.
    is_far_below = np.median(own) >= 1e-3 and (own <= others / 10).all()
    if (others > 0).all() and ((own / 2 >= others).all() if larger else is_far_below):
        return "wins everywhere, on another scale than the others"
    return ""
