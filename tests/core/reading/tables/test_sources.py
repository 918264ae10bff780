"""Small files with invented figures, laid out as their publishers lay out the real ones."""

import random
import zipfile

import openpyxl
import pytest
import xlwt
from pytest import approx

from pyactuarial.errors import ActuarialError, UnreadableError
from pyactuarial.mortality.stored import to_csv, to_stored
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.tables import read_table
from pyactuarial.tables.catalog import load_table

DAV = """Tafel T Männer,,,,,,Tafel T Frauen,,,,,
,,,,,,,,,,,
Alter,Raucheranteil,Sterblichkeit 2. Ordnung,,Sterblichkeit 1. Ordnung,,\
Alter,Raucheranteil,Sterblichkeit 2. Ordnung,,Sterblichkeit 1. Ordnung,
,,Aggregat, Raucher,Aggregat (Zuschlag 30%),Raucher (Zuschlag 40%),\
,,Aggregat, Raucher,Aggregat (Zuschlag 30%),Raucher (Zuschlag 40%)
0,0%,0.004,0.005,0.0052,0.007,0,0%,0.003,0.0035,0.0039,0.0049
1,4.5%,0.4,0.5,0.52,1,1,2%,0.3,0.35,0.39,0.49
2,5%,1,1,1,1,2,3%,1,1,1,1
"""
GENESIS = """\ufeffTabelle: 99999-0001
Sterbetafel: Land, Jahre,;;;;;;
;Geschlecht;;;;;;;;;;;
;männlich;;;;;;weiblich;;;;;
;Sterbewahrscheinlichkeit [q(x)];;Überlebende [l(x)];;Bis zum Alter x+1 durchlebte Jahre [L(x)];;\
Sterbewahrscheinlichkeit [q(x)];;Überlebende [l(x)];;Bis zum Alter x+1 durchlebte Jahre [L(x)];
;Ziffer;Ziffer;Anzahl;Anzahl;Jahre;Jahre;Ziffer;Ziffer;Anzahl;Anzahl;Jahre;Jahre
2021/23;;;;;;;;;;;;
0 Jahre;0,00500000;e;100000;e;99600;e;0,00450000;e;100000;e;99700;e
1 Jahr;0,00040000;e;99500;e;99480;e;0,00030000;e;99550;e;99535;e
2022/24;;;;;;;;;;;;
0 Jahre;0,00400000;e;100000;e;99700;e;0,00300000;e;100000;e;99750;e
1 Jahr;0,00030000;e;99600;e;99585;e;0,00020000;e;99700;e;99690;e
2 Jahre;0,00020000;e;99570;e;99560;p;0,00010000;e;99680;e;99675;e
__________
"q(x) = vom Alter x bis x+1
l(x) = im Alter x"
Stand: 01.02.2025 / 10:00:00
"""
HMD = """Utopia, Life tables (period 1x1), Males\tLast modified: 01 Feb 2025;  Methods Protocol: v6 (2017)

  Year          Age         mx       qx    ax      lx      dx      Lx       Tx     ex
  1913          108      0.66667  0.50000  0.50  100000   50000   75000   130000   1.30
  1913          109      0.85714  0.60000  0.50   50000   30000   35000    55000   1.10
  1913          110+     1.00000  1.00000  1.00   20000   20000   20000    20000   1.00
  1914-         108      0.50000  0.40000  0.50  100000   40000   80000   155000   1.55
  1914-         109      0.66667  0.50000  0.50   60000   30000   45000    75000   1.25
  1914-         110+     1.00000  1.00000  1.00   30000   30000   30000    30000   1.00
  1914+         108      0.35294  0.30000  0.50  100000   30000   85000   183000   1.83
  1914+         109      0.50000  0.40000  0.50   70000   28000   56000    98000   1.40
  1914+         110+     1.00000  1.00000  1.00   42000   42000   42000    42000   1.00
"""
SOA_CSV = """Table Name:,"Utopia – Male, ANB",
Table Identity:,99999,
Content Type:,Insured Lives Mortality,

Table # ,1,
Table Description:,Select,
Scaling Factor:,0,
"Row, Column (if applicable)->AxisName:",Age,Duration
"Row, Column (if applicable)->MaxScaleValue:",80,15

Row\\Column,1,2
40,0.001,0.002
41,0.0011,0.0021

Table # ,2,
Table Description:,Ultimate,
"Row, Column (if applicable)->AxisName:",Age,

Row\\Column,1,
42,0.003,
43,0.004,
44,1.00000,
"""
XTBML = """<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification><ContentType tc="4">Population Mortality</ContentType><TableName>Utopia</TableName>
</ContentClassification><Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef><AxisName>Age</AxisName>
<MinScaleValue>0</MinScaleValue></AxisDef></MetaData>
<Values><Axis><Y t="40">0.1</Y><Y t="41">0.2</Y><Y t="42">1</Y></Axis></Values></Table></XTbML>
"""


@pytest.fixture
def saved(tmp_path):
    def saved(text, encoding="utf-8"):
        (tmp_path / "table.txt").write_bytes(text.encode(encoding))
        return tmp_path / "table.txt"

    return saved


def choices(file, **options):
    with pytest.raises(AmbiguousError) as asked:
        read_table(file, **options)
    return asked.value.choices


def test_dav(saved):
    file = saved(DAV, "cp1252")
    assert len(choices(file)) == 8
    assert len(choices(file, column="Aggregat")) == 2
    assert read_table(file, column="E").q.tolist() == [0.0052, 0.52, 1]
    assert read_table(file, column="Frauen 1. Ordnung Raucher").q.tolist() == [0.0049, 0.49, 1]
    assert read_table(file, column="F").last_age == 1


def test_genesis(saved):
    file = saved(GENESIS)
    assert choices(file) == ("2021/23", "2022/24")
    assert len(choices(file, year="2022/24")) == 2
    assert read_table(file, year="2022/24", column="weiblich").q.tolist() == [0.003, 0.0002, 0.0001]
    assert read_table(file, year="2021/23", column="maennlich").q.tolist() == [0.005, 0.0004]
    assert read_table(file, year="2021/23", column="D").q.tolist() == [0.005]


def test_human_mortality_database(saved):
    file = saved(HMD)
    assert choices(file) == ("1913", "1914-", "1914+")
    assert read_table(file, year=1913).q.tolist() == [0.5, 0.6, 1]
    assert read_table(file, year="1914+", column="lx").q.tolist() == approx([0.3, 0.4])
    assert choices(file, year=1914) == ("1913", "1914-", "1914+")
    with pytest.raises(UnreadableError, match="neither q nor l"):
        read_table(file, year=1913, column="Lx")


def test_the_soa_csv_export(saved):
    table = read_table(saved(SOA_CSV, "cp1252"))
    assert table.selected(41).q.tolist() == [0.0011, 0.0021, 0.004, 1]
    assert table.source == "Utopia – Male, ANB. Society of Actuaries' table 99999."
    assert read_table(saved(SOA_CSV), column="ultimate").select is None
    assert read_table(saved(SOA_CSV.replace(",", ";").replace("0.", "0,"))).qx(42) == 0.003


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_xtbml(saved, encoding):
    table = read_table(saved(XTBML, encoding))
    assert (table.first_age, table.q.tolist()) == (40, [0.1, 0.2, 1])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Population Mortality", "Termination Voluntary", "no mortality table"),
        ("Factor>0", "Factor>3", "scaling factor 3"),
        ('t="41"', 't="40"', "two figures for 40"),
        ('t="42"', 't="45"', "age 45 follows age 41"),
        ("</XTbML>", "", "not valid"),
        ("XTbML>", "html>", "not XTbML"),
        ("<XTbML>", '<!DOCTYPE XTbML [<!ENTITY a "b">]><XTbML>', "plain XML"),
    ],
)
def test_xtbml_is_refused_with_the_reason(saved, old, new, words):
    with pytest.raises(UnreadableError, match=words):
        read_table(saved(XTBML.replace(old, new)))


def test_a_padded_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Table")
    rows = [("Age", "Lx", "Qx", "Ex"), (0, 100000, 0.9999, 0.5), (1, 10, 0.9, 0.6), (2, 1, 1, 0), (3, "", 1, 0)]
    for row, cells in enumerate([*rows, (4, 0, 1, 0)]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(tmp_path / "t.xls")
    for column in (None, "Lx"):
        assert read_table(tmp_path / "t.xls", column=column).q.tolist() == approx([0.9999, 0.9, 1])


def test_only_sheets_with_tables_are_offered(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the tables", "version 2"])
    for title, q in (("Men", 0.2), ("Women", 0.1)):
        sheet = book.create_sheet(title)
        for row in (["age", "qx"], [60, q], [61, 1]):
            sheet.append(row)
        book.save(tmp_path / f"{title}.xlsx")
    assert read_table(tmp_path / "Men.xlsx").qx(60) == 0.2
    assert choices(tmp_path / "Women.xlsx") == ("Men", "Women")
    assert read_table(tmp_path / "Women.xlsx", sheet="women").qx(60) == 0.1


def test_a_list_of_policies_is_no_table(saved):
    rows = (f"{n},{20 + n * 7 % 9},{'MF'[n % 2]},{10 + n % 3 * 5}" for n in range(1, 60))
    with pytest.raises(UnreadableError, match="stands twice"):
        read_table(saved("policy_id,age_at_entry,sex,policy_term\n" + "\n".join(rows)))


@pytest.mark.parametrize("name", ["SSLT", "GKM95", "MWI", "AF"])
def test_what_the_product_writes_is_read_back_exactly(saved, name):
    table = load_table(name)
    for text in (to_csv(table), to_stored(table)):
        assert to_csv(read_table(saved(text))) == to_csv(table)


def test_damaged_files_give_a_table_or_a_sentence(saved):
    generator = random.Random(6)
    pieces = [*',;\t\n"<>%‰+-. 019', "", "", "#N/A", "1e999", "age", "qx", "lx", "2020", "ultimate", "\n\n", "9" * 30]
    select = "age,select_1,select_2,ultimate\n60,0.01,0.02,\n61,0.011,0.021,\n62,,,0.03\n63,,,1\n"
    sources = [(DAV, {"column": "E"}), (GENESIS, {"year": "2022/24"}), (HMD, {"year": 1913})]
    sources += [(text, {}) for text in (SOA_CSV, XTBML, select, "60,100\n61,90\n62,0\n", DAV)]
    loaded = 0
    for _ in range(400):
        text, options = generator.choice(sources)
        for _ in range(generator.randint(1, 4)):
            start = generator.randrange(len(text) + 1)
            text = text[:start] + generator.choice(pieces) + text[start + generator.choice([0, 1, 1, 3, 30]) :]
        try:
            loaded += len(read_table(saved(text), **options).q) > 0
        except ActuarialError as error:
            assert "table.txt" in str(error) or "ages" in str(error) or "rate" in str(error), text
    assert 25 < loaded < 350


def test_past_a_limit_the_refusal_names_it(saved, tmp_path):
    with open(tmp_path / "large.csv", "wb") as file:
        file.truncate(21_000_000)
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(101_000_000))
    files = {"20 MB": tmp_path / "large.csv", "100 MB": tmp_path / "packed.xlsx", "200,000": saved("1,0\n" * 200_001)}
    for limit, file in files.items():
        with pytest.raises(UnreadableError, match=limit):
            read_table(file)
