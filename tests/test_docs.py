"""The manual's examples run, and its links lead somewhere."""

import ast
import doctest
import re
from pathlib import Path

import pytest

from docs.write_reference import reference, tariff_keys
from pyactuarial_addin import call
from pyactuarial_addin.functions import all_functions

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
FORMULAS = [found for text in TEXTS.values() for found in re.findall(r"^=(PA_.*\)) +→ (\S+)", text, re.MULTILINE)]
BLOCKS = {
    f"{name}-{n}": block
    for name, text in TEXTS.items()
    for n, block in enumerate(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
}


def evaluate(formula):
    """Nested calls with literal arguments, read as Python once the spreadsheet's own spellings are replaced."""

    def python(found):
        if found[1]:
            return f"[[{found[1].replace(';', '], [')}]]"
        return {"%": "/100", ",": ", None", "TRUE": "True", "FALSE": "False"}.get(found[0], found[0])

    source = re.sub(r'"[^"]*"|\{([^}]*)\}|%|,(?=\s*,)|TRUE|FALSE', python, formula)
    functions = {name: lambda *cells, name=name: call(name, *cells) for name in all_functions()}
    return eval(compile(ast.parse(source, mode="eval"), "formula", "eval"), functions)


@pytest.mark.parametrize(("formula", "shown"), FORMULAS, ids=[formula[:60] for formula, _ in FORMULAS])
def test_a_formula_gives_what_is_shown(formula, shown):
    found = evaluate(formula)
    if isinstance(found, float):
        assert f"{found:.{len(shown.partition('.')[2])}f}" == shown.replace(",", "")
    else:
        assert getattr(found, "code", found) == shown


@pytest.mark.parametrize("block", BLOCKS.values(), ids=BLOCKS)
def test_a_python_example_runs(block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = block if ">>>" in block else f">>> exec({block!r}, {{}})  # doctest: +ELLIPSIS"
    example = doctest.DocTestParser().get_doctest(session, {}, "example", None, 0)
    assert not doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example).failed


@pytest.mark.parametrize("name", PAGES)
def test_links_and_function_names_exist(name):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", TEXTS[name])
    assert not [link for link in links if not (PAGES[name].parent / link).exists()]
    assert set(re.findall(r"\bPA_[A-Z_]*[A-Z]\b", TEXTS[name])) <= set(all_functions())


def test_the_readme_lists_every_page():
    assert not [name for name in PAGES if name != "README.md" and f"docs/{name}" not in TEXTS["README.md"]]


def test_the_function_reference_is_current():
    assert TEXTS["functions.md"] == reference(), "Run: python docs/write_reference.py"
    assert TEXTS["tariff-keys.md"] == tariff_keys(), "Run: python docs/write_reference.py"
