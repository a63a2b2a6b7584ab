"""Questions to the user, where a guess could change the ranking.

A doubt about structure, such as which column is the result, stops the reading. A suspicion about
content, such as a name or whole numbers, is only a caution: sound tables look like that too.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from hra_lab._base.labels import as_names
from hra_lab._base.messages import CAUTION, InputError, as_option, listing
from hra_lab.datasets.locations import NOTEBOOKS
from hra_lab.readers.options import flag_of
from hra_lab.results import Results

FRONT_DOOR = (
    "Results in any layout can be given as one tidy table, with a row for each value and the "
    "columns algorithm, problem, value (and, if needed, dimension, metric, statistic, run).\n"
    "This notebook makes one in a few lines of pandas, for each common layout: "
    f"{NOTEBOOKS / 'bring_your_data.ipynb'}"
)
NAME_THE_COLUMNS = dict.fromkeys(("algorithm", "problem", "value"), "NAME")
MOST_CHOICES = 12

Keywords = Mapping[str, Any]  # of `read_results`
Choices = Mapping[str, Keywords]  # by the words that say when each is right


class Doubt(NamedTuple):
    """A question with its choices. It has `keywords` only if the evidence settles it."""

    question: str
    keywords: Keywords = {}
    about_layout: bool = True


def ask(question: str, choices: Choices, settled: bool = False, about_layout: bool = True) -> Doubt:
    """`settled` says that the evidence leaves only the first choice."""
    lines = [f"  {when}: {_as_options(keywords)}" for when, keywords in choices.items()]
    text = listing([question, *lines], MOST_CHOICES + 1, "\n")
    return Doubt(text, next(iter(choices.values())) if settled else {}, about_layout)


def caution(finding: str, when: str, **keywords: Any) -> str:
    """A note on how something was read, and the option to give `when` that is wrong."""
    return f"{CAUTION}{finding} {when}, say {_as_options(keywords)}."


def roles_for(side: str, *roles: str) -> Choices:
    """The choices of what the "rows" or the "columns" stand for."""
    return {f"If the {side} are {role}s": {f"{side}_are": role} for role in roles}


def _as_options(keywords: Keywords) -> str:
    return " and ".join(as_option(name, value) for name, value in keywords.items())


def join_keywords(several: Iterable[Keywords]) -> dict[str, Any]:
    """Lists of names add up, and any other value replaces the one before it."""
    joined: dict[str, Any] = {}
    for keywords in several:
        for name, value in keywords.items():
            if isinstance(value, list | tuple):
                value = list(dict.fromkeys([*joined.get(name, []), *value]))
            joined[name] = value
    return joined


class DoubtError(InputError):
    """Reading stopped, because a doubt about the input could change the ranking.

    The message asks each question and lists its choices. It recommends options only if the evidence
    settles every question and a trial with them gave results. It then says what they would read.

    Parameters
    ----------
    doubts : sequence of Doubt
        The questions.
    trial : Results, optional
        What the settled answers would read.

    Attributes
    ----------
    doubts : list of Doubt
        The same doubts.
    keywords : dict
        The recommended options, as further keywords for `read_results`. Empty if there are none.
    answer : tuple of (str, str)
        The same options, as flags of the command line with their values.
    questions : str
        The text of up to eight questions, and the number of further ones.

    Examples
    --------
    The name "points" does not tell whether larger values are better.

    >>> import pandas as pd
    >>> import hra_lab as hl
    >>> table = pd.DataFrame({"algorithm": ["A", "B"], "problem": "F1", "points": [3, 5]})
    >>> try:
    ...     hl.read_results(table)
    ... except hl.DoubtError as error:
    ...     print(error)
    Is larger or smaller better for 'points'?
      If larger: maximize=['points']
      If smaller: minimize=['points']
    >>> hl.read_results(table, maximize="points").maximize
    {'points': True}
    """

    def __init__(self, doubts: Sequence[Doubt], trial: Results | None = None) -> None:
        self.doubts = list(doubts)
        # A folder of like files raises the same doubt once for each.
        distinct: dict[str, str] = {}
        for doubt in doubts:
            distinct.setdefault(doubt.question.partition("\n")[2] or doubt.question, doubt.question)
        self.questions = listing(distinct.values(), separator="\n")
        self.keywords = {}
        ending = ""
        if trial is not None:
            self.keywords = join_keywords(doubt.keywords for doubt in doubts)
            ending = (
                f"\nThe evidence is for {_as_options(self.keywords)}. Adding that reads "
                f"{trial.describe()}. The algorithms are {listing(trial.algorithms, 15)}."
            )
        elif any(doubt.about_layout for doubt in doubts):
            ending = f"\n{FRONT_DOOR}"
        super().__init__(self.questions + ending)

    @property
    def answer(self) -> tuple[tuple[str, str], ...]:
        """The recommended options, as flags with their values."""
        keywords = self.keywords.items()
        return tuple((flag_of(name), word) for name, value in keywords for word in as_names(value))
