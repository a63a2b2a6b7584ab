"""The labels of algorithms, problems and criteria: their order, their wording, and finding them."""

import re
import string
from collections.abc import Hashable, Iterable, Sequence, Sized
from typing import Any, TypeAlias

from hra_lab._base.messages import InputError, counted, unknown

Names: TypeAlias = str | int | Iterable[Hashable] | None  # one name, or several
Case: TypeAlias = str | tuple[str, int | str]  # a problem, or (problem, dimension)

_DIGITS = re.compile(r"(\d{1,30})")
_NO_PUNCTUATION = str.maketrans("", "", string.punctuation + string.whitespace)


def natural_order(labels: Iterable[Any]) -> list[Any]:
    """Sort so that F2 comes before F10. Results are stored in this order, whatever the input's."""

    def key(label: object) -> tuple[list[Any], str]:
        parts: list[Any] = _DIGITS.split(str(label).casefold())
        parts[1::2] = map(int, parts[1::2])  # every second part is a number
        return parts, str(label)

    items = list(labels)
    if all(isinstance(item, int) for item in items):
        return sorted(items)
    return sorted(items, key=key)


def case_name(case: object) -> str:
    """'F1', or 'F1 (dimension 10)' for a problem at a dimension."""
    return f"{case[0]} (dimension {case[1]})" if isinstance(case, tuple) else str(case)


def count_cases(number: int, cases: Sized, problems: Sized) -> str:
    """'3 problems', or '3 pairs of problem and dimension' where problems have several."""
    if len(cases) == len(problems):
        return counted(number, "problem")
    return f"{counted(number, 'pair')} of problem and dimension"


def as_names(names: object) -> list[str]:
    """One name or several, as a list."""
    if names is None:
        return []
    if isinstance(names, str) or not isinstance(names, Iterable):
        return [str(names)]
    return [str(name) for name in names]


def matching(name: str, known: Iterable[str]) -> list[str]:
    """The known names that `name` may mean: itself, or else any case, with ? for any character."""
    choices = list(known)
    if name in choices:
        return [name]
    pattern = re.compile(re.escape(name).replace(r"\?", "."), re.IGNORECASE)
    return [choice for choice in choices if pattern.fullmatch(choice)]


def match_names(kind: str, wanted: object, known: Sequence[str]) -> list[str]:
    """The one known name that each of `wanted` means."""
    names = dict.fromkeys(map(str, known))
    found = []
    for name in as_names(wanted):
        matches = [name] if name in names else matching(name, names)
        if len(matches) != 1:
            raise unknown(kind, name, known)
        found += matches
    return found


def remaining(kind: str, unwanted: Names, known: Sequence[str]) -> list[str]:
    """The known names without the unwanted ones. At least one must remain."""
    left_out = match_names(kind, unwanted, known)
    kept = [name for name in map(str, known) if name not in left_out]
    if not kept:
        raise InputError(f"Every {kind} is left out, so no results remain.")
    return kept


def find_words(labels: list[Any], words: Iterable[str]) -> dict[int, str]:
    """The position of each label that is one of the `words`, with that word.

    Only letters and digits count, and a remark in brackets may be left out, so 'Criteria weight
    (%)' is 'criteriaweight'. The labels are searched as one text, which is many times quicker
    than one by one.
    """
    try:
        text = "\0".join(labels)
    except TypeError:  # not all labels are text
        text = "\0".join(map(str, labels))
    text = f"\0{text}\0".casefold()
    forms = [text]
    if "(" in text:
        forms.append(re.sub(r"\([^\0]*?\)", "", text))
    found: dict[int, str] = {}
    for form in forms:
        bare = form.translate(_NO_PUNCTUATION)
        if not bare.isascii():
            bare = re.sub(r"[^\w\0]", "", bare)
        for match in re.finditer(rf"\0({'|'.join(words)})(?=\0)", bare):
            found.setdefault(bare.count("\0", 0, match.start()), match[1])
    return found
