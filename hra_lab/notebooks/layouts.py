"""Rearrange `Ranking.steps` into the shapes in which the papers print them."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from hra_lab.directions import match_names
from hra_lab.labels import case_name
from hra_lab.results import Results


def metrics_down(table: pd.DataFrame) -> pd.DataFrame:
    """A printed problems x (metric, algorithm) table as ready-made ranks."""
    return table.rename_axis(columns=["metric", "algorithm"]).stack("metric").swaplevel()


def metrics_across(table: pd.DataFrame) -> pd.DataFrame:
    """The reverse of `metrics_down`. A table of one metric stays as it is."""
    if "metric" not in table.index.names:
        return table
    return pd.concat(
        {name: table.xs(name, level="metric") for name in table.index.unique("metric")}, axis=1
    )


def on_case(table: pd.DataFrame, case: Any) -> pd.DataFrame:
    """The rows of one problem, or of one (problem, dimension)."""
    if table.index.nlevels == (len(case) if isinstance(case, tuple) else 1):
        return table.loc[[case]]
    return table.xs(case, level=("problem", "dimension") if isinstance(case, tuple) else "problem")


def focus_cases(results: Results, chosen: Any, papers: Sequence[Any]) -> dict[str, Any]:
    """The cases to look at closely, by title: one for each problem `chosen`, else the paper's
    where the results have them, else the first few."""
    if chosen is not None:
        names = match_names("problem", chosen, list(results.problems))
        cases = [results.select(problems=name).cases[0] for name in names]
    else:
        known = list(results.cases)
        cases = list(papers) if all(case in known for case in papers) else known[: len(papers)]
    return {case_name(case): case for case in cases}


def select_case(results: Results, case: Any) -> Results:
    problem, dimension = case if isinstance(case, tuple) else (case, None)
    return results.select(problems=problem, dimensions=dimension)


def mean_and_std(results: Results) -> pd.DataFrame:
    """Algorithms by problems, as 'mean ± std'."""
    mean, std = (results.summary(name).map("{:.4g}".format) for name in ("mean", "std"))
    return (mean + " ± " + std).T
