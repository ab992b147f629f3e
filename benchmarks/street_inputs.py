"""What the street benchmarks run on: OSRM's stored answers, larger and smaller extracts, and the peers' Python."""

import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

from benchmarks.networks import DATA

EXTRACTS = {
    "Helsinki": DATA / "osm/helsinki.osm.pbf",
    "Moscow": DATA / "osm/moscow.osm.gz",
    "Oslo": DATA / "osm/oslo.osm.pbf",
    "Porto": DATA / "osm/porto.osm.pbf",
}
PEER_FOLDER = Path(__file__).parent.parent / "build" / "street-peers"
PEERS = ("osrm-bindings", "pyvalhalla", "osmnx", "scikit-learn")


def osrm_answers(city):
    with (DATA / f"osm/{city.lower()}.osrm.csv").open() as rows:
        return list(csv.DictReader(rows))


def ends_of(row):
    """Longitude and latitude of each end."""
    return [(float(row[f"{end}_lon"]), float(row[f"{end}_lat"])) for end in ("from", "to")]


def points_near_roads(net, count):
    """Each is up to about 20 m from a junction."""
    rng = np.random.default_rng(1)
    chosen = rng.choice(len(net.places), count, replace=False)
    return (np.column_stack([net.places.x, net.places.y])[chosen] + rng.uniform(-2e-4, 2e-4, (count, 2))).tolist()


def _convert(source, target, *filters):
    import osmium

    with osmium.SimpleWriter(target, overwrite=True) as writer:
        osmium.apply(source, *filters, writer)
    return target


def roads_as_xml(extract, net, folder):
    """The ways of this network, with their nodes."""
    import osmium

    ways = set(net.links.attributes.columns["way"].to_pylist())
    only_ways = osmium.filter.IdFilter(ways).enable_for(osmium.osm.WAY)
    nodes = {
        node.ref for way in osmium.FileProcessor(extract, osmium.osm.WAY).with_filter(only_ways) for node in way.nodes
    }
    with osmium.SimpleWriter(folder / "roads.osm", overwrite=True) as writer:
        for element in osmium.FileProcessor(extract, osmium.osm.NODE | osmium.osm.WAY):
            if element.id in (nodes if element.is_node() else ways):
                writer.add(element)
    return folder / "roads.osm"


def ten_side_by_side(extract, folder):
    """Copy k has the digit k after every id, and lies k degrees further from Greenwich."""
    import osmium

    _convert(extract, osmium.io.File(folder / "one.opl", "opl,add_metadata=false"))
    with (folder / "one.opl").open(encoding="utf-8") as lines, (folder / "ten.opl").open("w", encoding="utf-8") as out:
        for line in lines:
            element, tags, rest = line.split(" ", 2)
            if located := re.match(r"x(-?)(\d+)(.*)", rest):
                rests = [f"x{located[1]}{int(located[2]) + copy}{located[3]}\n" for copy in range(10)]
            else:
                pattern = re.sub(r"(?<=[NM,][nwr])(\d+)", r"\1{0}", rest)
                rests = [pattern.replace("{0}", str(copy)) for copy in range(10)]
            out.writelines(f"{element}{copy} {tags} {rest}" for copy, rest in enumerate(rests))
    return _convert(folder / "ten.opl", folder / "ten.osm.pbf")


def _newer_python():
    if sys.version_info >= (3, 12):
        return sys.executable
    found = [*sorted(Path.home().glob(".pyenv/versions/3.12*/bin/python")), shutil.which("python3.12")]
    return next(filter(None, found), None)


def peer_python():
    """The one that WAYFARE_PEER_PYTHON names, or else one that is set up here. None without a Python 3.12."""
    if named := os.environ.get("WAYFARE_PEER_PYTHON"):
        return named
    python, ready = PEER_FOLDER / "bin" / "python", PEER_FOLDER / "ready"
    if not ready.exists():
        if (base := _newer_python()) is None:
            return None
        subprocess.run([base, "-m", "venv", PEER_FOLDER], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PEERS], check=True)
        ready.touch()
    return python
