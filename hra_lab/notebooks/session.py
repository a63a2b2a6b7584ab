"""How every notebook starts."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from IPython.core.getipython import get_ipython

from hra_lab._base.messages import LOG
from hra_lab.notebooks.parameters import check_injected
from hra_lab.plots import use_style
from hra_lab.readers.options import Options


def start() -> None:
    """Check any injected parameters, and set the look. Notes show with the results they concern."""
    if shell := get_ipython():
        check_injected(shell.user_ns["In"], shell.user_ns)
    LOG.disabled = True
    use_style()
    pd.set_option("display.precision", 3, "display.max_columns", 30, "display.width", 100)


def weight_options(weights: Mapping[str, Any] | None) -> dict[str, Any]:
    """A notebook's `weights`, such as {"measure": {...}}, as a method's keyword arguments."""
    return {f"{kind}_weights": given for kind, given in (weights or {}).items()}


def reading_options(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a notebook's parameters that are keywords of `read_results`."""
    keywords = [*vars(Options()), "recipe"]
    return {name: parameters[name] for name in keywords if name in parameters}
