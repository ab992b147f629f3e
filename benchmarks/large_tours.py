"""Tours of thousands of points, at equal time, beside the optimum."""

import csv
import math
import random
import re
import tempfile
from itertools import pairwise
from pathlib import Path

from benchmarks.measuring import in_own_process, timed
from benchmarks.networks import DATA
from benchmarks.report import duration, header, require_agreement, row
from benchmarks.tours import require_true_bound

FILES = {"pr2392": 378_032, "fnl4461": 182_566, "usa13509": 19_982_859}
"""Each with its optimum, as TSPLIB gives it."""
SECONDS = 10
MOST_FOR_A_MATRIX = 5000
RANDOM_POINTS = 100_000


def points_of(path):
    return [(float(x), float(y)) for x, y in re.findall(r"(?m)^ *\d+ +([-\d.e+]+) +([-\d.e+]+)", path.read_text())]


def price(path, order):
    """Of a round trip, whose nodes count from 0."""
    points = points_of(path)
    require_agreement(f"{path.name}, the nodes visited", sorted(order), list(range(len(points))))
    return sum(int(math.dist(points[a], points[b]) + 0.5) for a, b in pairwise([*order, order[0]]))


def with_wayfare(path):
    """The clock covers the reading too."""
    import wayfare

    def order_of(trip):
        order = [int(stop) - 1 for stop in trip.stops[:-1]]
        require_agreement(path.name, trip.cost, price(path, order))
        require_true_bound(path, trip.lower_bound, FILES[path.stem])
        return order, trip.lower_bound

    return timed(lambda: wayfare.tour(wayfare.read(path), time_limit=SECONDS), repeats=1, then=order_of)


def with_elkai(path):
    """Its public call takes no time limit, so LKH's parameters go to the function beneath that.

    POPMUSIC is LKH's way to choose candidates for large files; its usual way takes minutes on them.
    """
    from elkai import _elkai

    points = points_of(path)
    nodes = "".join(f"{number} {x} {y}\n" for number, (x, y) in enumerate(points, 1))
    problem = f"TYPE : TSP\nDIMENSION : {len(points)}\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n{nodes}"
    settings = {"RUNS": 1, "TOTAL_TIME_LIMIT": SECONDS, "CANDIDATE_SET_TYPE": "POPMUSIC", "INITIAL_PERIOD": 100}
    parameters = "".join(f"{name} = {value}\n" for name, value in settings.items()) + "PROBLEM_FILE = :stdin:\n"
    return timed(
        lambda: _elkai.solve_problem(parameters, problem),
        repeats=1,
        then=lambda order: ([node - 1 for node in order], None),
    )


def with_pyvrp(path):
    """None where its two full matrices would be too large. Making them is off the clock."""
    import numpy as np
    import pyvrp
    from pyvrp.stop import MaxRuntime
    from scipy.spatial.distance import cdist

    points = points_of(path)
    if len(points) > MOST_FOR_A_MATRIX:
        return None
    matrix = np.floor(cdist(points, points) + 0.5).astype(np.int64)
    clients = [pyvrp.Client(node) for node in range(1, len(points))]
    locations = [pyvrp.Location(*point) for point in points]
    data = pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [pyvrp.VehicleType()], [matrix], [0 * matrix])
    return timed(
        lambda: pyvrp.solve(data, MaxRuntime(SECONDS), collect_stats=False).best.routes()[0],
        repeats=1,
        then=lambda route: ([0, *(visit.idx + 1 for visit in route if visit.is_client())], None),
    )


def random_points():
    """Returns how far the tour can be above the best."""
    import wayfare

    def gap_of(trip):
        require_agreement("random points visited", len(set(trip.stops)), RANDOM_POINTS)
        return trip.cost / trip.lower_bound - 1 if trip.lower_bound else math.inf

    rng = random.Random(0)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.csv"
        with path.open("w", newline="") as file:
            points = ((f"p{number}", rng.uniform(36, 44), rng.uniform(-9, 3)) for number in range(RANDOM_POINTS))
            csv.writer(file).writerows([("name", "lat", "lon"), *points])
        return timed(lambda: wayfare.tour(wayfare.read(path), "p0", end="p0"), repeats=1, then=gap_of)


SOLVERS = {"Wayfare": with_wayfare, "elkai": with_elkai, "PyVRP": with_pyvrp}


def run(solver):
    header(solver, "Above the optimum", "Above its own bound", "Time", "Memory")
    for name, optimum in FILES.items():
        path = DATA / f"tsplib/tsp/{name}.tsp"
        measured = in_own_process(SOLVERS[solver], path)
        if measured is None:
            row(name, "not run", "", "", "")
            continue
        order, bound = measured.answer
        if not order:
            row(name, "no tour", "", duration(measured.seconds), f"{measured.megabytes:,.0f} MB")
            continue
        cost = price(path, order)
        proven = f"{cost / bound - 1:.1%}" if bound else ""
        row(name, f"{cost / optimum - 1:.2%}", proven, duration(measured.seconds), f"{measured.megabytes:,.0f} MB")
    if solver == "Wayfare":
        seconds, gap, megabytes = in_own_process(random_points)
        row(f"{RANDOM_POINTS:,} random points", "", f"{gap:.1%}", duration(seconds), f"{megabytes:,.0f} MB")
