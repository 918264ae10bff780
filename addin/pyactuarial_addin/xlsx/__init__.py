"""Excel's file format, which both hosts and the writing of workbooks share."""

#: The name by which a workbook's formulas and buttons refer to Excel's add-in.
ADDIN_FILE = "pyactuarial.xlam"
