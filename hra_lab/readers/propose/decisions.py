"""Tell a decision matrix from benchmark results, which it resembles."""

from hra_lab._base.messages import InputError, as_option, listing
from hra_lab.readers.criteria import describing_rows
from hra_lab.readers.formats.grid import Grid
from hra_lab.readers.options import Options
from hra_lab.readers.propose.heuristics import count_filled, margin_of
from hra_lab.readers.vocabulary import names_role


def refuse_decision(grid: Grid, options: Options) -> None:
    """Refuse rows of weights or directions, unless the user says how the table is laid out."""
    rows = [row for row in grid.head.values() if count_filled(row) > 1]
    if len(rows) < 3 or options.algorithms_in or options.rows_are or options.columns:
        return
    margin = margin_of(rows)
    rows = [row[margin:] for row in rows]
    labels = [row[0] for row in rows]
    if len(set(labels)) < len(labels) or names_role(labels[0], "metric", "problem"):
        return
    described = describing_rows(row for row in rows if row[0] not in options.ignore_rows)
    if described:
        raise InputError(
            f"{grid.source} looks like a decision matrix, not like benchmark results: it has a row "
            f"{listing(map(repr, described))}. Rank the rows of a decision matrix with hra-lab "
            "decide (in Python, hl.read_matrix). If these are results after all, say "
            f"{as_option('algorithms_in', 'rows')} or {as_option('algorithms_in', 'columns')}."
        )
