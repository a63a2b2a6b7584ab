"""Set results against a competition's field, once they are known to be comparable with it."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.labels import case_name, natural_order
from hra_lab._base.messages import InputError, as_option, in_words, listing
from hra_lab.datasets.competitions import FIELDS, Field
from hra_lab.ranking import VALUE_NOISE, same
from hra_lab.readers.assemble.merge import left_out_note
from hra_lab.readers.doubts import Doubt, DoubtError, ask
from hra_lab.readers.options import Options
from hra_lab.results import STATISTICS, Results, count_as_worst
from hra_lab.statistics.solved import SOLVED, apply_floor, lowest_values

SUMMARY_NOISE = 4 * VALUE_NOISE  # between two programs' statistics of the same runs


@np.errstate(invalid="ignore")  # the statistics of failed runs, which are infinite until the end
def join_field(own: Results, field: Results, options: Options) -> Results:
    """The field is cut down to the problems and dimensions that `own` has."""
    title, notes = FIELDS[str(options.against)].title, list(own.notes)
    own = _in_the_fields_terms(own, field, options, notes)
    at = field.cases.get_indexer(own.cases)
    if at.min() < 0:
        raise InputError(
            f"{title} has no {listing(map(case_name, own.cases[at < 0]), 4)}. Its dimensions are "
            f"{in_words(field.dimensions)}; {as_option('where')} keeps a part of your results."
        )
    if len(at) < len(field.cases):
        notes.append(
            f"Of {title}'s {len(field.cases)} problems and dimensions, only your {len(at)} are "
            "used."
        )
    if options.without_problems:
        notes.append(left_out_note("problem", options.without_problems, own.problems))
        own = own.without(problems=options.without_problems)
        at = field.cases.get_indexer(own.cases)
    taken = {name.casefold() for name in own.algorithms}
    names = [f"{name} ({title})" if name.casefold() in taken else name for name in field.algorithms]
    field = replace(field.take(np.arange(1), at, np.arange(len(names))), algorithms=pd.Index(names))
    notes.append(f"Added the {len(names)} entrants of {title}.")

    floor = SOLVED if options.floor is None else options.floor
    joined = count_as_worst(apply_floor(_side_by_side(own, field), floor))
    joined = _without_rounding_noise(joined, len(own.algorithms))
    notes.append(f"Errors of {floor:g} or less count as zero, both yours and the entrants'.")
    in_order = joined.algorithms.get_indexer(natural_order(joined.algorithms))
    return replace(joined, notes=tuple(notes)).take(np.arange(1), np.argsort(at), in_order)


def _in_the_fields_terms(
    own: Results, field: Results, options: Options, notes: list[str]
) -> Results:
    """With the competition's names for the functions, and with errors for values."""
    competition = FIELDS[str(options.against)]
    if len(own.metrics) > 1 or any(own.maximize.values()):
        raise InputError(
            f"{competition.title} ranks by one minimised error, and these results have "
            f"{listing(own.metrics)}. Choose it with {as_option('metrics')}, or say "
            f"{as_option('minimize')}."
        )
    if own.dimensions.empty:
        question = (
            f"These results state no dimension, and {competition.title} has "
            f"{in_words(field.dimensions)}. Say which with {as_option('dimension')}."
        )
        raise DoubtError([Doubt(question, about_layout=False)])
    written = np.array([_function_number(name, competition) for name in own.problems])
    if len(set(written)) < len(written):
        raise InputError(f"Two of the problems {listing(own.problems, 30)} have the same number.")
    numbers = _official_numbers(own, field, written, options, notes)
    own = _without_offsets(own, competition, (numbers, written), options, notes)
    cases = _cases(own, numbers)
    traces = {
        (metric, cases[own.cases.get_loc(case)], name): table
        for (metric, case, name), table in own.traces.items()
    }
    return replace(own, cases=cases, traces=traces)


def _without_rounding_noise(joined: Results, own: int) -> Results:
    """Make an entrant's summary equal to one of the first `own` algorithms', if it nearly is."""
    summaries = dict(joined.summaries)
    for name, a in product(summaries, range(own)):
        ours = joined.known(name)[..., [a]]
        equal = same(summaries[name], ours, noise=SUMMARY_NOISE)
        summaries[name] = np.where(equal, ours, summaries[name])
    return replace(joined, summaries=summaries)


def _function_number(name: str, competition: Field) -> int:
    bare = re.sub(r"(?i)cec[ _-]?(20)?(17|22)|20(17|22)", " ", name)
    found = re.findall(r"(?i)(?<![a-z])f(?:unc(?:tion)?)?[ _]?(\d+)", bare) or re.findall(
        r"\d+", bare
    )
    if len(found) != 1 or not 1 <= int(found[0]) <= len(competition.optima):
        raise InputError(
            f"The problem '{name}' is none of {competition.title}'s F1 to "
            f"F{len(competition.optima)}."
        )
    return int(found[0])


def _cases(own: Results, numbers: np.ndarray) -> pd.MultiIndex:
    problems = [f"F{number}" for number in numbers[own.problem_of_case]]
    return pd.MultiIndex.from_arrays(
        [problems, own.cases.get_level_values("dimension")], names=own.cases.names
    )


def _typical(results: Results) -> Array:
    """One value for each case."""
    known = count_as_worst(results)
    return np.median(known.values(known.centre)[0], axis=1)


def _official_numbers(
    own: Results, field: Results, written: np.ndarray, options: Options, notes: list[str]
) -> np.ndarray:
    """F2 was withdrawn from CEC 2017, and some implementations closed the gap."""
    shifted = written + (written > 1)
    if options.against != "cec2017" or options.numbering == "official":
        return written
    if options.numbering == "consecutive":
        if 30 in written:
            raise InputError("These results have an F30, so they are not numbered F1 to F29.")
        notes.append("Your F2 to F29 are taken as the competition's F3 to F30.")
        return shifted

    def misfit(numbers: np.ndarray) -> float:
        at = field.cases.get_indexer(_cases(own, numbers))
        ours, theirs = (np.log1p(np.abs(values)) for values in (_typical(own), _typical(field)[at]))
        return float(np.std(ours - theirs))

    if 2 not in written or 30 in written:
        return written
    if len(written) == 29 or (len(written) > 4 and misfit(shifted) < 0.6 * misfit(written)):
        question = (
            "These results have an F2 and no F30. Some implementations of CEC 2017 leave out "
            "the withdrawn F2 and call F3 to F30 'F2' to 'F29', which would set each result "
            "against the wrong function."
        )
        choices = {
            "If yours does": {"numbering": "consecutive"},
            "If your F2 is the withdrawn one": {"numbering": "official"},
        }
        raise DoubtError([ask(question, choices, about_layout=False)])
    return written


def _without_offsets(
    own: Results,
    competition: Field,
    numberings: tuple[np.ndarray, ...],
    options: Options,
    notes: list[str],
) -> Results:
    """An implementation that renumbers the functions may renumber their optima too."""
    lowest = lowest_values(own, np.fmin.reduce(own.runs, axis=-1))[0]
    offsets = np.zeros(lowest.shape)
    for numbers in reversed(numberings):
        optima = np.array(competition.optima)[numbers - 1][own.problem_of_case, None]
        near = (lowest < 2 * optima).any(axis=0) | (options.offset == "subtract")
        offsets = np.where((lowest >= optima * (1 - 1e-6)).all(axis=0) & near, optima, offsets)
    if options.offset == "keep" or (not offsets.any() and options.offset is None):
        return own
    who = in_words(own.algorithms[offsets.any(axis=0)])
    if not offsets.any():
        raise InputError(
            "Some values lie below their function's optimum, so they hold no offset to subtract."
        )
    if options.offset is None:
        question = (
            f"No value of {who} lies below its function's optimum "
            f"({listing(competition.optima, 3)}), so these seem to be function values, where "
            f"{competition.title} has errors."
        )
        choices = {"If so": {"offset": "subtract"}, "If they are errors": {"offset": "keep"}}
        raise DoubtError([ask(question, choices, settled=True, about_layout=False)])
    notes.append(f"The optimum of each function is subtracted from the values of {who}.")
    case_at, name_at = own.cases.get_loc, own.algorithms.get_loc
    return replace(
        own,
        runs=np.maximum(own.runs - offsets[..., None], 0),
        summaries={
            name: v if name == "std" else np.maximum(v - offsets, 0)
            for name, v in own.summaries.items()
        },
        traces={
            key: (table - offsets[case_at(key[1]), name_at(key[2])]).clip(lower=0)
            for key, table in own.traces.items()
        },
    )


def _side_by_side(own: Results, field: Results) -> Results:
    """The algorithms are on the third axis, along which `np.dstack` joins arrays."""
    sides = own, field
    width = max(side.runs.shape[-1] for side in sides)

    def padded(per_run: Array) -> Array:
        return np.pad(
            per_run, [(0, 0)] * 3 + [(0, width - per_run.shape[-1])], constant_values=np.nan
        )

    summaries = {
        name: np.dstack([side.summaries.get(name, np.nan * side.run_counts) for side in sides])
        for name in STATISTICS
        if name in own.summaries or name in field.summaries
    }
    used = np.dstack(
        [padded(np.nan * s.runs if s.evaluations is None else s.evaluations) for s in sides]
    )
    return replace(
        own,
        algorithms=own.algorithms.append(field.algorithms).rename("algorithm"),
        runs=np.dstack([padded(own.runs), padded(field.runs)]),
        summaries=summaries,
        stated_runs=np.dstack([own.sample_sizes, field.sample_sizes]),
        evaluations=None if np.isnan(used).all() else used,
        violations=None
        if own.violations is None
        else np.nan_to_num(np.dstack([padded(own.violations), padded(0 * field.runs)])),
        sources={**own.sources, **field.sources},
    )
