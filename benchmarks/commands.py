"""Whole commands, from start to exit."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measure import random_table, timed
from hra_lab.datasets import example

RELEASE = "77a6050"


def _seconds(*arguments: object, code: Path | None = None, repeats: int = 1) -> float:
    """`code` is a folder with another version of the package."""
    command = [sys.executable, "-m", "hra_lab", *map(str, arguments)]
    environment = os.environ | ({"PYTHONPATH": str(code)} if code else {})
    # From an empty folder, since a kernel drops its working folder from the import path.
    with tempfile.TemporaryDirectory() as empty:
        run = partial(subprocess.run, check=True, capture_output=True, cwd=empty, env=environment)
        return timed(lambda: run(command), repeats)[0]


def _say(title: str, seconds: float, remark: str = "") -> None:
    print(f"  {title:<36}{seconds:6.1f} s  {remark}")


def _against_release(runs: Path, scratch: Path) -> None:
    archive = subprocess.run(["git", "archive", RELEASE], capture_output=True)
    ours = _seconds("report", runs, "--control", "jSO", "--out", scratch / "new", repeats=3)
    _say("report, CEC 2017's runs", ours)
    if archive.returncode:
        print(f"  release {RELEASE}: not measured, since this copy lacks its history")
        return
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(scratch / "code", filter="data")
    theirs = _seconds("report", runs, "--out", scratch / "old", code=scratch / "code", repeats=3)
    _say(f"the same, release {RELEASE}", theirs, f"ours takes {ours / theirs:.2f} of that")


def _with_more_algorithms(scratch: Path) -> None:
    seconds = []
    for algorithms in (13, 130):
        random_table(algorithms, 30, 51, 4).to_csv(path := scratch / "runs.csv", index=False)
        options = ["--minimize", "m0", "--control", "A0", "--out", scratch / "many"]
        seconds.append(_seconds("report", path, *options, repeats=2))
        _say(f"report, {algorithms} algorithms", seconds[-1], f"x {seconds[-1] / seconds[0]:.1f}")


def main() -> None:
    _say("rank, a small file", _seconds("rank", example("runs.csv"), repeats=5))
    runs = Path(os.environ.get("HRA_LAB_DATA", ""), "cec2017", "submitted_runs.zip").resolve()
    with tempfile.TemporaryDirectory() as out:
        if runs.exists():
            _against_release(runs, Path(out))
        else:
            print("  report: not measured, since HRA_LAB_DATA has no cec2017/submitted_runs.zip")
        _with_more_algorithms(Path(out))
        _say("reproduce", _seconds("reproduce", "--offline", "--out", out))
