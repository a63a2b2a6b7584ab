"""Random results in random layouts: the same results or a refusal, and never other ones."""

import numpy as np
import pandas as pd
import pytest
from helpers import cautions, invoke

import hra_lab as hl

ALGORITHMS = ["Ant", "Bee", "L_SHADE", "PSO", "Cod 2", "GA-x", "owl"]
PROBLEMS = [["F1", "F2", "F3", "F4", "F5", "F6"], ["hill", "bowl", "ridge", "maze", "dune", "cave"]]


class Experiment:
    """`write` lays the runs out, and gives the options with which their owner would read them."""

    def __init__(self, seed):
        self.rng = rng = np.random.default_rng(seed)
        algorithms = list(rng.permutation(ALGORITHMS)[: rng.integers(2, 6)])
        problems = PROBLEMS[seed % 2][: rng.integers(3, 7)]
        index = pd.MultiIndex.from_product(
            [problems, algorithms, range(1, rng.integers(3, 7))],
            names=["problem", "algorithm", "run"],
        )
        self.table = index.to_frame(index=False)
        self.size = {name: float(10 ** rng.uniform(-1, 3)) for name in problems}
        self.table["error"] = self.table["problem"].map(self.size) * rng.uniform(1, 3, len(index))
        self.options = []

    def pick(self, *choices):
        return choices[self.rng.integers(len(choices))]

    def distract(self, table, per_run):
        """Columns that hold no results; an owner would leave out those with odd names."""
        n = len(table)
        extras = {"comment": ["checked"] * n}
        if "problem" in table:
            cities = {name: int(self.rng.integers(20, 900)) for name in self.size}
            extras[self.pick("n_samples", "towns", "#Cols")] = table["problem"].map(cities)
            extras["optimum"] = table["problem"].map(self.size)
        if per_run:
            extras[self.pick("elapsed", "step_size")] = self.rng.random(n)
            extras["iterations"] = self.rng.integers(100, 9999, n)
            extras["host"] = self.rng.choice(["a", "b"], n)
        for name, cells in extras.items():
            if self.rng.random() < 0.35:
                table.insert(self.rng.integers(1, table.shape[1] + 1), name, list(cells))
                self.options += ["--ignore-column", name + "*"]
        return table

    def save(self, table, path, header=True):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".xlsx":
            table.to_excel(path, index=False, header=header, float_format="%.17g")
        else:
            table.to_csv(
                path, index=False, header=header, sep="\t" if path.suffix == ".tsv" else ","
            )

    def write(self, folder):
        suffix = self.pick(".csv", ".csv", ".tsv", ".xlsx")
        in_path = self.pick([], [], ["algorithm"], ["problem"], ["algorithm", "problem"])
        across = self.pick(None, *sorted({"run", "algorithm", "problem"} - set(in_path)))
        name = self.pick("/", "-").join(f"{{{role}}}" for role in in_path) or "results"
        name = name.replace("}-{", "} on {") + self.pick("", "/out") * bool(in_path) + suffix
        with_runs = across == "run" or self.rng.random() < 0.6
        titles = {
            "algorithm": self.pick("algorithm", "Solver", "who"),
            "problem": self.pick("problem", "Dataset", "where"),
        }
        state = self.rng.bit_generator.state
        for labels, part in self.table.groupby(in_path) if in_path else [((), self.table)]:
            self.rng.bit_generator.state, self.options = state, []
            part = part.drop(columns=in_path)
            if across:
                keys = [key for key in part if key not in (across, "error")]
                part = part.assign(only=0).pivot(
                    index=keys or "only", columns=across, values="error"
                )
                part = part.add_prefix("run") if across == "run" else part
                part = part.reset_index(drop=not keys)
            if not with_runs:
                part = part.drop(columns="run")
            part = self.distract(part, per_run=not across).rename(columns=titles)
            self.save(part, folder / name.format(**dict(zip(in_path, labels, strict=True))))
        # With usual headers, no odd column and at most one label in the path, nothing is unclear.
        usual = titles["algorithm"] != "who" and titles["problem"] != "where"
        odd = any(
            name.startswith(("towns", "#Cols", "elapsed", "step_size")) for name in self.options
        )
        self.is_plain = usual and not odd and len(in_path) < 2 and across in (None, "run")
        for role in {"algorithm", "problem"} - {*in_path, across}:
            self.options += [f"--{role}-column", titles[role]]
        self.options += ["--pattern", name] * bool(in_path) + ["--columns-are", across] * bool(
            across
        )
        return self.options + ["--rows-are", "run"] * (not with_runs)

    def is_read(self, results):
        if results.runs.shape[:3] != (1, *self.table[["problem", "algorithm"]].nunique()):
            return False
        read = results.table.sort_values(["problem", "algorithm", "value"])
        written = self.table.sort_values(["problem", "algorithm", "error"])
        names = (
            read[["problem", "algorithm"]].to_numpy().tolist()
            == written[["problem", "algorithm"]].to_numpy().tolist()
        )
        return (
            names
            and np.allclose(read["value"], written["error"], rtol=1e-14)
            and not any(results.maximize.values())
        )


@pytest.mark.parametrize("seed", range(120))
def test_the_same_results_or_a_refusal(seed, tmp_path):
    experiment, folder, recipe = Experiment(seed), tmp_path / "in", tmp_path / "recipe.toml"
    options = experiment.write(folder)
    unaided = hl.inspect_results(folder)
    # That covers what a printed command would read.
    if unaided.results and not experiment.is_read(unaided.results):
        # Such a column looks like an exact solver, so it is read as one, with a caution.
        assert "'towns' is read as an algorithm" in cautions(unaided.results), unaided
    assert not (experiment.is_plain and (unaided.doubts or unaided.error)), unaided
    done = invoke("inspect", folder, *options, "--save", recipe)
    assert done.exit_code == 0, done.output
    assert experiment.is_read(hl.read_results(folder, recipe=recipe)), done.output


def test_a_good_share_of_the_layouts_must_be_read_unaided(tmp_path):
    experiments = list(map(Experiment, range(40)))
    for seed, experiment in enumerate(experiments):
        experiment.write(tmp_path / str(seed))
    assert sum(experiment.is_plain for experiment in experiments) >= 4
