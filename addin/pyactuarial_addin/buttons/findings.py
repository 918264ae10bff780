"""What a check of the installation found."""

from dataclasses import dataclass

from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.functions.door import call


@dataclass(frozen=True)
class Finding:
    """`text` is a sentence for the user. Where something is wrong, it says how to mend it."""

    subject: str
    ok: bool
    text: str

    def __str__(self) -> str:
        return f"{'' if self.ok else 'FAULT: '}{self.subject}: {self.text}"


def check_examples() -> Finding:
    """Check the calculation itself, apart from any spreadsheet program."""
    functions = all_functions()
    wrong = [name for name, one in functions.items() if not one.example.is_met(call(name, *one.example.cells))]
    if wrong:
        return Finding("Functions", False, f"The examples of {', '.join(wrong)} fail. Install pyactuarial again.")
    return Finding("Functions", True, f"All {len(functions)} functions give the results of their examples in Python.")
