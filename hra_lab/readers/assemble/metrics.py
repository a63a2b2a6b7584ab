"""Which metrics are read, and the direction of each."""

from dataclasses import replace

import numpy as np

from hra_lab._base.directions import known_metric, settle_directions, usual_direction
from hra_lab._base.labels import match_names, matching
from hra_lab._base.messages import InputError, as_option, listing
from hra_lab.readers.assemble.merge import Merged
from hra_lab.readers.options import Doubt, DoubtError, Options, flags
from hra_lab.readers.recipe import Recipe
from hra_lab.readers.vocabulary import words_of

_GAINS = {
    "score",
    "gain",
    "quality",
    "acc",
    "accuracy",
    "success",
    "wins",
    "coverage",
    "utility",
    "auc",
}


def choose_metrics(
    merged: Merged, recipe: Recipe, notes: list[str]
) -> tuple[Merged, dict[str, bool]]:
    options, names = recipe.options, merged.names["metric"]
    unused = [c.header for table in recipe.tables for c in table.columns if c.role == "none"]
    headers = {c.labels.get("metric") for table in recipe.tables for c in table.columns}
    groups = [list(options.metrics)]
    for group in (options.maximize, options.minimize):
        idle = [
            name
            for name in group
            if not matching(name, names)
            and any(name.casefold() in (h.casefold(), *words_of(h)) for h in unused)
        ]
        notes += [f"'{name}' is not ranked, so its direction has no effect." for name in idle]
        groups.append([name for name in group if name not in idle])
    mentioned = {name for group in groups for name in group}
    # For a table that does not name its metric, `--maximize accuracy` can mean only one thing.
    unnamed = names == ["value"] or (
        len(names) == 1
        and names[0] not in headers
        and all("metric" in t.labels for t in recipe.tables)
        and bool(recipe.tables)
    )
    if (
        unnamed
        and len(mentioned) == 1
        and not matching(min(mentioned), [*names, "value"])
        and usual_direction(min(mentioned)) is not None
    ):
        names = [min(mentioned)]
        merged = replace(merged, names=merged.names | {"metric": names})
    if len(names) == 1:
        groups = [[names[0] if name == "value" else name for name in group] for group in groups]
    wanted, maximize, minimize = (match_names("metric", group, names) for group in groups)
    if wanted and set(wanted) != set(names):
        merged = merged.only(np.isin(names, wanted)[merged.codes["metric"]])
    names = merged.names["metric"]

    for name, larger in _declared(merged).items():
        if name not in (*maximize, *minimize):
            (maximize if larger else minimize).append(name)
            notes.append(f"'{name}' is {'maximised' if larger else 'minimised'}, as the logs say.")
    _doubt_directions(
        merged, [name for name in names if name not in (*maximize, *minimize)], options
    )
    directions, assumed = settle_directions(names, maximize, minimize)
    notes += assumed
    return merged, directions


def _declared(merged: Merged) -> dict[str, bool]:
    names, sources = merged.names["metric"], {}
    for fragment in merged.fragments:
        for name, larger in fragment.maximize.items():
            for known in matching(name, names) or names * (len(names) == 1 and name == "value"):
                sources[known, larger] = fragment.source
    for name in names:
        if (name, True) in sources and (name, False) in sources:
            raise InputError(
                f"{sources[name, True]} is maximised and {sources[name, False]} minimised. Rank "
                "them separately."
            )
    return dict(sources.keys())


def _doubt_directions(merged: Merged, names: list[str], options: Options) -> None:
    doubts = []
    unknown = [name for name in names if usual_direction(name) is None]
    if len(unknown) > 1 and not options.metrics:
        known = [name for name in merged.names["metric"] if name not in unknown] or unknown[:1]
        question = (
            "It is not known whether larger or smaller is better for "
            f"{listing(map(repr, unknown))}. Choose what to rank by with {as_option('metrics')}."
        )
        raise DoubtError([Doubt(question, flags("--metric", *known))])
    for name in unknown:
        flag = "--minimize" if _GAINS.isdisjoint(words_of(name)) else "--maximize"
        doubts.append(
            Doubt(
                f"Is larger or smaller better for '{name}'? Say so with {as_option('maximize')} "
                f"or {as_option('minimize')}.",
                flags(flag, name),
            )
        )
    for name in [name for name in names if known_metric(name) == "precision"]:
        values = merged.values[merged.codes["metric"] == merged.names["metric"].index(name)]
        if (values > 100).any() or ((values > 0) & (values < 1e-5)).any():
            question = (
                f"'{name}' is maximised for classifiers, but in COCO and IOHprofiler it means the "
                "error, and these values look like errors. If they are not, say "
                f"{as_option('maximize')}."
            )
            doubts.append(Doubt(question, flags("--minimize", name)))
    if doubts:
        raise DoubtError(doubts)
