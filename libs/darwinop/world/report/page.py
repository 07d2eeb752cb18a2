"""Writes panels as one HTML page that needs no other file and no network."""

import base64
import io
import math
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from urllib.parse import quote

from matplotlib.figure import Figure

from darwinop.world.report.panel import Code, Hyperlink, Panel, Picture, Table

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_SHORT = 20  # rows that a table shows whole


def page(
    title: str, good: bool, verdict: str, summary: str, facts: Mapping[str, object], panels: Sequence[Panel]
) -> str:
    """`verdict` is a word or two, green if `good`; `facts` are the few figures shown large."""
    tiles = "".join(f"<div><dt>{escape(name)}</dt><dd>{_cell(value)}</dd></div>" for name, value in facts.items())
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<link rel="icon" href="data:,">
<title>{escape(title)}: {escape(verdict)}</title>
<style>{Path(__file__).with_name("page.css").read_text(encoding="utf-8")}</style>
</head>
<body>
<header>
<p class="brand">darwinop</p>
<h1>{escape(title)} <span class="{"good" if good else "bad"}">{escape(verdict)}</span></h1>
<p>{escape(summary)}</p>
<dl>{tiles}</dl>
</header>
<main>
{"".join(map(_section, panels))}</main>
</body>
</html>
"""


def shown(value: object) -> str:
    """A value as a reader wants it: four digits are enough."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "\N{EN DASH}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.4g}"
    return ", ".join(map(shown, value)) if isinstance(value, list | tuple) else str(value)


def _section(panel: Panel) -> str:
    if isinstance(panel.content, Figure):
        drawing = io.BytesIO()
        panel.content.savefig(drawing, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
        body = f'<img class="plot" alt="{escape(panel.title)}" src="{_inline("svg+xml", drawing.getvalue())}">'
    elif isinstance(panel.content, Table):
        body = _table(panel.content)
    else:
        body = f'<div class="pictures">{"".join(map(_picture, panel.content))}</div>'
    caption = f'<p class="caption">{escape(panel.caption)}</p>' if panel.caption else ""
    return f'<section class="{"wide" if panel.wide else ""}"><h2>{escape(panel.title)}</h2>{body}{caption}</section>\n'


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


def _picture(picture: Picture) -> str:
    source = _inline("png" if picture.data.startswith(b"\x89PNG") else "jpeg", picture.data)
    caption = escape(picture.caption)
    return f'<figure><img alt="{caption}" src="{source}"><figcaption>{caption}</figcaption></figure>'


def _inline(kind: str, data: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
