import subprocess
import sys

import numpy as np
import pandas as pd

import hra_lab as hl

AWKWARD_NAMES = ["L_SHADE", "A&B", "$x", "<b>", "=1+1", "NA", '50% "#{y}\\', "$a$"]


def long_table(runs):
    """From an array of algorithm x problem x run, with dimension and then metric in front."""
    runs = np.asarray(runs, dtype=float)
    prefixes = {"metric": "m", "dimension": "", "algorithm": "A", "problem": "F", "run": ""}
    names = list(prefixes)[-runs.ndim :]
    labels = [
        [f"{prefixes[name]}{i + 1}" for i in range(size)]
        for name, size in zip(names, runs.shape, strict=True)
    ]
    index = pd.MultiIndex.from_product(labels, names=names)
    return pd.DataFrame({"value": runs.ravel()}, index).dropna().reset_index()


def minimised(table):
    return hl.read_results(table, minimize=set(table.get("metric", ["value"])))


def results_of(runs):
    return minimised(long_table(runs))


def scores(ranking):
    """In the order of the names."""
    return ranking.table["score"].sort_index().to_numpy()


def places(ranking):
    return ranking.table["rank"].to_dict()


def run_command(*arguments, **options):
    return subprocess.run(
        [sys.executable, "-m", "hra_lab", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        **options,
    )
