"""Tables as LaTeX."""

import re
import unicodedata
from functools import lru_cache

import pandas as pd

from hra_lab.export.cells import as_text, header_rows, row_labels, row_levels

_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a line break, [ and * would be read as its arguments
    "*": "{*}",
    "±": r"$\pm$",
    "−": "$-$",
    "×": r"$\times$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "≈": r"$\approx$",
    "∞": r"$\infty$",
}
_LATEX |= {"≠": r"$\ne$", "→": r"$\to$", "↑": r"$\uparrow$", "↓": r"$\downarrow$", "∆": r"$\Delta$"}
_LATEX |= {'"': "''", "ς": r"$\varsigma$", "ϵ": r"$\epsilon$", "ϑ": r"$\vartheta$"}
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_PLAIN = re.compile(r"[A-Za-z0-9 .,()/+=-]*")
_ACCENTS = {"\u0301": "acute", "\u0300": "grave", "\u0308": "ddot", "\u0342": "tilde"}


@lru_cache(maxsize=4096)
def latex_text(text: str) -> str:
    """For pdfLaTeX. Letters other than Latin and Greek stay, and need XeLaTeX or LuaLaTeX."""
    if _PLAIN.fullmatch(text) and "--" not in text:
        return text
    characters = " ".join(unicodedata.normalize("NFC", text).split())
    return re.sub("-(?=-)", "-{}", "".join(map(_character_text, characters)))


def _character_text(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    base, *marks = list(unicodedata.normalize("NFKD", character))
    if base.isascii() and ord(character) > 0x2000 and not any(map(unicodedata.combining, marks)):
        return "".join(map(_character_text, [base, *marks]))  # subscripts and wide forms
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(base, ""))
    if not greek:
        return character
    name = greek[2].replace("LAMDA", "LAMBDA").lower()
    if base in _LIKE_LATIN:
        symbol = rf"\mathrm{{{_LIKE_LATIN[base]}}}"
    elif name.title() in _GREEK_CAPITALS or "α" <= base <= "ω":
        symbol = f"\\{name if greek[1] == 'SMALL' else name.title()}"
    else:
        return character
    for mark in filter(_ACCENTS.__contains__, marks):
        symbol = f"\\{_ACCENTS[mark]}{{{symbol}}}"
    return f"${symbol}$"


def cell_text(cell: str) -> str:
    return re.sub(r"(?:^|(?<=[ /]))-(?=[\d ]|$)", "$-$", latex_text(cell))


def to_latex(table: pd.DataFrame, caption: str = "", digits: int = 4, label: str = "") -> str:
    """A tabular that needs the booktabs package; with a caption, inside a table environment."""

    def header_cell(label: str, span: int) -> str:
        return (
            rf"\multicolumn{{{span}}}{{c}}{{{latex_text(label)}}}"
            if span > 1
            else latex_text(label)
        )

    text = as_text(table, digits)
    longest = [max(map(len, [str(name), *column])) for name, column in text.items()]
    prose = any(len(cell) > 40 for cell in text.to_numpy().ravel())
    # Prose wraps, in shares of what the labels and the gaps leave of a line.
    shares = [max(14, min(size, 30)) for size in longest]
    room = (0.82 - 0.036 * len(shares)) / max(sum(shares), 1)
    alignment = "l" * len(row_levels(table)) + "".join(
        f"p{{{share * room:.2f}\\linewidth}}" if prose and len(shares) < 7 else "r"
        for share in shares
    )
    head = [" & ".join(header_cell(*cell) for cell in row) + r" \\" for row in header_rows(table)]
    body = [
        " & ".join(map(cell_text, [*labels, *cells])) + r" \\"
        for labels, cells in zip(row_labels(table), text.to_numpy(), strict=True)
    ]
    lines = [
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        *head,
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}",
    ]
    if caption:
        lines = [
            r"\begin{table}",
            r"\centering" + r"\scriptsize" * prose,
            rf"\caption{{{latex_text(caption)}}}" + rf"\label{{{label}}}" * bool(label),
            *lines,
            r"\end{table}",
        ]
    return "\n".join(lines) + "\n"
