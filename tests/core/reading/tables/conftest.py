import pytest


@pytest.fixture
def file(tmp_path):
    """A file of text whose lines are set off by `¦`."""

    def file(text):
        (tmp_path / "t.csv").write_text(text.replace("¦", "\n") + "\n", encoding="utf-8")
        return tmp_path / "t.csv"

    return file
