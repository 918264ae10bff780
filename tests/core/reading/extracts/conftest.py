import pytest

from pyactuarial.analyses.portfolio.assumptions import assume
from pyactuarial.reading.extracts import sources
from pyactuarial.reading.extracts.mappings import as_hints
from pyactuarial_addin.file_valuation.files import value_file
from tests.core.reading.extracts.samples import BASIS, frame


@pytest.fixture(params=["csv", "stream", "xlsx", "parquet"])
def value(request, tmp_path, monkeypatch):
    def run(text, mapping=None, columns=None, **options):
        path = tmp_path / f"policies.{request.param}"
        if request.param == "xlsx":
            frame(text).to_excel(path, index=False)
        elif request.param == "parquet":
            frame(text).to_parquet(path)
        else:
            path.write_text(text, encoding="utf-8")
        return value_file(path, assume(**BASIS | options), hints=as_hints(mapping, columns))

    if request.param == "stream":
        monkeypatch.setattr(sources, "STREAM_BYTES", 0)
        monkeypatch.setattr(sources, "BLOCK_BYTES", 150)
    return run
