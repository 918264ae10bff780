"""The list of buttons, from which the Excel ribbon, the Calc menu and the buttons on sheets are made."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Button:
    """The module `key` in the package `buttons` does the work, in `run(host)`."""

    key: str
    label: str
    help: str


BUTTONS = {
    button.key: button
    for button in (
        Button("templates", "Templates", "Open a fresh copy of a template workbook."),
        Button("import_table", "Import table", "Read a mortality table from a file onto a new sheet."),
        Button("rate_book", "Rate book", "Premiums by age and term for the calculator's tariff, ready to print."),
        Button("value_portfolio", "Value portfolio", "Value the workbook's policies and report the totals."),
        Button("movement", "Movement", "Explain the change in the provision since the opening policies."),
        Button("best_estimate", "Best estimate", "Project the workbook's policies as expected, and stress them."),
        Button("experience_study", "Experience study", "Measure and graduate the mortality of the workbook's records."),
        Button("sensitivity", "Sensitivity", "Show what other mortality and interest do to the calculator's policy."),
        Button("audit_sheet", "Audit sheet", "Write the calculator's policy as a workbook of native formulas."),
        Button("freeze_values", "Freeze values", "Save a copy with values in place of the PA_ formulas."),
        Button("explain_error", "Explain error", "Say why the selected cell shows an error."),
        Button("check_installation", "Check installation", "Look for faults in the installation, and say how to mend."),
    )
}
