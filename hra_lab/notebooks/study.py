"""The study in a paper's notebook: reading its results, telling them apart, and words for them."""

import json
from collections.abc import Mapping
from functools import lru_cache
from hashlib import sha256
from typing import Any

from hra_lab._base import messages
from hra_lab._base.messages import InputError, in_words
from hra_lab.notebooks.exhibits import Shown, listed, say, together
from hra_lab.notebooks.session import is_given, read_data
from hra_lab.ranking import Ranking
from hra_lab.readers.doubts import DoubtError, join_keywords
from hra_lab.results import Results

MOST_NAMED = 5


def read_study(
    data: Any, read_options: Mapping[str, Any] | None, usual: Any, **reading: Any
) -> Results | None:
    """Read a notebook's `data`, or else the `usual` files, for which `reading` holds too.

    `usual` may be a function that looks for them. If it finds none, the result is None.
    What was noticed in reading is in the notes of the results.
    """
    options = read_options or {}
    if is_given(data):
        reading = {}
    else:
        data = usual() if callable(usual) else usual
    if data is None:
        if options:
            raise InputError(
                "The paper's input is not on this machine, so read_options has nothing to apply to."
            )
        return None
    callers_writer = messages.option_writer
    messages.option_writer = _as_read_options
    try:
        with messages.quiet():
            return read_data(data, {**reading, **options})
    except DoubtError as doubt:
        if not doubt.keywords:
            raise
        whole = json.dumps(join_keywords([options, doubt.keywords]), ensure_ascii=False)
        raise InputError(f"{doubt}\nThe parameter is: read_options={whole}") from None
    finally:
        messages.option_writer = callers_writer


def _as_read_options(name: str, value: object) -> str:
    """A reading option in a message, written so that Papermill's -p takes it."""
    return "read_options=" + json.dumps({name: value}, ensure_ascii=False, default=lambda _: "...")


@lru_cache(maxsize=4)
def fingerprint(results: Results) -> str:
    """The SHA-256 of the labels, values and directions. It does not depend on the files' layout."""
    lines = results.table.to_csv(index=False).splitlines()
    content = json.dumps([sorted(lines), results.maximize], sort_keys=True)
    return sha256(content.encode()).hexdigest()


def weights_in_words(weights: Mapping[str, Mapping[str, float]] | None) -> str:
    """For a caption, as in 'Weights by problem: F1 = 2, all others = 1.'

    Each sentence ends with a space, so that more text can follow.
    """
    text = ""
    for kind, given in (weights or {}).items():
        pairs = [f"{name} = {float(weight):.4g}" for name, weight in given.items()]
        text += f"Weights by {kind}: {', '.join(pairs)}. "
    return text.replace(" * =", " all others =")


def blocks_in_words(results: Results) -> str:
    """For the caption of a test over the problems."""
    if len(results.cases) == len(results.problems):
        return ""
    return "The ranks at a problem's dimensions are averaged first, so each problem counts once."


def exclusions_in_words(results: Results) -> str:
    """For a caption: what was left out or changed in reading, as far as the results record it."""
    sentences = []
    left_out = list(results.dropped)
    if results.recipe:
        asked = results.recipe.options
        left_out += asked.without + asked.without_problems
        left_out += asked.ignore_rows + asked.ignore_columns + asked.ignore_files
        if asked.metrics:
            sentences.append(f"Metrics: {', '.join(asked.metrics)}.")
        for column, values in asked.where.items():
            sentences.append(f"Only where {column} is {in_words(values, last='or')}.")
    if left_out:
        sentences.append(f"Left out: {', '.join(left_out)}.")
    if results.violations is not None:
        sentences.append("Infeasible runs, by their violation, and failed runs count as worst.")
    elif results.filled is not None:
        sentences.append("Missing and failed runs count as worst.")
    if results.floor:
        sentences.append(f"Errors up to {results.floor:g} count as zero.")
    return " ".join(sentences)


def findings(ranking: Ranking) -> Shown:
    """A ranking in words."""
    places = ranking.table["rank"]
    leaders = ranking.winners
    rest = places[places > 1]
    if rest.empty:
        said = f"{ranking.name} cannot tell these {len(places)} algorithms apart."
    else:
        verb = "ranks first" if len(leaders) == 1 else "share first place"
        following = [f"{name} ({place:g})" for name, place in rest.items()]
        said = (
            f"Under {ranking.name}, {in_words(leaders, MOST_NAMED)} {verb} of {len(places)}, "
            f"ahead of {in_words(following, MOST_NAMED)}."
        )
    return together(say(said), listed(ranking.notes))
