"""Make a report again from its record, and say what is different this time."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from hra_lab._base.labels import as_names
from hra_lab._base.messages import CAUTION, InputError, counted, listing
from hra_lab.datasets import example
from hra_lab.export.folders import REPORT_RECORD
from hra_lab.report.paths import found_in

Record = dict[str, Any]


def read_record(path: Path) -> Record:
    with suppress(FileNotFoundError, ValueError):
        record = json.loads(path.read_bytes())
        parts = ("inputs", "outputs", "parameters", "versions")
        if isinstance(record, dict) and all(isinstance(record.get(p), dict) for p in parts):
            return record
    raise InputError(f"{path} is missing or damaged, or is not the {REPORT_RECORD} of a report.")


def parameters_in(record: Record, folder: Path, paths: Sequence[str]) -> dict[str, Any]:
    """What `write_report` needs. The record lies in `folder`, and `paths` replace its input."""
    parameters = {name: value for name, value in record["parameters"].items() if value is not None}
    # A recipe's own file may be gone. If files were read first and then given as Results, only
    # the recipe tells how.
    was_given_as_results = record["inputs"] and "data" not in parameters
    if record.get("recipe") and (parameters.get("recipe") or was_given_as_results):
        parameters["recipe"] = record["recipe"]
    is_example = list(record["inputs"].values()) == [sha256(example().read_bytes()).hexdigest()]
    if paths:
        parameters["data"] = list(paths)
    elif parameters.get("data") or not (is_example or parameters.get("against")):
        parameters["data"] = _find_input(record, folder)
    return parameters


def _find_input(record: Record, folder: Path) -> list[str]:
    """Where it lay as seen from the record, or else under the paths that were typed."""
    typed = as_names(record["parameters"].get("data"))
    # An older record does not say where it lay. Most reports are written beside their input.
    relative = record.get("data_from_here", [Path("..", path) for path in typed])
    if paths := found_in(folder, relative) or found_in(Path(), typed):
        return paths
    lacking = f"was made from {listing(typed)}, which is not there" if typed else "names no path"
    raise InputError(
        f"The record {lacking}. Say where the results are now: hra-lab rerun RECORD PATH"
    )


def differences(old: Record, new: Record) -> list[str]:
    """A sentence each on the inputs, the versions and the tables."""
    notes = []
    if changes := _changed_inputs(old["inputs"], new["inputs"]):
        notes.append(f"{CAUTION}by their SHA-256, the inputs differ: {listing(changes)}.")
    elif renamed := [name for name in new["inputs"] if name not in old["inputs"]]:
        notes.append(f"The input's content is as recorded, under new names: {listing(renamed, 4)}.")
    else:
        notes.append(f"The input is as recorded ({counted(len(new['inputs']), 'file')}).")

    versions = [
        f"{name} was {version} and is {new['versions'].get(name)}"
        for name, version in old["versions"].items()
        if version != new["versions"].get(name)
    ]
    if versions:
        notes.append(f"{CAUTION}the versions differ: {listing(versions, len(versions))}.")
    else:
        notes.append("The version numbers are as recorded.")

    # The bytes of a figure depend on the machine's fonts, so only the numbers are compared.
    tables = [name for name in old["outputs"] if name.endswith(".csv")]
    if other := [name for name in tables if old["outputs"][name] != new["outputs"].get(name)]:
        notes.append(f"{CAUTION}{len(other)} of {len(tables)} tables differ: {listing(other, 6)}.")
    else:
        notes.append(f"All {len(tables)} tables are as recorded.")
    return notes


def _changed_inputs(old: Mapping[str, str], new: Mapping[str, str]) -> list[str]:
    """The files that have changed, are missing or are new. One that was only renamed is none."""
    gone = {name: digest for name, digest in old.items() if name not in new}
    added = {name: digest for name, digest in new.items() if name not in old}
    changes = [f"{name} has changed" for name in old if name in new and old[name] != new[name]]
    changes += [f"{name} is missing" for name in gone if gone[name] not in added.values()]
    changes += [f"{name} is new" for name in added if added[name] not in gone.values()]
    return changes
