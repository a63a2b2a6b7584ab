"""Where this class was when a release pickled it."""

from hra_lab.robustness.breakdown import Breakdown as Breakdown
