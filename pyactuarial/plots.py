"""Plots for a notebook. They need matplotlib, which the extra `plot` installs. Each returns its figure."""

from typing import TYPE_CHECKING, Any

import pandas as pd

from pyactuarial.analyses.estimate.profit_test import ProfitTest
from pyactuarial.analyses.experience.observations import ExperienceLike, read_experience
from pyactuarial.analyses.graduation.result import Graduation
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.schedule import schedule
from pyactuarial.errors import UnreadableError
from pyactuarial.report import SERIES_COLOURS, Chart, Report, Section

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def plot_schedule(contract: Contract) -> "Figure":
    """One policy's reserve and benefits by year, and below them what a surrender pays more or less than the reserve."""
    years = schedule(contract, "all")
    years["surrender_value_less_book_reserve"] = years["surrender_value"] - years["book_reserve"]
    levels = tuple(name for name in ("book_reserve", "death_benefit", "paid_up_sum") if years[name].any())
    years["death_benefit"] = years["death_benefit"].where(years["duration"] < contract.engine.cover.item())
    charts = [Chart("Reserve and benefits", "duration", levels)]
    if years["surrender_value"].any():
        charts.append(Chart("Surrender value less book reserve", "duration", (years.columns[-1],), "column"))
    return plot_report(Section("Schedule", years, charts=tuple(charts)))


def plot_graduation(graduation: Graduation, experience: ExperienceLike) -> "Figure":
    """The graduated rates as a line through the raw ones, on a log scale. An age without deaths has no point."""
    ages = graduation.table.ages
    raw = pd.Series(read_experience(experience).by_age(ages[0], ages[-1]).rates)
    rates = pd.DataFrame({"age": ages, "raw": raw.where(raw > 0), "graduated": graduation.table.q})
    chart = Chart(graduation.table.source, "age", ("raw", "graduated"), y_title="q", log_scale=True, points=("raw",))
    return plot_report(Section("Graduation", rates, charts=(chart,)))


def plot_profit_signature(test: ProfitTest) -> "Figure":
    """Each year's expected profit for one policy sold, and below it their discounted total so far."""
    charts = (
        Chart("Profit signature", "year", ("signature",), "column"),
        Chart("Present value so far", "year", ("npv",)),
    )
    return plot_report(Section("Profit test", test.table(), charts=charts))


def plot_report(report: Report | Section) -> "Figure":
    """The charts of a report, or of one of its sections, one below the other."""
    sections = report.sections if isinstance(report, Report) else (report,)
    charts = [(chart, section.table) for section in sections for chart in section.charts]
    if not charts:
        raise UnreadableError(f"{report.title} has no chart. Show its table instead.")
    figure, axes = _pyplot().subplots(len(charts), figsize=(8, 3.6 * len(charts)), squeeze=False, layout="constrained")
    for one, (chart, table) in zip(axes[:, 0], charts, strict=True):
        _draw(one, chart, table)
    _pyplot().close(figure)  # or a notebook would show it twice
    return figure


def _draw(axes: "Axes", chart: Chart, table: pd.DataFrame) -> None:
    numbered = pd.api.types.is_numeric_dtype(table[chart.x])
    x = table[chart.x].to_numpy() if numbered else pd.RangeIndex(len(table)).to_numpy()
    width = 0.8 / len(chart.series)
    for place, name in enumerate(chart.series):
        look: dict[str, Any] = {"label": _words(name), "color": SERIES_COLOURS[place % len(SERIES_COLOURS)]}
        if chart.kind == "column":
            axes.bar(x + width * (place + 0.5) - 0.4, table[name], width, **look)
        else:
            axes.plot(x, table[name], "." if name in chart.points else "-", **look)
    if numbered:
        axes.locator_params(axis="x", integer=True)
    else:
        axes.set_xticks(x, [str(label) for label in table[chart.x]])
    axes.set(title=chart.title, xlabel=_words(chart.x), ylabel=chart.y_title, axisbelow=True)
    if chart.log_scale:
        axes.set_yscale("log")
    else:
        axes.yaxis.set_major_formatter("{x:,.10g}")
    axes.grid(axis="y", alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    if len(chart.series) > 1:
        axes.legend(frameon=False)


def _words(name: str) -> str:
    return name[:1].upper() + name[1:].replace("_", " ")


def _pyplot() -> Any:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ModuleNotFoundError("Plots need matplotlib. Install it, or pyactuarial's extra plot.") from None
    return pyplot
