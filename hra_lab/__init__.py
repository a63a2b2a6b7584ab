"""Rank optimisation algorithms from benchmark results. docs/api.md lists what is here."""

from importlib import import_module
from typing import Any

from hra_lab._base.messages import InputError, UnsupportedError, quiet
from hra_lab._base.weights import surrogate_weights
from hra_lab.decision import Decision
from hra_lab.methods.ahp import ahp_weights
from hra_lab.methods.atopsis import atopsis
from hra_lab.methods.baselines import cec2017, cec2018, mean_rank
from hra_lab.methods.cec2022 import cec2022
from hra_lab.methods.dsc import dsc
from hra_lab.methods.dsc_ensemble import dsc_average, dsc_median, dsc_vote
from hra_lab.methods.dsc_promethee import dsc_promethee
from hra_lab.methods.hra import hra, hra_from_ranks
from hra_lab.methods.htopsis import hellinger_distance, htopsis
from hra_lab.methods.pareto import pareto
from hra_lab.methods.promethee import partial_order, preference, promethee
from hra_lab.methods.r_topsis import r_topsis
from hra_lab.methods.registry import METHODS, rank
from hra_lab.methods.support.decision_matrix import entropy_weights, shannon_weights
from hra_lab.methods.topsis import topsis
from hra_lab.methods.weighted_sum import weighted_sum
from hra_lab.ranking import Ranking
from hra_lab.readers import inspect_results, read_results
from hra_lab.readers.options import DoubtError
from hra_lab.results import Results

__version__ = "0.1.0"

# Loaded on first use, so that `hra-lab rank` does not wait for SciPy.
_LAZY = {
    "robustness.breakdown": ["performance_ratios", "ranks_by"],
    "robustness.comparison": ["compare_methods"],
    "indicators": ["indicator", "indicator_table"],
    "methods.screening": ["dsc_against_control", "screen"],
    "readers.fronts": ["read_fronts", "read_references"],
    "readers.decision_sheet": ["read_matrix"],
    "robustness.margins": ["weight_margins"],
    "export.results_table": ["results_table"],
    "statistics.bayesian": ["bayesian_signed_rank"],
    "statistics.control": ["against_control"],
    "robustness": ["bootstrap", "rank_reversals", "verdict", "weight_sensitivity", "weight_sweep"],
    "statistics": [
        "friedman",
        "iman_davenport",
        "mean_ranks",
        "nemenyi",
        "tests_by_dimension",
        "wilcoxon_holm",
    ],
}

__all__ = [
    "METHODS",
    "Decision",
    "DoubtError",
    "InputError",
    "Ranking",
    "Results",
    "UnsupportedError",
    "ahp_weights",
    "atopsis",
    "cec2017",
    "cec2018",
    "cec2022",
    "dsc",
    "dsc_average",
    "dsc_median",
    "dsc_promethee",
    "dsc_vote",
    "entropy_weights",
    "hellinger_distance",
    "hra",
    "hra_from_ranks",
    "htopsis",
    "inspect_results",
    "mean_rank",
    "pareto",
    "partial_order",
    "preference",
    "promethee",
    "quiet",
    "r_topsis",
    "rank",
    "read_results",
    "shannon_weights",
    "surrogate_weights",
    "topsis",
    "weighted_sum",
]
__all__ += [name for names in _LAZY.values() for name in names]


def __getattr__(name: str) -> Any:
    for module, names in _LAZY.items():
        if name in names:
            return getattr(import_module(f"hra_lab.{module}"), name)
    raise AttributeError(f"module 'hra_lab' has no attribute '{name}'")


def __dir__() -> list[str]:
    return sorted(__all__)
