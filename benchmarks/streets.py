"""OpenStreetMap: speed on Porto by car beside OSRM, Valhalla and OSMnx; growth; and agreement with OSRM's lengths."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import wayfare
from benchmarks.measuring import Timed, in_own_process, timed
from benchmarks.report import COMPARISON_COLUMNS, compare, header, next_header, row, time_and_memory
from benchmarks.street_inputs import (
    EXTRACTS,
    ends_of,
    osrm_answers,
    peer_python,
    points_near_roads,
    roads_as_xml,
    ten_side_by_side,
)

PORTO = EXTRACTS["Porto"]
MATRIX_POINTS = 1000
MOST_MEDIAN_DIFFERENCE = 0.35  # as a share: each router has its own speeds


def as_points(pairs):
    return [wayfare.Point(lat, lon) for lon, lat in pairs]


def first_route(extract, pair):
    """Once, in a new process, so that the imports of readers and kernels are on the clock."""
    return timed(lambda: wayfare.route(wayfare.read(extract), *as_points(pair)).totals["km"], repeats=1)


def preparation(extract):
    return timed(lambda: len(wayfare.prepare(wayfare.read(extract)).links), repeats=1)


def routes(saved, pairs, with_legs):
    """A trip finds its legs, and so its length, only when they are asked for."""
    net = wayfare.read(saved)
    ends = [as_points(pair) for pair in pairs]

    def minutes(pair):
        trip = wayfare.route(net, *pair)
        return trip.totals["minutes"] if with_legs else trip.cost

    measured = timed(lambda: [minutes(pair) for pair in ends])
    return measured._replace(seconds=measured.seconds / len(pairs))


def matrix(saved, points):
    net, places = wayfare.read(saved), as_points(points)
    return timed(lambda: wayfare.matrix(net, places, places), then=lambda answer: np.asarray(answer)[0].tolist())


def best_in_new_processes(function, *arguments):
    return min((in_own_process(function, *arguments) for _ in range(3)), key=lambda measured: measured.seconds)


def differences(ours, theirs):
    """As shares of their figure. Where only they have a route, the difference is infinite."""
    ours, theirs = (np.atleast_1d(np.array(values, np.float64)) for values in (ours, theirs))
    return np.nan_to_num(np.abs(ours - theirs)[theirs > 0] / theirs[theirs > 0], nan=np.inf, posinf=np.inf)


def beside(work, ours, peer, theirs):
    if theirs.answer is not None and np.median(differences(ours.answer, theirs.answer)) > MOST_MEDIAN_DIFFERENCE:
        sys.exit(f"{work}: the answers are far from {peer}'s: {str(ours.answer)[:200]} and {str(theirs.answer)[:200]}")
    compare(work, ours, peer, theirs, same_question=False)


def speed(python, folder):
    net = wayfare.read(PORTO)
    saved = folder / "porto.wayfare"
    wayfare.prepare(net).save(saved)
    pairs, points = [ends_of(answer) for answer in osrm_answers("Porto")], points_near_roads(net, MATRIX_POINTS)
    job = {"extract": str(PORTO), "roads": str(roads_as_xml(PORTO, net, folder)), "pairs": pairs, "points": points}
    (folder / "job.json").write_text(json.dumps(job))

    def peer(task):
        subprocess.run([python, "-I", Path(__file__).with_name("street_peers.py"), task, folder], check=True)
        return Timed(*json.loads((folder / "answer.json").read_text()))

    header(*COMPARISON_COLUMNS)
    first = best_in_new_processes(first_route, PORTO, pairs[0])
    beside("File to first route", first, "Valhalla", peer("valhalla_first_route"))
    beside("File to first route", first, "OSMnx", peer("osmnx_first_route"))
    beside("File to prepared network", best_in_new_processes(preparation, PORTO), "OSRM", peer("osrm_prepare"))
    theirs = peer("osrm_routes")
    beside(
        "One route between points, prepared: its minutes", in_own_process(routes, saved, pairs, False), "OSRM", theirs
    )
    beside("The same, with its km and its links", in_own_process(routes, saved, pairs, True), "OSRM", theirs)
    work = f"{MATRIX_POINTS:,} × {MATRIX_POINTS:,} matrix between points"
    beside(work, in_own_process(matrix, saved, points), "OSRM", peer("osrm_matrix"))


def growth(folder):
    ten = ten_side_by_side(PORTO, folder)
    pair = ends_of(osrm_answers("Porto")[0])
    next_header("Work", "Porto", "Ten Portos side by side", "Times the time", "Times the memory")
    for work, function, arguments in (
        ("File to first route", first_route, [pair]),
        ("File to prepared network", preparation, []),
    ):
        small, large = best_in_new_processes(function, PORTO, *arguments), in_own_process(function, ten, *arguments)
        ratios = f"{large.seconds / small.seconds:.1f}×", f"{large.megabytes / small.megabytes:.1f}×"
        row(work, time_and_memory(small), time_and_memory(large), *ratios)


def differences_from_osrm(city, profile, cost):
    """For each stored pair, by how much the least `km` or `minutes` differs from OSRM's, as a share."""
    answers = osrm_answers(city)
    queries = [
        {name: float(answer[name]) for name in ("from_lat", "from_lon", "to_lat", "to_lon")} for answer in answers
    ]
    net = wayfare.read(EXTRACTS[city], profile=profile, cost=cost)
    ours = wayfare.batch(net, queries).to_arrow()["cost"].to_pylist()
    column, in_one = (f"{profile}_shortest_m", 1000) if cost == "km" else (f"{profile}_s", 60)
    return differences(ours, [float(answer[column] or "nan") / in_one for answer in answers])


def agreement():
    next_header("Difference from OSRM: median, 90th percentile", "Car, km", "Foot, km", "Bike, km", "Car, minutes")
    for city in EXTRACTS:
        cells = []
        for profile, cost in (("car", "km"), ("foot", "km"), ("bike", "km"), ("car", "minutes")):
            median, high = np.percentile(differences_from_osrm(city, profile, cost), [50, 90], method="higher")
            cells.append(f"{median:.2%}, {high:.1%}")
        row(city, *cells)


def run():
    with tempfile.TemporaryDirectory() as folder:
        if (python := peer_python()) is None:
            print("Skipped the peers: their wheels need Python 3.12. Name one that has them in WAYFARE_PEER_PYTHON.")
        else:
            speed(python, Path(folder))
        growth(Path(folder))
    agreement()
