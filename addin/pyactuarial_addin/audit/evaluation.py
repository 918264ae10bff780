"""Work out the audit workbook's formulas, so that its file shows their values before any program recalculates it.

This knows only the operators and functions that the workbook uses, on inputs that are in range.
"""

import ast
import math
import operator
import re
from collections.abc import Callable
from typing import Any

from xlsxwriter.utility import xl_cell_to_rowcol

from pyactuarial_addin.sheets import Area, Book, Formula
from pyactuarial_addin.sheets.content import Cached

_Place = tuple[str, int, int]
_CELL = r"\$?[A-Z]{1,2}\$?\d+"
_TOKEN = re.compile(rf"""("[^"]*")|(?:'([^']+)'!|(\w+)!)?(?<![\w.])({_CELL})(?::({_CELL}))?|(<>|<=|>=|=|\^)""")
_IF_BLANK = re.compile(rf'=IF\(({_CELL})="","",')
_SPELLING = {"<>": "!=", "=": "==", "^": "**"}


def _text(value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else f"{value:.15g}"


def _numeric(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda left, right: operation(0 if left is None else left, 0 if right is None else right)


def _numbers(values: list[Any]) -> list[float]:
    flat = (one for value in values for one in (value if isinstance(value, list) else [value]))
    return [one for one in flat if isinstance(one, int | float)]


def _count_if(values: list[Any], wanted: str) -> int:
    return sum(value > float(wanted[1:]) if wanted[0] == ">" else value == wanted for value in values)


_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: _numeric(operator.add),
    ast.Sub: _numeric(operator.sub),
    ast.Mult: _numeric(operator.mul),
    ast.Div: _numeric(operator.truediv),
    ast.Pow: _numeric(operator.pow),
    ast.Eq: _numeric(operator.eq),
    ast.NotEq: _numeric(operator.ne),
    ast.Lt: _numeric(operator.lt),
    ast.LtE: _numeric(operator.le),
    ast.Gt: _numeric(operator.gt),
    ast.GtE: _numeric(operator.ge),
    ast.BitAnd: lambda left, right: _text(left) + _text(right),
}
_FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "AND": all,
    "OR": any,
    "MIN": lambda values: min(_numbers(values), default=0),
    "MAX": lambda values: max(_numbers(values), default=0),
    "SUM": lambda values: sum(_numbers(values)),
    "N": lambda values: sum(_numbers(values)),
    "LN": lambda values: math.log(values[0]),
    "INT": lambda values: math.floor(values[0] or 0),
    "ISNUMBER": lambda values: isinstance(values[0], int | float),
    "ISTEXT": lambda values: isinstance(values[0], str),
    "COUNTIF": lambda values: _count_if(*values),
}


class _Pending(Exception):
    """A formula needs the cells in `args`, which have no value yet."""


def evaluate(book: Book) -> Cached:
    """The value of every formula."""
    return _Evaluation(book).run()


class _Evaluation:
    def __init__(self, book: Book) -> None:
        self.areas: list[Area] = []
        contents = {(sheet.name, *place): one.content for sheet in book.sheets for place, one in sheet.entries.items()}
        self.names = {name: self._parse(text, "") for name, text in book.names.items()}
        self.formulas = {place: one.text for place, one in contents.items() if isinstance(one, Formula)}
        self.trees: dict[_Place, ast.expr] = {}
        self.values: dict[_Place, Any] = {place: one for place, one in contents.items() if place not in self.formulas}

    def run(self) -> Cached:
        """Keep a stack of our own: a column of survivors is a chain too long for Python's."""
        todo, waiting = list(self.formulas), set()
        while todo:
            place = todo[-1]
            try:
                if place not in self.values:
                    self.values[place] = self._result(place)
                todo.pop()
            except _Pending as pending:
                waiting.add(place)
                if waiting.intersection(pending.args):
                    raise ValueError(f"{Area(*place)} depends on itself.") from None
                todo += pending.args
        return {place: self.values[place] for place in self.formulas}

    def _result(self, place: _Place) -> Any:
        """Most rows lie past the policy's end, and their formulas need not be read."""
        formula, sheet = self.formulas[place], place[0]
        if (guard := _IF_BLANK.match(formula)) and self._read(Area(sheet, *xl_cell_to_rowcol(guard[1]))) == "":
            return ""
        if place not in self.trees:
            self.trees[place] = self._parse(formula, sheet)
        return self._value(self.trees[place])

    def _parse(self, formula: str, sheet: str) -> ast.expr:
        """The formula as a Python expression, in which a reference is `areas[number]`."""

        def spelt(match: re.Match[str]) -> str:
            if not match[4]:
                return _SPELLING.get(match[0], match[0])
            first, last = (
                Area(match[2] or match[3] or sheet, *xl_cell_to_rowcol(c)) for c in match.groups(match[4])[3:5]
            )
            self.areas.append(first.to(last))
            return f"areas[{len(self.areas) - 1}]"

        return ast.parse(_TOKEN.sub(spelt, formula[1:]), mode="eval").body

    def _area(self, node: ast.expr) -> Area:
        match node:
            case ast.Name(name):
                return self._area(self.names[name])
            case ast.Subscript(slice=ast.Constant(int(number))):
                return self.areas[number]
        raise ValueError(f"{ast.unparse(node)} is not a reference.")

    def _read(self, area: Area) -> Any:
        places = [(area.sheet, *cell) for cell in area.cells()]
        if missing := [place for place in places if place in self.formulas and place not in self.values]:
            raise _Pending(*missing)
        return self.values.get(places[0]) if len(places) == 1 else [self.values.get(place) for place in places]

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.UnaryOp(ast.USub(), operand):
                return -self._value(operand)
            case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
                return _OPERATORS[type(sign)](self._value(left), self._value(right))
            case ast.Call(ast.Name("IF"), [test, then, otherwise]):
                return self._value(then if self._value(test) else otherwise)
            case ast.Call(ast.Name("INDEX"), [cells, *position]):
                row, column = [*(int(self._value(one)) for one in position), 1][:2]
                return self._read(self._area(cells)[row - 1].across(column - 1))
            case ast.Call(ast.Name(name), arguments):
                return _FUNCTIONS[name]([self._value(argument) for argument in arguments])
        return self._read(self._area(node))
