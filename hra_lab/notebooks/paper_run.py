"""A paper notebook's parameters, turned into its input, its options and its `Paper`."""

from collections.abc import Mapping
from typing import Any

from hra_lab._base.display import notes_html
from hra_lab._base.messages import in_words
from hra_lab.notebooks.exhibits import Shown, say, together
from hra_lab.notebooks.paper import Paper
from hra_lab.notebooks.session import start, weight_options
from hra_lab.ranking import Ranking
from hra_lab.readers import read_results
from hra_lab.results import Results

MOST_NAMED = 5


class Run(Paper):
    """One run of a paper's notebook. `parameters` is the notebook's namespace."""

    def __init__(self, name: str, parameters: Mapping[str, Any]) -> None:
        start()
        self.data, self._reading = parameters["data"], parameters["read_options"] or {}
        self.weights = weight_options(parameters.get("weights"))
        own_input = "your results" if self.data else None
        if name == "hra" and not self.data and (self.weights or self._reading):
            own_input = "CEC 2017 with your settings"
        # The DSC papers print their close-ups, so another focus has nothing to be compared with.
        compares = not (name.startswith("dsc") and parameters["focus"])
        super().__init__(name, parameters["out"], own_input, compares)

    def read(self, usual: Any, **reading: Any) -> Results:
        """The user's results, or else the `usual` ones, for which `reading` holds."""
        return read_results(self.data or usual, **({} if self.data else reading) | self._reading)


def findings(ranking: Ranking) -> Shown:
    """A ranking in words."""
    places = ranking.table["rank"]
    leaders, rest = ranking.winners, places[places > 1]
    if rest.empty:
        said = f"{ranking.name} cannot tell these {len(places)} algorithms apart."
    else:
        verb = "ranks first" if len(leaders) == 1 else "share first place"
        following = [f"{name} ({place:g})" for name, place in rest.items()]
        said = (
            f"Under {ranking.name}, {in_words(leaders, MOST_NAMED)} {verb} of {len(places)}, "
            f"ahead of {in_words(following, MOST_NAMED)}."
        )
    return together(say(said), Shown("\n".join(ranking.notes), notes_html(ranking.notes)))
