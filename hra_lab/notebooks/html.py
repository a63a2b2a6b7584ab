"""An executed notebook as one HTML page that needs no scripts and no network."""

import re
from copy import deepcopy
from html import escape
from pathlib import Path

from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

_MATH_OR_CODE = re.compile(r"(`+).*?\1|\$\$(?P<block>.+?)\$\$|\$(?P<inline>[^$\n]+)\$", re.DOTALL)


def page(notebook: NotebookNode, title: str, show_code: bool = True, navigation: str = "") -> str:
    notebook = deepcopy(notebook)
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        if not (match["block"] or match["inline"]):
            return match[0]
        formulas.append(
            convert(
                match["block"] or match["inline"], display="block" if match["block"] else "inline"
            )
        )
        return f"FORMULA{len(formulas) - 1}ALUMROF"

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _MATH_OR_CODE.sub(set_aside, cell.source)
        for output in cell.get("outputs", []):
            if "image/png" in (data := output.get("data", {})):
                width = output.metadata.get("image/png", {}).get("width")
                size = f' width="{width}"' if width else ""
                source = f"data:image/png;base64,{data.pop('image/png')}"
                data["text/html"] = f'<img{size} alt="{escape(data["text/plain"])}" src="{source}">'
    exporter = HTMLExporter(
        template_name="basic",
        exclude_input=not show_code,
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        exclude_anchor_links=True,
    )
    body, _ = exporter.from_notebook_node(notebook)
    body = re.sub(r"FORMULA(\d+)ALUMROF", lambda match: formulas[int(match[1])], body)
    style = Path(__file__).with_name("page.css").read_text(
        "utf-8"
    ) + HtmlFormatter().get_style_defs(".highlight")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{style}</style></head>"
        f"<body>{navigation}<main>{body}</main></body></html>\n"
    )
