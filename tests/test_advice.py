"""Advice suits the caller: keywords in Python, and flags in a shell."""

import ast
import re
from pathlib import Path

import pytest
from helpers import invoke

import hra_lab as hl
from hra_lab._base.messages import as_option
from hra_lab.cli.flags import as_flag
from hra_lab.notebooks.study import read_study

DOMINATED = Path(__file__).parent / "cases" / "dominated" / "dominated.csv"
PACKAGE = Path(hl.__file__).parent


@pytest.mark.parametrize(
    ("name", "value", "keyword", "flag"),
    [
        ("floor", 1e-8, "floor=1e-08", "--floor 1e-8"),
        ("metrics", ..., "`metrics=`", "--metric"),
        ("ignore_rows", "#7", "ignore_rows='#7'", '--ignore-row "#7"'),
        ("p_values", "permutation", "p_values='permutation'", "--option p_values=permutation"),
        ("columns", {"run": "seed"}, "columns={'run': 'seed'}", "--run-column seed"),
        ("rename", {"A": "B"}, "rename={'A': 'B'}", '--rename "A=B"'),
    ],
)
def test_both_spellings(name, value, keyword, flag):
    assert (as_option(name, value), as_flag(name, value)) == (keyword, flag)


def test_a_note_can_be_pasted_into_python():
    results = hl.read_results(DOMINATED)
    ranking = hl.hra(results)
    (weights,) = re.findall(r"measure_weights=(\{.*\})", ranking.notes[0])
    assert hl.hra(results, measure_weights=ast.literal_eval(weights)).winners != ranking.winners


def test_the_same_note_gives_flags_in_a_shell_and_keywords_afterwards():
    assert '--weight "measure:std=0" --weight "measure:*=1"' in invoke("rank", DOMINATED).stderr
    assert "--" not in " ".join(hl.hra(hl.read_results(DOMINATED)).notes)


def test_a_report_from_a_shell_gives_flags(tmp_path):
    invoke("report", hl.datasets.example("runs.csv"), "--samples", 20, "--out", tmp_path)
    assert "with --control to have it tested" in (tmp_path / "report.html").read_text("utf-8")


def test_a_papers_notebook_gives_parameters_while_it_reads_and_no_longer(write):
    gap = write("gap.csv", "problem,A,B\nF1,1,2\nF2,1,\n")
    with pytest.raises(hl.InputError, match='read_options={"missing": "drop"}'):
        read_study(gap, None, usual=None)
    assert as_option("missing", "drop") == "missing='drop'"


def test_no_message_outside_the_commands_spells_out_a_flag():
    """Naming a whole command, as in `hra-lab inspect --save`, is right for every caller."""
    found = []
    for path in PACKAGE.rglob("*.py"):
        if path.parent.name == "cli":
            continue
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
            if is_text and re.search(r"(?<!hra-lab inspect) --[a-z]|^--[a-z-]+ ", node.value):
                found.append((path.name, node.value))
    assert found == []
