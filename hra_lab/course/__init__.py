"""What the lessons in notebooks/course need: checks, sliders, and a copy for the students."""

from hra_lab.course.checks import check, submit
from hra_lab.course.sliders import explore

__all__ = ["check", "explore", "submit"]
