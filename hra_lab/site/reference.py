"""The reference pages: each option from its help, and each function from its docstring."""

import inspect
from importlib import import_module

OPTIONS_PAGE = """# Option reference

This is the help of each command. [Command line](cli.md) explains the commands, and
[Input formats](input-formats.md#saying-the-layout) the options for reading files.

```{eval-rst}
.. click:: hra_lab.cli:main
   :prog: hra-lab
   :nested: full
```"""
MODULES = ["", ".plots", ".export", ".datasets", ".course"]
MORE = [".statistics", ".robustness", ".indicators"]  # for the names that `hra_lab` lacks
# These are met as results, or in writing a method of your own.
OTHERS = [
    ".export.results_table.Part",
    ".export.results_table.ResultsTable",
    ".methods.ahp.Priorities",
    ".methods.dsc_control.ControlComparison",
    ".methods.screening.Screening",
    ".ranking.score_table",
    ".ranking.value_ranks",
    ".readers.reading.Reading",
    ".robustness.breakdown.Breakdown",
    ".robustness.comparison.Comparison",
    ".statistics.bayesian.Posterior",
    ".statistics.control.Signs",
]


def public_objects() -> dict[str, dict[str, object]]:
    """The functions and classes by section of the reference, and then by their full name."""
    sections = {}
    for name in MODULES:
        sections[f"hra_lab{name}"] = _objects(_paths_in(name))
    more = _objects([path for name in MORE for path in _paths_in(name)] + OTHERS)
    listed = list(sections["hra_lab"].values())
    sections["Result types and further functions"] = {
        path: found for path, found in more.items() if found not in listed
    }
    return sections


def reference_page() -> str:
    lines = ["# API reference", "[The guide](api.md) shows these at work."]
    for title, objects in public_objects().items():
        lines.append(f"## {title}")
        for path, found in objects.items():
            directive = f".. autofunction:: {path}"
            if inspect.isclass(found):
                directive = f".. autoclass:: {path}()\n   :members:"
            lines.append(f"```{{eval-rst}}\n{directive}\n```")
    return "\n\n".join(lines)


def _paths_in(module: str) -> list[str]:
    names = import_module(f"hra_lab{module}").__all__
    return [f"{module}.{name}" for name in sorted(names, key=str.casefold)]


def _objects(paths: list[str]) -> dict[str, object]:
    objects: dict[str, object] = {}
    for path in paths:
        module, _, name = f"hra_lab{path}".rpartition(".")
        found = getattr(import_module(module), name)
        if inspect.isfunction(found) or inspect.isclass(found):
            objects[f"{module}.{name}"] = found
    return objects
