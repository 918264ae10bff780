"""What holds for every workbook that has a script."""

import re
import shutil
import subprocess
from itertools import pairwise

import pytest

from pyactuarial_addin.calc.component import button_url
from pyactuarial_addin.menu import BUTTONS
from pyactuarial_addin.xlsx.package import unpack
from tests.workbooks.snapshot import snapshot
from workbooks.scripts.toolkit.building import FOLDER, builders, files_of, values_of
from workbooks.scripts.toolkit.paper import CIRCULAR, OUTSIDE, WITHIN

PAPERS = [name for name in builders() if name[-4:].isdigit()]


def test_every_workbook_has_a_script_and_one_file():
    assert sorted(path.stem for path in FOLDER.glob("[!~.]*.xls[xm]")) == sorted(builders())


@pytest.mark.parametrize("name", builders())
def test_the_file_has_no_error_and_is_what_its_script_and_a_recalculation_give(name, recalculated):
    book = builders()[name]()
    fresh = snapshot(book.to_bytes(values_of(recalculated(name))))
    committed = snapshot(files_of(name)[0].read_bytes())
    stale = {
        key: (committed.get(key), fresh.get(key))
        for key in sorted(committed | fresh)
        if not _same(committed.get(key), fresh.get(key))
    }
    assert not stale, f"Run: python -m workbooks.scripts {name}. (Committed, fresh): {list(stale.items())[:5]}"
    assert files_of(name)[0].suffix == book.suffix


@pytest.mark.parametrize("name", PAPERS)
def test_every_printed_figure_is_within_its_tolerance_or_called_a_miss(name, recalculated):
    judged = [line for line in recalculated(name).get("paper_tables") if line[3] is not None]
    assert judged
    for title, status, largest, tolerance, verdict, _noted in judged:
        missed = status == "not reproduced"
        assert (largest > tolerance + 1e-9) == missed, title
        assert verdict in ([OUTSIDE] if missed else [WITHIN, CIRCULAR]), title


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler-utils")
@pytest.mark.parametrize("name", builders())
def test_no_printed_page_holds_only_its_footer_and_repeated_header(name, recalculated, tmp_path):
    recalculated(name).export_pdf(tmp_path / "pages.pdf")
    text = subprocess.run(["pdftotext", "-layout", tmp_path / "pages.pdf", "-"], capture_output=True, check=True).stdout
    pages = [{word for line in page.strip().splitlines()[:-1] for word in line.split()} for page in text.split(b"\f")]
    assert len(pages) > 2
    assert not [number for number, (before, page) in enumerate(pairwise([set(), *pages[:-1]]), 1) if page <= before]


@pytest.mark.parametrize("name", [name for name in builders() if files_of(name)[0].suffix == ".xlsm"])
def test_its_buttons_are_bound_in_calc(name, recalculated):
    urls = {button.label: button_url(key) for key, button in BUTTONS.items()}
    buttons = recalculated(name).state()["buttons"]
    assert buttons
    assert buttons == [[label, urls[label]] for label, _ in buttons]


def _same(committed, fresh):
    """Fitted values differ in their last digits from one processor to another, and so do differences from them."""
    if isinstance(committed, int | float) and isinstance(fresh, int | float):
        return committed == pytest.approx(fresh, rel=1e-6, abs=1e-8)
    return committed == fresh


@pytest.mark.parametrize("name", [name for name in builders() if name not in PAPERS and name != "self-test"])
def test_calc_warns_of_nothing_and_saves_each_array_at_its_size(name, recalculated, tmp_path):
    document = recalculated(name)
    assert not [text for text in document.window_texts() if text.startswith("Calc ")]
    document.dispatch(".uno:SaveACopy", [tmp_path / "saved.xlsm"])
    assert _arrays(tmp_path / "saved.xlsm") == _arrays(files_of(name)[0])


def _arrays(path):
    parts = unpack(path.read_bytes()).items()
    return {(name, ref) for name, part in parts for ref in re.findall(rb'<f [^>]*ref="((\w+):(?!\2")\w+)"', part)}
