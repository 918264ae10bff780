"""The ribbon tab, with a control for each button."""

from xml.sax.saxutils import quoteattr

from pyactuarial_addin.menu import BUTTONS

#: The group and the built-in Office picture of each button.
_LOOKS = {
    "templates": ("Start", "FileNew"),
    "import_table": ("Start", "ImportTextFile"),
    "rate_book": ("Reports", "TableInsert"),
    "value_portfolio": ("Reports", "CalculateNow"),
    "movement": ("Reports", "TableInsert"),
    "best_estimate": ("Reports", "ChartTypeColumnInsertGallery"),
    "experience_study": ("Reports", "ChartTypeLineInsertGallery"),
    "sensitivity": ("Reports", "WhatIfAnalysisMenu"),
    "audit_sheet": ("Share", "ShowFormulas"),
    "freeze_values": ("Share", "FileSaveAs"),
    "explain_error": ("Help", "ErrorChecking"),
    "check_installation": ("Help", "Help"),
}
_PLAIN_LOOK = ("More", "MacroPlay")


def ribbon_xml() -> str:
    groups: dict[str, str] = {}
    for key, button in BUTTONS.items():
        group, picture = _LOOKS.get(key, _PLAIN_LOOK)
        label = quoteattr(button.label)
        groups[group] = groups.get(group, "") + (
            f'<button id="pyactuarial_{key}" tag="{key}" label={label} screentip={label} '
            f'supertip={quoteattr(button.help)} imageMso="{picture}" size="large" onAction="PyactuarialRibbonClick"/>'
        )
    tab = "".join(f'<group id="pyactuarial{name}" label="{name}">{xml}</group>' for name, xml in groups.items())
    return (
        '<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui"><ribbon><tabs>'
        f'<tab id="pyactuarialTab" label="pyactuarial">{tab}</tab></tabs></ribbon></customUI>'
    )
