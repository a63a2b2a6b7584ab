"""Make the runs behind the two DSC notebooks: python -m data.replications.dsc.run"""

from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from hra_lab.indicators import FrontKey, indicator_table

from ..jobs import CACHE, Job, read_settings, run_all, save_runs, seed_for
from .optimisers import optimise

HERE = Path(__file__).parent


def job_for(key: FrontKey, settings: dict[str, Any]) -> Job:
    return {
        "algorithm": key.algorithm,
        "problem": key.problem,
        "objectives": key.objectives,
        "search": settings["search"],
        "seed": seed_for(settings["seed"], *key),
    }


def main() -> None:
    settings = read_settings("dsc")
    keys = [
        FrontKey(algorithm, problem, settings["objectives"], str(run))
        for problem, algorithm, run in product(
            settings["problems"], settings["algorithms"], range(1, settings["runs"] + 1)
        )
    ]
    fronts = run_all(optimise, [job_for(key, settings) for key in keys], CACHE / "dsc")
    table = indicator_table(
        dict(zip(keys, fronts, strict=True)), names=settings["indicators"], normalize=True
    )
    save_runs(table.drop(columns="dimension"), HERE / "runs.csv.gz")

    # The scale comes from all runs of a problem. With it stored, one run can be checked alone.
    problems = np.repeat([key.problem for key in keys], [len(front) for front in fronts])
    bounds = pd.DataFrame(np.vstack(fronts)).groupby(problems).agg(["min", "max"]).stack(0)
    bounds.rename_axis(["problem", "objective"]).to_csv(HERE / "bounds.csv", lineterminator="\n")


if __name__ == "__main__":
    main()
