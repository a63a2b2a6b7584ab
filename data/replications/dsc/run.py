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


def variant_of(settings: dict[str, Any]) -> dict[str, Any]:
    """The same study on the WFG problems alone, with fewer distance variables."""
    return settings | {
        "problems": [name for name in settings["problems"] if name.startswith("WFG")],
        "search": settings["search"] | {"wfg_distances": settings["variant"]["wfg_distances"]},
    }


def measure(settings: dict[str, Any], bounds_file: str) -> pd.DataFrame:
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
    # The scale comes from all runs of a problem. With it stored, one run can be checked alone.
    problems = np.repeat([key.problem for key in keys], [len(front) for front in fronts])
    bounds = pd.DataFrame(np.vstack(fronts)).groupby(problems).agg(["min", "max"]).stack(0)
    bounds.rename_axis(["problem", "objective"]).to_csv(HERE / bounds_file, lineterminator="\n")
    return table.drop(columns="dimension")


def save_variant(settings: dict[str, Any]) -> None:
    name = settings["variant"]["name"]
    changed = measure(variant_of(settings), f"{name}-bounds.csv")
    stored = pd.read_csv(HERE / "runs.csv.gz")
    unchanged = stored[~stored["problem"].isin(changed["problem"])]
    save_runs(pd.concat([unchanged, changed]), HERE / f"{name}.csv.gz")


def main() -> None:
    settings = read_settings("dsc")
    save_runs(measure(settings, "bounds.csv"), HERE / "runs.csv.gz")
    save_variant(settings)


if __name__ == "__main__":
    main()
