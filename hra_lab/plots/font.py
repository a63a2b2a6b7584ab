"""Fonts: a smaller copy of Matplotlib's own, and others for the characters that it lacks."""

import os
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager, patheffects
from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FaceFlags, FT2Font
from matplotlib.text import Text

from hra_lab._base.messages import listing, notify

_reported: set[str] = set()  # the missing characters that a notice has named


@cache
def use_plain_font() -> None:
    """Make Matplotlib use the smaller copy of its font, unless the copy cannot be written.

    The copy has no tables for complex scripts. Every PDF embeds a subset of its font, and cutting
    those tables down takes longer than drawing.
    """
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


def missing_characters(text: str) -> str:
    """Find the characters of a text that no installed font can draw.

    Parameters
    ----------
    text : str
        Any text, such as the names of all algorithms joined together.

    Returns
    -------
    str
        Each such character once, in the order of the text. Figures show boxes in their place.

    Examples
    --------
    >>> from hra_lab.plots.font import missing_characters
    >>> missing_characters("(μ + λ)-ES")
    ''
    """
    _, missing = _fallback_fonts(lacking(text))
    return missing


def lacking(text: str, properties: FontProperties | None = None) -> str:
    """The characters that a text's own font does not have, each once."""
    if text.isascii() and text.isprintable():
        return ""
    font = font_manager.get_font(font_manager.findfont(properties or FontProperties()))
    characters = dict.fromkeys(text.replace("\n", ""))
    return "".join(c for c in characters if not font.get_char_index(ord(c)))


def use_fallback_fonts(drawn: Artist) -> None:
    """Give other fonts to each text that needs them, and report the characters that none has."""
    needs = {}
    for text in drawn.findobj(Text):
        if characters := lacking(text.get_text(), text.get_fontproperties()):
            needs[text] = characters
    families, missing = _fallback_fonts("".join(sorted(set().union(*needs.values()))))
    for text in needs:
        text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *families])))
        # A path effect makes the text an outline. Matplotlib would embed an OpenType font in a
        # PDF as if it were TrueType, which is slow and gives an invalid file.
        text.set_path_effects(text.get_path_effects() or [patheffects.Normal()])
    _report(missing)


def _report(missing: str) -> None:
    """Name these characters in one notice, in place of Matplotlib's warning for each."""
    for character in missing:
        warnings.filterwarnings("ignore", f"Glyph {ord(character)} .* missing")
    new = [f"{c!r} (U+{ord(c):04X})" for c in missing if c not in _reported]
    _reported.update(missing)
    if new:
        notify(
            f"No installed font has {listing(new)}, so figures show boxes instead. Change those "
            "names, or install a font for this script, such as a Noto font, and start Python again."
        )


@cache
def _fallback_fonts(characters: str) -> tuple[list[str], str]:
    """The names of a few fonts that have these characters, and the characters that none has."""
    if not characters:
        return [], ""
    # The system is asked too, since Matplotlib's list may be older than a font.
    paths = {entry.fname for entry in font_manager.fontManager.ttflist}
    paths.update(font_manager.findSystemFonts())
    candidates = []
    for path in paths:
        with suppress(OSError, RuntimeError):  # the file is damaged, or gone
            font = FT2Font(path)
            if _has_letters(font):
                found = {c for c in characters if font.get_char_index(ord(c))}
                # First the fonts with most characters, and of those the most like our own.
                order = (-len(found), font.style_name != "Regular", "Sans" not in font.family_name)
                candidates.append((order, path, found))
    families = []
    missing = set(characters)
    for _, path, found in sorted(candidates):
        if found & missing:
            missing -= found
            families.append(_register(path))
    return families, "".join(c for c in characters if c in missing)


def _has_letters(font: FT2Font) -> bool:
    """Whether a font has outlines of its characters, and not pictures or placeholders."""
    is_placeholder = "LastResort" in font.postscript_name
    return font.scalable and FaceFlags.COLOR not in font.face_flags and not is_placeholder


@cache
def _register(path: str) -> str:
    """Tell Matplotlib of a font file, under a name that leads to this file alone."""
    name = f"fallback {Path(path).stem}"
    for weight in (400, 700):  # Matplotlib complains if a bold text finds no bold font
        entry = font_manager.FontEntry(fname=path, name=name, weight=weight, size="scalable")
        font_manager.fontManager.ttflist.append(entry)
    return name
