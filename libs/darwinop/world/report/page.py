"""Writes panels as one HTML page that needs no network. All text is escaped here or by the drawing modules."""

import base64
import hashlib
import io
import warnings
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from darwinop.world.report.chart import bar_chart_html, chart_html
from darwinop.world.report.panel import BarChart, Chart, Code, Hyperlink, Panel, Picture, Table
from darwinop.world.report.wording import shown

# A video lies beside the page. Chromium does not count a neighbouring file as 'self'.
_POLICY = "default-src 'none'; img-src data:; media-src 'self' file:; style-src 'unsafe-inline'"
_SHORT = 20  # rows that a table shows whole


def page(
    title: str, good: bool, verdict: str, summary: str, facts: Mapping[str, object], panels: Sequence[Panel]
) -> str:
    """A whole page. `verdict` is a word or two, green if `good`; `facts` are the few figures shown large."""
    return document(title, good, verdict, f"<p>{escape(summary)}</p>{tiles(facts)}{sections(panels)}")


def document(title: str, good: bool, verdict: str, body: str, script: str = "") -> str:
    """A page with a heading above `body`, which is HTML. `script` is the only code that the browser may run."""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy, code = (
        (f"{_POLICY}; script-src 'sha256-{digest}'", f"<script>{script}</script>") if script else (_POLICY, "")
    )
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<link rel="icon" href="data:,">
<title>{escape(title)}: {escape(verdict)}</title>
<style>{asset("page.css")}</style>
</head>
<body>
<h1>{escape(title)} <span class="{"good" if good else "bad"}">{escape(verdict)}</span></h1>
{body}{code}
</body>
</html>
"""


def asset(name: str) -> str:
    """The text of the style sheet or script of that name."""
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def tiles(facts: Mapping[str, object]) -> str:
    """A row of large figures, each under its name."""
    cells = "".join(f"<div><dt>{escape(name)}</dt><dd>{_cell(value)}</dd></div>" for name, value in facts.items())
    return f"<dl>{cells}</dl>\n"


def sections(panels: Sequence[Panel]) -> str:
    """The panels in columns."""
    return f"<main>\n{''.join(map(section, panels))}</main>\n"


def data_address(picture: bytes) -> str:
    """A JPEG, PNG or SVG file as a `data:` address."""
    kind = "png" if picture.startswith(b"\x89PNG") else "svg+xml" if picture.startswith(b"<") else "jpeg"
    return f"data:image/{kind};base64,{base64.b64encode(picture).decode()}"


def figure_html(picture: Picture) -> str:
    """A picture above its caption, which keeps its line breaks."""
    caption = escape(picture.caption)
    jump = "" if picture.time is None else f' data-time="{picture.time:.3f}" tabindex="0" role="button"'
    image = f'<img alt="{caption}" src="{data_address(picture.data)}">'
    return f"<figure{jump}>{image}<figcaption>{caption}</figcaption></figure>"


def section(panel: Panel, duration: float = 0.0) -> str:
    """One panel. A chart over time spans `duration`, in s, if it is given."""
    content = panel.content
    if isinstance(content, Chart):
        body = chart_html(content, duration)
    elif isinstance(content, BarChart):
        body = bar_chart_html(content, duration)
    elif isinstance(content, Table):
        body = _table(content)
    elif isinstance(content, Sequence):
        body = f'<div class="pictures">{"".join(map(figure_html, content))}</div>'
    else:
        drawing = content.data if isinstance(content, Picture) else _svg(content)
        body = f'<img class="plot" alt="{escape(panel.title)}" src="{data_address(drawing)}">'
    caption = f'<p class="caption">{escape(panel.caption)}</p>' if panel.caption else ""
    return f'<section class="{"wide" if panel.wide else ""}"><h2>{escape(panel.title)}</h2>{body}{caption}</section>\n'


def _svg(figure: Any) -> bytes:
    """A Matplotlib figure as a file."""
    drawing = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(drawing, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return drawing.getvalue()


def _table(table: Table) -> str:
    head = "".join(f"<th>{escape(name)}</th>" for name in table.header)
    rows = "".join(f"<tr>{''.join(f'<td>{_cell(value)}</td>' for value in row)}</tr>" for row in table.rows)
    # A phone shows no scroll bar.
    more = f'<p class="caption">{len(table.rows)} rows; the table scrolls.</p>' if len(table.rows) > _SHORT else ""
    kind = "table long" if more else "table"
    return f'<div class="{kind}"><table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table></div>{more}'


def _cell(value: object) -> str:
    if isinstance(value, Hyperlink):
        return f'<a href="./{quote(value.path)}">{escape(value.text)}</a>'
    if isinstance(value, Code):
        return f"<code>{escape(value.text)}</code>"
    return escape(shown(value))
