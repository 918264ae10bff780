"""`pyactuarial value`, from file to file."""

import csv
import datetime as dt
import decimal
import hashlib
import os
import signal

import numpy as np
import openpyxl
import pandas as pd
import psutil
import pyarrow as pa
import pyarrow.parquet
import pytest
import xlsxwriter
import xlwt

from pyactuarial.reading.extracts import sources
from pyactuarial_addin.cli import main
from pyactuarial_addin.file_valuation import files, outputs
from pyactuarial_addin.sheets.book import write_text

BASIS = ["--table", "SULT", "--interest", "5%", "--tariff", "endowment"]
RESERVE = 38007.3211410
HEADER = ["policy_id", "age", "term", "duration", "sum_insured"]
ROWS = [HEADER, ["007", 40, 20, 10, 100_000], ["=1+1", 40, 20, 10, 50_000], ["<r>x</r>", 40, 20, 25, 1]]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def streaming(monkeypatch):
    for name, size in (("STREAM_BYTES", 0), ("BLOCK_BYTES", 600), ("BATCH_ROWS", 40)):
        monkeypatch.setattr(sources, name, size)


def value(*arguments):
    return main(["value", *BASIS, *map(str, arguments)])


def write(name, rows):
    if name.endswith(".csv"):
        with open(name, "w", newline="") as file:
            csv.writer(file).writerows(rows)
    elif name.endswith(".parquet"):
        pd.DataFrame(rows[1:], columns=rows[0]).to_parquet(name)
    else:
        book = xlwt.Workbook() if name.endswith(".xls") else xlsxwriter.Workbook(name)
        add = getattr(book, "add_sheet", None) or book.add_worksheet
        add("Notes").write(0, 0, "Year end")
        sheet = add("Policies")
        for row, column in np.ndindex(len(rows), len(rows[0])):
            cell = rows[row][column]
            if name.endswith(".xlsx") and isinstance(cell, str):
                write_text(sheet, row, column, cell, None)
            else:
                sheet.write(row, column, cell)
        book.save(name) if name.endswith(".xls") else book.close()
    return name


def read(name):
    if name.endswith(".xlsx"):
        sheet = openpyxl.load_workbook(name).active
        assert {cell.data_type for cell in sheet["B"]} == {"s"}
        header, *rows = sheet.values
        return pd.DataFrame(rows, columns=header)
    return pd.read_parquet(name) if name.endswith(".parquet") else pd.read_csv(name, dtype={"policy_id": str})


@pytest.mark.parametrize(
    ("source", "target"), [("csv", "xlsx"), ("xlsx", "parquet"), ("xls", "csv"), ("parquet", "csv")]
)
def test_every_format_keeps_ids_and_lists_the_failed_row(source, target, capsys):
    assert value(write(f"in.{source}", ROWS), "--out", f"out.{target}") == 1
    found, (printed, told) = read(f"out.{target}"), capsys.readouterr()
    assert found["policy_id"].tolist() == ["007", "'=1+1" if target == "csv" else "=1+1", "<r>x</r>"]
    assert found["net_reserve"].tolist() == pytest.approx([RESERVE, RESERVE / 2, np.nan], nan_ok=True)
    assert found["row"].tolist() == ([1, 2, 3] if source == "parquet" else [2, 3, 4])
    assert "no longer in force" in found["error"][2]
    assert "3 read = 2 valued + 1 not valued" in printed and "57,010.98" in printed
    assert f"row {found['row'][2]}, policy '<r>x</r>': The policy is no longer" in told


def test_an_ods_file(plain_office, tmp_path, capsys):
    with plain_office.open(tmp_path / write("in.xlsx", ROWS[:3])) as document:
        document.save_as(tmp_path / "in.ods")
    assert value("in.ods") == 0
    assert "57,010.98" in capsys.readouterr().out


def test_the_report_records_its_input(tmp_path):
    assert value(write("in.csv", ROWS), "--report", "report.xlsx", "--second-interest", "4%") == 1
    book = openpyxl.load_workbook("report.xlsx")
    cells = [cell for sheet in book for row in sheet.values for cell in row]
    assert {hashlib.sha256((tmp_path / "in.csv").read_bytes()).hexdigest(), "SULT, 4 %", "<r>x</r>"} <= set(cells)
    assert {"By product", "Second basis", "Cash flows", "Bases", "Not valued"} <= set(book.sheetnames)


def untidy_file():
    """Lines of a German export, and for each row number its sum, or None if it must fail."""
    odd = {
        7: ("", ...),
        8: (";;;;;;", ...),
        20: ("K;40;20;10", None),
        21: ("K;40;20;10;1.000", 1000),
        22: ("K;40;20;10;1;000;x;y", None),
        23: ('K;40;20;10; 2.000 ;"a;\r\nb"', 2000),
        24: ('K;40;20;10;3;5" Diskette;;;', 3),
        150: ("K;40;20;10;viel;", None),
        199: ("K;40;20;10;7", 7),
        200: ("Total", None),
    }
    rows = {n: odd.get(n, (f"P{n};40;20;10;{n}.000,50;Zürich", n * 1000 + 0.5)) for n in range(4, 201)}
    lines = ["Bestand 2024", "", "Police;Alter;Dauer;abgelaufene Dauer;Summe;Ort", *(line for line, _ in rows.values())]
    return "\r\n".join(lines), {n: amount for n, (_, amount) in rows.items() if amount is not ...}


@pytest.mark.parametrize(
    ("streams", "encoding"), [(False, "cp1252"), (True, "cp1252"), (True, "utf-8-sig"), (True, "utf-16")]
)
def test_an_untidy_file_loses_no_row(streams, encoding, tmp_path, request, capsys):
    if streams:
        request.getfixturevalue("streaming")
    text, sums = untidy_file()
    (tmp_path / "in.csv").write_bytes(text.encode(encoding))
    assert value("in.csv", "--out", "out.parquet") == 1
    found = read("out.parquet")
    assert found["row"].tolist() == list(sums)
    expected = np.array(list(sums.values()), dtype=float) * RESERVE / 1e5
    assert found["net_reserve"].to_numpy() == pytest.approx(expected, nan_ok=True)
    assert "195 read = 191 valued + 4 not valued. Blank rows passed over: 2." in capsys.readouterr().out


def test_parquet_types_across_batches(streaming):
    big = 2**62 + 1
    columns = {
        "policy_id": [big] * 99 + [None],
        "birth_date": [dt.date(1975, 1, 1)] * 100,
        "issue_date": [dt.datetime(2015, 1, 1, 9, 30)] * 100,
        "term": pa.array([20] * 99 + [None], pa.int8()),
        "sum_insured": [decimal.Decimal("100000.00")] * 100,
        "product": pa.array(["endowment"] * 100).dictionary_encode(),
        "history": [[1]] * 100,
    }
    pyarrow.parquet.write_table(pa.table(columns), "in.parquet")
    assert value("in.parquet", "--out", "out.parquet", "--valuation-date", "31.12.2024") == 1
    found = pyarrow.parquet.read_table("out.parquet").to_pydict()
    assert found["policy_id"] == columns["policy_id"]
    assert found["net_reserve"] == pytest.approx([RESERVE] * 99 + [None])


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.parquet"])
def test_an_interrupted_run_leaves_the_old_files(name, streaming, monkeypatch, tmp_path):
    def interrupted(batch, *rest, work=files.value_part):
        if batch.cells.index[0] > 50:
            signal.raise_signal(signal.SIGTERM)
        return work(batch, *rest)

    monkeypatch.setattr(files, "value_part", interrupted)
    write("in.parquet", [HEADER, *[ROWS[1]] * 100])
    (tmp_path / name).write_text("old")
    assert value("in.parquet", "--out", name, "--report", "report.xlsx") == 130
    assert {path.name for path in tmp_path.iterdir()} == {"in.parquet", name}
    assert (tmp_path / name).read_text() == "old"


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.parquet"])
@pytest.mark.parametrize(("last", "status"), [("", 0), ("40,20,10,1,31/12/2014", 2)])
def test_a_file_is_closed_before_it_is_renamed_or_removed(name, last, status, streaming, monkeypatch, tmp_path):
    """Windows would refuse both."""
    still_open = []

    def watched(act):
        def acting(path, *rest, **options):
            still_open.append(os.path.realpath(path) in {file.path for file in psutil.Process().open_files()})
            act(path, *rest, **options)

        return acting

    (tmp_path / "in.csv").write_text(GOOD + last)
    for act in ("replace", "unlink"):
        monkeypatch.setattr(os, act, watched(getattr(os, act)))
    assert value("in.csv", "--out", name) == status
    assert still_open and not any(still_open)


@pytest.mark.parametrize("name", ["in.csv", "in.parquet"])
def test_more_rows_than_a_sheet_holds(name, streaming, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(outputs, "MAX_ROWS", 100)
    assert value(write(name, [HEADER, *[ROWS[1]] * 100]), "--out", "out.xlsx") == 2
    assert "more policies than the 99 that a sheet holds" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert value(write(name, [HEADER, *[ROWS[1]] * 99]), "--out", "out.xlsx") == 0


GOOD = "age,term,duration,sum_insured,issue_date\n" + "40,20,10,1,2014-07-01\n" * 100


@pytest.mark.parametrize(
    ("content", "arguments", "words"),
    [
        (GOOD, ["--out", "in.csv"], "would be overwritten"),
        (GOOD, ["--out", "out.ods"], "must end in"),
        (GOOD, ["--report", "report.csv"], "must end in .xlsx"),
        (GOOD, ["--out", "nowhere/out.csv"], "out.csv: Its folder does not exist"),
        (GOOD, ["--column", "age"], "NAME=HEADER"),
        (GOOD + "40,20,10,1,31/12/2014", [], "Set date_order"),
        (GOOD + '40,"20,10,1,\n40,20,10,1,\n', [], "never closed"),
        (GOOD + '40,20,10,1,"x\n40,20,10,1,\n', [], "never closed"),
        (GOOD + '40,"20,10,1,\n' + GOOD, [], "never closed"),
        ("age,term,duration,sum_insured\n\n", [], "no policies"),
        ("", [], "is empty"),
        ("PAR1 and then nothing", [], "is damaged"),
    ],
    ids=lambda part: str(part)[-20:],
)
def test_refusals(content, arguments, words, streaming, tmp_path, capsys):
    (tmp_path / "in.csv").write_text(content)
    assert value("in.csv", "--out", "out.csv", *arguments) == 2
    assert words in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_two_stray_quotes_do_not_swallow_the_rows_between(tmp_path, capsys):
    (tmp_path / "in.csv").write_text('age,term,duration,sum,name\n40,20,1,1,"A\n40,20,1,1,B\n40,20,1,1,C"\n')
    assert value("in.csv") == 2
    assert "Row 2: a quote is never closed" in capsys.readouterr().err


def test_policies_and_tariffs_in_one_workbook(capsys):
    book = openpyxl.Workbook()
    for row in (["tariff", "product", "table", "interest"], [101, "endowment", "SULT", 0.05]):
        book.active.append(row)
    sheet = book.create_sheet("Policies")
    for row in ([*HEADER, "tariff", "product"], [*ROWS[1], "101", "endowment"]):
        sheet.append(row)
    book.save("in.xlsx")
    assert main(["value", "in.xlsx", "--tariffs", "in.xlsx"]) == 0
    assert "38,007.32" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("ids", "texts"), [([12345678901.0, 7.0], ["12345678901", "7"]), ([b"007", b"8"], ["007", "8"])]
)
def test_parquet_ids_that_are_floats_or_bytes(ids, texts):
    write("in.parquet", [HEADER, *([one, 40, 20, 10, 1] for one in ids)])
    assert value("in.parquet", "--out", "out.xlsx") == 0
    assert read("out.xlsx")["policy_id"].tolist() == texts


def test_a_late_sum_with_a_lone_point_is_not_a_hundred(streaming):
    write("in.csv", [HEADER, *[["a", 40, 20, 10, 900]] * 100, ["b", 40, 20, 10, "100.000"], ["c", 40, 20, 10, "1.5"]])
    assert value("in.csv", "--out", "out.parquet") == 1
    assert read("out.parquet")["sum_insured"][-3:].tolist() == pytest.approx([900, np.nan, 1.5], nan_ok=True)


def test_a_warning_is_printed_and_reported_until_its_mapping_is_filled_in(capsys, tmp_path):
    write("policies.csv", [[*HEADER, "status", "Zuschlag"], [*ROWS[1], 1, "5%"], [*ROWS[2], 9, "0%"]])
    assert value("policies.csv", "--column", "Zuschlag=", "--save-mapping", "m.toml", "--report", "r.xlsx") == 0
    warning = capsys.readouterr().err.strip()
    assert warning.startswith("Warning: The column 'status'") and "'1' (1 row), '9' (1 row)" in warning
    assert warning in [row[0].value for row in openpyxl.load_workbook("r.xlsx").active["A1:A5"]]
    draft = (tmp_path / "m.toml").read_text("utf-8")
    (tmp_path / "m.toml").write_text(draft.replace("?", "in force", 1).replace("?", "lapse"), "utf-8")
    assert value("policies.csv", "--mapping", "m.toml") == 1
    printed = capsys.readouterr()
    assert "1 valued + 1 not valued" in printed.out and "Warning" not in printed.err
    assert value("policies.csv", "--save-mapping", "policies.csv") == 2
