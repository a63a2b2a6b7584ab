"""Where these classes were when a release pickled them."""

from hra_lab.export.results_table import Part as Part
from hra_lab.export.results_table import ResultsTable as ResultsTable
