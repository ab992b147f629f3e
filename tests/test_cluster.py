"""On a real scheduler and two workers, each a process on loopback."""

import json
import random
import subprocess
import sys
import time
from itertools import permutations
from types import SimpleNamespace

import numpy as np
import pyarrow.parquet as pq
import pytest

import wayfare
from tests.support.cases import grid
from tests.support.junctions import junctions
from wayfare.bulk import batches

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster(tmp_path):
    contact, running = tmp_path / "scheduler.json", []

    def start(*arguments):
        options = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *arguments, *options, "--scheduler-file", contact]
        running.append(subprocess.Popen(command, cwd=tmp_path))

    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--no-nanny", "--nthreads", "1")
        deadline = time.monotonic() + 120
        while not contact.exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        with distributed.Client(scheduler_file=contact, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield SimpleNamespace(
                client=client, address=json.loads(contact.read_text())["address"], workers=running[1:]
            )
    finally:
        for process in running:
            process.kill()
            process.wait()


def test_the_output_equals_the_local_one_when_a_worker_dies(cluster, cli, tmp_path, monkeypatch):
    case, rng = grid(0, 12), random.Random(0)
    net = wayfare.prepare(case.read())
    net.save(tmp_path / "net.wayfare")
    done = cli("matrix", tmp_path / "net.wayfare", "--scheduler", cluster.address, "-o", tmp_path / "costs")
    assert done.code == 0, done.err
    assert pq.read_table(tmp_path / "costs").equals(wayfare.matrix(net).to_arrow(long=True))

    def kill_one(activity, _):
        if activity.startswith("1,500 rows"):
            cluster.workers[0].kill()

    monkeypatch.setattr(batches, "ROWS_IN_A_TASK", 500)
    queries = [{"ref": row, "from": rng.choice(case.places), "to": f"p{rng.randrange(150)}"} for row in range(20_000)]
    with wayfare.progress.listening(kill_one):
        wayfare.batch(net, queries, avoid=["p9"], client=cluster.client, output=tmp_path / "rows")
    assert cluster.workers[0].wait(10) < 0
    assert len(list((tmp_path / "rows").iterdir())) == 40
    assert pq.read_table(tmp_path / "rows").equals(wayfare.batch(net, queries, avoid=["p9"]).to_arrow())
    assert np.array_equal(wayfare.matrix(net, client=cluster.client), wayfare.matrix(net))

    points = [wayfare.Point(0.0004, 0.002), wayfare.Point(0.0007, 0.002), wayfare.Point(0.0005, 0)]
    rows = [("from", "to"), *permutations(points, 2)]
    for net in (junctions(1).read(), wayfare.read([("name", "lat", "lon"), ("A", 0, 0)])):
        assert np.array_equal(wayfare.matrix(net, points, client=cluster.client), wayfare.matrix(net, points))
        assert wayfare.batch(net, rows, client=cluster.client).to_dict() == wayfare.batch(net, rows).to_dict()
