import pickle
import subprocess
import sys

import wayfare

LINKS = [{"from": "A", "to": "B", "cost": 2}, {"from": "B", "to": "C", "cost": 3}]


def run(code, *arguments):
    return subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True, check=True).stdout


def test_importing_the_package_loads_no_writer_and_no_arrays():
    loaded = run("import sys, wayfare, wayfare.judge.shipping; print(*sys.modules)").split()
    assert "wayfare.output" in loaded
    assert not {"numpy", "pyarrow", "wayfare.writers", "wayfare.model"}.intersection(loaded)


def test_an_unpickled_result_reaches_the_writers_in_a_fresh_process(tmp_path):
    trip = wayfare.route(wayfare.read(LINKS, two_way=True), "A", "C")
    (tmp_path / "trip.pickle").write_bytes(pickle.dumps(trip))
    code = """
import pathlib, pickle, sys
folder = pathlib.Path(sys.argv[1])
trip = pickle.loads((folder / "trip.pickle").read_bytes())
trip.save(folder / "trip.csv")
trip.network.save(folder / "net.wayfare")
print(trip, trip._repr_html_(), trip.network.info(), sep="\\n")
"""
    assert run(code, tmp_path) == f"{trip}\n{trip._repr_html_()}\n{trip.network.info()}\n"
    assert len((tmp_path / "trip.csv").read_text().splitlines()) == 3
    assert wayfare.route(wayfare.read(tmp_path / "net.wayfare"), "C", "A").cost == 5


def test_every_public_name_leads_to_an_object_of_that_name():
    assert [getattr(wayfare, name).__name__ for name in wayfare.__all__] == wayfare.__all__
