"""The data behind the notebooks: shipped with the package, or other people's and fetched."""

from pathlib import Path

from hra_lab._base.messages import check_choice
from hra_lab.datasets.fetching import fetch
from hra_lab.datasets.locations import DATA

__all__ = ["cec2017_workbooks", "cec2022_workbooks", "example", "replication"]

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
    """Find one of the small example inputs that come with the package.

    Parameters
    ----------
    name : str
        A file or folder of data/examples. An unknown name gives an error that lists them.

    Returns
    -------
    Path
        Where it is.

    Examples
    --------
    >>> import hra_lab as hl
    >>> hl.datasets.example("runs.csv").read_text().splitlines()[0]
    'algorithm,problem,run,error'
    """
    check_choice("example", name, sorted(path.name for path in (DATA / "examples").iterdir()))
    return DATA / "examples" / name


def replication(study: str, name: str = "runs") -> Path:
    """Find the stored runs of one of our studies.

    Parameters
    ----------
    study : {"dsc", "pareto", "maf2017", "maf2018", "hellinger", "revision"}
        The study.
    name : str
        Which of its tables. Besides "runs", "hellinger" has "toy", and "maf2018" has "sampled-hv".
        "dsc" has two variants in which pymoo's GDE3 stands for DEMO: "gde3" and "four-distances".

    Returns
    -------
    Path
        A file that `read_results` reads.

    Examples
    --------
    >>> import hra_lab as hl
    >>> hl.datasets.replication("dsc").name
    'runs.csv.gz'
    """
    check_choice("study", study, ["dsc", "pareto", "maf2017", "maf2018", "hellinger", "revision"])
    return DATA / "replications" / study / f"{name}.csv.gz"


def cec2017_workbooks() -> list[Path] | None:
    """Find the HRA paper's input, which belongs to its authors.

    It is looked for under the folder `HRA_LAB_DATA`, then in the cache, and is then downloaded,
    unless `HRA_LAB_OFFLINE` is set.

    Returns
    -------
    list of Path or None
        A workbook for each of the four dimensions, or None if they cannot be had.

    Examples
    --------
    >>> import hra_lab as hl
    >>> workbooks = hl.datasets.cec2017_workbooks()
    >>> workbooks is None or len(hl.read_results(workbooks).algorithms) == 13
    True
    """
    return fetch("cec2017", CEC2017_URL, CEC2017_SHA256)


def cec2022_workbooks() -> list[Path] | None:
    """Find the final errors and evaluations of CEC 2022's entrants.

    They are looked for as `cec2017_workbooks` are.

    Returns
    -------
    list of Path or None
        The workbooks, or None if they cannot be had.

    Examples
    --------
    >>> import hra_lab as hl
    >>> workbooks = hl.datasets.cec2022_workbooks()
    >>> workbooks is None or all(path.suffix == ".xlsx" for path in workbooks)
    True
    """
    lines = (DATA / "cec2022-workbooks.sha256").read_text("utf-8").splitlines()
    return fetch("cec2022", CEC2022_URL, {name: digest for digest, name in map(str.split, lines)})
