"""Results: the one tidy table that every reader makes and every method takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Indices, run_quantiles, run_statistics
from hra_lab._base.display import notes_html
from hra_lab._base.labels import case_name, match_names, natural_order
from hra_lab._base.messages import (
    InputError,
    UnsupportedError,
    as_option,
    check_choice,
    counted,
    listing,
)
from hra_lab.ranking import VALUE_NOISE, snap

if TYPE_CHECKING:
    from hra_lab.readers.recipe import Recipe

TraceKey = tuple[Any, Any, Any]  # metric, case, algorithm
STATISTICS = ("best", "worst", "median", "mean", "std")


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """Complete, finite benchmark results. Make one with `read_results`; see it as `table`.

    A *case* is a problem at one dimension. The values are held as arrays over metric, case and
    algorithm: `runs` has a fourth axis, padded with NaN, and `summaries` has the statistics that
    were given instead of runs, with NaN elsewhere.
    """

    algorithms: pd.Index
    cases: pd.Index
    maximize: Mapping[str, bool]
    runs: Array
    summaries: Mapping[str, Array] = field(default_factory=dict)
    paired: bool = True  # whether a position on the run axis is the same run for every metric
    notes: tuple[str, ...] = ()
    sources: Mapping[str, str] = field(default_factory=dict)  # file name -> SHA-256
    left_out: Mapping[str, str] = field(default_factory=dict)  # file name -> reason
    evaluations: Array | None = None  # that each run used, shaped like `runs`; NaN where not known
    stated_runs: Array | None = None  # how many runs lie behind the summaries, where it is known
    traces: Mapping[TraceKey, pd.DataFrame] = field(default_factory=dict)  # checkpoints x runs
    recipe: "Recipe | None" = None  # by which they were read

    @property
    def metrics(self) -> pd.Index:
        return pd.Index(list(self.maximize), name="metric")

    @cached_property
    def problems(self) -> pd.Index:
        return self._labels("problem")

    @cached_property
    def dimensions(self) -> pd.Index:
        """Empty where the results have no dimensions."""
        return (
            self._labels("dimension") if self.cases.nlevels > 1 else pd.Index([], name="dimension")
        )

    def _labels(self, level: str) -> pd.Index:
        return pd.Index(natural_order(self.cases.unique(level)), name=level)

    @cached_property
    def problem_of_case(self) -> Indices:
        return self.problems.get_indexer(self.cases.get_level_values("problem"))

    @cached_property
    def dimension_of_case(self) -> Indices:
        if self.dimensions.empty:
            return np.zeros(len(self.cases), dtype=np.intp)
        return self.dimensions.get_indexer(self.cases.get_level_values("dimension"))

    @cached_property
    def run_counts(self) -> Indices:
        return (~np.isnan(self.runs)).sum(axis=-1)

    @property
    def signs(self) -> Array:
        """What turns each metric into a cost, shaped to multiply metric x case x algorithm."""
        return np.where(list(self.maximize.values()), -1.0, 1.0)[:, None, None]

    @cached_property
    def _statistics(self) -> dict[str, Array]:
        values = run_statistics(self.runs)
        low, high = values.pop("low"), values.pop("high")
        # Where terms cancel, the noise is that of the runs and not of the small result. But a
        # deviation that is itself at the last digit is still told from zero.
        noise = VALUE_NOISE * np.maximum(np.abs(low), np.abs(high))
        values["std"] = snap(values["std"], np.minimum(noise, 1e-6 * values["std"]))
        if (cancels := (low < 0) & (high > 0)).any():
            values["mean"] = snap(values["mean"], noise * cancels)
        values["best"] = np.where(self.signs > 0, low, high)
        values["worst"] = np.where(self.signs > 0, high, low)
        for name, given in self.summaries.items():
            values[name] = np.where(np.isnan(given), values[name], given)
        return values

    @property
    def statistics(self) -> list[str]:
        """The statistics that are known for every cell."""
        return [name for name in STATISTICS if not np.isnan(self._statistics[name]).any()]

    def known(self, statistic: str) -> Array:
        """Like `values`, with NaN for the cells in which it is not known."""
        check_choice("statistic", statistic, STATISTICS)
        return self._statistics[statistic]

    @property
    def sample_sizes(self) -> Array:
        """The number of runs in each cell, be they here or only stated; 0 where not known."""
        stated = 0.0 if self.stated_runs is None else np.nan_to_num(self.stated_runs)
        return np.where(self.run_counts > 0, self.run_counts, stated)

    @property
    def interquartile_ranges(self) -> Array:
        """NaN for cells with fewer than two runs."""
        low, high = run_quantiles(self.runs, [0.25, 0.75])
        return np.where(self.run_counts > 1, high - low, np.nan)

    def values(self, statistic: str = "mean") -> Array:
        """One statistic as metric x case x algorithm, in the metrics' own directions."""
        values = self.known(statistic)
        if np.isnan(values).any():
            source = "two or more runs" if statistic == "std" else "runs"
            raise UnsupportedError(
                f"This needs {source} or their '{statistic}' for every algorithm and problem. "
                f"Neither is there for {self.describe_cells(np.isnan(values))}."
            )
        return values

    def costs(self, statistic: str = "mean") -> Array:
        """Like `values`, but smaller is always better."""
        return self.values(statistic) * (1 if statistic == "std" else self.signs)

    def run_costs(self, method: str, least: int) -> Array:
        """The runs as costs, for a method that needs at least `least` of them in every cell."""
        if (short := self.run_counts < least).any():
            raise UnsupportedError(
                f"{method} needs the values of at least {counted(least, 'run')} for every "
                f"algorithm and problem. They are not there for {self.describe_cells(short)}."
            )
        return self.runs * self.signs[..., None]

    def describe_cells(self, mask: Any) -> str:
        """Words for the cells that a metric x case x algorithm mask marks."""
        cells = mask.any(axis=0)
        names = self.algorithms[cells.any(axis=0)]
        who = "any algorithm" if cells.all() else listing(names, 4)
        if cells.any(axis=1).all():
            return who
        return f"{who} on {listing(map(case_name, self.cases[cells.any(axis=1)]), 4)}"

    def frame(self, values: Array) -> pd.DataFrame:
        """Label an array that is case x algorithm, or metric x case x algorithm."""
        if values.ndim == 2 or len(values) == 1:
            return pd.DataFrame(values.reshape(len(self.cases), -1), self.cases, self.algorithms)
        return pd.concat(
            dict(zip(self.metrics, map(self.frame, values), strict=True)), names=["metric"]
        )

    def summary(self, statistic: str = "mean") -> pd.DataFrame:
        """One statistic, with problems (under metrics, if several) in rows."""
        return self.frame(self.values(statistic))

    @cached_property
    def table(self) -> pd.DataFrame:
        """The long table, which `read_results` reads back. Runs are numbered from 1."""
        blocks = {"run": self.runs} | {name: v[..., None] for name, v in self.summaries.items()}
        parts = []
        for name, block in blocks.items():
            metric, case, algorithm, run = np.nonzero(~np.isnan(block))
            parts.append(
                self.cases[case]
                .to_frame(index=False)
                .assign(
                    algorithm=self.algorithms[algorithm],
                    metric=self.metrics[metric],
                    statistic=name,
                    run=run + 1,
                    value=block[metric, case, algorithm, run],
                )
            )
        extra = ["statistic"] if self.summaries else []
        columns = ["algorithm", *self.cases.names, "metric", *extra, "run", "value"]
        return pd.concat(parts, ignore_index=True)[columns]

    def checkpoints(self, algorithm: str, case: Any, metric: str | None = None) -> pd.DataFrame:
        """Checkpoints in rows and runs in columns. A case is a problem, or (problem, dimension)."""
        key = (metric or self.metrics[0], case, algorithm)
        if key not in self.traces:
            raise UnsupportedError(
                f"The files hold no checkpoints for {algorithm} on {case_name(case)}."
            )
        return self.traces[key]

    def select(
        self,
        algorithms: Any = None,
        problems: Any = None,
        dimensions: Any = None,
        metrics: Any = None,
    ) -> Self:
        """The part with these names; each argument is one name or several."""

        def chosen(kind: str, wanted: Any, labels: pd.Index) -> Any:
            text = labels.astype(str)
            return text.isin(text if wanted is None else match_names(kind, wanted, list(text)))

        cases = chosen("problem", problems, self.problems)[self.problem_of_case]
        if dimensions is not None:
            cases &= chosen("dimension", dimensions, self.dimensions)[self.dimension_of_case]
        masks = (
            chosen("metric", metrics, self.metrics),
            cases,
            chosen("algorithm", algorithms, self.algorithms),
        )
        if not all(mask.any() for mask in masks):
            raise InputError("The selection holds no results.")
        return self.take(*map(np.flatnonzero, masks))

    def without(self, algorithms: Any) -> Self:
        unwanted = match_names("algorithm", algorithms, list(self.algorithms))
        return self.select(algorithms=self.algorithms.drop(unwanted))

    def take(
        self,
        metrics: Indices,
        cases: Indices,
        algorithms: Indices,
        case_labels: pd.Index | None = None,
    ) -> Self:
        """Like `select`, by position."""
        grid = np.ix_(metrics, cases, algorithms)
        summaries = {name: values[grid] for name, values in self.summaries.items()}
        part = replace(
            self,
            algorithms=self.algorithms[algorithms],
            cases=self.cases[cases] if case_labels is None else case_labels,
            maximize={name: self.maximize[name] for name in self.metrics[metrics]},
            runs=self.runs[grid],
            stated_runs=None if self.stated_runs is None else self.stated_runs[grid],
            evaluations=None if self.evaluations is None else self.evaluations[grid],
            summaries={name: v for name, v in summaries.items() if not np.isnan(v).all()},
        )
        if "_statistics" in vars(self):  # a bootstrap takes many parts; do not sort the runs again
            vars(part)["_statistics"] = {name: v[grid] for name, v in self._statistics.items()}
        return part

    def describe(self) -> str:
        """What was understood, in one sentence."""
        parts = [counted(len(self.algorithms), "algorithm"), counted(len(self.problems), "problem")]
        if len(self.dimensions):
            parts.append(
                f"{counted(len(self.dimensions), 'dimension')} ({listing(self.dimensions)})"
            )
        directions = (
            f"{k} {'maximised' if up else 'minimised'}" for k, up in self.maximize.items()
        )
        parts.append(f"{counted(len(self.maximize), 'metric')} ({listing(directions, 20)})")
        counts = self.run_counts[self.run_counts > 0]
        if len(counts):
            least = f"{counts.min()} to " if counts.min() < counts.max() else ""
            parts.append(least + counted(int(counts.max()), "run"))
        if (summarised := self.run_counts == 0).any():
            who = f" for {self.describe_cells(summarised)}" if len(counts) else ""
            parts.append(f"summary statistics ({listing(self.summaries)}){who}")
        return ", ".join(parts)

    def __repr__(self) -> str:
        return "\n".join([f"Results: {self.describe()}", *self.notes])

    def _repr_html_(self) -> str:
        return notes_html([f"Results: {self.describe()}.", *self.notes])


def check_results(results: object) -> None:
    """Refuse what cannot be ranked: anything but Results, and a single algorithm."""
    if not isinstance(results, Results):
        raise InputError(
            f"Expected Results, not {type(results).__name__}; "
            "call Results.from_table or read_results first."
        )
    if len(results.algorithms) < 2:
        raise UnsupportedError(
            f"A ranking needs two or more algorithms; there is only {results.algorithms[0]}."
        )


def check_one_metric(results: Results, method: str, instead: str = "") -> None:
    """Refuse several metrics. `instead` ends the advice with another way out."""
    if len(results.metrics) > 1:
        raise UnsupportedError(
            f"{method} needs a single metric, and there are {len(results.metrics)} "
            f"({listing(results.metrics)}). "
            f"Choose one with {as_option('metrics', of='Results.select')}{instead}."
        )
