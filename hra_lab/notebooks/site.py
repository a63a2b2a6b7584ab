"""The released home of `build_site`."""

from hra_lab.site import build_site

__all__ = ["build_site"]
