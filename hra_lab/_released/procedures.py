"""Where these classes were when a release pickled them."""

from hra_lab.methods.dsc_control import ControlComparison as ControlComparison
from hra_lab.methods.screening import Screening as Screening
