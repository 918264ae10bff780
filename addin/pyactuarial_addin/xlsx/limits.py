"""The size of Excel's sheets and cells."""

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
WHOLE_SHEET = "A1:XFD1048576"
#: Characters in a cell.
MAX_TEXT = 32_767
