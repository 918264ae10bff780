"""Tables and reports as HTML, which is how a notebook shows them."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

MAX_ROWS = 60
_FORMATS = {"whole": ".0f", "count": ",.0f", "money": ",.2f", "factor": ".5f", "rate": ".6f", "percent": ".2%"}


def element(tag: str, text: str, style: str = "") -> str:
    return f"""<{tag}{f' style="{style}"' if style else ""}>{escape(text)}</{tag}>"""


def paragraphs(texts: Iterable[str], style: str = "") -> str:
    return "".join(element("p", text, style) for text in texts if text)


def table_html(
    table: "pd.DataFrame", units: Mapping[str, str], cell_units: Mapping[tuple[int, str], str] | None = None
) -> str:
    """A long table shows its first and last rows, and says how many lie between."""
    rows, half = ["".join(element("th", str(name)) for name in table.columns)], MAX_ROWS // 2
    for row in range(len(table)) if len(table) <= MAX_ROWS else [*range(half), *range(len(table) - half, len(table))]:
        if len(table) > MAX_ROWS and row == len(table) - half:
            rows.append(f'<td colspan="{table.shape[1]}">{len(table) - MAX_ROWS:,} more rows</td>')
        cells = enumerate(table.columns)
        rows.append(
            "".join(
                _cell(table.iat[row, place], (cell_units or {}).get((row, name), units.get(name)))
                for place, name in cells
            )
        )
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def _cell(value: Any, unit: str | None) -> str:
    import pandas as pd

    if pd.isna(value):
        return "<td></td>"
    if isinstance(value, str) or not pd.api.types.is_number(value):
        return element("td", str(value).removesuffix(" 00:00:00"), "text-align: left")
    return element("td", format(value, _FORMATS.get(unit or "", ".10g")))
