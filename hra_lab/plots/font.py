"""Matplotlib's own font without its tables for complex scripts.

Every PDF embeds a subset of its font, and cutting those tables down takes longer than drawing.
"""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager


@cache
def use_plain_font() -> None:
    """Make Matplotlib use the smaller copy of its font, unless the copy cannot be written."""
    copy = Path(matplotlib.get_cachedir(), f"hra-lab-DejaVuSans-{matplotlib.__version__}.ttf")
    with suppress(OSError):
        if not copy.exists():
            from fontTools.ttLib import TTFont

            whole = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
            # Written under another name first, so that no other process reads half a font.
            unfinished = copy.with_suffix(f".{os.getpid()}")
            with TTFont(whole, recalcTimestamp=False) as font:
                for table in {"GDEF", "GPOS", "GSUB", "MATH", "FFTM"} & set(font.keys()):
                    del font[table]
                font.save(unfinished)
            unfinished.replace(copy)
        entry = font_manager.FontEntry(
            fname=str(copy), name="DejaVu Sans", weight=400, size="scalable"
        )
        font_manager.fontManager.ttflist.insert(0, entry)
