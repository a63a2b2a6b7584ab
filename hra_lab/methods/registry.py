"""The methods that take Results, by name."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from hra_lab._base.messages import check_choice
from hra_lab.methods.atopsis import atopsis
from hra_lab.methods.baselines import cec2017, cec2018, mean_rank
from hra_lab.methods.cec2022 import cec2022
from hra_lab.methods.dsc import dsc
from hra_lab.methods.dsc_ensemble import dsc_average, dsc_median, dsc_vote
from hra_lab.methods.dsc_promethee import dsc_promethee
from hra_lab.methods.fast.pareto_tallies import TECHNIQUES
from hra_lab.methods.hra import hra
from hra_lab.methods.htopsis import htopsis
from hra_lab.methods.pareto import pareto
from hra_lab.ranking import Ranking

Method = Callable[..., Ranking]

METHODS: dict[str, Method] = {
    "hra": hra,
    "htopsis": htopsis,
    "atopsis": atopsis,
    "dsc": dsc,
    "dsc-average": dsc_average,
    "dsc-median": dsc_median,
    "dsc-vote": dsc_vote,
    "dsc-promethee": dsc_promethee,
    "pareto": pareto,
    **{f"pareto-{name}": partial(pareto, technique=name) for name in TECHNIQUES},
    "mean-rank": mean_rank,
    "cec2017": cec2017,
    "cec2018": cec2018,
    "cec2022": cec2022,
}


def find_method(method: str | Method) -> Method:
    if callable(method):
        return method
    check_choice("method", method, METHODS)
    return METHODS[method]


def options_of(method: str | Method) -> list[str]:
    return list(inspect.signature(find_method(method)).parameters)[1:]


def rank(results: Any, method: str | Method = "hra", **options: Any) -> Ranking:
    """Rank by the named method, or by any function that returns a Ranking."""
    parameters = inspect.signature(find_method(method)).parameters.values()
    if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        for name in options:
            check_choice(
                f"option of {getattr(method, '__name__', method)}", name, options_of(method)
            )
    return find_method(method)(results, **options)
