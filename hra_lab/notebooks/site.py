"""A released path, kept for users' programs. `build_site` is in `hra_lab.site`."""

from importlib import import_module


def __getattr__(name: str) -> object:
    if name != "build_site":
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return import_module("hra_lab.site").build_site
