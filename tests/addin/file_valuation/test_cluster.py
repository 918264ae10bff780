"""The same valuation on a Dask cluster that the test starts on loopback, with its worker in another process."""

import socket
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pyactuarial.reading.extracts import sources
from pyactuarial.tables.catalog import load_table
from pyactuarial.tables.library import save_table
from pyactuarial_addin.cli import main
from pyactuarial_addin.file_valuation import cluster

distributed = pytest.importorskip("distributed")
VALUE = ["value", "in.parquet", "--table", "GKM95", "--interest", "2%", "--tariff", "CH1942", "--second-interest", "1%"]


@pytest.fixture(scope="module")
def local():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as running:
        yield running


@pytest.fixture(autouse=True)
def policies(local, tmp_path, monkeypatch):
    """They name a table that only this process's library has."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYACTUARIAL_HOME", str(tmp_path))
    monkeypatch.setattr(sources, "BATCH_ROWS", 100)
    save_table(load_table("SULT"), "Ours")
    rng = np.random.default_rng(3)
    cells = {"age": rng.integers(18, 60, 700), "term": 20, "duration_months": rng.integers(245, size=700)}
    pd.DataFrame(cells | {"sum_insured": 1e4, "table": rng.choice(["Ours", None], 700)}).to_parquet("in.parquet")


def test_a_cluster_gives_the_same_bytes(local, capsys):
    outcomes = []
    for where in ([], ["--scheduler", local.scheduler_address]):
        status = main([*VALUE, "--out", "out.csv", "--report", "report.xlsx", *where])
        outcomes.append(
            (status, capsys.readouterr().out, Path("out.csv").read_bytes(), Path("report.xlsx").read_bytes())
        )
    assert outcomes[0] == outcomes[1]
    assert local.scheduler.task_prefixes["value_part"].state_counts["memory"] == 7


def test_a_cluster_gives_the_same_best_estimate(local, capsys):
    outcomes, expected = [], ["--lapses", "5%", "--second-tariff", "gamma_policy=50", "--steps", "monthly"]
    for where in ([], ["--scheduler", local.scheduler_address]):
        status = main(["estimate", *VALUE[1:], *expected, "--out", "out.csv", "--report", "report.xlsx", *where])
        outcomes.append((status, capsys.readouterr().out, *map(Path.read_bytes, map(Path, ("out.csv", "report.xlsx")))))
    assert outcomes[0] == outcomes[1]
    assert "Mass lapse" in outcomes[0][1]


def test_a_worker_of_another_version_is_refused(local, monkeypatch, capsys):
    monkeypatch.setattr(cluster, "VERSION", "0.0")
    assert main([*VALUE, "--scheduler", local.scheduler_address]) == 2
    assert "lacks pyactuarial 0.0" in capsys.readouterr().err


def test_no_scheduler(monkeypatch, capsys):
    monkeypatch.setattr(cluster, "PATIENCE", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        assert main([*VALUE, "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}"]) == 2
    assert "No Dask scheduler answers" in capsys.readouterr().err


def test_a_cluster_without_workers(monkeypatch, capsys):
    monkeypatch.setattr(cluster, "PATIENCE", 1.0)
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as empty:
        assert main([*VALUE, "--scheduler", empty.scheduler_address]) == 2
    assert "has no workers" in capsys.readouterr().err
