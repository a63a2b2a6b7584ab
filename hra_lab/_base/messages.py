"""How hra_lab speaks up: an error for what stops the work, a notice for what you should know."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from html import escape

LOG = logging.getLogger("hra_lab")


class InputError(ValueError):
    """Bad input. The message names the cause and the place."""


class UnsupportedError(InputError):
    """The data is sound, but the method needs something that it lacks."""


class NotebookError(RuntimeError):
    """A notebook failed for another reason than bad input."""


def notify(*notes: str) -> None:
    """Tell the user now. Unless the program configures logging, this goes to standard error."""
    for note in notes:
        LOG.warning(note)


@contextmanager
def quiet() -> Iterator[None]:
    """Hold notices back, for callers that show the `notes` of a result themselves."""
    was_disabled, LOG.disabled = LOG.disabled, True
    try:
        yield
    finally:
        LOG.disabled = was_disabled


def text_html(text: object) -> str:
    """Text that stays text: a dollar sign in its own element starts no formula in Jupyter."""
    return escape(str(text), quote=False).replace("$", "<span>$</span>").replace("\n", "<br>")


def notes_html(notes: Iterable[str]) -> str:
    items = "".join(f"<li>{text_html(note)}</li>" for note in notes)
    return f'<ul class="notes">{items}</ul>' if items else ""


def listing(items: Iterable[object], most: int = 8, separator: str = ", ") -> str:
    names = [str(item) for item in items]
    rest = f"{separator}and {len(names) - most} more" if len(names) > most else ""
    return separator.join(names[:most]) + rest


def in_words(items: Iterable[object], most: int = 6, last: str = "and") -> str:
    """'A, B and C', as a sentence has it."""
    names = [str(item) for item in items]
    if len(names) > most + 1:
        names[most:] = [f"{len(names) - most} others"]
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else "".join(names)


def percent(share: float) -> str:
    """Never rounded to a certainty that it is not."""
    if 0.995 <= share < 1 - 1e-9:
        return "over 99%"
    return "under 1%" if 0 < share < 0.005 else f"{share:.0%}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def unknown(kind: str, name: object, known: Iterable[object]) -> InputError:
    choices = [str(choice) for choice in known]
    close = get_close_matches(str(name), choices, n=1)
    guess = f" Did you mean '{close[0]}'?" if close else ""
    return InputError(f"Unknown {kind} '{name}'.{guess} Choose from: {listing(choices, 20)}.")


def check_choice(kind: str, name: object, known: Iterable[object]) -> None:
    choices = list(known)
    if name not in choices:
        raise unknown(kind, name, choices)
