"""Run by the Python of an environment that holds an installed Wayfare: `check.py base` or `check.py extras`."""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import wayfare

COMMAND = Path(sys.executable).with_name("wayfare")
ROUTE = ["route", "links.csv", "A", "C", "--two-way"]
TOUR = ["tour", "links.csv", "--start", "A", "--stop", "C", "--two-way", "--cp-sat"]
FLEET = ["tour", "links.csv", "--start", "A", "--stop", "C", "--two-way", "--vehicles", "2"]
GML = ["route", "graph.gml", "A", "B", "--cost", "hops"]


def call(*arguments, code=0):
    done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True, timeout=120)
    assert done.returncode == code, (arguments, done.stderr)
    return done.stdout + done.stderr


def check_package():
    home = Path(wayfare.__file__).parent
    assert home.is_relative_to(sys.prefix), home
    for name in ("py.typed", "kernels/paths/search.pyi", "web/static/index.html"):
        assert (home / name).is_file(), name
    assert "1420" in call("demo")
    assert "motorway" in call("profile", "car")
    call(*ROUTE, "-o", "route.xlsx")
    call("prepare", "route.xlsx", "--cost", "cost", "--one-way", "-o", "route.wayfare")
    assert json.loads(call("route", "route.wayfare", "A", "C", "--json", "-o", "route.parquet"))["cost"] == 3


def check_missing_extras():
    for extra, arguments in {
        "plot": [*ROUTE, "--plot", "route.html"],
        "web": ["serve"],
        "proof": TOUR,
        "fleet": FLEET,
        "graphs": GML,
        "maps": ["demo", "town"],
        "cluster": ["matrix", "links.csv", "--scheduler", "127.0.0.1:1"],
    }.items():
        assert f'pip install "wayfare[{extra}]"' in call(*arguments, code=2)


def check_extras():
    import wayfare.cluster  # noqa: F401

    call(*ROUTE, "--plot", "route.html")
    assert "proven best" in call(*TOUR)
    assert json.loads(call(*FLEET, "--json"))["cost"] == 3
    assert json.loads(call(*GML, "--json"))["cost"] == 1
    assert "OpenStreetMap" in call("demo", "town")
    with subprocess.Popen([COMMAND, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            address, opener = re.search(r"http\S+", server.stdout.readline())[0], build_opener(ProxyHandler({}))
            assert b"<title>Wayfare" in opener.open(address).read()
            assert len(opener.open(f"{address}page/coasts").read()) > 100_000
            assert json.load(opener.open(f"{address}api/info?network=shipping"))["places"] == 14
        finally:
            server.kill()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.chdir(folder)
        Path("links.csv").write_text("from,to,cost\nA,B,1\nB,C,2\n")
        Path("graph.gml").write_text(
            'graph [ node [ id 0 label "A" ] node [ id 1 label "B" ] edge [ source 0 target 1 ] ]'
        )
        check_package()
        {"base": check_missing_extras, "extras": check_extras}[sys.argv[1]]()
    print(f"The installed package works ({sys.argv[1]}).")
