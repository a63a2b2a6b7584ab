"""hra-lab decide"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click
import pandas as pd

from hra_lab._base.directions import settle_directions
from hra_lab._base.messages import InputError, check_choice, in_words, notify
from hra_lab.cli.options import assignment, text_options, with_options
from hra_lab.cli.rank import FORMATS
from hra_lab.decision import Decision
from hra_lab.export import to_excel, to_latex
from hra_lab.export.writing import write_files
from hra_lab.methods.registry import DECISION_METHODS, options_of
from hra_lab.readers.decision_sheet import read_matrix
from hra_lab.readers.files import expand
from hra_lab.robustness.margins import weight_margins


@click.command()
@click.argument("file")
@click.option(
    "--method", type=click.Choice(list(DECISION_METHODS)), default="topsis", show_default=True
)
@click.option("--maximize", multiple=True, metavar="NAME", help="More of this criterion is better.")
@click.option("--minimize", multiple=True, metavar="NAME", help="Less of it is better.")
@click.option(
    "--weight", "weights", multiple=True, metavar="NAME=W", help="The NAME * is all others."
)
@click.option(
    "--option",
    "options",
    multiple=True,
    metavar="NAME=VALUE",
    help="An argument of the method, such as normalization=max-min.",
)
@click.option("--format", "style", type=click.Choice(list(FORMATS)), default="table")
@click.option(
    "--out", type=click.Path(dir_okay=False, path_type=Path), help="A workbook of every step."
)
@click.option("--sheet", metavar="NAME", help="The sheet that holds the decision.")
@with_options(text_options)
def decide(
    file: str,
    method: str,
    maximize: tuple[str, ...],
    minimize: tuple[str, ...],
    weights: tuple[str, ...],
    options: tuple[str, ...],
    style: str,
    out: Path | None,
    **reading: Any,
) -> None:
    """Rank the alternatives in a spreadsheet, with its weights and directions."""
    if out and out.suffix.lower() != ".xlsx":
        raise InputError(f"--out names an .xlsx file; {out} is not one.")
    decision = _with_directions(read_matrix(file, **reading), maximize, minimize)
    given = dict(assignment(text, "--option") for text in options)
    for name in given:
        check_choice(f"option of {method}", name, options_of(DECISION_METHODS[method]))
    if stated := dict(assignment(text, "--weight") for text in weights):
        in_file = {} if decision.weights is None or "*" in stated else dict(decision.weights)
        given["weights"] = in_file | stated
    elif decision.weights is None and "weights" not in given:
        notify("No weights were given, so all criteria count the same.")
    if unused := [
        key for key in decision.settings if key not in options_of(DECISION_METHODS[method])
    ]:
        notify(f"{method} does not use the file's {in_words(unused)}.")

    ranking = DECISION_METHODS[method](decision, **given)
    margins = weight_margins(decision, DECISION_METHODS[method], **given)
    if out:
        sheets = {"ranking": ranking.table, **ranking.steps, "weight margins": margins}
        sheets["weights"] = sheets["weights"].assign(direction=pd.Series(decision.directions))
        write_files(out.parent, {out.name: to_excel(sheets)}, expand([file]))
    notify(*ranking.notes, f"Ranked by {ranking.title}.")
    rows = ranking.table.reset_index(allow_duplicates=True)
    click.echo(to_latex(ranking.table) if style == "latex" else FORMATS[style](rows), nl=False)
    notify(*_in_words(margins))


def _with_directions(decision: Decision, up: tuple[str, ...], down: tuple[str, ...]) -> Decision:
    """As in Python, naming the criteria of one direction leaves the rest to the other."""
    names, stated = list(decision.table.columns), decision.directed(up, down)
    if not decision.maximize + decision.minimize and bool(up) != bool(down):
        rest = [name for name in names if name not in stated.maximize + stated.minimize]
        stated = stated.directed(*((None, rest) if up else (rest, None)))
    larger, assumed = settle_directions(names, stated.maximize, stated.minimize)
    sides = ", ".join(f"{name} {'max' if more else 'min'}" for name, more in larger.items())
    notify(*assumed, f"Directions: {sides}.")
    return replace(
        decision,
        maximize=tuple(name for name in names if larger[name]),
        minimize=tuple(name for name in names if not larger[name]),
    )


def _in_words(margins: pd.DataFrame) -> list[str]:
    lines = ["With one weight moved, and the others keeping their ratios:"]
    for name, (weight, at, move, winner) in margins.sort_values("move", key=abs).iterrows():
        if pd.isna(at):
            lines.append(f"  no weight of {name} (now {weight:.3f}) changes the winner")
        else:
            way = "rises" if move > 0 else "falls"
            lines.append(f"  {winner} wins if {name} {way} from {weight:.3f} to {at:.3f}")
    return lines
