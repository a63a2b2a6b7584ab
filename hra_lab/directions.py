"""Whether a metric is better when larger or when smaller."""

import re
from collections.abc import Iterable, Sequence

from hra_lab.messages import InputError, listing, unknown

_LARGER_IS_BETTER = """
    hv hypervolume cpf pd os accuracy acc balancedaccuracy testaccuracy auc rocauc aucroc auroc
    f1score fmeasure precision recall successrate
""".split()
_SMALLER_IS_BETTER = """
    value error errors errorrate finalerror offlineerror loss logloss cost regret mse rmse mae mape
    time runtime seconds cputime gd igd igd+ igdplus nhv ep eps epsilon deltap δp sp spacing c dm r2
""".split()

# The same name means the opposite in another field, so its notice says which one we took.
_OTHER_MEANING = {
    "r2": "the R2 indicator, not the coefficient of determination",
    "dm": "the distribution metric of the Pareto paper, not PlatEMO's DM",
}


def _plain(name: str) -> str:
    return re.sub(r"[\s_\-]", "", name.casefold())


def usual_direction(name: str) -> bool | None:
    """True for a well-known name that is maximised, False if minimised, None if not known."""
    if _plain(name) in _LARGER_IS_BETTER:
        return True
    return False if _plain(name) in _SMALLER_IS_BETTER else None


def as_names(names: object) -> list[str]:
    """One name or several, as a list."""
    if names is None:
        return []
    if isinstance(names, str) or not isinstance(names, Iterable):
        return [str(names)]
    return [str(name) for name in names]


def match_names(kind: str, wanted: object, known: Sequence[str]) -> list[str]:
    """The known names that `wanted` means: the same name or else, failing that, in another case."""
    found = []
    for name in as_names(wanted):
        matches = [name] if name in known else [k for k in known if k.casefold() == name.casefold()]
        if len(matches) != 1:
            raise unknown(kind, name, known)
        found += matches
    return found


def settle_directions(
    metrics: Sequence[str], maximize: Sequence[str], minimize: Sequence[str]
) -> tuple[dict[str, bool], list[str]]:
    """For each metric whether it is maximised, and a notice for each direction that was assumed."""
    if both := set(maximize) & set(minimize):
        raise InputError(f"{listing(sorted(both))} cannot be both maximised and minimised.")
    stated = dict.fromkeys(maximize, True) | dict.fromkeys(minimize, False)
    assumed = {name: usual_direction(name) for name in metrics if name not in stated}
    if unsettled := [name for name, larger in assumed.items() if larger is None]:
        raise InputError(
            f"Is larger or smaller better for {listing(map(repr, unsettled))}? Say so with "
            f"--maximize NAME or --minimize NAME (in Python, maximize=[{unsettled[0]!r}])."
        )
    notes = (
        [_assumption({name: bool(larger) for name, larger in assumed.items()})] if assumed else []
    )
    notes += [
        f"'{name}' is taken as {_OTHER_MEANING[_plain(name)]}."
        for name in assumed
        if _plain(name) in _OTHER_MEANING
    ]
    return {name: bool((stated | assumed)[name]) for name in metrics}, notes


def _assumption(assumed: dict[str, bool]) -> str:
    parts = [
        f"{listing(map(repr, names), 20)} {'is' if len(names) == 1 else 'are'} {word}"
        for word, larger in (("maximised", True), ("minimised", False))
        if (names := [name for name in assumed if assumed[name] == larger])
    ]
    reason = "by default" if list(assumed) == ["value"] else "as usual"
    return f"{' and '.join(parts)}, {reason}. --maximize NAME or --minimize NAME overrides that."
