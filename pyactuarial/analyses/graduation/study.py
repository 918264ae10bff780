"""A whole experience study as one report: from policy records to a table with a margin."""

from dataclasses import replace
from typing import Any

import pandas as pd

from pyactuarial.analyses.experience.exposure import measure_exposure
from pyactuarial.analyses.experience.observations import Experience, read_experience
from pyactuarial.analyses.experience.policies import Policies, read_policies
from pyactuarial.analyses.experience.rates import actual_to_expected, raw_rates
from pyactuarial.analyses.graduation.first_order import margin_constant, margin_table
from pyactuarial.analyses.graduation.goodness import TESTS_NOTE, graduation_tests
from pyactuarial.analyses.graduation.king import graduate_king
from pyactuarial.analyses.graduation.laws import LAWS, graduate_law
from pyactuarial.analyses.graduation.result import Graduation
from pyactuarial.analyses.graduation.whittaker import graduate_whittaker
from pyactuarial.basis.summary import reading_doubts
from pyactuarial.dates import days
from pyactuarial.errors import OutOfRangeError
from pyactuarial.mortality.table import Table
from pyactuarial.parsing import parse_option
from pyactuarial.reading.extracts.mappings import MappingLike
from pyactuarial.reading.extracts.sources import Records
from pyactuarial.report import Chart, Report, Section, Unit, with_version
from pyactuarial.tables.catalog import load_table

GRADUATIONS = ("whittaker", "king", *LAWS)
#: Durations from this one on are shown as one group.
SELECT_YEARS = 5

_COUNTS: dict[str, Unit] = dict.fromkeys(("exposure", "deaths", "lapses", "actual", "expected", "dispersion"), "money")
_RATES: dict[str, Unit] = _COUNTS | dict.fromkeys(("qx", "lower", "upper", "raw", "graduated", "with margin"), "rate")
_RATIOS: dict[str, Unit] = _COUNTS | dict.fromkeys(("ratio", "lower", "upper"), "percent")


def experience_report(
    table: Table | str,
    records: Policies | Records,
    start: Any,
    end: Any,
    first_age: int | None = None,
    last_age: int | None = None,
    *,
    sex: str | None = None,
    method: str = "meier",
    graduation: str = "whittaker",
    margin: float = 0.0,
    confidence: float = 0.95,
    mapping: MappingLike | None = None,
) -> Report:
    """Measure the deaths in `records`, compare them with `table`, graduate them, test the result and add `margin`.

    The ages default to those that both the records and the table have. Rejected records are left out, counted on the
    first page and listed. If the graduation fails, the report says why and has no graduated table.
    """
    table, graduation = load_table(table), parse_option(graduation, "graduation", GRADUATIONS)
    policies = records if isinstance(records, Policies) else read_policies(records, mapping=mapping)
    study: dict[str, Any] = {"sex": sex, "method": method, "skip_rejected": True}
    data = read_experience(measure_exposure(policies, start, end, by=("age", "duration", "sex"), **study))
    seen = data.span(None, None)
    first = max(int(seen[0]), table.first_age) if first_age is None else first_age
    last = min(int(seen[-1]), table.last_age) if last_age is None else last_age
    inside, level = data.within(first, last), f"The bounds hold at a confidence of {confidence * 100:g} %."

    def comparison(by: str, groups: Any = 5) -> Section:
        frame = actual_to_expected(table, inside, groups=groups, by=by, confidence=confidence)
        chart = Chart(f"Actual to expected by {by}", by, ("ratio",), "column", f"of {table.name}")
        return Section(f"Actual to expected by {by}", frame, _RATIOS, (level,), (chart,))

    rates = raw_rates(data, confidence=confidence)
    lapses = raw_rates(
        measure_exposure(policies, start, end, by="duration", decrement="lapse", **study), None, None, confidence
    )
    sections = [
        comparison("age"),
        comparison("duration", range(SELECT_YEARS + 1)),
        replace(comparison("sex"), charts=()),
        Section("Raw rates", rates, _RATES, (level,), (Chart("Exposure by age", "age", ("exposure",), "column"),)),
    ]
    notes = []
    try:
        sections += _graduation_sections(table, data, _graduate(graduation, data, first, last), margin)
    except OutOfRangeError as error:
        notes.append(f"There is no graduated table. {error}")
    chart = Chart("Lapse rate by duration", "duration", ("rate",), "column")
    lapses = lapses.rename(columns={"qx": "rate"})
    sections.append(Section("Lapses", lapses, _RATIOS | {"rate": "percent"}, (f"All ages. {level}",), (chart,)))
    rejected = policies.rejected
    if len(rejected):
        notes.append(f"Records left out: {len(rejected):,}. 'Rejected records' lists each with its row and reason.")
    sections.append(Section("Rejected records", rejected, {"policy_id": "text"}))
    facts = {
        "Records": f"{len(policies) + len(rejected):,} read, {len(policies):,} accepted, {len(rejected):,} rejected",
        **policies.facts,
        "Window": f"{days(start)} to {days(end)}",
        "Exposure": f"{method}, by {'count' if policies.sums is None else 'sum insured'}, sex: {sex or 'all'}",
        "Ages": f"{first} to {last}, with {inside.exposure.sum() / data.exposure.sum():.1%} of the exposure",
        "Expected by": table.name,
    }
    warnings = (*policies.warnings, *reading_doubts(table))
    return Report("Experience study", tuple(sections), with_version(facts), tuple(notes), warnings)


def _graduate(graduation: str, data: Experience, first: int, last: int) -> Graduation:
    if graduation in LAWS:
        return graduate_law(data, first, last, law=graduation)
    return graduate_king(data, first, last) if graduation == "king" else graduate_whittaker(data, first, last)


def _graduation_sections(table: Table, data: Experience, fit: Graduation, margin: float) -> list[Section]:
    ages = fit.table.ages
    raw = pd.Series(data.by_age(ages[0], ages[-1]).rates)
    frame = pd.DataFrame({"age": ages, "raw": raw.where(raw > 0), "graduated": fit.table.q})
    notes = [
        f"{fit.table.source}: " + ", ".join(f"{name} = {value:.6g}" for name, value in fit.parameters.items()) + ".",
        "An age without deaths shows no raw rate. Close the table before you value benefits for life.",
    ]
    if margin:
        frame["with margin"] = pd.Series(margin_table(fit.table, data, margin).q)
        notes.append(f"A margin of {margin:.1%} is c √q with c = {margin_constant(fit.table, data, margin):.6f}.")
    frame["standard"] = pd.Series(table.q, table.ages).reindex(ages).to_numpy()
    notes.append(f"The column standard is {table.name}.")
    chart = Chart("Graduation", "age", tuple(frame.columns[1:]), y_title="q", log_scale=True, points=("raw",))
    tests = []
    try:
        found = graduation_tests(fit.table, data, parameters_used=fit.parameters_used)
        *others, smoothness = found["statistic"]
        found["statistic"] = [*(round(value, 2) + 0.0 for value in others), float(f"{smoothness:.3g}")]
        tests.append(
            Section("Tests of the graduation", found, {"expected": "money", "p_value": "percent"}, (TESTS_NOTE,))
        )
    except OutOfRangeError as error:
        notes.append(f"The graduation cannot be tested. {error}")
    return [Section("Graduation", frame, _RATES | {"standard": "rate"}, tuple(notes), (chart,)), *tests]
