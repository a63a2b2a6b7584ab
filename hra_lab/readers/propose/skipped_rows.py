"""Notices on the rows that are left out: those that the user named, and all others."""

from collections import Counter

from hra_lab._base.messages import CAUTION, as_option, counted, in_words, listing
from hra_lab.readers.options import Options
from hra_lab.readers.propose.draft import Draft


def on_skipped_rows(drafts: list[Draft], options: Options) -> list[str]:
    notes = [_on_name(name, drafts) for name in options.ignore_rows]
    for draft in drafts:
        named = {line for line, _, _ in draft.ignored}
        rows = [
            f"{line} ('{text.strip(' |').partition(' | ')[0][:30]}')"
            for line, text in sorted(draft.skip.items())
            if line not in named
        ]
        if rows:
            notes.append(
                f"{draft.source}: left out as summaries, remarks or headers: "
                f"{draft.grid.unit} {listing(rows, 5)}."
            )
    return notes


def _on_name(name: str, drafts: list[Draft]) -> str:
    """A name such as 9 may be a problem's, and a seed's too."""
    places = Counter(place for d in drafts for _, own, place in d.ignored if own == name)
    asked = as_option("ignore_rows", name)
    if not places:
        return f"{CAUTION}{asked} matched nothing, so it leaves no row out."
    found = in_words(f"{counted(count, 'row')} {place}" for place, count in places.items())
    note = f"{asked} matched {found}."
    if len(places) == 1:
        return f"Left out as asked: {note}"
    advice = f"To leave out only a problem, use {as_option('without_problems')}."
    return f"{CAUTION}{note} All are left out. {advice}"
