"""What a release read rightly is still read, and ranked alike."""

import json
from pathlib import Path

import pytest
from helpers import invoke
from plain_inputs import KINDS
from test_released import RELEASES

import hra_lab as hl

CASES = Path(__file__).parent / "cases" / "released"
ANSWERS = {
    release: json.loads((folder / "answers.json").read_text("utf-8"))
    for release, folder in RELEASES.items()
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("first", range(0, 300, 50))
def test_generated_inputs(kind, first, write):
    make, answer = KINDS[kind]
    compared = 0
    for seed in range(first, first + 50):
        key = f"{kind} {seed}"
        recorded = {answers[key] for answers in ANSWERS.values() if key in answers}
        if recorded:
            text, truth = make(seed)
            values, ranking = answer(hl, write("t.csv", text))
            assert values == {key: sorted(runs) for key, runs in truth.items()}, text
            assert {ranking} == recorded, text
            compared += 1
    assert compared >= 30


def ranked(*words):
    done = invoke(*words, "--format", "csv")
    assert done.exit_code == 0, done.stderr
    return [row.split(",")[0] for row in done.stdout.splitlines()[1:]]


@pytest.mark.parametrize("recipe", [[], ["--recipe", CASES / "r2-recipe.toml"]])
def test_the_r2_indicator(recipe):
    assert ranked("rank", CASES / "r2.csv", *recipe) == ["NSGA-II", "MOEAD"]


@pytest.mark.parametrize(
    ("name", "algorithms"),
    [
        ("exact-solver.csv", "Exact GA SA"),
        ("named-reference.csv", "DE PSO Reference"),
        ("numbered-algorithms.csv", "1 2 3"),
        ("run-named-rerun.csv", "DE PSO"),
        ("stray-json", "DE PSO"),
    ],
)
def test_odd_content_gives_a_ranking_and_a_recipe(name, algorithms, tmp_path):
    order = ranked("rank", CASES / name)
    assert sorted(order) == algorithms.split()
    assert invoke("inspect", CASES / name, "--save", tmp_path / "r.toml").exit_code == 0
    assert ranked("rank", CASES / name, "--recipe", tmp_path / "r.toml") == order


def test_records_that_do_not_fit_are_named_with_the_cause():
    notes = hl.read_results(CASES / "stray-json").notes
    assert "old.json is left out" in notes[-1]
    assert "GA has no result for F2" in notes[-1]
    assert "GA" in hl.read_results(CASES / "stray-json", missing="drop").algorithms


@pytest.mark.parametrize(
    "typed", ["row-sums-to-1.csv", "row-sums-to-100.csv", "row-of-ones.csv --minimize a"]
)
def test_no_row_is_refused_for_its_numbers(typed):
    name, *flags = typed.split()
    assert len(ranked("decide", CASES / name, *flags)) == 3
