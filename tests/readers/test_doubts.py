"""What could change the ranking stops the reading, and the right answer is among its choices."""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import invoke, read_by

import hra_lab as hl

RIVALS = ["1.5,2.5,3.5", "11.5,12.5,13.5", "5.5,6.5,7.5", "2.5,3.25,4.5"]
SHARES = ["0.9,0.8,0.7", "0.75,0.65,0.55", "0.5,0.4,0.3", "0.95,0.6,0.2"]


def wide(header, cells, rivals=RIVALS):
    rows = [
        f"F{i},{cell},{rest}" for i, (cell, rest) in enumerate(zip(cells, rivals, strict=True), 1)
    ]
    return "\n".join([f"problem,{header},Ant,Bee,Cod", *rows])


def long(header, levels, runs=(1,)):
    rows = [
        f"{name},F{f},{level},{run},{cost + f / 7 + run / 11 + i / 13}"
        for cost, name in enumerate(["Ant", "Bee"])
        for f in (1, 2)
        for i, level in enumerate(levels)
        for run in runs
    ]
    return "\n".join([f"algorithm,problem,{header},run,error", *rows])


def runs_of(cost):
    return f"problem,run,error\nF1,1,{cost}.1\nF1,2,{cost}.2\nF2,1,{cost}.3\nF2,2,{cost}.4"


ONE_RUN = "algorithm,problem,error\nAnt,F1,1.{0}\nBee,F1,2.{0}\nAnt,F2,1.{0}\nBee,F2,2.{0}"
NEGATIVE_R2 = "algorithm,problem,R2\nAnt,F1,0.9\nBee,F1,-0.1"
# The files, a part of the question, the right choice among those listed, and what it reads.
DOUBTED = {
    "a condition": (
        {"t.csv": long("noise", [0, 0.1], (1, 2))},
        "'noise'",
        "--problem-column problem --problem-column noise",
        "4 problems.* 2 runs",
    ),
    "a budget": (
        {"t.csv": long("budget", [100, 1000])},
        "'budget'",
        "--checkpoint-column budget",
        "2 problems.* 1 run",
    ),
    "a variant": (
        {"t.csv": long("variant", ["a", "b"])},
        "'variant'",
        "--algorithm-column algorithm --algorithm-column variant",
        "4 algorithms, 2 problems",
    ),
    "an unknown header": (
        {"t.csv": "who,problem,gap\nAnt,a,1\nAnt,b,1\nAnt,c,1\nBee,a,2\nBee,b,2\nBee,c,2"},
        "no algorithm column",
        "--algorithm-column who",
        "2 algorithms, 3 problems",
    ),
    "several results": (
        {"t.csv": "algorithm,problem,time,fitness,sd2\nAnt,F1,9.5,1.5,3.5\nBee,F1,1.5,2.5,1.5"},
        "which column is the result",
        "--metric fitness",
        "fitness minimised",
    ),
    "precision": (
        {"t.csv": "algorithm,fid,precision\nAnt,1,1e-8\nBee,1,340"},
        "COCO",
        "--minimize precision",
        "precision minimised",
    ),
    "curves": (
        {
            f"F{f}.csv": "Ant,Bee\n" + "\n".join(f"{12 - i},{30 - i}" for i in range(12))
            for f in (1, 2)
        },
        "convergence",
        "--rows-are checkpoint",
        "2 problems.* 1 run",
    ),
}
# Here the message names the option, and the user fills it in.
TO_FILL_IN = {
    "training results": (
        {"train.csv": ONE_RUN.format(1), "test.csv": ONE_RUN.format(2)},
        "repeated cells",
        "--ignore-file train.csv",
        "2 problems.* 1 run",
    ),
    "the same cells": (
        {"a1.csv": ONE_RUN.format(1), "a2.csv": ONE_RUN.format(2)},
        "repeated cells",
        "--tables-are run",
        "2 problems.* 2 runs",
    ),
    "labels in paths": (
        {
            f"{a}_F{f}_{r}.txt": f"{c}.{r}"
            for c, a in enumerate(["Ant", "Bee"])
            for f in (1, 2, 3)
            for r in (1, 2)
        },
        "If the path has it",
        "--pattern {algorithm}_{problem}_{run}.txt",
        "2 algorithms, 3 problems.* 2 runs",
    ),
}


@pytest.mark.parametrize("kind", DOUBTED | TO_FILL_IN)
def test_a_doubt_is_named_and_its_choice_works(kind, write, tmp_path):
    written, question, choice, understood = (DOUBTED | TO_FILL_IN)[kind]
    for name, text in written.items():
        write(f"res/{name}", text)
    command = ["rank", tmp_path / "res", "--format", "csv"]
    refusal = invoke(*command)
    assert (refusal.exit_code, refusal.stdout) == (2, "")
    assert question in refusal.stderr
    assert (f": {choice}\n" if kind in DOUBTED else choice.split()[0]) in refusal.stderr
    assert "hra-lab rank" not in refusal.stderr
    done = invoke(*command, *shlex.split(choice))
    assert read_by(done, understood), done.stderr
    assert done.stdout.splitlines()[1].startswith("Ant")


def test_a_settled_doubt_gives_its_keywords_and_what_they_read(write, tmp_path):
    path = write("t.csv", NEGATIVE_R2)
    with pytest.raises(hl.DoubtError, match="1 problem.*R2 maximised.*are Ant, Bee") as doubt:
        hl.read_results(path)
    assert doubt.value.answer == (("--maximize", "R2"),)
    assert hl.read_results(path, **doubt.value.keywords).maximize == {"R2": True}
    assert invoke("inspect", path, "--save", tmp_path / "r.toml").exit_code == 0
    assert hl.read_results(path, recipe=tmp_path / "r.toml").maximize == {"R2": True}


def test_no_command_is_printed_that_would_not_read(write):
    stderr = invoke("rank", write("t.csv", NEGATIVE_R2 + "\nAnt,F2,0.5")).stderr
    assert "never negative" in stderr
    assert "hra-lab rank" not in stderr


def test_no_recipe_is_saved_with_an_open_doubt(write, tmp_path):
    path = write("t.csv", long("noise", [0, 0.1], (1, 2)))
    shown = invoke("inspect", path)
    assert (shown.exit_code, "--ignore-column noise" in shown.stdout) == (0, True)
    assert invoke("inspect", path, "--save", tmp_path / "r.toml").exit_code == 2
    assert not (tmp_path / "r.toml").exists()


@pytest.mark.skipif(not shutil.which("sh"), reason="there is no POSIX shell")
def test_the_advice_needs_no_quoting_that_shells_disagree_on(write, tmp_path):
    path = write("my $data!.csv", NEGATIVE_R2.replace("R2", "R2 (%)"))
    command = invoke("rank", path).stderr.splitlines()[-1]
    assert not set(command) & set("$!%`\\")
    program = f'"{sys.executable}" -m hra_lab'
    done = subprocess.run(["sh", "-c", command.replace("hra-lab", program, 1)], capture_output=True)
    assert b"Read 2 algorithms, 1 problem" in done.stderr


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("HV.csv", {"HV": True}),
        ("results_NMI_final.csv", {"NMI": True}),
        ("f1_score.csv", {"f1_score": True}),
        ("F1.csv", {"F1": True}),
        ("IGDp.csv", {"IGDp": False}),
        ("accuracy_time_series.csv", {"accuracy": True}),
        ("multi_objective_results.csv", {"value": False}),
        ("accuracy_ranks.csv", {"value": False}),
    ],
)
def test_a_lone_files_name_gives_the_direction(write, name, expected):
    assert (
        hl.read_results(write(name, wide("Owl", [0.5, 0.6, 0.7, 0.8], SHARES))).maximize == expected
    )


def test_chinese_headers(write):
    text = (
        "算法,测试函数,维度,运行次数,准确率\n甲,F1,10,1,0.9\n甲,F1,10,2,0.8\n乙,F1,10,1,0.5\n"
        "乙,F1,10,2,0.4"
    )
    results = hl.read_results(write("结果.csv", text.encode("gbk")))
    assert (results.runs.shape, hl.hra(results).winners) == ((1, 1, 2, 2), ["甲"])


def test_a_whole_folder_with_its_by_products(write, tmp_path):
    write("res/runs.csv", long("host", ["a"], (1, 2, 3)))
    write("res/summary.csv", "problem,Ant,Bee\nF1,0.3,1.3\nF2,0.5,1.5")
    write("res/wilcoxon.csv", "algorithm,Ant,Bee\nAnt,1,0.03\nBee,0.03,1")
    write("res/params.csv", "name,value\npop,30\nruns,3")
    write("res/timing.csv", "algorithm,seconds\nAnt,30\nBee,3")
    write("res/README.md", "| problem | Ant | Bee |\n|--|--|--|\n| F1 | 9 | 1 |")
    write("res/best_x.txt", "0.1 0.2\n0.3 0.4")
    write("res/config.json", "{}")
    write("res/plots/F1.png", b"\x89PNG")
    Path(tmp_path, "res", "latest.csv").symlink_to(tmp_path / "gone")
    results = hl.read_results(tmp_path / "res")
    assert (results.runs.shape, list(results.sources)) == ((1, 2, 2, 3), ["res/runs.csv"])
    assert len(results.left_out) == 9
    assert results.left_out["res/latest.csv"] == "a link that leads nowhere"


@pytest.mark.parametrize(
    ("text", "means"),
    [
        ("problem,A,B\nF1,1,2\nproblem,B,A\nF2,4,3", [[1, 2], [3, 4]]),
        ("D=10\nproblem,A,B\nF1,1,2\nD=30\nF1,3,4", [[1, 2], [3, 4]]),
        ("IGD\nproblem,A,B\nF1,3,4\n\nHV\nproblem,A,B\nF1,1,2", [[1, 2], [3, 4]]),
        ("problem,A,,B,\n,HV,IGD,HV,IGD\nF1,1,3,2,4", [[1, 2], [3, 4]]),
        ("problem,D=10,,D=30,\n,A,B,A,B\nF1,1,2,3,4", [[1, 2], [3, 4]]),
        ("problem,A_HV,A_IGD,B_HV,B_IGD\nF1,1,3,2,4", [[1, 2], [3, 4]]),
        (
            "f,,A,B\nF1,Mean,1,2\n,Std,9,9\n,Rank,1,2\nF2,Mean,3,4\n,Std,9,9\n,Rank,1,2",
            [[1, 2], [3, 4]],
        ),
        ("problem,A,B\nUnimodal functions\nF1,1,2\nMultimodal functions\nF2,3,4", [[1, 2], [3, 4]]),
        ("Optimizer,objfname,ExecutionTime,Iter1,Iter2\nA,F1,9.5,7,1\nB,F1,0.5,3,2", [[1, 2]]),
        ("algorithm,problem,iteration,error\nA,F1,1,9\nA,F1,20,1\nB,F1,1,5\nB,F1,20,2", [[1, 2]]),
    ],
)
def test_tables_in_parts(write, text, means):
    assert hl.read_results(write("t.csv", text)).summary().to_numpy().tolist() == means


def test_a_summary_is_read_where_it_is_all_there_is_of_an_entrant(write, tmp_path):
    write("runs.csv", long("host", ["a"], (1, 2)))
    write("summary.csv", "algorithm,problem,mean,std\nCod,F1,1,1\nCod,F2,1,1")
    assert list(hl.read_results(tmp_path).algorithms) == ["Ant", "Bee", "Cod"]


@pytest.mark.parametrize(
    "names", ["Max-Min,Min-Min,Delta", "Rank-GA,Time-CNN,GD", "Gen1,Gen2,Gen3"]
)
def test_algorithms_with_names_that_sound_like_other_things(write, names):
    results = hl.read_results(write("t.csv", f"problem,{names}\nF1,{RIVALS[0]}"))
    assert set(results.algorithms) == set(names.split(","))
