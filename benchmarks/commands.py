"""Whole commands, from start to exit."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import timed
from hra_lab.datasets import example


def _command(title: str, *arguments: object, repeats: int = 1) -> None:
    command = [sys.executable, "-m", "hra_lab", *map(str, arguments)]
    seconds, _ = timed(lambda: subprocess.run(command, check=True, capture_output=True), repeats)
    print(f"  {title:<36}{seconds:6.1f} s")


def main() -> None:
    _command("rank, a small file", "rank", example("runs.csv"), repeats=5)
    runs = Path(os.environ.get("HRA_LAB_DATA", ""), "cec2017", "submitted_runs.zip")
    with tempfile.TemporaryDirectory() as out:
        _command("reproduce", "reproduce", "--offline", "--out", out)
        if runs.exists():
            _command("report, CEC 2017's runs", "report", runs, "--out", Path(out, "report"))
        else:
            print("  report: not measured, since HRA_LAB_DATA has no cec2017/submitted_runs.zip")
