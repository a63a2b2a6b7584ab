"""What deserves a word about results that are otherwise in order."""

import numpy as np

from hra_lab._base.labels import count_cases
from hra_lab._base.messages import as_option
from hra_lab.results import Results
from hra_lab.statistics.solved import lowest_values, solved_differently

PLACEHOLDER = 1e300


def observations(results: Results, floored: bool) -> list[str]:
    notes = []
    lowest = lowest_values(results, np.fmin.reduce(results.runs, axis=-1))
    if not floored and (count := solved_differently(results, lowest)):
        notes.append(
            f"On {count_cases(count, results.cases, results.problems)}, algorithms report errors "
            "of 1e-8 or less in different ways (0, 1e-8, or as found), and that decides "
            "ranks. "
            f"{as_option('floor', 1e-8, of='read_results')} counts them all as solved."
        )
    if (huge := np.abs(lowest) == PLACEHOLDER).any():
        notes.append(
            f"Every value is 1e+300 for {results.describe_cells(huge)}. That looks like a "
            "placeholder, but counts as a result."
        )
    return notes
