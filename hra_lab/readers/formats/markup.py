"""Tables in Markdown and LaTeX. Headings and captions become titles above their tables."""

import re
from collections.abc import Iterator
from dataclasses import replace

from hra_lab.readers.formats.grid import Grid, Rows, grid_of_rows

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_TABULAR = re.compile(
    rf"\\begin\{{(?P<kind>(?:tabular[x*y]|longtable|tabular))\}}(?:\[\w*\])?(?:\s*{_GROUP}){{1,2}}?"
    r"(?!\{)(?P<rows>.*?)\\end\{(?P=kind)\}",
    re.DOTALL,
)
_SILENT = re.compile(
    r"\\(?:hline|toprule|midrule|bottomrule|addlinespace|end(?:first)?head|end(?:last)?foot)(?:\[.*?\])?"
    rf"|\\(?:c(?:mid)?(?:line|rule)(?:\(\w*\))?|(?:cell|row|text)?color(?:\[\w+\])?|label|cite\w*"
    rf"|[hv]space\*?|[hv]?phantom|noalign|caption|tnote|footnote)\s*{_GROUP}"
    rf"|\\multirow(?:\[\w\])?{_GROUP}(?:{_GROUP}|\*)|\\(?:rotatebox)(?:\[.*?\])?{_GROUP}"
)
_SYMBOLS = {
    "pm": "±",
    "times": "×",
    "cdot": "×",
    "approx": "≈",
    "sim": "~",
    "infty": "inf",
    "dagger": "†",
    "ddagger": "‡",
    "uparrow": "↑",
    "downarrow": "↓",
    "epsilon": "ε",
    "alpha": "α",
    "beta": "β",
    "lambda": "λ",
    "mu": "μ",
    "sigma": "σ",
    "Delta": "Δ",
    "theta": "θ",
    "gamma": "γ",
    "rho": "ρ",
    "tau": "τ",
    "omega": "ω",
    "textpm": "±",
}


def markdown_grids(name: str, text: str) -> list[Grid]:
    rows: Rows = {}
    heading: Rows = {}
    for number, line in enumerate(text.splitlines(), 1):
        if line.startswith("#"):
            heading = {number: [_unmarked(line.lstrip("# "))]}
        elif "|" in line and not re.fullmatch(r"[\s|:+=-]*", line):
            cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))
            rows, heading = rows | heading | {number: list(map(_unmarked, cells))}, {}
    return [replace(grid_of_rows(name, "", rows), unit="line")]


def _unmarked(cell: str) -> str:
    cell = re.sub(r"\[([^\]]*)\]\([^)]*\)", r"\1", cell)
    cell = re.sub(r"(?<=\d) ?<br ?/?> ?(?=\d)", " / ", cell)  # two numbers, and not 20 150
    cell = re.sub(r"</?(?:b|u|i|strong|em|ins|sub|sup|br|span|font)\b[^>]*>|`", " ", cell)
    for _ in range(2):
        cell = re.sub(r"(?<![\w*\\])(\*\*|__|\*|_)(?=\S)(.+?)(?<=\S)\1(?!\w)", r"\2", cell)
    cell = cell.replace("&plusmn;", "±").replace("&nbsp;", " ")
    return _plain_tex(cell) if cell.count("$") > 1 else re.sub(r"\\([_*|])", r"\1", cell)


def latex_grids(name: str, text: str) -> list[Grid]:
    """A grid for each tabular. Rows are counted, since a line can hold several."""
    text = re.sub(r"(?<!\\)%.*", "", text)
    tables = list(_TABULAR.finditer(text))
    grids = []
    for number, table in enumerate(tables, 1):
        start = max(text.rfind(r"\begin{table", 0, table.start()), 0)
        end = text.find(r"\end{table", table.end())
        around = text[start:end] if end > 0 else table[0]
        captions = re.findall(rf"\\caption(?:\[.*?\])?({_GROUP})", around)
        body = _SILENT.sub("", table["rows"])
        body = re.sub(rf"\\(?:makecell|shortstack|thead)(?:\[\w*\])?({_GROUP})", _one_line, body)
        lines = re.split(r"\\\\(?:\[[^\]&]*\])?|\\tabularnewline", body)
        rows = [[_plain_tex(caption)] for caption in captions if len(captions) == 1]
        rows += [list(_cells(line)) for line in lines]
        title = f"table {number}" if len(tables) > 1 else ""
        grids.append(grid_of_rows(name, title, dict(enumerate(rows, 1))))
    return grids


def _one_line(match: re.Match[str]) -> str:
    return match[1].replace("\\\\", " ")


def _cells(line: str) -> Iterator[str]:
    for cell in re.split(r"(?<!\\)&", line):
        spanning = re.search(rf"\\multicolumn\{{(\d{{1,3}})\}}{_GROUP}", cell)
        yield _plain_tex(cell.replace(spanning[0], "") if spanning else cell)
        yield from [""] * (int(spanning[1]) - 1 if spanning else 0)


def _plain_tex(cell: str) -> str:
    cell = re.sub(r"\\[,;:! ]|~", " ", cell)
    cell = re.sub(r"\\([a-zA-Z]+)", lambda command: _SYMBOLS.get(command[1], ""), cell)
    cell = re.sub(r"(?<!\\)[${}]", "", cell).strip()
    if re.match(r"[-+]?\.?\d", cell):
        cell = re.sub(r"_(\d\d?)$", r" (\1)", cell)  # this may be a rank, as in brackets
        cell = re.sub(r"\s*(?<!\\)_\s*(?:±\s*)?(?=[\d.])", " ± ", cell)  # a deviation as subscript
        cell = re.sub(r"(?<!\\)[_^](?=\s*(?:\(|[-+=≈†‡*]+$))", " ", cell)
    return re.sub(r"\\(.)", r"\1", re.sub(r"(?<=[A-Za-z])_(?=\d)", "", cell))
