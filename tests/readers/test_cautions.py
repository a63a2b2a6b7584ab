"""Content that looks odd is read all the same, with a caution beside the verdict."""

import shlex

import pytest
from helpers import cautions, invoke, read_by
from test_doubts import long, runs_of, wide

import hra_lab as hl

FOOTER = "problem,Ant,Bee\nF1,1,2\nF2,2,4\nF3,6,9\n{},3,5"
# The files, a part of the caution, the option that it gives, and what that reads.
SUSPECTED = {
    "a header": (
        {"t.csv": wide("Imbalance ratio", [0.5, 2.5, 1.5, 1.25])},
        "named like",
        '--without "Imbalance ratio"',
        "3 algorithms",
    ),
    "a criterion": (
        {"t.csv": wide("rent", [1.5, 9.5, 4.5, 2.5])},
        "hra-lab decide",
        "--without rent",
        "3 algorithms",
    ),
    "whole numbers": (
        {"t.csv": wide("towns", [1, 9, 4, 2])},
        "whole numbers",
        "--without towns",
        "3 algorithms",
    ),
    "a footer": (
        {"t.csv": FOOTER.format("ortalama")},
        "equals the mean",
        "--ignore-row '#5'",
        "3 problems",
    ),
    "a gap": (
        {"t.csv": wide("Ant gap", [0.5, 2.5, 1.5, 1.25])},
        "gap or a time",
        '--without "Ant gap"',
        "3 algorithms",
    ),
    "a file left out": (
        {"Ant.csv": runs_of(1), "Bee.csv": runs_of(2), "Cod.csv": "lost"},
        "Cod.csv could not be read",
        "--ignore-file res/Cod.csv",
        "2 algorithms",
    ),
    "runs in paths": (
        {
            f"{a}_{r}.csv": f"problem,error\nF1,{c}.{r}"
            for c, a in enumerate(["Ant", "Bee"])
            for r in (1, 2)
        },
        "also hold a run",
        "--pattern {algorithm}_{run}.csv",
        "2 algorithms.* 2 runs",
    ),
    "a setting among numbered runs": (
        {
            "t.csv": long("noise", ["off"], (1, 2))
            + long("noise", ["on"], (3, 4)).partition("error")[2]
        },
        "differs among pooled runs",
        "--problem-column problem --problem-column noise",
        "4 problems.* 2 runs",
    ),
    "checkpoints in columns": (
        {"t.csv": "algorithm,problem,100,500\nAnt,F1,9,1\nBee,F1,3,2"},
        "read as runs",
        "--columns-are checkpoint",
        "1 run",
    ),
    "a damaged file of another format": (
        {"t.csv": FOOTER.format("F4").replace(",3,5", ",1,5"), "old.xls": "lost"},
        "old.xls could not be read",
        "--ignore-file res/old.xls",
        "4 problems",
    ),
    "a regression": (
        {"t.csv": "algorithm,dataset,R2\nAnt,a,0.9\nBee,a,0.7"},
        "as the indicator is",
        "--maximize R2",
        "R2 maximised",
    ),
}


@pytest.mark.parametrize("kind", SUSPECTED)
def test_a_caution_follows_the_verdict_and_its_option_works(kind, write, tmp_path):
    written, finding, option, understood = SUSPECTED[kind]
    for name, text in written.items():
        write(f"res/{name}", text)
    command = ["rank", tmp_path / "res", "--format", "csv"]
    unaided = invoke(*command)
    before, after = unaided.stderr.split("Verdict")
    assert (unaided.exit_code, finding in before, finding in after) == (0, False, True)
    assert shlex.split(option)[-1].removeprefix("res/") in after

    done = invoke(*command, *shlex.split(option))
    assert read_by(done, understood), done.stderr
    assert done.stdout.splitlines()[1].startswith("Ant")
    assert "Please check" not in done.stderr


def test_the_verdict_in_python_has_the_caution(write):
    path = write("t.csv", wide("towns", [1, 9, 4, 2]))
    assert "'towns'" in hl.verdict(hl.read_results(path)).reasons[0]
    assert not cautions(hl.read_results(path, keep="towns"))


def test_like_files_share_one_caution(write, tmp_path):
    for dimension in (10, 30, 50):
        write(f"D{dimension}.csv", wide("towns", [1, 9, 4, 2]))
    assert cautions(hl.read_results(tmp_path)).count("'towns' is read") == 1


@pytest.mark.parametrize(
    "text",
    [
        wide("Owl", [0, 0, 0, 0]),
        wide("Owl", [1e-30, 1e-12, 3e-9, 2e-20]),
        wide("PSO", [1, 9, 4, 2]),
        wide("Owl", [0.5, 0.5, 0.2, 0.2]),
        wide("Time-CNN", [0.5, 0.4, 0.3, 0.2]),
        wide("Owl", [0, 0, 300, 0]),
    ],
)
def test_a_good_algorithm_is_not_suspected(write, text):
    results = hl.read_results(write("t.csv", text))
    assert (len(results.algorithms), cautions(results)) == (4, "")


def test_a_stored_recipe_is_not_questioned(write):
    path = write("t.csv", "algorithm,problem,R2\nAnt,F1,0.9\nBee,F1,0.1")
    recipe = hl.read_results(path).recipe
    write("t.csv", "algorithm,problem,R2\nAnt,F1,0.9\nBee,F1,-0.1")
    assert "maximize=['R2']" in cautions(hl.read_results(path, recipe=recipe))
