"""Find the columns that mark infeasible runs, so that none is dropped as "not the result"."""

from collections import Counter, defaultdict

import numpy as np

from hra_lab._base.directions import known_metric
from hra_lab._base.messages import listing
from hra_lab.readers.constraints import constraint_role, number_in, unreadable
from hra_lab.readers.options import Options
from hra_lab.readers.propose.draft import Draft
from hra_lab.readers.propose.heuristics import mask_numbers
from hra_lab.readers.vocabulary import is_kind, statistic_named, words_of


def find_constraints(drafts: list[Draft], options: Options) -> None:
    """Fill in `constraints`.

    The tables are judged together, as each may hold one algorithm. So are the columns g1, g2, ...
    """
    cells: dict[str, Counter[str]] = defaultdict(Counter)
    candidates = []
    for draft in drafts:
        if any(map(constraint_role, draft.names(draft.find([*options.where, *options.failed])))):
            continue  # the user has said which runs count
        spared = draft.find(options.ignore_columns + options.keep + options.metrics)
        for j, header in enumerate(draft.header):
            if j not in spared and (
                constraint_role(header) or is_kind(header, "rival's violation")
            ):
                column = draft.grid.body(draft.first, draft.last, (), ()).labels(j)
                cells[mask_numbers(header)].update(
                    cell for cell in column.map(str) if cell != header
                )
                candidates.append((draft, j, header))
    for draft, j, header in candidates:
        if role := _role(draft, header, cells[mask_numbers(header)]):
            draft.constraints[j] = role


def _role(draft: Draft, header: str, cells: Counter[str]) -> str:
    """That of a column with these cells: "unclear" if it cannot be used, and "" if it is none."""
    numbers = np.array(list(map(number_in, cells)))
    if is_kind(header, "violation", "feasible", "feasible share"):
        # MATLAB calls a violation 'Feasibility', and 'feasible' may count the runs.
        is_no_flag = is_kind(header, "feasible") and (np.abs(numbers * (1 - numbers)) > 0).any()
        if unreadable(cells) or is_no_flag:
            return "unclear" if len(cells) > 1 else ""
        return constraint_role(header)
    # 'cv' may also be a score, a fold or a coefficient of variation, and 'G1' a problem.
    has_feasible = (numbers < 0 if mask_numbers(header) in ("g#", "G#") else numbers <= 0).any()
    are_folds = len(cells) > 2 and len(set(cells.values())) == 1 and not (numbers % 1).any()
    has_std = "std" in map(statistic_named, words_of(" ".join(draft.header)))
    if unreadable(cells) or are_folds or has_std or not has_feasible:
        return ""
    return constraint_role(header) or "unclear"


def assign_constraints(draft: Draft, options: Options) -> None:
    """In a long table. A column that is ranked as a metric stays one."""
    has_result = draft.values or set(draft.unassigned) - set(draft.constraints)
    for j, role in draft.constraints.items():
        is_metric = known_metric(draft.header[j]) and not options.metrics
        is_ranked = not draft.values and (is_metric or j in draft.find(options.directed))
        if is_ranked or not has_result or j in (*draft.values, *draft.key_columns()):
            continue
        if role != "unclear":
            draft.assign(role, j)
        elif constraint_role(draft.header[j]):
            choices = {
                "If it is 0 for a feasible run": draft.as_role("violation", j),
                "If it is true or a share for those": draft.as_role("feasible", j),
                "To rank by the objective alone": {"ignore_columns": [draft.name(j)]},
            }
            draft.doubt(f"how does '{draft.name(j)}' mark infeasible runs?", choices)


def doubt_wide_constraints(draft: Draft) -> None:
    """Such as 'DE violation' beside 'DE'. The rule needs a row for each run."""
    names = [name for name in draft.header if is_kind(name, "rival's violation")]
    if len(names) > 1 and set(names) & set(draft.names(draft.constraints)):
        draft.doubt(
            f"the columns {listing(names, 4)} seem to mark infeasible runs. For feasible runs to "
            "come first, give each run a row, with a column 'violation'.",
            {
                "To rank by the objective alone": {"ignore_columns": names},
                "If they are results": {"keep": names},
            },
        )
