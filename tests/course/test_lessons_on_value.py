"""What lessons 1, 2, 3 and 7 say, held to what their cells compute."""

import ast
import re

import numpy as np
import pandas as pd
import pytest
from lesson_runs import Lesson
from pytest import approx

import hra_lab as hl

AVERAGES = Lesson("1-averages")
TOPSIS = Lesson("2-topsis")
WEIGHTS = Lesson("3-weights")
PROJECT = Lesson("7-project")

# Slow cells whose results are read from their committed outputs.
RANDOM_TABLES = "def reverses"
ORDERED_DRAWS = "ordered_draws[:500]"
MARGINS = "hl.weight_margins("
RANDOM_WEIGHTS = "concentration=5"


@pytest.fixture(scope="module")
def one():
    return AVERAGES.run()


@pytest.fixture(scope="module")
def two():
    return TOPSIS.run(leave_out=[RANDOM_TABLES])


@pytest.fixture(scope="module")
def three():
    return WEIGHTS.run(leave_out=[ORDERED_DRAWS, MARGINS])


@pytest.fixture(scope="module")
def seven():
    return PROJECT.run(leave_out=[MARGINS, RANDOM_WEIGHTS])


def row(lesson, code, label):
    """The cells after the label, in one row of a committed table."""
    lines = [line.split() for line in lesson.output(code).splitlines()]
    (cells,) = [line[1:] for line in lines if line[0] == label]
    return cells


def best_first(scores):
    return list(scores.sort_values(ascending=False).index)


def spread(table):
    return table.max() - table.min()


def ratio(table):
    return table.max() / table.min()


def closeness(points, ideal, anti_ideal, p=2):
    to_ideal = np.linalg.norm(points - ideal, p, axis=1)
    to_anti_ideal = np.linalg.norm(points - anti_ideal, p, axis=1)
    return to_anti_ideal / (to_ideal + to_anti_ideal)


def order_of_costs(costs, scale_from, ideals_from):
    """TOPSIS, with its normalisation and its ideals taken from any two tables."""
    lengths = np.linalg.norm(scale_from, axis=0)
    corners = ideals_from / lengths
    scores = closeness(costs / lengths, corners.min(axis=0), corners.max(axis=0))
    return list(np.argsort(-scores))


@pytest.mark.parametrize("lesson", [AVERAGES, TOPSIS, WEIGHTS], ids=["1", "2", "3"])
def test_optional_sections_can_be_left_out(lesson):
    assert "(optional)" in lesson.prose
    lesson.run(optional=False)


# Lesson 1


def test_an_average_follows_the_units(one):
    AVERAGES.says("The Attic wins, and the whole order is simply that of the rents")
    order = list(one.costs.mean(axis=1).sort_values().index)
    assert order == list(one.flats["rent"].sort_values().index)
    assert order[0] == "Attic"

    AVERAGES.says("The Attic has gone from first to last", "differ by at most 0.3")
    in_thousands = one.costs / [1000, 1, 1]
    assert in_thousands.mean(axis=1).idxmax() == "Attic"
    assert spread(in_thousands["rent"]) == approx(0.3)

    AVERAGES.says("300 euros, is worth as much as the whole range of commutes, 25 minutes")
    assert list(spread(one.flats[["rent", "commute"]])) == [300, 25]


def test_dominance_among_the_flats(one):
    AVERAGES.says("The Garden flat is cheaper, closer *and* larger", "Only the Tower is dominated")
    assert (one.costs.loc["Garden"] < one.costs.loc["Tower"]).all()
    assert one.dominated_rows(one.costs) == ["Tower"]


def test_mean_errors_and_ranks(one):
    AVERAGES.says("Ant has the lowest mean error, although it is the *worst* on three problems")
    assert one.errors.mean().idxmin() == "Ant"
    assert list(one.errors.idxmax(axis=1)).count("Ant") == 3

    AVERAGES.says("A tie for first place gives 1.5, 1.5 and 3")
    tied = hl.mean_rank(hl.read_results(one.improved, minimize="value"))
    assert sorted(tied.steps["ranks"].loc["F2"]) == [1.5, 1.5, 3]


def test_ratios_to_a_baseline(one):
    AVERAGES.says("Relative to Old, New takes 25% longer. Relative to New, Old takes 25% longer")
    assert one.mean_ratios.to_numpy().tolist() == [[1, 1.25], [1.25, 1]]

    AVERAGES.says("it gives a tie with either baseline")
    for baseline in one.times:
        assert list(one.times.div(one.times[baseline], axis=0).prod()) == [1, 1]


def test_the_value_functions_come_from_bisection(one):
    AVERAGES.says("Each step from one point to the next is worth 0.25")
    assert list(one.points.index) == [0, 0.25, 0.5, 0.75, 1]

    AVERAGES.says("from 25 to 35 square metres is worth as much as going from 35 to 65")
    AVERAGES.says("The first ten extra square metres give half of all the value")
    assert list(one.points["size"].loc[[0, 0.5, 1]]) == [25, 35, 65]

    AVERAGES.says("from 600 to 860 euros loses as much value as the smaller rise from 860 to 1,000")
    assert list(one.points["rent"].loc[[1, 0.5, 0]]) == [600, 860, 1000]

    AVERAGES.says("A commute of 25 minutes still has the value 0.75")
    AVERAGES.says("The last four minutes, from 41 to 45, lose as much as the first fifteen")
    assert list(one.points["commute"].loc[[1, 0.75, 0.25, 0]]) == [10, 10 + 15, 41, 45]


def test_swing_weights_and_the_weighted_sum(one):
    AVERAGES.says("1,000 euros, 45 minutes and 25 square metres")
    assert list(one.points.loc[0]) == [1000, 45, 25]

    AVERAGES.says("90 points to the swing in commute, and 60 to the swing in size")
    assert list(one.weights) == approx([100 / 250, 90 / 250, 60 / 250])

    AVERAGES.says("The Garden flat wins, ahead of the Station and the Canal")
    assert best_first(one.totals)[:3] == ["Garden", "Station", "Canal"]
    assert one.totals["Garden"] == approx(0.4 * 0.65 + 0.36 * 0.625 + 0.24 * 0.9375)


def test_the_drawn_value_tree_is_the_computed_one(one):
    drawn = dict(re.findall(r"── ([a-z ]+) \(([\d.]+)\)", AVERAGES.prose))
    parents = {"cost": "low cost", "daily life": "pleasant daily life"}
    for name, branch in one.tree.iterrows():
        parent = parents[branch["objective"]]
        assert branch["global weight"] == approx(float(drawn[parent]) * float(drawn[name]))

    AVERAGES.says("0.4 × 0.8 = 0.32. The global weights sum to 1")
    assert one.tree.loc["rent", "global weight"] == approx(0.32)
    assert one.tree["global weight"].sum() == approx(1)


def test_the_mixed_holiday(one):
    AVERAGES.says("None of the three holidays is dominated", "The mixed holiday never wins")
    assert one.dominated_rows(-one.holidays) == []
    assert (one.wins["mixed"], one.wins.sum()) == (0, 100)

    AVERAGES.says("It always scores 0.45", "it picks the mixed holiday")
    assert list(one.holidays.loc["mixed"]) == [0.45, 0.45]
    assert one.holidays.min(axis=1).idxmax() == "mixed"


def test_dominance_in_the_published_table(one):
    AVERAGES.says("Dominance reduces thirteen optimisers to four")
    assert (len(one.cec), (~one.is_dominated).sum()) == (13, 4)

    AVERAGES.says("jSO has the second best mean rank, and is dominated, since EBOwithCMAR is ahead")
    places = one.overview["mean"].rank()
    assert places["jSO"] == 2
    assert (one.cec.loc["EBOwithCMAR"] < one.cec.loc["jSO"]).all()

    AVERAGES.says(
        "DES has only the sixth best mean, and is not dominated, since it is first at 100"
    )
    assert (places["DES"], one.cec.iloc[:, -1].idxmin()) == (6, "DES")


# Lesson 2


def test_the_three_laptops(two):
    TOPSIS.says("a longer battery life always costs more")
    assert best_first(two.laptops["battery"]) == best_first(two.laptops["price"])

    TOPSIS.says("The order so far is Slate, Pebble, Granite", "The Slate lies nearest to the ideal")
    assert list(two.ranking.table.index) == ["Slate", "Pebble", "Granite"]
    assert two.ranking.steps["distances"]["to ideal"].idxmin() == "Slate"

    TOPSIS.says("the rectangle is a little wider than it is tall")
    width, height = spread(two.weighted)
    assert 1 < width / height < 1.2


def test_the_brick_reverses_two_laptops(two):
    TOPSIS.says("at 1,900 euros and 5 hours. Every other laptop dominates it")
    four = two.with_brick(5)
    assert list(four.loc["Brick"]) == [1900, 5]
    assert (four["price"].idxmax(), four["battery"].idxmin()) == ("Brick", "Brick")

    TOPSIS.says("The Brick is last, as it should be. But the Granite is now ahead of the Pebble")
    order = hl.topsis(four, maximize=["battery"]).table.index
    assert list(order) == ["Slate", "Granite", "Pebble", "Brick"]

    TOPSIS.says("the price column 40% longer, and the battery column only 3% longer")
    assert list(np.linalg.norm(four, axis=0) / two.lengths) == approx([1.40, 1.03], abs=0.005)


def test_the_two_causes_of_rank_reversal(two):
    TOPSIS.says("Here the first change causes the reversal, and the second alone would not")
    four = two.with_brick(5).to_numpy() * [1, -1]
    three = four[:3]
    pebble, slate, granite = range(3)
    assert order_of_costs(three, scale_from=four, ideals_from=three) == [slate, granite, pebble]
    assert order_of_costs(three, scale_from=three, ideals_from=four) == [slate, pebble, granite]

    TOPSIS.says("In other tables the second is enough")
    four = np.array([[700, -7], [1000, -11], [1500, -14], [1500, -1]])
    assert order_of_costs(three, scale_from=three, ideals_from=four) == [slate, granite, pebble]


def test_r_topsis_ignores_the_brick(two):
    TOPSIS.says("The three scores are the same with and without the Brick")
    scores = two.without.table["score"]
    assert list(two.robust.table["score"][scores.index]) == approx(list(scores))


def test_the_frequency_of_rank_reversal():
    TOPSIS.says("in 74 of the 200 tables, which is 37%. With R-TOPSIS it never changes")
    counts = ast.literal_eval(TOPSIS.output(RANDOM_TABLES))
    assert counts == {"TOPSIS": 74, "R-TOPSIS": 0}


def test_the_zero_point(two):
    TOPSIS.says("three different winners", "the Pebble wins", "the Granite wins")
    assert list(two.scores.idxmax()) == ["Pebble", "Slate", "Granite"]

    TOPSIS.says("Prices of 100, 400 and 900", "Prices of 2,700, 3,000 and 3,500")
    assert list(two.laptops["price"] + two.shifts["employer pays"]) == [100, 400, 900]
    assert list(two.laptops["price"] + two.shifts["with software"]) == [2700, 3000, 3500]

    TOPSIS.says("so the zero point has no effect on it")
    lines = TOPSIS.output("wins with").splitlines()
    assert [line.partition(": ")[2] for line in lines] == ["Slate wins with 0.598"] * 3

    TOPSIS.says("twelve minutes would then count as much as 800 euros")
    assert spread(two.laptops["price"]) == 800


def test_even_and_uneven_alternatives(two):
    TOPSIS.says("the even alternative wins the strong pair, with 0.667 against 0.586")
    TOPSIS.says("the *uneven* one wins the weak pair, with 0.414 against 0.333")
    assert list(two.by_power["p = 2"]) == approx([0.667, 0.586, 0.333, 0.414], abs=0.0005)

    TOPSIS.says("Here it equals the mean")
    assert list(two.by_power["p = 1"]) == approx(list(two.profiles.mean(axis=1)))


@pytest.mark.parametrize("criteria", [2, 3, 6])
def test_uneven_values_move_the_closeness_towards_a_half(criteria):
    TOPSIS.says("prefers the even one if their closeness is above 0.5, and the uneven one if it is")
    TOPSIS.says("This lowers a strong alternative's score, and raises a weak one's")
    uneven = np.random.default_rng(0).random((100, criteria))
    even = uneven.mean(axis=1, keepdims=True) * np.ones(criteria)
    ranking = hl.r_topsis(np.vstack([even, uneven]), maximize=True, domain=(0, 1))
    of_even, of_uneven = ranking.steps["distances"]["closeness"].to_numpy().reshape(2, -1)
    assert np.array_equal(of_even > of_uneven, of_even > 0.5)
    assert np.array_equal(of_uneven > 0.5, of_even > 0.5)


def test_topsis_on_the_holidays(one, two):
    TOPSIS.says("TOPSIS never chooses the mixed holiday either")
    assert two.holidays.equals(one.holidays)
    assert (two.wins["mixed"], two.wins.sum()) == (0, 100)

    TOPSIS.says("Its closeness is 0.45 for all weights")
    for sun in [0.1, 0.5, 0.8]:
        scores = hl.topsis(two.holidays, [sun, 1 - sun], maximize=True).table["score"]
        assert scores["mixed"] == approx(0.45)


def test_splitting_a_criterion(two):
    TOPSIS.says("The cheap Pebble has gained, and now wins", "A weighted sum would not change")
    assert two.two_columns.idxmax() == "Pebble"
    whole = hl.weighted_sum(two.laptops, minimize=["price"]).table["score"]
    split = hl.weighted_sum(two.split, two.halves, minimize=["price"]).table["score"]
    assert split.to_dict() == approx(whole.to_dict())


def test_third_place_in_the_published_table(two):
    TOPSIS.says("All thirteen scores agree to the four printed decimals")
    assert len(two.ours) == 13
    assert two.ours.to_dict() == approx(two.printed.to_dict(), abs=1e-9)

    TOPSIS.says(
        "the same mean rank, 3.75", "between 3 and 5, and those of the second between 2 and 6"
    )
    names = ["LSHADE_cnEpSin", "LSHADE_SPACMA"]
    pair = two.cec.loc[names]
    assert pair.T.agg(["mean", "min", "max"]).T.to_numpy().tolist() == [[3.75, 3, 5], [3.75, 2, 6]]

    TOPSIS.says("Both have a closeness above 0.5, so the more even one gets third place")
    assert best_first(two.ours)[2:4] == names
    assert two.ours[names].min() > 0.5

    TOPSIS.says("With $p = 1$ they would tie")
    first, second = closeness(pair.to_numpy(), 0, 14, p=1)
    assert first == approx(second)


# Lesson 3


def test_equal_and_surrogate_weights(one, three):
    WEIGHTS.says("Here are the five flats of lesson 1", "The Canal flat wins. We gave no weights")
    assert three.flats.equals(one.flats)
    assert hl.topsis(three.flats, maximize=["size"]).winners == ["Canal"]

    WEIGHTS.says("| $n + 1 - k$ |", "| $1 / k$ |", r"| $1/k + 1/(k+1) + \dots + 1/n$ |")
    assert list(three.rules["sum"]) == approx([3 / 6, 2 / 6, 1 / 6])
    assert list(three.rules["reciprocal"]) == approx([6 / 11, 3 / 11, 2 / 11])
    assert list(three.rules["centroid"]) == approx([11 / 18, 5 / 18, 2 / 18])

    WEIGHTS.says("The Station flat wins under all three rules, and they agree on all five ranks")
    assert set(three.ranks.idxmin()) == {"Station"}
    assert set(three.ranks.nunique(axis=1)) == {1}


def test_ahp_weights(three):
    WEIGHTS.says("twice as much as the commute, and five times", "2 × 3 is 6, and she said 5")
    assert three.ahp.comparisons.to_numpy()[np.triu_indices(3, 1)].tolist() == [2, 5, 3]

    WEIGHTS.says("Your friend's ratio is far below 0.1")
    assert 0 < three.consistency_ratio < 0.01

    WEIGHTS.says("The weights are equal, and look reasonable. Only the consistency ratio shows")
    cycle = WEIGHTS.output('("size", "rent"): 3')
    assert cycle.count("0.333") == 3
    assert f"{(1 + 3 + 1 / 3 - 3) / 2 / 0.58:.2f}" in cycle  # each row's sum is the eigenvalue


def test_ahp_over_the_alternatives(three):
    WEIGHTS.says("0.571 × 0.582 + 0.309 × 0.309 + 0.082 × 0.109 = 0.44")
    assert list(three.local["rent"]) == approx([1 / 7, 2 / 7, 4 / 7])
    assert list(three.local.loc["Station"].round(3)) == [0.571, 0.309, 0.082]
    assert list(three.ahp.weights.round(3)) == [0.582, 0.309, 0.109]
    assert round(three.global_priorities["Station"], 2) == 0.44

    WEIGHTS.says("The Canal flat is second, and the Garden flat third")
    assert best_first(three.global_priorities) == ["Station", "Canal", "Garden"]

    WEIGHTS.says("The Garden flat is now ahead of the Canal flat")
    assert best_first(three.with_copy @ three.ahp.weights)[:2] == ["Station", "Garden"]


def test_a_copy_in_the_comparison_matrices_reverses_the_ranks_too(three):
    """The lesson copies a row of priorities, which is a shortcut for comparing again."""
    local = pd.DataFrame()
    for criterion, pairs in three.judgements.items():
        names = ["Canal", "Garden", "Station", "Canal"]
        matrix = hl.ahp_weights(pairs).comparisons.loc[names, names].to_numpy()
        local[criterion] = hl.ahp_weights(matrix).weights
    canal, garden, _, _ = local @ three.ahp.weights
    assert garden > canal


def test_shannon_weights(three):
    WEIGHTS.says("The longest commute is 2.7 times the shortest", "less than 1.5 times the lowest")
    assert round(ratio(three.flats["commute"]), 1) == 2.7
    assert ratio(three.flats["rent"]) < 1.5

    WEIGHTS.says("the commute gets more than five times the weight of the rent")
    assert 5 < three.shannon["commute"] / three.shannon["rent"] < 6

    WEIGHTS.says("rises from 0.10 to 0.65. The rents now run from 50 to 350")
    assert round(three.shannon["rent"], 2) == 0.10
    assert round(hl.shannon_weights(three.subsidised)["rent"], 2) == 0.65
    assert list(three.subsidised["rent"].agg(["min", "max"])) == [50, 350]


def test_the_other_entropy(three):
    WEIGHTS.says("Shannon's are 0.10, 0.54 and 0.37, and the others are 0.32, 0.32 and 0.35")
    assert list(three.shannon.round(2)) == [0.10, 0.54, 0.37]
    assert list(three.other_weights.round(2)) == [0.32, 0.32, 0.35]

    WEIGHTS.says("the relative spread and the zero point have no effect")
    shifted = hl.entropy_weights(three.subsidised, maximize=["size"])
    assert list(shifted) == approx(list(three.other_weights))

    WEIGHTS.says("because the Garden flat is far larger than the others")
    assert three.s.stack().idxmax() == ("Garden", "size")


def test_exercise_3_3_names_its_entropy(three):
    WEIGHTS.says("apply Shannon's entropy to the ranks as they are", "gives a different weight")
    first = 1 + (0.2 * np.log(0.2) + 0.8 * np.log(0.4)) / np.log(3)
    second = 1 + (0.4 * np.log(0.2) + 0.6 * np.log(0.6)) / np.log(3)
    assert three.judge_weight == approx(first / (first + second))
    assert hl.entropy_weights(three.judges, maximize=False)["first"] == approx(0.75)


def test_the_sweep_and_the_margins(one, three):
    WEIGHTS.says("four different flats win: the Canal, the Garden, the Station and the Attic")
    winners = three.sweep.idxmin(axis=1)
    assert list(winners.unique()) == ["Canal", "Garden", "Station", "Attic"]

    WEIGHTS.says("The Canal flat wins for every weight from 0 to 0.46")
    assert list(winners.index[winners == "Canal"]) == approx(np.arange(47) / 100)

    WEIGHTS.says("commute falls from 0.333 to 0.299, the Garden flat wins")
    assert row(WEIGHTS, "margins(flats", "commute") == ["0.333", "0.299", "-0.034", "Garden"]

    WEIGHTS.says("10, 30 or 50 variables never changes the winner, EBOwithCMAR", "they need 42%")
    assert hl.r_topsis(one.cec, maximize=[], domain=(0, 14)).winners == ["EBOwithCMAR"]
    for size in ["10", "30", "50"]:
        assert row(WEIGHTS, "margins(cec", size) == ["0.25", "NaN", "NaN"]
    assert float(row(WEIGHTS, "margins(cec", "100")[1]) == approx(0.42, abs=0.005)


def test_smaa(three):
    WEIGHTS.says("we draw only the weights, 500 times", "each come first in about 40% of the draws")
    first = three.acceptability[1]
    assert len(three.smaa.samples) == 500
    assert list(first[["Canal", "Garden"]]) == approx([0.4, 0.4], abs=0.03)

    WEIGHTS.says("the small difference between the two may be chance")
    standard_error = np.sqrt((first["Canal"] + first["Garden"]) / 500)
    assert abs(first["Canal"] - first["Garden"]) < standard_error

    WEIGHTS.says("No flat wins even half of the time", "The Tower never comes first")
    assert first.max() < 0.5
    assert first["Tower"] == 0

    WEIGHTS.says("`first` is the acceptability index for rank 1", "At least 95% of the drawn ranks")
    summary = three.smaa.table
    assert summary["first"].to_dict() == approx(first.to_dict())
    for name, ranks in three.smaa.samples.items():
        assert ranks.between(summary["low"][name], summary["high"][name]).mean() >= 0.95

    WEIGHTS.says("about a quarter of the weight vectors that fit her order choose another flat")
    (share,) = row(WEIGHTS, ORDERED_DRAWS, "Station")
    assert float(share) == approx(0.75, abs=0.03)


# Lesson 7


def test_the_swings_of_the_jobs(seven):
    PROJECT.says("salary from 41 to 52 thousand", "learning from 2 to 5", "from 55 minutes to 10")
    PROJECT.says("the ten extra days of holiday", "less than 40,000 euros")
    table = seven.jobs.table
    assert list(table.min()) == [41, 10, 2, 25]
    assert list(table.max()) == [52, 55, 5, 25 + 10]

    PROJECT.says("35, 30, 20 and 15", "free time has 20 + 15 = 35 points, as many as income")
    points = 100 * seven.ranking.steps["weights"]["weight"]
    assert points.to_dict() == approx({"salary": 35, "learning": 30, "commute": 20, "holiday": 15})

    PROJECT.says("one point is worth about 314 euros", "one day is worth about 470 euros")
    per_unit = points / spread(table)
    assert round(1000 / per_unit["salary"]) == 314
    assert round(1000 * per_unit["holiday"] / per_unit["salary"], -1) == 470


def test_the_value_profiles(seven):
    PROJECT.says("The Bank and the Council are each best on some criterion and worst on another")
    assert list(spread(seven.values.loc[["Bank", "Council"]].T)) == [1, 1]

    PROJECT.says("The Institute and the Start-up are never the worst")
    assert seven.values.loc[["Institute", "Start-up"]].min(axis=None) > 0

    PROJECT.says("the jobs with a short commute also tend to have long holidays")
    assert seven.values["commute"].corr(seven.values["holiday"]) > 0.8


def test_the_winning_job(seven):
    PROJECT.says("The Start-up wins, with 0.65 against the Institute's 0.55")
    top = seven.ranking.table["score"].head(2).round(2)
    assert top.to_dict() == {"Start-up": 0.65, "Institute": 0.55}

    PROJECT.says(
        "better than the Institute on salary and learning, and worse on commute and holiday"
    )
    PROJECT.says("4,000 euros more", "fifteen more minutes of travel each way and four fewer days")
    lead = seven.jobs.table.loc["Start-up"] - seven.jobs.table.loc["Institute"]
    assert lead.to_dict() == {"salary": 4, "commute": 15, "learning": 1, "holiday": -4}


def test_the_sensitivity_of_the_winning_job(seven):
    PROJECT.says(
        "The smallest change is in the weight of the holiday. It must rise from 0.15 to 0.32"
    )
    changes_at = pd.Series({name: float(row(PROJECT, MARGINS, name)[1]) for name in seven.values})
    weights = seven.ranking.steps["weights"]["weight"]
    moves = (changes_at - weights).abs()
    assert (moves.idxmin(), round(changes_at["holiday"], 2)) == ("holiday", 0.32)
    assert f"at least {moves.min():.2f}" in seven.defence

    PROJECT.says("The weight of the commute must nearly double")
    assert 1.9 < changes_at["commute"] / weights["commute"] < 2

    PROJECT.says("The Start-up is first in about nine draws out of ten")
    assert float(row(PROJECT, RANDOM_WEIGHTS, "Start-up")[-1]) == approx(0.9, abs=0.03)


def test_the_other_methods(seven):
    PROJECT.says("Four of the five methods choose the Start-up, and ordinary TOPSIS chooses the")
    PROJECT.says("with max-min normalisation TOPSIS also chooses the Start-up")
    winners = {name: ranking.winners for name, ranking in seven.methods.items()}
    assert winners.pop("TOPSIS") == ["Institute"]
    assert list(winners.values()) == [["Start-up"]] * 4

    PROJECT.says("5.5 times the shortest, while the highest salary is only 1.27 times the lowest")
    assert list(ratio(seven.jobs.table[["commute", "salary"]]).round(2)) == [5.5, 1.27]

    PROJECT.says("So the commute has far more influence than the salary")
    ranges = spread(seven.methods["TOPSIS"].steps["weighted"])
    assert ranges["commute"] > 3 * ranges["salary"]
