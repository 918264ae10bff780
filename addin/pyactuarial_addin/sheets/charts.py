"""Native charts in the house style."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from pyactuarial.report import SERIES_COLOURS
from pyactuarial_addin.sheets.area import Area
from pyactuarial_addin.sheets.style import FONT, GREY, NAVY, NUMBER_FORMATS, RULE
from pyactuarial_addin.xlsx.text import label

_SMALL = {"name": FONT, "size": 9, "color": GREY, "bold": False}


@dataclass(frozen=True)
class Series:
    """`colour` is a place in the house palette, for series that belong together."""

    name: str
    x: Area
    y: Area
    look: Literal["line", "dashed", "points"] = "line"
    colour: int | None = None


@dataclass(frozen=True)
class Plot:
    """A chart. `scatter` has numbers along x; `line` and `column` have categories. Text in y is drawn as 0."""

    title: str
    series: Sequence[Series]
    kind: Literal["scatter", "line", "column"] = "scatter"
    x_title: str = ""
    y_title: str = ""
    y_unit: str = "General"
    log_scale: bool = False
    x_range: tuple[float | None, float | None] = (None, None)
    y_range: tuple[float | None, float | None] = (None, None)

    def draw(self, workbook: Any, width: int, height: int) -> Any:
        """The XlsxWriter chart, `width` by `height` pixels."""
        chart = workbook.add_chart({"type": self.kind} | ({"subtype": "straight"} if self.kind == "scatter" else {}))
        for place, series in enumerate(self.series):
            ranges = {"categories": f"={series.x}", "values": f"={series.y}"}
            chart.add_series({"name": _text(series.name)} | ranges | self._look(series, place))
        chart.set_title({"name": _text(self.title), "name_font": {"name": FONT, "size": 12, "color": NAVY}})
        chart.set_x_axis(_axis(self.x_title, "General", self.x_range) | {"major_gridlines": {"visible": False}})
        grid = {"major_gridlines": {"visible": True, "line": {"color": RULE, "width": 0.5}}, "line": {"none": True}}
        scale = {"log_base": 10, "crossing": "min"} if self.log_scale else {}
        chart.set_y_axis(_axis(self.y_title, self.y_unit, self.y_range) | grid | scale)
        chart.set_legend({"position": "bottom", "font": _SMALL} if len(self.series) > 1 else {"none": True})
        chart.set_chartarea({"border": {"color": RULE}})
        chart.set_size({"width": width, "height": height})
        chart.show_hidden_data()
        return chart

    def _look(self, series: Series, place: int) -> dict[str, Any]:
        colour = SERIES_COLOURS[(place if series.colour is None else series.colour) % len(SERIES_COLOURS)]
        if self.kind == "column":
            return {"fill": {"color": colour}, "gap": 60}
        if series.look == "points":
            marker = {"type": "circle", "size": 5, "fill": {"color": colour}, "border": {"color": colour}}
            return {"line": {"none": True}, "marker": marker}
        dash = "dash" if series.look == "dashed" else "solid"
        return {"line": {"color": colour, "width": 2, "dash_type": dash}, "marker": {"type": "none"}}


def _axis(title: str, unit: str, limits: tuple[float | None, float | None]) -> dict[str, Any]:
    return {
        "name": _text(title) or None,
        "name_font": _SMALL,
        "num_font": _SMALL,
        "num_format": NUMBER_FORMATS.get(unit, unit),
        "label_position": "low",
        "line": {"color": GREY},
        "min": limits[0],
        "max": limits[1],
    }


def _text(name: str) -> str:
    """XlsxWriter takes a name such as Data!A1 for a reference. A word joiner, which shows nothing, prevents it."""
    return label(name.replace("!", "!\u2060"))
