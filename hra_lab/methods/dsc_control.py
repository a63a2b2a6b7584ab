"""DSC against a control."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.labels import match_names
from hra_lab.methods.registry import Method, rank
from hra_lab.results import Results
from hra_lab.statistics import signed_rank
from hra_lab.statistics.blocks import sample_of


@dataclass(frozen=True, eq=False)
class ControlComparison:
    """One row for each rival of the control, and the p-value of all those tests together."""

    table: pd.DataFrame
    combined_p_value: float


def dsc_against_control(
    results: Results,
    control: str,
    method: str | Method = "dsc",
    *,
    blocks: str = "problem",
    **options: Any,
) -> ControlComparison:
    """Rank each pair alone, so that Bonferroni's factor is 1, then test its ranks over problems.

    The p-values combine as 1 - prod(1 - p). `method` may be any of the DSC ensembles.
    """
    (name,) = match_names("algorithm", control, list(results.algorithms))
    rows = {}
    for rival in results.algorithms.drop(name):
        sample = sample_of(rank(results.select([name, rival]), method, **options), blocks=blocks)
        ours, theirs = sample.costs[name].to_numpy(), sample.costs[rival].to_numpy()
        outcomes = (ours < theirs).sum(), (ours == theirs).sum(), (ours > theirs).sum()
        rows[rival] = (*outcomes, signed_rank(ours, theirs, sample.block)[0])
    table = pd.DataFrame.from_dict(rows, "index", columns=["wins", "ties", "losses", "p"])
    with np.errstate(divide="ignore"):
        combined = -np.expm1(np.log1p(-table["p"]).sum())
    return ControlComparison(table.rename_axis("against"), float(combined))
