"""Write the pages that follow from the declarations of functions and tariff keys: `python docs/write_reference.py`."""

from pathlib import Path

from pyactuarial.contract.keys import DECLARED, GROUPS
from pyactuarial.contract.presets import PRESETS
from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.worksheet.cells import literal
from pyactuarial_addin.worksheet.declaration import Function

_FIRST = ("Mortality", "Present values", "Premiums and reserves", "Making tables", "Cash flows")
_INTRODUCTION = """# Function reference

Generated from the functions' declarations by `python docs/write_reference.py`. Arguments in brackets are optional.
[Tariffs and conventions](tariffs.md) has the rules that all functions share. A test runs every example.
"""
#: The functions that most users need, by the question that each answers.
_COMMON = {
    "Which tables are there?": "PA_TABLES",
    "What is the probability of dying?": "PA_QX",
    "What is an annuity worth?": "PA_ANNUITY",
    "What is a death benefit worth?": "PA_INSURANCE",
    "What is the premium for the benefits alone?": "PA_NET_PREMIUM",
    "What is it with costs?": "PA_GROSS_PREMIUM",
    "What does the customer pay each month?": "PA_INSTALMENT",
    "What sum does a premium buy?": "PA_SUM_INSURED",
    "What is the reserve at an anniversary?": "PA_RESERVE",
    "What is it on the balance-sheet date?": "PA_BALANCE_SHEET_RESERVE",
    "What is paid on surrender?": "PA_SURRENDER_VALUE",
    "What stays insured if premiums stop?": "PA_PAID_UP_SUM",
    "How does the policy run, year by year?": "PA_SCHEDULE",
    "What does the reserve become on a new basis?": "PA_REBASED_RESERVE",
    "What is wrong with my inputs?": "PA_CHECK",
}
_KEYS_INTRODUCTION = """# Tariff keys

Generated from the keys' declarations by `python docs/write_reference.py`. [Move your tariff in](move-in.md) takes a
business plan to these keys, and [Tariffs and conventions](tariffs.md) has the formulas that they enter. The German term
may stand in place of its key. A key *by year* takes [a list or a rule](tariffs.md#a-value-by-year).
"""


def reference() -> str:
    categories: dict[str, list[Function]] = {name: [] for name in _FIRST}
    for function in all_functions().values():
        categories.setdefault(function.category, []).append(function)
    lines = [_INTRODUCTION, "## The fifteen to start with", "", "| Question | Function |", "|---|---|"]
    lines += [f"| {question} | {_link(name)} |" for question, name in _COMMON.items()]
    lines += ["", "## All functions", "", "| Category | Functions |", "|---|---|"]
    for category, functions in categories.items():
        lines.append(f"| {category} | {', '.join(_link(function.name) for function in functions)} |")
    for category, functions in categories.items():
        lines += ["", f"## {category}", *map(_entry, functions)]
    return "\n".join(lines) + "\n"


def tariff_keys() -> str:
    lines = [_KEYS_INTRODUCTION]
    for group in GROUPS:
        lines += [f"## {group}", "", "| Key | Meaning | Unit | Default | German |", "|---|---|---|---|---|"]
        for name, key in DECLARED.items():
            if key.group == group:
                default = "" if name == "product" else "none" if key.default is None else key.unit.write(key.default)
                needs = f" It {key.needs.words}." if key.needs else ""
                lines.append(
                    f"| `{name}` | {key.label}. {key.help}{needs} | {key.unit.name} | {default} | {key.german} |"
                )
        lines.append("")
    lines += ["## Presets", "", "| Name | Tariff |", "|---|---|"]
    lines += ["| `{}` | `{}` |".format(name, text.replace("|", r"\|")) for name, text in PRESETS.items()]
    return "\n".join(lines) + "\n"


def _link(name: str) -> str:
    return f"[{name}](#{name.lower()})"


def _entry(function: Function) -> str:
    example = function.example
    shown = example.result if isinstance(example.result, str) else f"{example.result:.8g}"
    where = f" in row {example.at[0] + 1}, column {example.at[1] + 1}" if example.at else ""
    formula = f"{function.name}({', '.join(map(_argument, example.cells))})"
    paragraphs = [
        f"### {function.name}",
        f"`{function.signature}`",
        f"{function.help} German: *{function.german}*.",
        function.details,
        "\n".join(f"- `{argument.name}`: {argument.help}" for argument in function.arguments),
        f"Example: `={formula}` gives {shown}{where}.",
    ]
    return "\n" + "\n\n".join(filter(None, paragraphs))


def _argument(cell: object) -> str:
    if isinstance(cell, list):
        return "{" + "; ".join(", ".join(literal(value) or '""' for value in row) for row in cell) + "}"
    return literal(cell)


if __name__ == "__main__":
    for page, text in {"functions.md": reference(), "tariff-keys.md": tariff_keys()}.items():
        Path(__file__).with_name(page).write_text(text, encoding="utf-8", newline="\n")
