"""How sure a ranking is: under resampling, other weights, and the removal of algorithms.

Everything here works with any method: a name, or a function that returns a Ranking.
"""

from hra_lab.robustness.judging import Verdict, verdict
from hra_lab.robustness.resampling import bootstrap
from hra_lab.robustness.reversals import rank_reversals
from hra_lab.robustness.samples import RankSamples
from hra_lab.robustness.sensitivity import weight_levels, weight_sensitivity, weight_sweep

__all__ = [
    "RankSamples",
    "Verdict",
    "bootstrap",
    "rank_reversals",
    "verdict",
    "weight_levels",
    "weight_sensitivity",
    "weight_sweep",
]
