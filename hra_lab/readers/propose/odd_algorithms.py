"""Cautions on what a wide table sets among its algorithms, but may be none: an optimum, a size."""

import numpy as np

from hra_lab._base.arrays import Array
from hra_lab.readers.constraints import sounds_like_constraint
from hra_lab.readers.criteria import is_everyday
from hra_lab.readers.doubts import caution
from hra_lab.readers.options import matches_any
from hra_lab.readers.propose.heuristics import algorithm_likeness, hints_in
from hra_lab.readers.recipe import Recipe
from hra_lab.readers.vocabulary import is_derived, is_kind, statistic_named
from hra_lab.results import Results


def suspect_algorithms(results: Results, recipe: Recipe) -> list[str]:
    if not any(column.labels.keys() & {"algorithm", "problem"} for column in recipe.columns):
        return []
    values = results.known("worst" if "worst" in results.statistics else results.centre)[0].T
    metrics = [hints_in(name).get("metric") for name in results.algorithms]
    cautions = []
    for i, name in enumerate(results.algorithms):
        if matches_any(name, recipe.options.keep):
            continue
        if sounds_like_constraint(name):
            sign = "is named like a constraint violation"
        elif algorithm_likeness([name]) > 0:
            continue
        elif is_everyday(name):
            sign = "is named like a criterion; hra-lab decide ranks a decision matrix"
        elif is_kind(name, "likely descriptor") or is_derived(name) or name.startswith("#"):
            sign = "is named like a description of the problem, a gap or a time"
        elif statistic_named(name) or (metrics[i] and metrics.count(metrics[i]) > 1):
            sign = "is named like a measure"
        elif _is_whole_among_fractions(values[i], np.delete(values, i, axis=0)):
            sign = "holds whole numbers among fractions"
        else:
            continue
        finding = f"'{name}' is read as an algorithm, but it {sign}."
        cautions.append(caution(finding, "If it is none", without=[name]))
    return cautions


def _is_whole_among_fractions(own: Array, others: Array) -> bool:
    if len(own) < 3 or len(others) < 2 or (own == 0).mean() > 0.5:  # zeros are solved problems
        return False
    return not (own % 1).any() and (others % 1 != 0).mean() > 0.6
