"""The sheet on which a template's user explains the headers and codes of their own policies."""

from pyactuarial.reading.extracts.mappings import HEADER
from pyactuarial.reading.extracts.statuses import STATE_NAMES
from pyactuarial_addin.sheets import Book, Column

_ROWS, _ROOM = 20, 500
_EXAMPLES = (
    "A header: sum_insured | Kapital 2024",
    "A code: status | 9 | lapse, or product | K1 | endowment. Codes of tariff, sex and frequency are mapped likewise.",
    "A column to leave out: ignore | Last letter",
    f"A status means one of: {STATE_NAMES}.",
)


def write_mapping(book: Book) -> None:
    sheet = book.sheet("Mapping", (30, 40, 40))
    sheet.title("Mapping", "Only for headers and codes that are not understood. Keep it for the next extract.")
    for example in _EXAMPLES:
        sheet.note(example, role="remark")
    sheet.skip()
    areas = sheet.table([Column(name, [None] * _ROWS, "@", role="input") for name in HEADER])
    sheet.define("column_headers", sheet.area(areas[HEADER[0]].row - 1, 0, _ROOM + 1, len(HEADER)))
