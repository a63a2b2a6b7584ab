"""What a report was made from, and with what."""

import json
import pickle
import platform
from collections.abc import Mapping
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Any

from hra_lab.datasets import example
from hra_lab.notebooks.session import reading_options
from hra_lab.readers import read_results
from hra_lab.results import Results

RECORDED_PACKAGES = "hra-lab numpy scipy pandas matplotlib moocore openpyxl papermill".split()
SETTINGS = "method options alpha samples seed control statistic holm rope".split()


def settings_in(parameters: Mapping[str, Any]) -> dict[str, Any]:
    return {name: parameters[name] for name in SETTINGS}


def results_for(parameters: Mapping[str, Any]) -> Results:
    """For the parameters of your_data.ipynb. `hra-lab report` hands over what it has just read."""
    if parameters["already_read"]:
        return pickle.loads(Path(parameters["already_read"]).read_bytes())
    source = parameters["data"] or ([] if parameters["against"] else example())
    return read_results(source, **reading_options(parameters))


def record_of(
    results: Results, outputs: Mapping[str, bytes], parameters: Mapping[str, Any]
) -> bytes:
    record = {
        "inputs": dict(results.sources),
        "outputs": {name: sha256(content).hexdigest() for name, content in outputs.items()},
        "left_out": dict(results.left_out),
        "recipe": results.recipe.to_dict() if results.recipe else None,
        "understood": results.describe(),
        "notes": results.notes,
        "parameters": parameters,
        "versions": {"python": platform.python_version()}
        | {name: version(name) for name in RECORDED_PACKAGES},
    }
    return json.dumps(record, indent=2, ensure_ascii=False).encode()
