"""Lessons 4 to 6: each number or claim in the prose is quoted, and then computed."""

import re
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from lesson_runs import Lesson
from pytest import approx
from scipy import stats

import hra_lab as hl
from hra_lab.course.checks import exercises
from hra_lab.notebooks.printed import printed_numbers

L4 = Lesson("4-outranking")
L5 = Lesson("5-noise")
L6 = Lesson("6-levels")

# Slow cells of lesson 5. Their claims are held to the committed outputs, or computed here.
SLOW = ["smallest_p", "plots.ecdf", "plots.critical_difference"]


@pytest.fixture(scope="module")
def four():
    return L4.run()


@pytest.fixture(scope="module")
def five():
    return L5.run(leave_out=SLOW)


@pytest.fixture(scope="module")
def six():
    return L6.run()


def net_flows(flats, weights=None, **settings):
    return hl.promethee(flats, weights, maximize=["size"], **settings).table["score"]


def linear_flows(lesson, flats, weights=None):
    return net_flows(flats, weights, preference="linear", q=lesson.q, p=lesson.p)


def pairs_of(relation):
    holds = relation.stack()
    return set(holds.index[holds])


def labels_from_top(ax):
    heights = ax.transData.transform([(0, y) for y in ax.get_yticks()])[:, 1]
    return [ax.get_yticklabels()[i].get_text() for i in np.argsort(-heights)]


def cosine(a, b):
    return a @ b / np.linalg.norm(a) / np.linalg.norm(b)


# All three lessons


@pytest.mark.parametrize("lesson", [L4, L5, L6], ids=["4", "5", "6"])
def test_the_optional_sections_can_be_skipped(lesson):
    variables = lesson.run(optional=False, leave_out=[*SLOW, "compare_methods"])
    assert not {"plane", "limits", "cec", "posterior", "chosen", "published"} & set(vars(variables))


def test_the_part_on_benchmarking_is_marked_as_optional():
    L4.says("You can go straight to [lesson 7](7-project.ipynb)")
    for lesson in (L5, L6):
        assert lesson.cells[0].source.splitlines()[0].endswith("(optional)")


@pytest.mark.parametrize("lesson", [L5, L6], ids=["5", "6"])
def test_a_prediction_is_followed_by_its_explanation_alone(lesson):
    tags = [cell.metadata.get("tags", []) for cell in lesson.cells]
    assert tags.count(["predict"]) == lesson.prose.count("**Predict**") == 1
    explanation = lesson.cells[tags.index(["predict"]) + 1]
    assert explanation.cell_type == "markdown"
    assert "#" not in explanation.source


# Lesson 4


def test_the_usual_function(four):
    L4.says("its index over the Attic is 0.667", "index over the Canal flat is 0.333")
    index = four.usual.steps["preference index"]
    assert index.loc["Canal", "Attic"] == approx(2 / 3)
    assert index.loc["Attic", "Canal"] == approx(1 / 3)

    L4.says("The Canal flat and the Garden flat tie for first place", "same ranking as the mean")
    assert sorted(four.usual.winners) == ["Canal", "Garden"]
    mean_rank = (four.flats * [1, 1, -1]).rank().mean(axis=1)
    assert four.usual.steps["flows"]["net"].tolist() == approx(((3 - mean_rank) / 2).tolist())


def test_the_six_preference_functions(four):
    advantages = np.array([0, 50, 125, 200, 201])
    described = {
        "I": ("usual | is 1 for any advantage", [0, 1, 1, 1, 1]),
        "II": ("U-shape | is 0 up to $q$, then 1", [0, 0, 1, 1, 1]),
        "III": ("V-shape | rises linearly, to 1 at $p$", [0, 0.25, 0.625, 1, 1]),
        "IV": ("level | is 0 up to $q$, 1/2 up to $p$, then 1", [0, 0, 0.5, 0.5, 1]),
        "V": ("linear | is 0 up to $q$, then rises linearly, to 1 at $p$", [0, 0, 0.5, 1, 1]),
    }
    for numeral, (words, degrees) in described.items():
        L4.says(f"| {numeral} | {words}")
        name, thresholds = four.types[numeral]
        assert hl.preference(name, advantages, **thresholds) == approx(degrees)

    L4.says("| VI | Gaussian | rises smoothly, and fastest at $s$")
    name, width = four.types["VI"]
    slopes = np.gradient(hl.preference(name, four.euros, **width))
    assert four.euros[slopes.argmax()] == approx(width["s"])


def test_the_linear_function(four):
    L4.says("the Garden flat leads", "The Canal flat has dropped to third place")
    assert list(four.linear.table.index[:3]) == ["Garden", "Station", "Canal"]

    L4.says("larger than three of the other four flats", "$(15 - 3) / (20 - 3) = 0.706$")
    over_others = four.on_size.loc["Garden"].drop("Garden").round(3)
    assert over_others.to_dict() == {"Attic": 1, "Canal": 0.706, "Station": 1, "Tower": 1}

    L4.says("only 5 minutes closer than the Station flat, and that now counts as nothing")
    assert (four.advantage[1, 3, 1], four.degrees[1, 3, 1]) == (5, 0)

    L4.says("is second at $p = 500$ and first at $p = 1000$")
    assert labels_from_top(four.draw(500))[1] == "Canal"
    assert labels_from_top(four.draw(1000))[0] == "Canal"


def test_promethee_i(four):
    L4.says("have the same net flow", "Under PROMETHEE I they are incomparable")
    L4.says("more large advantages, and it also has more large disadvantages")
    flows = four.coarse.steps["flows"]
    # Of 4 rivals x 3 criteria, counted by hand.
    assert (12 * flows.loc["Canal"]).tolist() == approx([5, 3, 2])
    assert (12 * flows.loc["Station"]).tolist() == approx([4, 2, 2])
    assert hl.partial_order(four.coarse).loc["Canal", "Station"] == "incomparable"


def test_rank_reversal(four):
    L4.says("costs 1,100 euros, is 25 minutes from work, and has 28 square metres")
    assert four.six_flats.loc["Bridge"].tolist() == [1100, 25, 28]

    L4.says("have changed places", "Both dominate the Bridge flat", "preferred to it more strongly")
    pair = ["Station", "Canal"]
    assert four.linear.table.loc[pair, "rank"].tolist() == [2, 3]
    assert four.with_bridge.table.loc[pair, "rank"].tolist() == [3, 2]
    costs = four.six_flats * [1, 1, -1]
    assert (costs.loc[pair] <= costs.loc["Bridge"]).all(axis=None)
    over_bridge = four.with_bridge.steps["preference index"]["Bridge"]
    assert over_bridge["Canal"] > over_bridge["Station"]


def test_the_thresholds(four):
    L4.says("counts the ten pairs", "all three zones contain some pairs")
    assert (four.zones.sum(axis=1) == 10).all()
    assert (four.zones > 0).all(axis=None)

    L4.says("If every gap is at most $q$, the criterion has no effect")
    q, p = four.q | {"rent": 300}, four.p | {"rent": 400}
    without_rent = linear_flows(four, four.flats, [0, 1, 1])
    flows = net_flows(four.flats, preference="linear", q=q, p=p)
    assert flows.to_dict() == approx((without_rent * 2 / 3).to_dict())

    L4.says("If every gap is at least $p$, you have the usual function again")
    flows = net_flows(four.flats, preference="linear", q=1, p=2)
    assert flows.to_dict() == approx(net_flows(four.flats).to_dict())

    L4.says("ranks like a weighted sum of the values, each divided by its $p$")
    p = pd.Series({"rent": 400, "commute": 30, "size": 90})
    flows = net_flows(four.flats, preference="linear", q=0, p=p.to_dict())
    total = (four.flats * [-1, -1, 1] / p).sum(axis=1)
    assert flows.corr(total) == approx(1)


def test_unicriterion_net_flows(four):
    profiles = four.unicriterion
    L4.says("near zero on rent and commute, and wins because of its size")
    assert profiles.loc["Garden"].tolist() == approx([0, -1 / 6, (3 + 12 / 17) / 4])

    L4.says("good on two criteria, and poor on the third", "The Tower is below zero on all three")
    assert np.sign(profiles.loc["Station"]).tolist() == [1, 1, -1]
    assert (profiles.loc["Tower"] < 0).all()

    L4.says("same net flow with a commute of one hour as with a commute of three hours")
    flats = four.flats.copy()
    flats.loc["Attic", "commute"] = 60
    one_hour = linear_flows(four, flats)["Attic"]
    flats.loc["Attic", "commute"] = 180
    assert linear_flows(four, flats)["Attic"] == approx(one_hour)


def test_the_gaia_plane_is_that_of_a_singular_value_decomposition(four):
    _, singular, components = np.linalg.svd(four.unicriterion)
    assert np.abs(components[:2] @ four.plane) == approx(np.eye(2))
    assert (four.plane.max(axis=0) > -four.plane.min(axis=0)).all()  # the signs are fixed

    L4.says("the 17% of the variance that the plane leaves out")
    assert 1 - four.delta == approx(singular[2] ** 2 / (singular**2).sum())
    assert round(1 - four.delta, 2) == 0.17


def test_the_reading_of_the_gaia_plane(four):
    rent, commute, size = four.criterion_axes.to_numpy()
    L4.says("Here these are rent and size: the large flats tend to be expensive")
    assert cosine(rent, size) < -0.85
    assert four.flats["rent"].corr(four.flats["size"]) > 0.4

    L4.says("about a right angle, such as rent and commute")
    assert abs(cosine(rent, commute)) < 0.25
    assert abs(four.unicriterion["rent"].corr(four.unicriterion["commute"])) < 0.25

    L4.says("The Station flat lies between rent and commute")
    shares = np.linalg.solve(np.column_stack([rent, commute]), four.points.loc["Station"])
    assert (shares > 0).all()

    L4.says("the Station flat lies farthest in that direction, and then the Canal flat")
    L4.says("PROMETHEE II also ranks them first and second")
    weights = [0.4, 0.5, 0.1]
    assert L4.output(f"draw_gaia(left, {weights})")
    along_axis = four.points @ four.decision_axis(weights)
    assert list(along_axis.nlargest(2).index) == ["Station", "Canal"]
    assert list(linear_flows(four, four.flats, weights).index[:2]) == ["Station", "Canal"]

    L4.says("its length is 0.37", "The axis points away from the Garden flat")
    axis = four.decision_axis([1, 1, 1])
    assert round(np.linalg.norm(axis), 2) == 0.37
    assert four.points.loc["Garden"] @ axis < 0

    L4.says("close to the Tower, which it dominates. Their difference lies mostly in the")
    assert (four.advantage[2, 4] > 0).all()
    difference = four.unicriterion.loc["Garden"] - four.unicriterion.loc["Tower"]
    assert np.linalg.norm(difference @ four.plane) < 0.25 * np.linalg.norm(difference)


def test_electre_i(four):
    L4.says("any two of the three criteria are enough")
    assert four.weights.max() < 0.6 <= min(map(sum, combinations(four.weights, 2)))

    L4.says("The Garden outranks the Canal, the Canal outranks the Station, and the Station")
    majority = pairs_of(four.majority)
    assert {("Garden", "Canal"), ("Canal", "Station"), ("Station", "Garden")} <= majority

    L4.says("five minutes closer and ten square metres larger", "it costs 300 euros more")
    assert ("Tower", "Attic") in majority
    assert four.advantage[4, 0].tolist() == [-300, 5, 10]

    L4.says("200 euros, 20 minutes and 25 square metres", "The veto has removed three pairs")
    assert four.veto_thresholds.tolist() == [200, 20, 25]
    removed = majority - pairs_of(four.outranking)
    assert removed == {("Tower", "Attic"), ("Canal", "Attic"), ("Station", "Garden")}

    L4.says("it is 32 square metres smaller", "two moderate advantages", "No cycle is left")
    assert four.advantage[3, 2].tolist() == [100, 10, -32]
    assert not np.linalg.matrix_power(four.outranking.to_numpy(), 5).any()

    L4.says("A gap of 200 euros causes no veto")
    assert four.advantage[1, 3, 0] == -200
    assert four.outranking.loc["Canal", "Station"]


def test_the_kernel(four):
    L4.says("No flat outranks the Garden", "The Garden outranks the Attic, the Canal and the Tower")
    L4.says("The Station remains", "exactly one kernel")
    relation = four.outranking
    assert not relation["Garden"].any()
    assert set(relation.columns[relation.loc["Garden"]]) == {"Attic", "Canal", "Tower"}

    kernels = []
    for size in range(1, 6):
        for members in map(list, combinations(relation.index, size)):
            outranked = relation.loc[members].any()
            if not outranked[members].any() and outranked.drop(members).all():
                kernels.append(members)
    assert kernels == [["Garden", "Station"]]


def test_electre_tri(four):
    L4.says("Only the Garden flat is *good*", "the flat is only *acceptable*")
    by_hand = ["poor", "acceptable", "good", "acceptable", "poor"]
    assert four.classes.tolist() == by_hand

    L4.says("from its rent and its commute. But it is 27 square metres smaller")
    assert (four.flats.loc["Station"] - four.limits.loc["good"]).tolist() == [-100, -5, -27]
    assert four.pessimistic_class(four.flats.loc["Station"] + [0, 0, 2]) == "good"


def test_promethee_on_real_ranks(four):
    L4.says("thirteen optimisers", "four problem sizes", "LSHADE variants tie for third place")
    assert four.cec.shape == (13, 4)
    usual, linear = four.by_function["usual"]["rank"], four.by_function["linear"]["rank"]
    assert usual[["LSHADE_cnEpSin", "LSHADE_SPACMA"]].tolist() == [3, 3]
    assert four.cec.loc["LSHADE_cnEpSin"].mean() == four.cec.loc["LSHADE_SPACMA"].mean()

    L4.says("LSHADE_cnEpSin is slightly ahead, as it was under R-TOPSIS", "The rest of the order")
    assert linear.to_dict() == usual.to_dict() | {"LSHADE_SPACMA": 4}
    by_topsis = hl.r_topsis(four.cec, maximize=[], domain=(0, 14)).table["rank"]
    assert by_topsis[["LSHADE_cnEpSin", "LSHADE_SPACMA"]].tolist() == [3, 4]


# Lesson 5


def test_hellinger_topsis(five):
    L5.says("four optimisers on three problems, with 30 runs each")
    assert five.results.runs.shape == (1, 3, 4, 30)

    L5.says("1.2 above the best", "large on F1, where the noise is small, and small on F3")
    assert five.true_mean["Moth"] - five.true_mean["Ant"] == approx(1.2)
    moth = five.by_distance.steps["to ideal"]["Moth"]
    assert moth["F1"] > 0.75 and moth["F3"] < 0.3

    L5.says("Ant and Bee get similar scores, but they do not tie")
    scores = five.by_distance.table["score"]
    assert 0.01 < abs(scores["Ant"] - scores["Bee"]) < 0.1


def test_multiple_testing():
    L5.says("With 13 optimisers we would make 78", "on about 80% of the problems")
    assert 13 * 12 / 2 == 78
    share = re.search(r"on (\S+)% of", L5.output("(smallest_p < 0.05).mean()"))[1]
    assert abs(float(share) - 80) < 1

    L5.says("2.5%, or 5 problems of 200")
    assert f"on {5 / 200:.1%} of" in L5.output("corrected_share =")


def test_dsc(five):
    L5.says("On F2, every pair differs significantly except Ant and Bee")
    p = five.by_tests.steps["p-values"].loc["F2"]
    assert [pair for pair in combinations(p.index, 2) if p.loc[pair] >= 0.05] == [("Ant", "Bee")]

    L5.says("On F1 and F2, DSC finds the true order", "On F3, Moth ties with Ant and Bee")
    true_order = [1.5, 1.5, 3, 4]
    ranks = five.by_tests.steps["DSC ranks"].to_numpy().tolist()
    assert ranks == [true_order, true_order, [2, 2, 2, 4]]

    L5.says("to see more ties, and rows that are ranked by means")
    assert (hl.dsc(five.results, alpha=1e-12).per_problem == 2.5).all(axis=None)
    assert any("(by means)" in label for label in labels_from_top(five.draw(0.001)))


def test_holms_correction(five):
    L5.says("one of these four differences is significant with Bonferroni's correction, and three")
    assert five.holm == approx([0.016, 0.045, 0.045, 0.3])
    assert five.bonferroni == approx([0.016, 0.06, 0.08, 1])


def test_the_effect_size(five):
    L5.says("With 30,000 runs the p-value is extremely small", "only about 0.53", "53 pairs of 100")
    many = five.by_run_count["30,000 runs"]
    assert many["sign"] == "+" and many["p"] < 1e-20
    assert round(many["A12"], 2) == round(stats.norm.cdf(0.1 / 2**0.5), 2) == 0.53

    L5.says("With 30 runs the test finds nothing")
    assert five.by_run_count["30 runs"]["sign"] == "="


def test_the_repeated_runs(five):
    L5.says("six optimisers", "Each submitted 31 runs on each of 15 problems")
    assert five.submitted.runs.shape == (1, 15, 6, 31)
    runs = five.submitted.table.pivot(index=["algorithm", "run"], columns="problem", values="value")

    L5.says("The second note is a warning", "only 6 of BCE's 31 runs", "only 13 of GSRA's")
    assert "GSRA has 13 distinct in 31 runs at dimension 5" in five.submitted.notes[1]
    assert "look like copies" in L5.output("submitted.notes")
    assert runs.loc["GSRA"].duplicated().sum() == 31 - 13
    assert runs.loc["BCE"].duplicated().sum() == 31 - 6

    L5.says("GSRA has 11 to 13 distinct values", "BCE has only 6")
    assert set(runs.loc["GSRA"].nunique()) == {11, 12, 13}
    assert set(runs.loc["BCE"].nunique()) == {6}

    L5.says(
        "The warning gives the largest", "runs 7 to 12 repeat its runs 1 to 6 in the same order"
    )
    assert "BCE has 6 distinct in 31 runs at dimension 5" in five.submitted.notes[1]
    assert np.array_equal(runs.loc["BCE"].loc[7:12], runs.loc["BCE"].loc[1:6])


def test_wins_ties_and_losses(five):
    L5.says("There are few ties", "every rival wins on some problems", "Each control has 75 tests")
    tally = hl.against_control(five.real, "MaOEA-CS").tally
    assert tally.sum(axis=None) == 75
    assert tally["ties"].max() <= 2 and tally["losses"].min() > 0

    L5.says("For MaOEA-CS no outcome changes", "BCE, 6 of the 75 outcomes change, and for GSRA 4")
    assert [five.changed[name] for name in ["MaOEA-CS", "BCE", "GSRA"]] == [0, 6, 4]

    L5.says("Each change turns a win or a loss into a tie")
    for control in ["BCE", "GSRA"]:  # every pair with copies
        before = hl.against_control(five.submitted, control).table["sign"]
        after = hl.against_control(five.real, control).table["sign"]
        assert set(after[before != after]) == {"="}


def test_friedman_and_nemenyi(five):
    L5.says("With $p = 0.003$")
    means = five.real.summary("mean")
    assert round(stats.friedmanchisquare(*means.to_numpy().T).pvalue, 3) == 0.003
    assert L5.output("friedman.p_value") == "p = 0.003\n"

    L5.says("The critical difference is 1.95", "we would need 60 problems to halve it")
    critical = 2.850 * np.sqrt(6 * 7 / (6 * 15))  # with Demšar's Table 5a
    assert round(critical, 2) == round(hl.nemenyi(five.real).critical_difference, 2) == 1.95
    sixty = pd.concat([means] * 4, ignore_index=True)
    assert hl.nemenyi(sixty).critical_difference == approx(critical / 2, abs=0.001)

    L5.says("Only two of the fifteen pairs", "MaOEA-CS is better than RVEA and RSEA")
    ranks = five.mean_ranks.sort_values()
    apart = [(a, b) for a, b in combinations(ranks.index, 2) if ranks[b] - ranks[a] >= critical]
    assert apart == [("MaOEA-CS", "RVEA"), ("MaOEA-CS", "RSEA")]

    L5.says("After more than 2,000 runs", "the first of the six is better than the fourth")
    assert len(five.real.table) > 2000
    assert ranks.iloc[3] - ranks.iloc[0] < critical


def test_wilcoxon_with_holm(five):
    L5.says("Three of these five p-values are below 0.05", "only the difference from RVEA")
    means = five.real.summary("mean")
    shown = five.signed_rank.loc["MaOEA-CS"]
    p = [stats.wilcoxon(means["MaOEA-CS"], means[rival]).pvalue for rival in shown.index]
    assert shown["p"].tolist() == approx(p)
    assert sum(value < 0.05 for value in p) == 3
    assert list(shown.index[shown["differs"]]) == ["RVEA"]


def test_the_copies_change_no_conclusion_over_problems(five):
    L5.says("Friedman's, Nemenyi's and Wilcoxon's tests reach the same conclusions")
    assert hl.friedman(five.submitted).p_value < 0.05
    for test in (hl.nemenyi, hl.wilcoxon_holm):
        with_copies = test(five.submitted).table["differs"]
        assert with_copies.to_dict() == test(five.real).table["differs"].to_dict()


def test_the_bayesian_test(five):
    found = five.probabilities
    L5.says("almost certainly better than RVEA", "a probability of about three quarters")
    assert found["RVEA, within 1%"]["better"] > 0.99
    assert found["GSRA, within 1%"]["better"] == approx(0.75, abs=0.02)

    L5.says("MaOEA-CS and GSRA are practically equivalent")
    assert found["GSRA, within 25%"].idxmax() == "equivalent"


def test_the_winners_curse(five):
    L5.says("about a third of a standard deviation better", "On new runs the advantage is gone")
    expected_best_of_twenty = -1.867  # from tables of normal order statistics
    bias = expected_best_of_twenty / 30**0.5
    assert bias == approx(-1 / 3, abs=0.01)
    assert five.chosen.mean(axis=0) == approx([10 + bias, 10], abs=0.02)


# Lesson 6


def test_the_four_scores(six):
    L6.says("Ant has two runs on the best level, and one on the worst", "on the first two levels")
    assert six.counts[:2].tolist() == [[2, 0, 0, 1], [1, 2, 0, 0]]

    L6.says("The linear score prefers Bee, and the other three scores prefer Ant")
    best = six.by_levels.steps["scores"].idxmax().to_dict()
    assert best == {"olympic": "Ant", "linear": "Bee", "exponential": "Ant", "adaptive": "Ant"}


def test_gd_and_igd_measure_in_opposite_directions():
    L6.says("(GD) uses the distance *from each solution* to the nearest point of the front")
    L6.says("(IGD) uses the distance *from each point of the front* to the nearest solution")
    L5.says("For each point in a sample of the front, take the distance to the nearest solution")
    front = np.array([[0.0, 4.0], [3.0, 0.0]])
    one_end = front[:1]
    assert hl.indicators.indicator("GD", one_end, front) == 0
    assert hl.indicators.indicator("IGD", one_end, front) == approx((0 + 5) / 2)


def test_the_runs_of_the_competition(six):
    L6.says("ten indicators", "31 runs on 45 cases", "One indicator is undefined in 41 runs")
    assert six.submitted.runs.shape == (10, 45, 6, 31)
    stored = pd.read_csv(hl.datasets.replication("maf2017"))
    assert stored.loc[stored["value"].isna(), "metric"].tolist() == ["DM"] * 41

    L6.says("the warning that we saw in lesson 5", "BCE has 5 or 6", "GSRA has 11 to 14")
    assert "GSRA has 13 distinct" in L6.output("submitted.notes")
    assert set(six.distinct_runs["BCE"]) == {5, 6}
    assert set(six.distinct_runs["GSRA"]) == {11, 12, 13, 14}
    assert list(six.real.metrics) == list(six.submitted.metrics)
    assert np.array_equal(six.real.signs, six.submitted.signs)

    L6.says("scales all counts to 31 runs for each case")
    assert six.rankings[10].steps["counts"].sum(axis=1).tolist() == approx([31 * 45] * 6)


def test_many_metrics(six):
    L6.says("about one run in twenty is on level 1", "five runs in six are")
    assert six.shares[2]["share on level 1"] == approx(1 / 20, abs=0.005)
    assert six.shares[10]["share on level 1"] == approx(5 / 6, abs=0.005)

    L6.says("Why does BCE win as soon as PD and OS are included?", "all six ranks are the same")
    winners = [ranking.winners for ranking in six.rankings.values()]
    assert winners == [["GSRA"], ["GSRA"], ["BCE"], ["BCE"]]
    assert all(row["same ranks with copies"] for row in six.winners.values())

    L6.says("the best mean rank on both PD and OS", "But by GD", "BCE is the worst of the six")
    L6.says("By IGD, which also rewards coverage, it is third")
    assert six.mean_ranks.rank().loc["BCE"].to_dict() == {"GD": 6, "IGD": 3, "PD": 1, "OS": 1}


def test_the_published_study(six):
    L6.says("the ten optimisers", "900 runs", "more than half of its runs on level 1", "747")
    table = six.published.sort_values("average")
    assert six.level_counts.sum(axis=1).tolist() == [900] * 10
    assert table["on level 1"].min() > 450
    assert table["on level 1"].iloc[:2].tolist() == [747, 747]

    L6.says("differ from each other by at most two places", "by up to six places")
    scores = table[["olympic", "linear", "exponential", "adaptive"]]
    assert (scores.max(axis=1) - scores.min(axis=1)).max() == 2
    assert (table["average"] - table["competition"]).abs().max() == 6

    L6.says("the competition's winner, CVEA3, is only fourth", "by at most one place")
    assert table.loc["CVEA3", ["competition", "average"]].tolist() == [1, 4]
    printed = printed_numbers("pareto-ranking", "table-vi")
    assert (printed["average"] - printed["competition"]).abs().max() == 1


def test_the_text_agrees_with_exercise_6_4(six):
    L6.says("separately for each measure in each dimension", "separately for each dimension")
    L6.says("Each of these combinations is one run of R-TOPSIS")
    steps = six.by_igd.steps  # of three dimensions and five measures
    combined = steps["measure closeness"].shape[1] + steps["dimension closeness"].shape[1] + 1
    assert combined == exercises()["6.4"]["answer"]
    assert f" {combined} " not in L6.prose


def test_the_tree(six):
    L6.says("six optimisers on twelve problems", "from a weight of 0.4, the last two")
    assert six.results.summary("mean").shape == (12, 6)
    assert labels_from_top(six.draw(0.3))[-2:] == ["rules:immig", "rules:elite"]
    assert labels_from_top(six.draw(0.4))[-2:] == ["rules:elite", "rules:immig"]

    L6.says(r"the final score is just $1 - \text{rank} / (m + 1)$")
    assert six.tree.table["score"].tolist() == approx(1 - np.arange(1, 7) / 7)

    L6.says("MaOEA-CS is first and GSRA is second with", "The other four each move by one place")
    ranks = six.by_igd.steps["dimension ranks"]
    assert ranks.loc[["MaOEA-CS", "GSRA"]].to_numpy().tolist() == [[1, 1, 1], [2, 2, 2]]
    assert np.ptp(ranks.drop(["MaOEA-CS", "GSRA"]).to_numpy(), axis=1).tolist() == [1] * 4

    L6.says("With the copies of runs, this table would be the same")
    with_copies = hl.hra(six.submitted.select(metrics="IGD"))
    assert with_copies.steps["dimension ranks"].to_dict() == ranks.to_dict()


def test_the_standard_deviation_as_a_measure(six):
    L6.says("Steady wins, although each of its runs is worse than each of Leader's runs")
    ranking = hl.hra(six.five)
    assert ranking.winners == ["Steady"]
    assert max(six.errors["Leader"]) < min(six.errors["Steady"])

    L6.says("the ranks 1, 1, 1, 1 and 5, and Steady has 2, 2, 2, 2 and 1. Both sums are 9")
    ranks = ranking.steps["measure ranks"].loc[["Leader", "Steady"]].to_numpy()
    assert ranks.tolist() == six.same_sums.iloc[:2].to_numpy().tolist()
    assert ranks.tolist() == [[1, 1, 1, 1, 5], [2, 2, 2, 2, 1]]

    L6.says("adds a note when a rival's runs are all better", "a weight of zero")
    assert "Leader's worst run beats Steady's best" in ranking.notes[0]
    assert L6.output('measure_weights={"std": 0') == "['Leader']"


def test_topsis_prefers_the_even_alternative_only_above_one_half():
    L6.says("That moves the closeness towards 0.5", "Below 0.5, it prefers the uneven one")
    L6.says("With equal weights and equal sums, it prefers the even one only if both are nearer")
    every_row = pd.DataFrame(np.indices([5] * 3).reshape(3, -1).T + 1)
    closeness = hl.r_topsis(every_row, maximize=[], domain=(0, 6)).table["score"]
    rows = pd.DataFrame({"sum": every_row.sum(axis=1), "variance": every_row.var(axis=1).round(9)})
    rows["closeness"] = closeness.rename(int)
    for total, same_sum in rows.groupby("sum"):
        from_even_to_uneven = same_sum.groupby("variance")["closeness"].mean()
        side = np.sign(9 - total)  # three ranks of 3 are in the middle of the domain
        assert (np.sign((from_even_to_uneven - 0.5).round(9)) == side).all()
        assert (np.sign(np.diff(from_even_to_uneven).round(9)) == -side).all()


def test_the_methods_compared(six):
    ranks = six.comparison.ranks
    L6.says("The first three places are the same under every method")
    assert ranks.iloc[:3].to_numpy().T.tolist() == [[1, 2, 3]] * ranks.shape[1]

    L6.says("last under most methods, but fourth under the Olympic and the exponential score")
    elite = ranks.loc["rules:elite"]
    assert (elite == 6).mean() > 0.5
    assert list(elite.index[elite == 4]) == ["pareto-olympic", "pareto-exponential"]

    L6.says("a run on a better level than the other two", "have the worst level on average")
    levels = hl.pareto(six.results).steps["levels"].stack().groupby("algorithm")
    last_three = ranks.index[3:]
    assert levels.min()[last_three].idxmin() == levels.mean().idxmax() == "rules:elite"
    rivals_best = levels.min()[last_three].drop("rules:elite").min()
    own = levels.get_group("rules:elite")
    assert own[own < rivals_best].index.get_level_values("problem").nunique() == 1


def test_the_bootstrap_and_the_verdict(six):
    L6.says("it is first in only 68% of the resamples. The swarm is first in 32%")
    first = six.resampled.table["first"].round(2)
    assert first[["repair:elite+immig", "swarm"]].tolist() == [0.68, 0.32]

    L6.says("better on six problems of twelve and worse on five ($p = 0.59$)", "An open result")
    verdict = hl.verdict(six.results, "hra")
    tests = verdict.tests.loc["repair:elite+immig"]
    assert verdict.level == "open"
    assert tests.loc["swarm", ["wins", "losses"]].tolist() == [6, 5]
    assert round(tests.loc["swarm", "p"], 2) == 0.59

    L6.says("the winner is significantly better than the last three optimisers")
    assert set(tests.index[tests["p"] < 0.05]) == set(six.tree.table.index[3:])
