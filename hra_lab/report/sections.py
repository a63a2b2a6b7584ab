"""The report's tables and figures, one method for each section."""

import json
import platform
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import display

from hra_lab import plots
from hra_lab.directions import as_names
from hra_lab.export import to_excel
from hra_lab.messages import notes_html
from hra_lab.notebooks.exhibits import Exhibits, Shown, say, show
from hra_lab.readers.files import REPORT_RECORD, expand
from hra_lab.report import words
from hra_lab.report.analysis import Analysis
from hra_lab.writing import write_files

MOST_DRAWN = 60  # algorithms in a figure; tables have them all
MOST_PANELS = 120
MOST_HEAT_MAPS = 8
RECORDED_PACKAGES = (
    "hra-lab",
    "numpy",
    "scipy",
    "pandas",
    "matplotlib",
    "moocore",
    "openpyxl",
    "papermill",
)


class Report:
    """Each section displays itself, and keeps its tables and figures for `finish`."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self._exhibits = Exhibits()
        self._tables: dict[str, pd.DataFrame] = {}
        self._drawn = list(analysis.ranking.table.index[:MOST_DRAWN])
        self._colours = plots.colours_of(analysis.results.algorithms)

    def _table(self, name: str, table: pd.DataFrame, caption: str, digits: int = 4) -> Shown:
        self._tables[name] = table
        return self._exhibits.table(f"tables/{name}", table, caption, digits)

    def _figure(self, name: str, drawn: Any, description: str) -> Shown:
        return self._exhibits.figure(f"figures/{name}", drawn, description)

    def answer(self) -> None:
        a = self.analysis
        findings = say(
            f"{words.winner(a)} {words.certainty(a)}",
            f"{words.consensus(a)} {words.significance(a)}".strip(),
            words.direction(a),
        )
        box = "padding:.2em 1em;border-left:4px solid #332288;background:rgba(51,34,136,.06)"
        display(Shown(findings.text, f'<div style="{box}">{findings.html}</div>'))

    def ranking(self) -> None:
        ranking = self.analysis.ranking
        top = replace(ranking, table=ranking.table.loc[self._drawn])
        display(
            self._figure("scores", plots.scores(top, colours=self._colours), "Scores, best first")
        )
        if len(ranking.table) > MOST_DRAWN:
            display(
                say(f"Figures show the best {MOST_DRAWN} algorithms; the saved tables have all.")
            )
        display(self._table("ranking", ranking.table, f"The ranking by {ranking.title}."))
        if ranking.notes:
            display(Shown("notes", notes_html(ranking.notes)))

    def methods(self) -> None:
        comparison = self.analysis.comparison
        ranks = comparison.ranks
        display(
            self._figure(
                "bump-chart",
                plots.bump(ranks.loc[self._drawn], colours=self._colours),
                "Ranks by method",
            )
        )
        display(self._table("methods", ranks, "The rank under each method."))
        display(
            say(
                "Spearman's rank correlation between the methods; 1 means the same order. A "
                "blank is a method that ties everything."
            )
        )
        self._table(
            "agreement", comparison.agreement, "Spearman's rank correlation between the methods.", 2
        )
        picture = plots.heat_map(
            comparison.agreement, label="correlation", cmap="vlag_r", vmin=-1, vmax=1, fmt=".2f"
        )
        display(self._figure("agreement", picture, "Rank correlations between methods"))
        remarks = {
            name: " ".join(r.notes)
            for name, r in comparison.rankings.items()
            if r.notes and name != self.analysis.ranking.method
        }
        for name, texts, caption in (
            ("skipped", comparison.skipped, "Methods that were skipped, and why."),
            ("remarks", remarks, "Remarks from the other methods."),
        ):
            if texts:
                display(self._table(name, _grouped(texts), caption))

    def uncertainty(self, varied: str) -> None:
        if varied in self.analysis.skipped:
            display(say(f"Not done. {self.analysis.skipped[varied]}"))
            return
        samples = self.analysis.samples[varied]
        caption = (
            f"Ranks over {len(samples.samples):,} draws of the {varied}: the 95% interval, and "
            "the share of first places."
        )
        self._table(f"varying-{varied}", samples.table, caption, 3)
        picture = plots.rank_intervals(
            replace(samples, table=samples.table.loc[self._drawn]), colours=self._colours
        )
        display(say(caption), self._figure(f"varying-{varied}", picture, caption))
        if varied == "runs" and (fixed := self.analysis.results.run_counts == 0).any():
            display(
                say(f"Held fixed, for lack of runs: {self.analysis.results.describe_cells(fixed)}.")
            )

    def reversals(self) -> None:
        table = self.analysis.reversals
        display(say(words.reversals(self.analysis)))
        caption = "Each pair that changes order, with its new winner."
        self._table("reversals", table, caption)
        if len(table):
            display(
                show(
                    table.head(12),
                    caption + (f" The first 12 of {len(table):,}." if len(table) > 12 else ""),
                )
            )

    def tests(self) -> None:
        a = self.analysis
        display(say(words.significance(a)))
        omnibus = pd.DataFrame(
            list(a.omnibus.values()), pd.Index(list(a.omnibus), name="test")
        ).rename(columns={"p_value": "p"})
        display(
            self._table(
                "omnibus-tests",
                omnibus,
                "Do the algorithms differ at all? Friedman's test is corrected for ties.",
            )
        )
        self._table(
            "mean-ranks", a.all_pairs.mean_ranks.to_frame(), "Mean ranks over the problems.", 3
        )
        self._table(
            "nemenyi",
            a.all_pairs.table,
            f"Nemenyi's test of all pairs, at alpha = {a.all_pairs.alpha:g}.",
        )
        best = replace(a.all_pairs, mean_ranks=a.all_pairs.mean_ranks.head(MOST_DRAWN))
        display(
            self._figure(
                "critical-difference",
                plots.critical_difference(best, colours=self._colours),
                "Critical-difference diagram",
            )
        )
        caption = (
            f"A second opinion: Wilcoxon's test of {a.ranking.winners[0]} against each rival, "
            "with Holm's correction. It ignores all other algorithms, and its p-values are "
            "optimistic because the winner was picked from this data."
        )
        display(self._table("wilcoxon-holm", a.against_winner.table.droplevel(0), caption))

    def problems(self) -> None:
        results, ranks = self.analysis.results, self.analysis.ranking.per_problem
        assert ranks is not None  # every method that takes Results gives them
        self._table(
            "ranks-per-problem",
            ranks[self.analysis.ranking.table.index],
            "The rank on each problem alone.",
        )
        for suffix, title, part in list(_by_dimension(ranks[self._drawn]))[:MOST_HEAT_MAPS]:
            ax = plots.heat_map(part.T, vmin=1, vmax=len(results.algorithms))
            ax.set_title(plots.style.literal(title))
            display(self._figure(f"ranks-per-problem{suffix}", ax, f"Ranks per problem {title}"))
        if len(results.dimensions) > MOST_HEAT_MAPS:
            display(
                say(f"These are the first {MOST_HEAT_MAPS} dimensions; the saved table has all.")
            )

    def distributions(self) -> None:
        results = self.analysis.results
        if (panels := len(results.metrics) * len(results.cases)) > MOST_PANELS:
            display(
                say(
                    f"These are the first {MOST_PANELS} of {panels:,} panels; --metric narrows "
                    "them."
                )
            )
        for page, figure in enumerate(plots.run_range_pages(results, self._drawn, MOST_PANELS), 1):
            display(self._figure(f"distributions-{page}", figure, f"Distributions, page {page}"))

    def inputs(self) -> None:
        display(self.analysis.results)

    def finish(self, out: str | None, data: Any, parameters: Mapping[str, Any]) -> None:
        """Write the files, if there is an output folder."""
        if out is None:
            return
        results = self.analysis.results
        record = {
            "inputs": dict(results.sources),
            "outputs": {
                name: sha256(content).hexdigest() for name, content in self._exhibits.files.items()
            },
            "left_out": dict(results.left_out),
            "recipe": results.recipe.to_dict() if results.recipe else None,
            "understood": results.describe(),
            "notes": results.notes,
            "parameters": {"data": data, **parameters},
            "versions": {"python": platform.python_version()}
            | {name: version(name) for name in RECORDED_PACKAGES},
        }
        files = self._exhibits.files | {
            "report.xlsx": to_excel(self._tables),
            REPORT_RECORD: json.dumps(record, indent=2, ensure_ascii=False).encode(),
        }
        write_files(Path(out), files, expand(as_names(data)))


def _grouped(texts: Mapping[str, str]) -> pd.DataFrame:
    methods = defaultdict(list)
    for method, text in texts.items():
        methods[text].append(method)
    return pd.DataFrame(
        [(", ".join(names), text) for text, names in methods.items()],
        columns=["methods", "what to know"],
    )


def _by_dimension(ranks: pd.DataFrame) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """A file suffix, a title and the rows, for each dimension."""
    if ranks.index.nlevels == 1:
        yield "", "", ranks
        return
    for position, (dimension, part) in enumerate(ranks.groupby("dimension"), 1):
        yield (
            f"-{dimension if str(dimension).isdigit() else position}",
            f"dimension {dimension}",
            part.droplevel("dimension"),
        )
