"""Put the add-in's buttons on sheets, with the macros that they run."""

import io
from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_pixel_width

from pyactuarial_addin.menu import BUTTONS
from pyactuarial_addin.sheets.sheet import Sheet
from pyactuarial_addin.xlsx.sheet_macros import macro_name, vba_project


def add_buttons(workbook: Any, sheets: Sequence[Sheet], keys: Sequence[str]) -> None:
    workbook.add_vba_project(io.BytesIO(vba_project(keys)), is_stream=True)
    for sheet, worksheet in zip(sheets, workbook.worksheets(), strict=True):
        for area, row_of_keys in sheet.button_rows:
            left = 1
            for key in row_of_keys:
                caption = BUTTONS[key].label
                box = {"width": xl_pixel_width(caption) + 40, "height": 28, "x_offset": left, "y_offset": 4}
                worksheet.insert_button(area.row, area.column, {"macro": macro_name(key), "caption": caption} | box)
                left += box["width"] + 6
