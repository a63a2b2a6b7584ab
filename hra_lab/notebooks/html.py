"""An executed notebook as one HTML page, with contents, that needs no scripts and no network."""

import re
from html import escape
from pathlib import Path

import mistune
from nbformat import NotebookNode

from hra_lab.notebooks.runner import tagged


class _WithFormulas(mistune.HTMLRenderer):
    def inline_math(self, text: str, display: str = "inline") -> str:
        from latex2mathml.converter import convert

        return convert(text, display=display)

    def block_math(self, text: str) -> str:
        return self.inline_math(text, "block")


def page(notebook: NotebookNode, title: str, show_code: bool = False, navigation: str = "") -> str:
    """Without the cells tagged `notebook-only`. `navigation` takes the place of the contents."""
    parts, contents = [], []
    markdown = mistune.create_markdown(
        renderer=_WithFormulas(escape=False), plugins=["table", "math"]
    )

    def anchored(heading: re.Match[str]) -> str:
        anchor = re.sub(r"\W+", "-", heading[1].casefold()).strip("-")
        contents.append(f'<a href="#{anchor}">{heading[1]}</a>')
        return f'<h2 id="{anchor}">{heading[1]}</h2>'

    for cell in notebook.cells:
        if tagged(cell, "notebook-only"):
            continue
        if cell.cell_type == "markdown":
            cell_text = re.sub(r"(?m)^\$\$(.+)\$\$$", r"$$\n\1\n$$", cell.source)
            parts.append(re.sub("<h2>(.*?)</h2>", anchored, str(markdown(cell_text))))
        elif show_code and not tagged(cell, "hide-input"):
            parts.append(f"<pre><code>{escape(cell.source)}</code></pre>")
        parts += map(_output, cell.get("outputs", []))
    own = f'<nav aria-label="Contents"><div><p>Contents</p>{"".join(contents)}</div></nav>'
    style = Path(__file__).with_name("page.css").read_text("utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{style}</style></head>"
        f"<body>{navigation or own}<main>{''.join(parts)}</main></body></html>\n"
    )


def _output(output: NotebookNode) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        width = output.metadata.get("image/png", {}).get("width")
        size = f' width="{width}"' if width else ""
        return (
            f'<p><img{size} alt="{escape(data["text/plain"])}" '
            f'src="data:image/png;base64,{data["image/png"]}"></p>'
        )
    return (
        data.get("text/html")
        or f"<pre>{escape(data.get('text/plain') or output.get('text', ''))}</pre>"
    )
