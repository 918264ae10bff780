import pytest

from pyactuarial_addin.documents import folders


@pytest.fixture(autouse=True)
def private_documents(tmp_path, monkeypatch):
    monkeypatch.setattr(folders, "documents", lambda: tmp_path)
