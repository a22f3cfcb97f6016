"""With real worker processes, on loopback."""

import os
import signal
import socket
import subprocess
import sys

import pytest
import xarray as xr

import cfrpopt

from beams import CONFIGS

distributed = pytest.importorskip("distributed")
BASE, BEAMS = CONFIGS / "schedule" / "base.toml", CONFIGS / "schedule" / "beams.csv"


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, dashboard_address=None, **options
        ) as local,
        distributed.Client(local, set_as_default=False) as client,
    ):
        yield client


def test_killing_a_worker_loses_no_row_and_changes_no_number(client, tmp_path):
    header, *rows = BEAMS.read_text().splitlines()
    (path := tmp_path / "beams.csv").write_text(
        "\n".join([header, *(f"{i}{row}" for i in range(10) for row in rows)])
    )
    pids, killed = list(client.run(os.getpid).values()), []

    def kill(_stage, done, total):
        if not killed and done < total / 2:
            os.kill(pids[0], signal.SIGKILL)
            killed.append(done)

    with cfrpopt.cluster(scheduler=client.scheduler.address):
        shared = cfrpopt.batch(path, BASE, progress=kill)
    assert killed
    assert pids[0] not in client.run(os.getpid).values()
    assert shared.utilisation.notnull().all()
    xr.testing.assert_identical(shared, cfrpopt.batch(path, BASE))


@pytest.mark.parametrize(
    "job",
    [
        lambda beam: cfrpopt.reliability(beam, method="monte-carlo", samples=20_000, seed=3),
        lambda beam: cfrpopt.optimise(beam, seed=3),
    ],
    ids=["monte carlo", "search"],
)
def test_a_seeded_result_is_the_same_on_a_cluster(client, job):
    problem = cfrpopt.load(CONFIGS / "floor-beam.toml")
    with (
        cfrpopt.cluster(scheduler=client.scheduler.address),
        distributed.get_task_stream(client) as tasks,
    ):
        shared = job(problem)
    assert tasks.data
    xr.testing.assert_identical(shared, job(problem))


def test_the_flag_starts_local_workers(command):
    arguments = "batch", BEAMS, "--config", BASE, "--no-reports", "--json"
    assert command(*arguments, "--workers", 1)["rows"] == command(*arguments)["rows"]


def test_a_scheduler_that_is_not_there_is_named(monkeypatch):
    monkeypatch.setattr("cfrpopt.clusters._PATIENCE", 0.5)
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{own.getsockname()[1]}"
        with pytest.raises(cfrpopt.InputError, match=address), cfrpopt.cluster(scheduler=address):
            pass


def test_with_neither_flag_nothing_is_started_or_opened():
    script = f"""
import sys, cfrpopt
events = []
sys.addaudithook(lambda event, _: events.append(event))
cfrpopt.batch({str(BEAMS)!r}, {str(BASE)!r})
assert not {{"socket.bind", "socket.connect", "os.fork"}} & set(events)
assert "distributed" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
