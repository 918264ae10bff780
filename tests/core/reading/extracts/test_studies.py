"""A study reads its records as a valuation does, and names what it does not understand."""

import pytest

from pyactuarial.analyses.experience.exposure import measure_exposure
from pyactuarial.analyses.experience.policies import read_policies
from pyactuarial.analyses.graduation.study import experience_report
from pyactuarial.errors import InputWarning, OutOfRangeError, UnreadableError
from tests.core.reading.extracts.samples import BORN, DATED, extract, failed, frame

pytestmark = pytest.mark.filterwarnings("ignore:.*rows were not valued", "error::pyactuarial.errors.InputWarning")

WINDOW = "2020-01-01", "2022-12-31"


def study(text, **options):
    return measure_exposure(frame(text), *WINDOW, **options)[["exposure", "deaths"]].sum().tolist()


def test_a_matured_policy_is_not_exposed():
    head, life = "birth_date,issue_date,exit_date,exit_cause", "1960-01-01,2010-01-01"
    with pytest.raises(OutOfRangeError, match="No policy is observed"):
        study(extract("maturity_date", "2015-01-01", head=head, row=f"{life},,"), method="exact")
    ends = (
        ",,2021-01-01",
        ",,2020-12-31",
        "2022-05-01,death,2021-01-01",
        ",matured,2021-01-01",
        "2021-01-01,,2021-01-01",
    )
    assert study(f"{head},Ablauf\n" + "".join(f"{life},{end}\n" for end in ends), method="exact") == [5, 0]
    with pytest.warns(InputWarning, match="'term' is taken to say when a policy without an exit expires"):
        assert study(extract("term,plan", "11,term", "11,annuity", head=head, row=f"{life},,"), method="exact") == [
            4,
            0,
        ]


@pytest.mark.parametrize(
    "header",
    [
        "date_naissance,date_entree,date_sortie,cause_sortie",
        "DOB,DT_EFFET,exit_dt,statut",
        "Data nascita,Data di ingresso,Data di uscita,Causa di uscita",
        "DOB,Date joined,Date left,Reason for leaving",
    ],
)
def test_records_in_several_languages(header):
    found = study(f"{header}\n1960-01-01,2015-01-01,2021-01-01,deces\n", method="exact")
    assert found == [2, 1]
    central = measure_exposure(frame(f"{header}\n1960-01-01,2015-01-01,2021-01-01,deces\n"), *WINDOW, method="central")
    assert central["central_exposure"].sum() == pytest.approx(1.003, abs=5e-4)


def test_one_file_and_one_mapping_serve_both():
    text = extract("exit_date,status", ",1", "2021-06-01,7", head=DATED, row=BORN)
    mapping = {"status": {1: "active", 7: "death"}}
    assert failed(text, mapping=mapping) == [False, True]
    assert study(text, method="exact", mapping=mapping | {"ignore": ["term"]}) == [5, 1]


def test_a_study_names_what_it_does_not_read_or_understand():
    head, life = "birth_date,issue_date,age", "1960-01-01,2010-01-01,64"
    text = extract(
        "exit_date,status,reviewed", "2021-06-01,terminated,", ",9,2020-01-01", ",active,", head=head, row=life
    )
    with pytest.warns(InputWarning) as caught:
        report = experience_report("GKM95", frame(text), *WINDOW)
    assert report.facts["Columns not read"] == "age, reviewed"
    assert report.warnings == tuple(str(one.message) for one in caught)
    for words, warning in zip(["'2020-01-01' (1", "'9' (1", "'terminated' (1"], report.warnings, strict=True):
        assert words in warning


def test_a_study_by_sums_needs_one_currency():
    text = extract("sum,ccy,death_date", "1,CHF,", "1,JPY,", head="DOB,issue_date", row="1960-01-01,2010-01-01")
    assert len(read_policies(frame(text))) == 2
    with pytest.raises(UnreadableError, match="CHF and JPY"):
        read_policies(frame(text), weight="sum_insured")
