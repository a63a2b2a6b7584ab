"""The core stands alone, and the rest is loaded when it is used. `make lint` holds the layers."""

import subprocess
import sys

import hra_lab as hl

CORE = {"_base", "decision", "methods", "ranking", "results", "statistics"}
EVERY_METHOD = """
import numpy as np, pandas as pd, hra_lab as hl
names = ["metric", "algorithm", "problem", "run"]
rows = pd.MultiIndex.from_product([range(2), range(3), range(4), range(12)], names=names)
table = pd.DataFrame({"value": np.random.default_rng(0).random(len(rows))}, rows).reset_index()
both = hl.Results.from_table(table, maximize=False)
for method in hl.METHODS:
    one_metric = method in ("dsc", "cec2017", "cec2022")
    repr(hl.rank(both.select(metrics=0) if one_metric else both, method))
for method in (hl.topsis, hl.r_topsis, hl.promethee, hl.weighted_sum):
    method([[1, 2], [2, 1]], maximize=True)
hl.friedman(hl.pareto(both, dominance="epsilon"))
"""


def modules_after(code, without=()):
    block = f"import sys; sys.modules.update(dict.fromkeys({without!r}))"
    report = "print(*(name for name, module in sys.modules.items() if module))"
    done = subprocess.run(
        [sys.executable, "-c", f"{block}\n{code}\n{report}"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def parts_of_ours(modules):
    return {name.split(".")[1] for name in modules if name.startswith("hra_lab.")}


def test_the_import_loads_nothing():
    assert parts_of_ours(modules_after("import hra_lab")) == set()


def test_every_method_runs_on_the_core_alone():
    others = "moocore matplotlib click tqdm joblib openpyxl IPython pooch".split()
    assert parts_of_ours(modules_after(EVERY_METHOD, without=others)) == CORE


def test_a_subpackage_loads_on_first_use():
    assert "plots" in parts_of_ours(modules_after("import hra_lab as hl; hl.plots.scores"))


def test_a_star_import_brings_no_subpackage():
    assert {"topsis", "Results", "read_results"} <= set(hl.__all__)
    assert {"plots", "results", "statistics"} <= set(dir(hl)) - set(hl.__all__)
