"""The data behind the notebooks: shipped with the package, or other people's and fetched."""

from pathlib import Path

from hra_lab._base.messages import check_choice
from hra_lab.datasets.fetching import fetch
from hra_lab.datasets.locations import DATA

CEC2017_URL = (
    "https://raw.githubusercontent.com/dgsotiropoulos/HRA/"
    "d13991b5538792c53e51403e445c6d0fbc5c1a55/CEC2017_Results/"
)
CEC2017_SHA256 = {
    "CEC2017_Dim_10.xlsx": "b409488d81a6c09530004df6b6d6eed237fb2738d75ab3814dafbced26af5f4d",
    "CEC2017_Dim_30.xlsx": "872e3be7c925d7195238a09375ba2188402fc75ca0a5e7d7ed08fac050906561",
    "CEC2017_Dim_50.xlsx": "b50a09ed33fcf921088689dec49550556a8856b328c9a6d999138c1b5eb1902b",
    "CEC2017_Dim_100.xlsx": "5c5ff31ed8780a90faa5b05ffbb01ff64bb60b05b79328537a8ac1e0c413c930",
}
CEC2022_URL = (
    "https://raw.githubusercontent.com/jrozkosz/Evolutionary_algorithms_benchmark_platform/"
    "27b87465d540d415c517daa240462d2a601186e6/2022-SO-BO-main/Results_and_Ranking/Comparison/"
)


def example(name: str = "long.csv") -> Path:
    """A file or folder of data/examples."""
    check_choice("example", name, sorted(path.name for path in (DATA / "examples").iterdir()))
    return DATA / "examples" / name


def replication(study: str, name: str = "runs") -> Path:
    """The stored runs of "dsc", "pareto", "maf2017" or "hellinger"."""
    check_choice("study", study, ["dsc", "pareto", "maf2017", "hellinger"])
    return DATA / "replications" / study / f"{name}.csv.gz"


def cec2017_workbooks() -> list[Path] | None:
    """The HRA paper's input: under HRA_LAB_DATA, else in the cache, else downloaded, else None."""
    return fetch("cec2017", CEC2017_URL, CEC2017_SHA256)


def cec2022_workbooks() -> list[Path] | None:
    """The final errors and evaluations of CEC 2022's entrants, found as `cec2017_workbooks` are."""
    lines = (DATA / "cec2022-workbooks.sha256").read_text("utf-8").splitlines()
    return fetch("cec2022", CEC2022_URL, {name: digest for digest, name in map(str.split, lines)})
