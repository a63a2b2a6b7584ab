"""Where this class was when a release pickled it."""

from hra_lab.robustness.comparison import Comparison as Comparison
