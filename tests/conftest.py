import os
from pathlib import Path

import pytest

import hra_lab as hl


@pytest.fixture(scope="session")
def outside():
    if not os.environ.get("HRA_LAB_DATA"):
        pytest.skip("HRA_LAB_DATA is not set, so other people's results are not at hand")
    return Path(os.environ["HRA_LAB_DATA"])


@pytest.fixture(scope="session")
def workbooks(outside):
    return hl.read_results(outside / "cec2017" / "CEC2017_Dim_*.xlsx")


@pytest.fixture(scope="session")
def submitted(outside):
    return hl.read_results(
        outside / "cec2017" / "submitted_runs.zip", rename={"A11": "LSHADE_cnEpSin"}
    )


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
