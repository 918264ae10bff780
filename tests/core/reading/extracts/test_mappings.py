"""A user's mapping of headers and codes: drafted, saved, used again and checked."""

import pandas as pd
import pytest

from pyactuarial.analyses.portfolio import value_portfolio
from pyactuarial.errors import ActuarialError
from pyactuarial.reading.extracts.mappings import as_hints, save_mapping
from tests.core.reading.extracts.samples import BASIS, extract, failed

pytestmark = pytest.mark.filterwarnings("ignore:.*rows were not valued", "error::pyactuarial.errors.InputWarning")


def test_codes_are_counted_until_they_are_mapped(value):
    text = extract("status", *[1] * 30, 9, "", 9)
    (warning,) = value(text).report().warnings
    assert "'status'" in warning and "'1' (30 rows), '9' (2 rows)" in warning
    mapped = value(text, {"status": {"01": "in force", 9: "lapse"}})
    assert (mapped.totals.failed, mapped.warnings) == (2, ())
    assert value(text, columns={"status": None}).warnings == ()


MAPPING = {
    "date_order": "dmy",
    "ignore": ["Notiz"],
    "columns": {"sum_insured": 'Kapital "24"', "product": "Art", "table": ""},
    "status": {"1": "in force", "9": "lapse"},
    "product": {"k1": "endowment", "r": "term"},
}


@pytest.mark.parametrize("suffix", ["toml", "csv"])
def test_a_saved_mapping_serves_again(suffix, tmp_path):
    save_mapping(MAPPING, path := tmp_path / f"office.{suffix}", to_fill=[("status", "9"), ("product", "X")])
    assert as_hints(path) == as_hints(MAPPING)
    cells = {"age": 40, "term": 20, "duration": 10, 'Kapital "24"': 1, "Art": ["K1", "R", "K1"], "status": [1, 1, 9]}
    values = value_portfolio(pd.DataFrame(cells), **BASIS, mapping=path, results=["product"])
    assert values["product"].dropna().tolist() == ["endowment", "term"]


@pytest.mark.parametrize(
    ("mapping", "words"),
    [
        ({"statuss": {}}, "Did you mean 'status'"),
        ({"status": {"9": "gone fishing"}}, "is mapped to 'gone fishing'"),
        ({"status": "lapse"}, "needs pairs"),
        ([["status", 9, "lapse"], ["status", "09", "death"]], "gives '9' twice"),
        ([["age", 1, 2]], "Unknown column with codes"),
        ([[None, 9, "lapse"]], "has no column"),
        ({"columns": {"sum_insured": "Kapital"}}, "Unknown header for sum_insured"),
        (5, "must be a file's path"),
    ],
)
def test_a_bad_mapping(mapping, words):
    with pytest.raises(ActuarialError, match=words):
        failed(extract("status", 9), mapping=mapping)


def test_every_kind_of_unknown_code_is_drafted(value):
    text = extract("product,status,Zahlweise", "K1,9,12", "endowment,active,U", "term,active,1")
    assert value(text).totals.doubts.unmapped == {("product", "k1"), ("status", "9"), ("frequency", "u")}


def test_a_header_in_another_script_leaves_out_only_itself(value):
    text = extract("Дата,Срок", "2020-05-01,2021-05-01")
    assert [warning[:17] for warning in value(text, {"ignore": ["Дата"]}).warnings] == ["The column 'Срок'"]
