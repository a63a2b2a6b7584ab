"""Seeded tables and decision sheets that are plainly laid out, with names and numbers of any kind.

tests/released/record.py stored what the releases made of these, so never change what a seed gives.
"""

import random

ALGORITHMS = """DE PSO GA SA CMA-ES Ours Exact Reference Baseline Greedy Random Target Opt Lower
    Upper LB GAP Diff Train Test Bias Range Noise Capacity Ratio Density Design Quality Risk
    Penalty Feasibility Adam SGD v1 v2 Owl Fox Ant Bee""".split()
PROBLEMS = """Sphere Ackley Step Rastrigin Levy Easom iris wine glass vote g01 g02 berlin52 eil51
    Bridge Spring Beam Tower Range Noise""".split()
ALTERNATIVES = "Ann Bob Cy Dee Oak Elm Ash Attic Canal Tower A B C D X1 X2 Basic Ideal Plus".split()
CRITERIA = "price size art sport maths speed mass range risk c1 c2 c3 comfort noise".split()
NUMBERS = {
    "fractions": lambda rng: round(rng.random(), 3),
    "tenths": lambda rng: rng.randint(1, 9) / 10,
    "tens": lambda rng: 10 * rng.randint(1, 9),
    "ratings": lambda rng: rng.randint(1, 5),
    "signs": lambda rng: rng.randint(-1, 1),
    "hundreds": lambda rng: rng.randint(100, 999),
    "errors": lambda rng: float(f"{10 ** rng.uniform(-9, 3):.3g}"),
    "large": lambda rng: round(rng.uniform(1000, 2000), 2),
}
EXTRAS = {
    "family": lambda rng, run: rng.choice(["swarm", "local"]),
    "gpu": lambda rng, run: "ab"[run % 2],
    "cv": lambda rng, run: 5,
    "popsize": lambda rng, run: 50,
    "violation": lambda rng, run: 0,
    "feasible": lambda rng, run: True,
}


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def numbers_for(rng, names):
    """For each name, a kind of number. Mostly all share one."""
    usual = rng.choice(list(NUMBERS))
    return {
        name: NUMBERS[usual if rng.random() < 0.75 else rng.choice(list(NUMBERS))] for name in names
    }


def results_table(seed):
    """The text of a file, and the runs in it by algorithm and problem."""
    rng = random.Random(seed)
    algorithms = rng.sample(ALGORITHMS, rng.randint(2, 5))
    if rng.random() < 0.1:
        algorithms = [str(i + 1) for i in range(len(algorithms))]
    problems = rng.sample(PROBLEMS, rng.randint(2, 12))
    if rng.random() < 0.5:
        problems = [f"F{i + 1}" for i in range(len(problems))]
    layout = rng.choice(["wide", "wide", "turned", "long", "long", "runs across"])
    labels = [1] if layout in ("wide", "turned") else [1, 2, 3, 4]
    if len(labels) > 1:
        labels = rng.choice([labels, labels, [11, 22, 42, 77], [1, 2, 3, "rerun"]])
    number = numbers_for(rng, algorithms)
    runs = {(a, p): [number[a](rng) for _ in labels] for a in algorithms for p in problems}

    if layout == "wide":
        rows = [[rng.choice(["problem", "function", "dataset", ""]), *algorithms]]
        rows += [[p, *(runs[a, p][0] for a in algorithms)] for p in problems]
    elif layout == "turned":
        rows = [[rng.choice(["algorithm", "method"]), *problems]]
        rows += [[a, *(runs[a, p][0] for p in problems)] for a in algorithms]
    elif layout == "runs across":
        rows = [["algorithm", "problem", *labels]]
        rows += [[a, p, *runs[a, p]] for a, p in runs]
    else:
        extras = rng.sample(list(EXTRAS), rng.randint(0, 2))
        header = [
            rng.choice(["algorithm", "model", "solver"]),
            rng.choice(["problem", "dataset", "function"]),
            rng.choice(["run", "seed", "instance", "trial", "step", "epoch"]),
            rng.choice(["value", "error", "IGD", "cost"]),
        ]
        rows = [header + extras]
        for (a, p), values in runs.items():
            for run, (label, value) in enumerate(zip(labels, values, strict=True)):
                rows.append([a, p, label, value, *(EXTRAS[name](rng, run) for name in extras)])
    return as_csv(rows), runs


def decision_sheet(seed):
    """The text of a file, and the values in it by alternative and criterion."""
    rng = random.Random(seed)
    alternatives = rng.sample(ALTERNATIVES, rng.randint(2, 6))
    criteria = rng.sample(CRITERIA, rng.randint(2, 5))
    number = numbers_for(rng, criteria)
    values = {(a, c): [number[c](rng)] for a in alternatives for c in criteria}
    rows = [[rng.choice(["name", "option", "student", "model", ""]), *criteria]]
    rows += [[a, *(values[a, c][0] for c in criteria)] for a in alternatives]
    if rng.random() < 0.3:
        rows.append(["weight", *(rng.randint(1, 5) for _ in criteria)])
    if rng.random() < 0.7:
        rows.append(["direction", *(rng.choice(["min", "max"]) for _ in criteria)])
        if rng.random() < 0.2:
            rows = zip(*rows, strict=True)
    return as_csv(rows), values


def answer_on_results(hl, path):
    """The values that a version of hra_lab reads, and its ranking in words."""
    results = hl.read_results(path)
    runs = results.table.groupby(["algorithm", "problem"])["value"].agg(sorted).to_dict()
    return runs, _in_words(hl.rank(results, "mean-rank"))


def answer_on_decision(hl, path):
    decision = hl.read_matrix(path)
    values = {key: [value] for key, value in decision.table.stack().items()}
    ranking = hl.topsis(decision, maximize=None if decision.maximize or decision.minimize else True)
    return values, _in_words(ranking)


def _in_words(ranking):
    scores = ranking.table["score"].sort_index()
    return ", ".join(f"{name} {score:.6f}" for name, score in scores.items())


KINDS = {
    "results": (results_table, answer_on_results),
    "decisions": (decision_sheet, answer_on_decision),
}
