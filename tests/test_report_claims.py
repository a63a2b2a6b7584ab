"""What a report says is true of its data, and its text on the methods can be followed."""

import html
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import long_table, results_of
from scipy import stats
from statsmodels.stats.multitest import multipletests

import hra_lab as hl
from hra_lab.report import sections, tables
from hra_lab.report.analysis import analyse
from hra_lab.report.manuscript import methods_text
from hra_lab.report.record import results_for

CLAIMS = Path(__file__).parent / "cases" / "claims"


@pytest.fixture
def page(monkeypatch):
    """The text of some sections of a report."""
    shown = []
    monkeypatch.setattr(sections, "display", lambda *parts: shown.extend(parts))

    def text(results, names, **settings):
        report = sections.Report(analyse(results, samples=8, **settings))
        for name in names.split():
            getattr(report, name)()
        return html.unescape(re.sub("<[^>]*>", " ", "".join(part.as_html() for part in shown)))

    return text


def methods(results, **settings):
    return " ".join(methods_text(analyse(results, samples=8, **settings), []))


@pytest.mark.parametrize(
    ("errors", "section", "expected"),
    [
        ([[1, 1], [1, 1]], "answer", "There is no winner"),
        ([[1, 1], [1, 1]], "methods", "ties all the algorithms"),
        ([[1, 1], [1, 1], [2, 2]], "answer", "A1 and A2 share first place"),
        ([[1], [2]], "answer", "With a single problem"),
        ([[1] * 12, [2] * 12], "answer", "(?s)lead is firm.*100% of the time"),
        ([[1] * 12, [2] * 12], "tests", "Holm's correction finds A1 better than A2"),
        ([[1, 1, 3], [2, 2, 2]], "tests", "no difference.*no pair can then be said"),
        ([[0, 1], [1, 2]], "profiles", "but at least 1e-8"),
    ],
)
def test_the_findings_in_words(page, errors, section, expected):
    assert re.search(expected, page(results_of(np.array(errors)[..., None]), section))


def test_the_tests_do_not_use_the_methods_ranks():
    """HRA puts Bee first, although Ant's worst run beats Bee's best in 19 of 20 cells."""
    analysis = analyse(hl.read_results(CLAIMS / "two-metrics" / "runs.csv"), samples=8)
    found = tables.for_a_paper(analysis)
    assert analysis.focus == "Bee"
    assert set(found["wilcoxon-holm"].table.xs("Ant", level="rival")["outcome"]) == {"-"}
    assert found["friedman-holm"].table.index[0] == "Ant"


def test_the_problem_without_a_test_is_named(page):
    said = page(hl.read_results(CLAIMS / "no-test" / "runs.csv"), "results", control="Ant")
    assert "No test is possible against Bee and Cod on fen:" in said


def test_single_values_are_promised_no_test_on_each_problem(page):
    results = results_of(np.arange(12.0).reshape(2, 6, 1))
    assert "on each problem" not in page(results, "results")
    assert "signs.csv" not in page(results, "results", control="A1")
    with_runs = results_of(np.arange(36.0).reshape(2, 6, 3))
    assert "signs.csv" in page(with_runs, "results", control="A1")


def test_tests_that_cannot_show_a_difference_say_so(page):
    """Three runs against three give p = 0.1 at best, and six problems 0.031, times two rivals."""
    results = results_of(np.arange(54.0).reshape(3, 6, 3))
    said = page(results, "answer tests", control="A1")
    assert "In 12 of these tests, the runs are too few" in said
    assert "With 6 problems, this test cannot show any difference" in said
    assert hl.against_control(results, "A1", alpha=0.11).powerless == 0


def test_the_paper_says_what_lowers_the_verdict():
    results = hl.read_results(CLAIMS / "one-bad-run" / "runs.csv")
    said = methods(results, method="mean-rank", options={"statistic": "median"})
    assert "The lead is not established" in said
    assert "The means and the runs favour different algorithms" in said


def test_a_metric_without_weight_is_not_tested():
    results = results_of(np.random.default_rng(0).random((2, 1, 3, 4, 5)))
    analysis = analyse(results, options={"metric_weights": {"m1": 0, "m2": 1}}, control="A1")
    for name in ("wilcoxon-holm", "bayesian"):
        assert list(tables.for_a_paper(analysis)[name].table.index.unique("metric")) == ["m2"]


def test_one_curve_is_no_median(page):
    said = page(hl.read_results(CLAIMS / "one-curve" / "Data"), "convergence")
    assert "only 1 run of 5 has checkpoints" in said
    assert "median" not in said


def summaries_with(**changes):
    """A is a little ahead on two problems, and far behind on four."""
    table = pd.DataFrame(
        {
            "algorithm": ["A"] * 6 + ["B"] * 6,
            "problem": [f"F{i}" for i in range(1, 7)] * 2,
            "mean": [99, 98, 200, 300, 400, 500] + [100] * 6,
            "std": 1.0,
        }
    )
    for column, rows in changes.items():
        table.loc[rows, column] = np.nan
    return hl.read_results(table, missing="worst", runs=30)


def test_a_missing_deviation_leaves_the_mean_a_measurement():
    results = summaries_with(std=[0, 1])
    analysis = analyse(results, "mean-rank", samples=8, control="B")
    assert analysis.verdict.tests.loc[("B", "A"), ["R+", "R-"]].tolist() == [3 + 4 + 5 + 6, 1 + 2]
    (part,) = analysis.table.parts.values()
    assert (part.cells.loc["F1", "A"], part.best.loc["F1", "A"]) == ("99.00", True)
    assert "†" not in part.caption
    assert list(analysis.table.signs.table["sign"]) == ["", "", "+", "+", "+", "+"]
    numbers = tables.plain_numbers(analysis)["A"].loc["F1"]
    np.testing.assert_equal(numbers[["mean", "std"]].tolist(), [99, np.nan])


def test_a_missing_mean_is_not_printed():
    (part,) = hl.results_table(summaries_with(mean=[0])).parts.values()
    assert part.cells.loc["F1", "A"] == "none†"


def test_a_profile_counts_as_failed_only_the_statistic_that_was_filled_in():
    results = summaries_with(std=[0])
    assert hl.performance_ratios(results, "std").loc["F1", "A"] > 1e300
    assert hl.performance_ratios(results, "mean").loc["F1", "A"] < 100


def test_a_failed_run_does_not_turn_a_loss_into_a_tie_under_welchs_test(tmp_path):
    runs = long_table([[[5, 5.1, 5.2, np.inf], [5, 5.1, 5.2, 5.3]]])
    runs.to_csv(tmp_path / "runs.csv", index=False)
    (tmp_path / "rival.csv").write_text("algorithm,problem,mean,std\nB,F1,1,0.1\nB,F2,1,0.1\n")
    results = hl.read_results(tmp_path, minimize="value", missing="worst", runs=4)
    signs = hl.against_control(results, "A1")
    assert list(signs.table["sign"]) == ["", "-"]
    assert "Welch's test takes no value that was filled in" in " ".join(signs.notes)


def test_the_text_says_why_no_welchs_test_was_made_at_all(tmp_path):
    runs = long_table([[[5, 5.1, 5.2, np.inf]] * 2, [[6, 6.1, 6.2, 6.3]] * 2])
    runs.to_csv(tmp_path / "runs.csv", index=False)
    (tmp_path / "rival.csv").write_text("algorithm,problem,mean,std\nB,F1,1,0.1\nB,F2,1,0.1\n")
    results = hl.read_results(tmp_path, minimize="value", missing="worst", runs=4)
    assert "Nor was Welch's test applied" in methods(results, control="A1")


def test_cells_that_were_filled_in_are_marked():
    runs = np.arange(1.0, 19).reshape(2, 3, 3)
    runs[1, 0] = np.nan
    table = long_table(runs)
    table.loc[table["value"] == 13, "value"] = np.inf
    results = hl.read_results(table, minimize="value", missing="worst")
    analysis = analyse(results, samples=8, control="A1")
    (part,) = analysis.table.parts.values()
    assert ["†" in cell for cell in part.cells["A2"][:3]] == [True, True, False]
    assert (part.cells.loc["F1", "A2"][:5], "† marks" in part.caption) == ("none†", True)
    assert list(analysis.table.signs.table["filled in"]) == [True, True, False]
    numbers = tables.plain_numbers(analysis)["A2"]
    assert np.isnan(numbers.loc["F1", "mean"])
    np.testing.assert_allclose(numbers["share filled in"], [1, 1 / 3, 0])
    assert hl.performance_ratios(results).loc["F1", "A2"] > 1e300


def test_excluded_problems_stay_out_of_the_tables_and_tests():
    results = results_of(np.random.default_rng(0).random((3, 5, 4)))
    analysis = analyse(results, "cec2017", {"exclude": "F2"}, samples=8, control="A1")
    assert list(analysis.costs.index) == ["F1", "F3", "F4", "F5"]
    assert analysis.table.signs.tally.sum(axis=1).tolist() == [4, 4]
    assert "F2 was left out" in " ".join(methods_text(analysis, []))


def test_following_the_text_with_scipy_gives_our_numbers():
    """Each step below is one sentence of the text."""
    rng = np.random.default_rng(1)
    runs = rng.lognormal(0, 1, (3, 5, 12, 11)) * 10 ** rng.uniform(-1, 4, (3, 1, 12, 1))
    runs *= np.linspace(1, 3, 5)[:, None, None]
    results = hl.read_results(long_table(runs), minimize="value", floor=0.05)
    analysis = analyse(results, samples=8, control="A2")
    text = " ".join(methods_text(analysis, ["mean-ranks"]))
    ours = {name: kept.table for name, kept in tables.for_a_paper(analysis).items()}
    names = ["A1", "A2", "A3", "A4", "A5"]
    rivals = [0, 2, 3, 4]

    assert "Errors of 0.05 or less were counted as zero" in text
    assert (runs <= 0.05).any()
    runs = np.where(runs <= 0.05, 0, runs)  # dimension x algorithm x problem x run

    assert "by the normal approximation with corrections for ties and continuity" in text
    peer = stats.mannwhitneyu(runs[0, 1], runs[0, 0], axis=1, method="asymptotic")
    np.testing.assert_allclose(analysis.table.signs.table["p"].loc[:, 1, "A1"], peer.pvalue)

    assert "the means of the algorithms were ranked on each problem, at each dimension" in text
    means = runs.mean(axis=-1)
    assert (
        "averaged over the dimensions of each problem, and the averages were ranked again" in text
    )
    ranks = stats.rankdata(stats.rankdata(means, axis=1).mean(axis=0), axis=0)
    assert "with the correction for ties and the chi-square approximation" in text
    assert analysis.omnibus["Friedman"] == pytest.approx(tuple(stats.friedmanchisquare(*ranks)))

    assert "Student's t intervals over the problems" in text
    interval = stats.ttest_1samp(ranks[2], 0).confidence_interval()
    assert tuple(analysis.mean_ranks.loc["A3", ["low", "high"]]) == pytest.approx(tuple(interval))

    assert "between A2 and each rival with Holm's procedure" in text
    z = (ranks.mean(axis=1) - ranks[1].mean())[rivals] / np.sqrt(5 * 6 / (6 * 12))
    adjusted = multipletests(2 * stats.norm.sf(abs(z)), method="holm")[1]
    np.testing.assert_allclose(ours["friedman-holm"].loc[names, "adjusted p"].dropna(), adjusted)

    assert (
        "differences at all dimensions were ranked together by size and given their signs" in text
    )
    gaps = means[:, 3] - means[:, 1]
    assert gaps.all()
    signed = np.sign(gaps) * stats.rankdata(abs(gaps)).reshape(gaps.shape)
    assert "the test was applied to each problem's average of these signed ranks" in text
    peer = stats.wilcoxon(signed.mean(axis=0), method=stats.PermutationMethod())
    row = ours["wilcoxon-holm"].loc["A4"]
    assert (row["p"], min(row["R+"], row["R-"])) == pytest.approx((peer.pvalue, peer.statistic))

    assert "Cliff's delta [@cliff1993] of the runs" in text
    assert analysis.ranking.winners == ["A1"]
    deltas = 2 * stats.mannwhitneyu(runs[:, 1], runs[:, 0], axis=-1).statistic / 11**2 - 1
    peer = stats.wilcoxon(deltas.mean(axis=0).round(12), method=stats.PermutationMethod())
    assert ours["verdict"].loc["A2", "p"] == pytest.approx(peer.pvalue)


def test_the_text_names_no_step_that_did_not_happen():
    table = long_table(np.random.default_rng(0).uniform(1, 2, (3, 1, 1)))
    said = methods(hl.read_results(table, minimize="value", missing="drop"))
    assert "Errors" in methods(hl.read_results(table, minimize="value", floor=0.1))
    for word in "dimension missing Errors Cliff rank-sum deviation".split():
        assert word not in said


def test_the_text_says_what_a_recipe_did(tmp_path):
    runs = np.random.default_rng(0).random((3, 4, 3))
    runs[0, 1] = np.nan
    long_table(runs).to_csv(path := tmp_path / "runs.csv", index=False)
    options = {"minimize": "value", "missing": "drop", "floor": 1e-8, "without": "A3"}
    recipe = hl.read_results(path, **options).recipe.to_dict()
    said = methods(hl.read_results(path, recipe=recipe))
    assert "F2 was left out beforehand, because some results were missing" in said
    assert "The results of A3 were left out" in said
    assert "Errors of 1e-8 or less were counted as zero" in said

    # A report that was saved with missing="error" as its default still follows the recipe.
    saved = {"data": [str(path)], "against": None, "recipe": recipe, "missing": "error"}
    assert len(results_for(saved).problems) == 3


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("hra", {"measure_weights": {"std": 0, "*": 1}, "measures": ["mean", "std"]}),
        ("atopsis", {"mean_weight": 0.7, "problem_weights": pd.Series({"F1": 2, "*": 1})}),
        ("pareto", {"tie_break": ["linear", "adaptive"]}),
        ("dsc-vote", {"p_values": "permutation", "test": "kolmogorov-smirnov"}),
        *((method, {}) for method in hl.METHODS),
    ],
)
def test_the_text_has_no_python_in_it(method, options):
    results = results_of(np.random.default_rng(0).random((2, 3, 4, 5)))
    said = re.sub(r"\[@.*?\]", "", methods(results, method=method, options=options))
    assert not re.search(r"[{}\[_*]|\b(None|True|False|nan)\b|'\w+'", said)


def test_the_floor_is_said_to_spare_negative_values():
    table = long_table(np.arange(-6.0, 6).reshape(2, 3, 2))
    results = hl.read_results(table, minimize="value", floor=1e-8)
    assert "1e-8 or less in absolute value were counted as zero" in methods(results)


def test_a_paper_is_told_whom_the_test_favours():
    said = methods(hl.read_results(CLAIMS / "two-metrics" / "runs.csv"))
    assert "The test favours Ant over Bee (p < 0.2)." in said


@pytest.mark.parametrize("method", ["dsc", "dsc-average", "dsc-vote", "dsc-promethee"])
def test_the_text_says_where_dsc_used_the_means_alone(method):
    """On F1, SciPy separates only the outer two at 0.05 / 3. On F2, all three are far apart."""
    runs = np.arange(10.0) + np.array([[0, 1], [3, 20], [6, 40]])[..., None]
    assert "In 1 of 2 cases there were no such groups" in methods(results_of(runs), method=method)


def test_a_table_of_medians_says_whose_mean_ranks_it_gives():
    results = results_of(np.arange(18.0).reshape(2, 3, 3))
    (part,) = hl.results_table(results, statistic="median").parts.values()
    assert "mean ranks in the last row are those of the medians" in part.caption


def test_a_mean_rank_is_rounded_alike_in_all_tables():
    """A1 wins 8 of 20 problems and ties one, for a mean rank of 1.575."""
    errors = np.array([[1] * 8 + [2] + [3] * 11, [2] * 20])
    analysis = analyse(results_of(errors[..., None]), samples=8)
    (part,) = analysis.table.parts.values()
    tested = tables.for_a_paper(analysis)["friedman-holm"].table
    assert tested.loc["A1", "mean rank"] == float(part.cells.loc["mean rank", "A1"])


def test_first_places_are_counted_by_method(page):
    results = hl.read_results(hl.datasets.example("long.csv"))
    ranks = hl.compare_methods(results).ranks
    assert len(hl.compare_methods(results).distinct) < ranks.shape[1]
    text = page(results, "methods")
    for name, count in (ranks == 1).sum(axis=1).items():
        assert bool(re.search(rf"{re.escape(name)} is first under (all )?{count}\b", text)) == (
            count > 0
        )


def test_a_heading_for_several_methods_has_a_key():
    analysis = analyse(hl.read_results(hl.datasets.example("runs.csv")), samples=8)
    first, *others = max(analysis.comparison.distinct, key=len)
    names = [analysis.comparison.rankings[key].name for key in (first, *others)]
    for table in ("methods", "agreement"):
        caption = tables.captioned(analysis, table, pd.DataFrame()).caption
        assert f"“{names[0]} and {len(others)} more” also stands for" in caption
        assert all(name in caption for name in names)


@pytest.mark.parametrize("dimensions", [1, 2])
def test_the_tests_say_if_they_average_the_dimensions(page, dimensions):
    results = results_of(np.random.default_rng(0).random((dimensions, 3, 6, 4)))
    assert ("usual form" in page(results, "tests")) == (dimensions == 1)
    found = tables.for_a_paper(analyse(results, samples=8))
    for name in ("verdict", "friedman-holm", "wilcoxon-holm", "bayesian"):
        assert ("averaged over the dimensions" in found[name].caption) == (dimensions == 2)


def test_a_shared_rank_is_called_so(page):
    results = results_of(np.array([[1, 1], [1, 1], [2, 2]])[..., None].repeat(2, axis=-1))
    assert "A2, shares rank 1 of 3" in page(results, "answer", control="A2")


def test_only_the_tested_winners_are_said_to_be_tested():
    analysis = analyse(results_of(np.array([[1, 1]] * 11 + [[2, 2]])[..., None]), samples=8)
    assert "Each of 10 first-ranked" in tables.for_a_paper(analysis)["verdict"].caption


def test_a_problem_at_two_dimensions_is_not_counted_as_two():
    results = results_of(np.random.default_rng(0).random((2, 2, 3, 5)))
    assert "On 6 pairs of problem and dimension" in " ".join(hl.dsc(results).notes)
