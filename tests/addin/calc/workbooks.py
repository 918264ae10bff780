"""Small workbooks for the tests, and the formulas in a saved one."""

import contextlib
import html
import re
import zipfile
from math import exp, log

import xlsxwriter

from pyactuarial_addin.xlsx.links import with_addin_link


def makeham_q(age):
    """q of the SULT, from its law."""
    return 1 - exp(-0.00022 - 2.7e-6 * 1.124**age * 0.124 / log(1.124))


@contextlib.contextmanager
def workbook(path, linked=False, **options):
    """A workbook whose sheet S has ages in A1:A3. If `linked`, its calls are stored as Excel stores them."""
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet("S")
        sheet.write_column("A1", [40, 50, 60])
        yield book, sheet
    if linked:
        path.write_bytes(with_addin_link(path.read_bytes()))


def stored_formulas(path):
    with zipfile.ZipFile(path) as archive:
        text = "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml"))
    return {html.unescape(formula) for formula in re.findall(r"<(?:f|definedName)(?: [^>]*)?>([^<]+)", text)}
