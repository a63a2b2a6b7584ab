"""The options that `rank` and `report` share, and their translation into keyword arguments."""

import inspect
import json
from collections.abc import Callable, Iterable
from typing import Any

import click

from hra_lab.messages import InputError, check_choice
from hra_lab.methods.registry import METHODS
from hra_lab.readers import read_results
from hra_lab.readers.vocabulary import ROLES
from hra_lab.results import Results

text_options = [
    click.option(
        "--decimal",
        type=click.Choice([".", ","]),
        metavar="MARK",
        help="The decimal mark, . or , where it cannot be told.",
    ),
    click.option("--encoding", help="Of text that is not Unicode, such as cp1250."),
]
_OPTIONS = [
    click.option(
        "--method",
        default="hra",
        metavar="NAME",
        help=f"One of {', '.join(METHODS)}. Default: hra.",
    ),
    click.option(
        "--metric",
        "metrics",
        multiple=True,
        metavar="NAME",
        help="Use only this metric; may be repeated.",
    ),
    click.option(
        "--maximize",
        multiple=True,
        metavar="NAME",
        help="A metric in which larger is better; 'value' if it has no name.",
    ),
    click.option(
        "--minimize", multiple=True, metavar="NAME", help="A metric in which smaller is better."
    ),
    click.option(
        "--missing",
        type=click.Choice(["error", "drop", "worst"]),
        default="error",
        help="On gaps and failures: stop, drop the problem, or count them as worst.",
    ),
    click.option("--floor", type=float, help="Count errors up to this, such as 1e-8, as zero."),
    click.option("--without", multiple=True, metavar="NAME", help="Leave this algorithm out."),
    click.option("--rename", multiple=True, metavar="OLD=NEW", help="Rename an algorithm."),
    click.option(
        "--weight",
        "weights",
        multiple=True,
        metavar="KIND:NAME=W",
        help="KIND is problem, dimension, measure or metric. The NAME * is all others.",
    ),
    click.option(
        "--option",
        "options",
        multiple=True,
        metavar="NAME=VALUE",
        help="An argument of the method, such as test=kolmogorov-smirnov.",
    ),
    click.option(
        "--algorithms-in",
        type=click.Choice(["rows", "columns"]),
        help="Which way round a wide table is.",
    ),
    *(
        click.option(f"--{role}-column", metavar="HEADER", help=f"The header of the {role} column.")
        for role in ROLES
    ),
    click.option(
        "--sheet",
        "sheets",
        multiple=True,
        metavar="NAME",
        help="Read only this sheet of a workbook.",
    ),
    *text_options,
]


def with_options(options: list[Any]) -> Callable[[Any], Any]:
    def decorate(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


input_options = with_options(_OPTIONS)


def assignment(text: str, option: str) -> tuple[str, Any]:
    """NAME=VALUE, where the value is JSON or else plain text."""
    name, equals, value = text.partition("=")
    if not equals or not name:
        raise InputError(f"{option} takes NAME=VALUE, not '{text}'.")
    for parse in (json.loads, float):
        try:
            return name, parse(value)
        except ValueError:
            continue
    return name, value


def _renaming(text: str) -> tuple[str, str]:
    old, _, new = text.rpartition("=")  # the old name, as in k-NN(k=1), may hold one too
    if not old or not new:
        raise InputError(f"--rename takes OLD=NEW, not '{text}'.")
    return old, new


def _weights(texts: Iterable[str]) -> dict[str, dict[str, Any]]:
    weights: dict[str, dict[str, Any]] = {}
    for text in texts:
        kind, _, rest = text.partition(":")
        name, _, value = rest.rpartition("=")
        if not name:
            raise InputError(
                f"--weight takes KIND:NAME=WEIGHT, such as measure:mean=3, not '{text}'."
            )
        check_choice("kind of weight", kind, ["problem", "dimension", "measure", "metric"])
        weights.setdefault(f"{kind}_weights", {})[name] = assignment(f"weight={value}", "--weight")[
            1
        ]
    return weights


def as_parameters(paths: Iterable[str], given: dict[str, Any]) -> dict[str, Any]:
    """The command's options as parameters of notebooks/your_data.ipynb."""
    parameters = {
        name: list(value) if isinstance(value, tuple) else value for name, value in given.items()
    }
    columns = {role: header for role in ROLES if (header := parameters.pop(f"{role}_column"))}
    options = dict(assignment(text, "--option") for text in given["options"]) | _weights(
        parameters.pop("weights")
    )
    parameters |= {
        "columns": columns,
        "rename": dict(map(_renaming, given["rename"])),
        "options": options,
    }
    return {
        name: value
        for name, value in ({"data": list(paths)} | parameters).items()
        if value not in (None, [], {})
    }


def read(parameters: dict[str, Any]) -> Results:
    keywords = inspect.signature(read_results).parameters
    return read_results(
        parameters["data"],
        **{name: value for name, value in parameters.items() if name in keywords},
    )
