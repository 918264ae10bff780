"""Plots, and the HTML that a notebook shows."""

import sys

import numpy as np
import pandas as pd
import pytest

from pyactuarial import Basis, Contract, load_table
from pyactuarial.analyses.estimate.profit_test import ProfitTest
from pyactuarial.analyses.graduation.whittaker import graduate_whittaker
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.sensitivity.report import sensitivity_report
from pyactuarial.errors import UnreadableError
from pyactuarial.plots import plot_graduation, plot_profit_signature, plot_report, plot_schedule
from pyactuarial.report import Report, Section

POLICY = Contract(Basis("GKM95", 0.01), "DE_EXAMPLE", 40, 25, 100_000, 20)


@pytest.fixture(autouse=True)
def no_window():
    pytest.importorskip("matplotlib").use("agg")


def test_a_schedule_draws_the_reserve_and_the_charge():
    levels, surrender = plot_schedule(POLICY).axes
    assert levels.lines[0].get_ydata() == pytest.approx(POLICY.reserve(range(26)))
    assert surrender.patches[10].get_height() == pytest.approx(-200)
    assert len(plot_schedule(POLICY.on(POLICY.basis, "term; surrender=no")).axes) == 1


def test_a_graduation_has_no_point_for_an_age_without_deaths():
    observed = pd.DataFrame({"age": range(60, 66), "exposure": 1000, "deaths": [9, 0, 14, 12, 17, 18]})
    fit = graduate_whittaker(observed, smoothing=100)
    raw, graduated = plot_graduation(fit, observed).axes[0].lines
    assert raw.get_ydata() == pytest.approx([0.009, np.nan, 0.014, 0.012, 0.017, 0.018], nan_ok=True)
    assert graduated.get_ydata() == pytest.approx(fit.table.q)


def test_a_profit_signature_ends_in_the_npv():
    test = ProfitTest(Outlook(POLICY, Basis("GKF95", 0.02)))
    signature, total = plot_profit_signature(test).axes
    assert signature.patches[0].get_height() == pytest.approx(-0.03 * 20 * POLICY.gross_premium())
    assert total.lines[0].get_ydata()[-1] == pytest.approx(test.npv())


def test_a_report_draws_each_of_its_charts():
    report = sensitivity_report(POLICY.basis, "endowment", 40, 25)
    titles = [chart.title for section in report.sections for chart in section.charts]
    assert [axes.get_title() for axes in plot_report(report).axes] == titles
    with pytest.raises(UnreadableError, match="no chart"):
        plot_report(Section("Plain", pd.DataFrame()))


def test_without_matplotlib_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ModuleNotFoundError, match="extra plot"):
        plot_schedule(POLICY)


def test_a_report_shows_its_warnings_first_and_text_as_text():
    table = pd.DataFrame({"Id": ["<b>1</b>", None], "Sum": [1234.5, np.nan], "Share": [0.025, 3]})
    section = Section("Policies", table, {"Sum": "money", "Share": "percent"}, cell_units={(1, "Share"): "whole"})
    html = Report("Title", (section,), {"Basis": "A & B"}, warnings=("Look!",))._repr_html_()
    shown = ["Look!", "Basis: A &amp; B", "&lt;b&gt;1&lt;/b&gt;", "1,234.50", "2.50%", "<td></td><td></td><td>3</td>"]
    assert sorted(shown, key=html.index) == shown


def test_a_long_table_shows_its_ends():
    html = load_table("SULT")._repr_html_()
    assert "<td>20</td><td>0.000250</td>" in html and "51 more rows" in html and "<td>130</td><td>1.000000</td>" in html
