"""The report's tables and figures, one method for each section."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import display

from hra_lab import plots
from hra_lab._base.descriptions import describe
from hra_lab._base.display import notes_html, text_html
from hra_lab._base.labels import as_names, natural_order
from hra_lab._base.messages import as_option, in_words
from hra_lab.export import to_csv, to_excel
from hra_lab.export.writing import write_files
from hra_lab.notebooks.exhibits import Exhibits, Shown, folded, say, show
from hra_lab.plots.style import COLUMN_INCHES, PALETTE
from hra_lab.readers.files import REPORT_RECORD, expand
from hra_lab.report import tables, words
from hra_lab.report.analysis import Analysis
from hra_lab.report.aside import aside
from hra_lab.report.manuscript import manuscript_files, methods_paragraph
from hra_lab.report.pages import MOST_PANELS, draw_pages
from hra_lab.report.record import record_of
from hra_lab.statistics.profiles import performance_ratios

MOST_DRAWN = 22  # algorithms in a figure; tables have them all
MOST_CURVES = 13
MOST_HEAT_MAPS = 8
MOST_UNFOLDED = 15  # rows
MOST_IN_A_SHEET = 20_000  # cells


class Report:
    """Each section displays itself, and keeps its tables and figures for `finish`."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self._exhibits = Exhibits()
        self._tables: dict[str, pd.DataFrame] = {}
        self._for_paper: dict[str, str] = {}
        self._drawn = self._best(MOST_DRAWN)
        order = natural_order(self._drawn) + list(analysis.results.algorithms.drop(self._drawn))
        self._colours = dict(zip(order, cycle(PALETTE)))
        self._pages = aside(
            lambda: draw_pages(analysis.results, self._best(MOST_CURVES), self._colours)
        )
        self._with_other_runs = aside(lambda: analysis.varying("runs"))

    def _best(self, most: int) -> list[str]:
        """The control is among them, wherever it stands."""
        names, focus = list(self.analysis.ranking.table.index), self.analysis.focus
        return names[:most] if focus in names[:most] else [*names[: most - 1], focus]

    def _table(self, name: str, table: pd.DataFrame, caption: str, digits: int = 4) -> Shown:
        self._tables[name] = table
        shown = self._exhibits.table(f"tables/{name}", table, caption, digits)
        return (
            shown
            if len(table) <= MOST_UNFOLDED
            else folded(re.split("[.:] ", caption)[0].rstrip("."), shown)
        )

    def _figure(self, name: str, drawn: Any, caption: str, paper: bool = False) -> Shown:
        """A figure for a `paper` has the width of a column."""
        if paper:
            self._for_paper[f"figures/{name}"] = caption
        style = {"width": COLUMN_INCHES, "dpi": 160} if paper else {"dpi": 130}
        return self._exhibits.figure(f"figures/{name}", drawn, caption, **style)

    def answer(self) -> None:
        a = self.analysis
        reasons = "".join(f"<li>{text_html(reason)}</li>" for reason in a.verdict.reasons)
        rest = say(
            f"{words.followers(a)} {words.control(a)}".strip(),
            f"{words.method(a)} {words.direction(a)}",
        )
        box = "padding:.2em 1em;border-left:4px solid #332288;background:rgba(51,34,136,.06)"
        html = (
            f"<p><strong>{text_html(a.verdict.headline)}</strong></p><ul>{reasons}</ul>{rest.html}"
        )
        display(Shown(f"{a.verdict!r}\n{rest.text}", f'<div style="{box}">{html}</div>'))

    def ranking(self) -> None:
        ranking = self.analysis.ranking
        top = replace(ranking, table=ranking.table.loc[self._drawn])
        caption = tables.ranking(self.analysis).caption
        display(
            self._figure("scores", plots.scores(top, colours=self._colours), caption, paper=True)
        )
        if len(ranking.table) > MOST_DRAWN:
            display(
                say(
                    f"Figures show at most {MOST_DRAWN} algorithms, from the top; the saved tables "
                    "have all."
                )
            )
        self._table("ranking", ranking.table, caption)
        notes = [note for note in ranking.notes if note not in self.analysis.verdict.reasons]
        display(
            folded("The ranking as a table", show(ranking.table), Shown("notes", notes_html(notes)))
        )

    def inputs(self) -> None:
        results = self.analysis.results
        display(say(f"{results.describe()}. Every result here depends on this being right."))
        if results.notes:
            display(
                folded(
                    "How the files were read",
                    Shown("notes", notes_html(results.notes)),
                    is_open=len(results.notes) <= 3,
                )
            )

    def results(self) -> None:
        table = self.analysis.table
        for number, part in enumerate(table.parts.values(), 1):
            metric = list(table.parts)[number - 1][0]
            self._tables[f"results {part.title}"] = part.cells
            self._exhibits.files[f"tables/results-{number}.csv"] = to_csv(part.cells).encode()
            arrow = "↑ larger" if self.analysis.results.maximize[metric] else "↓ smaller"
            short = number == 1 and len(part.cells) <= 34
            display(
                folded(
                    f"{part.title} ({arrow} is better)",
                    Shown(part.caption, part._repr_html_()),
                    is_open=short,
                )
            )
        if table.signs is None:
            display(
                say(
                    f"Name your own algorithm with {as_option('control')} to have it tested "
                    "against each rival on each problem."
                )
            )
            return
        self._tables["signs"] = table.signs.table
        self._exhibits.files["tables/signs.csv"] = to_csv(table.signs.table).encode()
        display(say(*table.signs.notes, "Every p-value and effect size is in tables/signs.csv."))

    def tests(self) -> None:
        a = self.analysis
        omnibus = pd.DataFrame(
            list(a.omnibus.values()), pd.Index(list(a.omnibus), name="test")
        ).rename(columns={"p_value": "p"})
        self._table(
            "mean-ranks", a.all_pairs.mean_ranks.to_frame(), "Mean ranks over the problems.", 3
        )
        self._table(
            "nemenyi",
            a.all_pairs.table,
            f"Nemenyi's test of all pairs, at α = {a.all_pairs.alpha:g}.",
        )
        means = a.all_pairs.mean_ranks
        best = replace(a.all_pairs, mean_ranks=means[means.index.isin(self._drawn)])
        caption = "Mean ranks over the problems, and the pairs that Nemenyi's test cannot separate."
        display(say(words.significance(a)), self._table("wilcoxon-holm", *tables.against_focus(a)))
        display(
            say(
                "Nemenyi's test compares all pairs by mean rank alone, so it need not agree with "
                "Wilcoxon's. A black bar joins those that it cannot separate."
            ),
            self._figure(
                "critical-difference",
                plots.critical_difference(best, colours=self._colours, one_sided=True),
                caption,
                paper=True,
            ),
            folded(
                "The omnibus tests",
                self._table(
                    "omnibus-tests",
                    omnibus,
                    "Tests of any difference. Friedman's is corrected for ties.",
                ),
            ),
        )

    def breakdowns(self) -> None:
        for by in self.analysis.breakdowns:
            display(self._table(f"ranks-by-{by}", *tables.breakdown(self.analysis, by)))
        if not self.analysis.breakdowns:
            display(say("These results have one metric and no more than one dimension."))

    def bayesian(self) -> None:
        if not self.analysis.posteriors:
            display(say("Not done: it needs the means."))
            return
        metric, (nearest, *_) = next(iter(self.analysis.posteriors.items()))
        caption = (
            f"Samples of the Bayesian signed-rank test of {nearest.a} against {nearest.b}, by "
            f"{metric}."
        )
        display(
            say(f"By {metric}, {nearest!r}"),
            self._figure("bayesian", plots.simplex(nearest), caption, paper=True),
            folded(
                "Against the other rivals", self._table("bayesian", *tables.bayesian(self.analysis))
            ),
        )

    def convergence(self) -> None:
        results, pages = self.analysis.results, self._pages()
        self._exhibits.files |= pages.exhibits.files
        self._for_paper |= pages.captions
        if not pages.curves:
            display(say("The files hold no checkpoints, so there are no convergence curves."))
            return
        traced = {name for _, _, name in results.traces}
        remarks = ["A line is the median of the runs, and a band their middle half."]
        if absent := [name for name in self._best(MOST_CURVES) if name not in traced]:
            remarks.append(f"The files hold no checkpoints for {in_words(absent, 4)}.")
        if pages.more_curves:
            remarks.append("These are the first pages; plots.convergence_pages draws them all.")
        display(say(" ".join(remarks)))
        for title, figures in pages.curves.items():
            display(folded(title, *figures, is_open=len(pages.captions) == 1))

    def profiles(self) -> None:
        results, figures = self.analysis.results, []
        if "mean" not in results.statistics:
            display(say("Not done: it needs the means."))
            return
        for number, metric in enumerate(results.metrics[:MOST_HEAT_MAPS], 1):
            ratios = performance_ratios(results.select(metrics=metric))[
                self.analysis.ranking.counted
            ]
            picture = plots.performance_profile(
                ratios[self._best(MOST_CURVES)], colours=self._colours
            )
            caption = f"Performance profile of the mean {metric} over all problems."
            figure = self._figure(
                f"performance-profile{f'-{number}' * (number > 1)}", picture, caption, paper=True
            )
            figures.append(
                figure if len(results.metrics) == 1 else folded(metric, figure, is_open=number == 1)
            )
        display(*figures)

    def uncertainty(self, varied: str) -> None:
        a, title = self.analysis, f"With other {varied}"
        samples = self._with_other_runs() if varied == "runs" else a.varying(varied)
        if isinstance(samples, str):
            display(say(f"{title}: not done. {samples}"))
            return
        caption = (
            f"Ranks over {len(samples.samples):,} draws of the {varied}: the 95% interval, and the "
            "share of first places."
        )
        self._table(f"varying-{varied}", samples.table, caption, 3)
        picture = plots.rank_intervals(
            replace(samples, table=samples.table.loc[self._drawn]), colours=self._colours
        )
        remarks = [_VARIED[varied], caption, *samples.notes]
        if varied == "runs" and (fixed := a.results.run_counts == 0).any():
            remarks.append(f"Held fixed, for lack of runs: {a.results.describe_cells(fixed)}.")
        figure = self._figure(f"varying-{varied}", picture, caption, paper=varied == "problems")
        display(folded(title, say(" ".join(remarks)), figure, is_open=varied == "problems"))

    def reversals(self) -> None:
        table, caption = (
            self.analysis.reversals,
            "Each pair that changes order, with its new winner.",
        )
        self._table("reversals", table, caption)
        listed = [
            show(table.head(12), caption + f" The first 12 of {len(table):,}." * (len(table) > 12))
        ] * bool(len(table))
        display(folded("With one algorithm fewer", say(words.reversals(self.analysis)), *listed))

    def methods(self) -> None:
        comparison, groups = self.analysis.comparison, self.analysis.comparison.distinct
        named = {key: describe(key).name for key in comparison.rankings}
        self._tables["all methods"] = comparison.ranks.rename(columns=named)
        display(say(words.consensus(self.analysis)))
        names = {group[0]: words.group_name(group) for group in groups}
        ranks = comparison.ranks[list(names)].rename(columns=names)
        alike = [
            f"Alike on this data: {in_words(map(named.get, group), 20)}."
            for group in groups
            if len(group) > 1
        ]
        details = (
            [self._table("methods", ranks, "The rank under each method."), say(*alike)]
            if groups
            else []
        )
        if len(groups) > 1:
            picture = plots.bump(ranks.loc[self._drawn], colours=self._colours)
            display(self._figure("bump-chart", picture, "Ranks by method"))
            agreement = ranks.corr("spearman")
            self._table(
                "agreement", agreement, "Spearman's rank correlation between the methods.", 2
            )
            details.append(show(agreement, "Spearman's rank correlation; 1 is the same order.", 2))
        remarks = {
            name: r.notes
            for name, r in comparison.rankings.items()
            if name != self.analysis.ranking.method
        }
        skipped = {name: [f"Skipped. {why}"] for name, why in comparison.skipped.items()}
        display(folded("The ranks under each method", *details))
        if said := _grouped(skipped | remarks):
            display(folded("Remarks from the other methods", Shown("remarks", notes_html(said))))

    def problems(self) -> None:
        results, ranks = self.analysis.results, self.analysis.ranking.per_problem
        assert ranks is not None  # every method that takes Results gives them
        self._table(
            "ranks-per-problem",
            ranks[self.analysis.ranking.table.index],
            "The rank on each problem alone.",
        )
        parts = {"": ranks[self._drawn]}
        if len(results.dimensions):
            parts = {
                f"dimension {d}": part.droplevel("dimension")
                for d, part in ranks[self._drawn].groupby("dimension")
            }
        figure = plots.rank_maps(
            dict(islice(parts.items(), MOST_HEAT_MAPS)), len(results.algorithms)
        )
        more = f" These are the first {MOST_HEAT_MAPS} dimensions; the saved table has all." * (
            len(parts) > MOST_HEAT_MAPS
        )
        said = say(
            "The ranks that each problem gives on its own, with the overall best at the top. Dark "
            f"is good.{more}"
        )
        display(
            folded(
                "The rank on each problem",
                said,
                self._figure("ranks-per-problem", figure, "Ranks per problem"),
            )
        )

    def distributions(self) -> None:
        results = self.analysis.results
        panels = len(results.metrics) * len(results.cases)
        self._exhibits.files |= self._pages().exhibits.files
        said = say(
            "A dot is the median, a thick bar the middle half of the runs, and a thin line their "
            "range. With only summaries, the line runs from best to worst, or else one deviation "
            "either side of the mean. An axis in powers of ten is logarithmic.",
            f"These are the first {MOST_PANELS} of {panels:,} panels; {as_option('metrics')} "
            "narrows them." * (panels > MOST_PANELS),
        )
        display(folded("The runs on each problem", said, *self._pages().distributions))

    def methods_paragraph(self, parameters: Mapping[str, Any]) -> None:
        said = " ".join(f"{text}." for text, _ in methods_paragraph(self.analysis, parameters))
        display(folded("What was done, as a paragraph", say(said)))

    def finish(self, out: str | None, data: Any, parameters: Mapping[str, Any]) -> None:
        """Write the files, if there is an output folder."""
        if out is None:
            return
        files = self._exhibits.files | manuscript_files(self.analysis, parameters, self._for_paper)
        record = record_of(self.analysis.results, files, {"data": data, **parameters})
        pointer = pd.DataFrame({"too large for a sheet": ["See its CSV file, under tables/."]})
        sheets = {n: t if t.size <= MOST_IN_A_SHEET else pointer for n, t in self._tables.items()}
        files |= {"report.xlsx": to_excel(sheets), REPORT_RECORD: record}
        write_files(Path(out), files, expand(as_names(data)))


_VARIED = {
    "problems": "The problems are drawn with replacement, each with all its dimensions. This asks "
    "what another benchmark of the same kind might have shown.",
    "runs": (
        "Each algorithm's runs are drawn with replacement, so wide bars mean that more runs would "
        "help. No draw can pass the best or the worst run, so for methods that use those the bars "
        "are on the narrow side."
    ),
    "weights": "All the method's weights are drawn around those in use. A rank that holds here "
    "does not depend on what one cares about.",
}


def _grouped(notes: Mapping[str, Any]) -> list[str]:
    """Each remark once, after the methods that make it."""
    methods = defaultdict(list)
    for method, texts in notes.items():
        for text in texts:
            methods[text].append(describe(method).name)
    return [f"{in_words(names, 3)}: {text}" for text, names in methods.items()]
