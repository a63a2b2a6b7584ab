"""Store what a release pickles, and what it answers on the tables of tests/plain_inputs.py.

    python tests/released/record.py CHECKOUT_OF_THE_RELEASE FOLDER_HERE
"""

import gzip
import json
import logging
import pickle
import sys
import tempfile
from pathlib import Path

sys.path[:0] = [sys.argv[1], str(Path(__file__).parents[1])]

import numpy as np
from plain_inputs import KINDS

import hra_lab as hl
from hra_lab.datasets import example

SEEDS = 300


def objects():
    runs = hl.read_results(example("long.csv"))
    metrics = hl.read_results(example("metrics-in-rows.csv"))
    first = runs.algorithms[0]
    calls = {
        "compare_methods": [metrics],
        "dsc_against_control": [runs, first],
        "screen": [runs, hl.mean_rank(runs)],
        "bootstrap": [runs],
        "nemenyi": [runs],
        "friedman": [runs],
        "verdict": [runs],
        "results_table": [runs, first],
        "ranks_by": [metrics, "metric"],
        "read_matrix": [Path(sys.argv[1], "data", "course", "flats.csv")],
    }
    made = {"results": runs}
    made |= {method: hl.rank(runs, method) for method in hl.METHODS}
    for name, arguments in calls.items():
        if hasattr(hl, name):
            made[name] = getattr(hl, name)(*arguments)
    return made


def pickles():
    """Each object, with its tables and resampled ranks as plain lists."""
    stored = {}
    for name, made in objects().items():
        facts = {}
        for part in ("table", "tests", "ranks"):
            if hasattr(getattr(made, part, None), "to_csv"):
                facts[part] = getattr(made, part).to_csv()
        if getattr(made, "rerank", None):
            draws = np.random.default_rng(0).integers(1, 9, (30, len(made.per_problem))) ** 3.0
            facts["rerank"] = draws.tolist(), made.rerank(draws).tolist()
        stored[name] = pickle.dumps(made), facts
    return stored


def answers(path):
    """Only where the release read the very numbers that the file was made from."""
    stored = {}
    for kind, (make, answer) in KINDS.items():
        for seed in range(SEEDS if kind == "results" or hasattr(hl, "read_matrix") else 0):
            text, truth = make(seed)
            path.write_text(text)
            try:
                values, ranking = answer(hl, path)
            except hl.InputError:
                continue
            if values == {key: sorted(runs) for key, runs in truth.items()}:
                stored[f"{kind} {seed}"] = ranking
    return stored


logging.disable()
with tempfile.TemporaryDirectory() as scratch:
    text = json.dumps(answers(Path(scratch, "t.csv")), indent=0)
Path(sys.argv[2], "answers.json").write_text(text + "\n")
Path(sys.argv[2], "pickles.gz").write_bytes(gzip.compress(pickle.dumps(pickles()), mtime=0))
