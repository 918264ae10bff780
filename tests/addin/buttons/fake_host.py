"""A host without a spreadsheet program: defined names in, and a record of what was shown."""

import shutil
from dataclasses import dataclass, field
from pathlib import Path

from pyactuarial.dates import EPOCH_1900


@dataclass
class FakeHost:
    """`answers` are given in turn: a path for a file dialog, the start of an option's text for a choice."""

    names: dict = field(default_factory=dict)
    answers: list = field(default_factory=list)
    formula: str = ""
    value: object = None
    place: tuple = (0, 0)
    path: Path | None = None
    told: list = field(default_factory=list)
    asked: list = field(default_factory=list)
    steps: list = field(default_factory=list)
    sheets: dict = field(default_factory=dict)
    opened: list = field(default_factory=list)
    found: list = field(default_factory=list)
    is_excel: bool = False
    recalculated: bool = False

    def findings(self):
        return self.found

    def epoch(self):
        return EPOCH_1900

    def workbook_path(self):
        return self.path

    def named_range(self, name):
        if name not in self.names:
            return None
        value = self.names[name]
        return value if isinstance(value, list) else [[value]]

    def active_formula(self):
        return self.formula

    def active_value(self):
        return [[self.value]], self.place

    def evaluate(self, expression):
        assert expression in self.names, f"the test gives no value for {expression}"
        return self.named_range(expression)

    def choose(self, question, options):
        self.asked.append((question, list(options)))
        answer = self.answers.pop(0)
        return None if answer is None else next(i for i, option in enumerate(options) if option.startswith(answer))

    def choose_file(self, title, suffixes):
        return self.answers.pop(0)

    def choose_new_file(self, title, suggestion):
        self.asked.append((title, suggestion))
        return self.answers.pop(0)

    def progress(self, text):
        self.steps.append(text)

    def tell(self, text):
        self.told.append(text)

    def add_sheet(self, name, rows):
        self.sheets[name] = rows

    def recalculate(self):
        self.recalculated = True

    def open_workbook(self, path):
        self.opened.append(path)

    def save_copy(self, folder):
        return Path(shutil.copy(self.path, folder))
