"""Public files with hours and loads as ordinary tables, and a check of any plan against those tables."""

import csv
import math
import sys
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from benchmarks.networks import DATA

FLEETS = {
    "X-n101-k25.vrp": 27591,
    "X-n200-k36.vrp": 58578,
    "R101.txt": Decimal("1637.7"),
    "RC208.txt": Decimal("776.1"),
}
"""The best known cost of each file."""


@dataclass
class Round:
    """Node 0 is the depot. The minutes between two nodes are also the cost."""

    minutes: list
    stops: list  # for each node: its open, close, stay and load, as far as it has them
    capacity: int | None = None
    vehicles: int | None = None

    def write(self, folder):
        """A links table and a stops table."""
        links, stops = Path(folder) / "links.csv", Path(folder) / "stops.csv"
        with links.open("w", newline="") as file:
            rows = [(a, b, time) for a, times in enumerate(self.minutes) for b, time in enumerate(times) if a != b]
            csv.writer(file).writerows([("from", "to", "minutes"), *rows])
        with stops.open("w", newline="") as file:
            writer = csv.DictWriter(file, ["place", *self.stops[0]])
            writer.writeheader()
            writer.writerows({"place": node, **stop} for node, stop in enumerate(self.stops))
        return links, stops

    def replay(self, name, routes):
        """The cost of a plan, or an exit if it breaks a rule.

        A route lists its walks from stop to stop, each with every node that it passes.
        """
        served = sorted(walk[-1] for walks in routes for walk in walks[:-1])
        _require(name, "serve each stop once", served == list(range(1, len(self.stops))))
        _require(name, "keep to the vehicles", len(routes) <= (self.vehicles or 1))
        return sum(self._replay_route(name, walks) for walks in routes)

    def _replay_route(self, name, walks):
        ends = [0, *(walk[-1] for walk in walks)]
        _require(name, "make a round trip", [*(walk[0] for walk in walks), 0] == ends)
        load = sum(self.stops[node].get("load", 0) for node in ends)
        _require(name, "keep the capacity", load <= (self.capacity or 0))
        cost = time = 0
        for walk in walks:
            stop = self.stops[walk[-1]]
            travel = sum(self.minutes[tail][head] for tail, head in pairwise(walk))
            start = max(time + travel, stop.get("open", 0))
            _require(name, "keep the hours", start <= stop.get("close", math.inf))
            cost += travel
            time = start + stop.get("stay", 0)
        return cost


def _require(name, rule, holds):
    if not holds:
        sys.exit(f"{name}: the plan does not {rule}")


def walks_of(trip):
    places = list(map(int, trip.places))
    return [places[begin : end + 1] for begin, end in pairwise(trip.steps_before)]


def time_window_files():
    """Each file, with its best known cost."""
    with (DATA / "tsptw/best_known.csv").open() as file:
        return {DATA / "tsptw" / row["file"]: Decimal(row["best_known"]) for row in csv.DictReader(file)}


def fleet_files():
    return {DATA / "vrplib" / name: cost for name, cost in FLEETS.items()}


def _time_windows(text):
    size, *numbers = map(Decimal, text.partition("#")[0].split())
    size = int(size)
    minutes = [numbers[node * size : (node + 1) * size] for node in range(size)]
    hours = numbers[size * size :]
    return Round(minutes, [{"open": hours[2 * node], "close": hours[2 * node + 1]} for node in range(size)])


def _solomon(text):
    fleet, *nodes = [list(map(int, line.split())) for line in text.splitlines() if line.strip()[:1].isdigit()]
    minutes = [[Decimal(math.floor(10 * math.dist(a[1:3], b[1:3]))) / 10 for b in nodes] for a in nodes]
    stops = [dict(zip(("load", "open", "close", "stay"), node[3:], strict=True)) for node in nodes]
    return Round(minutes, stops, capacity=fleet[1], vehicles=fleet[0])


def _capacitated(text):
    def section(start, end):
        return [list(map(int, line.split()))[1:] for line in text.split(start)[1].split(end)[0].strip().splitlines()]

    points = section("NODE_COORD_SECTION", "DEMAND_SECTION")
    minutes = [[math.floor(math.dist(a, b) + 0.5) for b in points] for a in points]
    stops = [{"load": load} for (load,) in section("DEMAND_SECTION", "DEPOT_SECTION")]
    return Round(minutes, stops, capacity=int(text.split("CAPACITY")[1].split()[1]), vehicles=len(points) - 1)


def load(path):
    if path.parent.name != "vrplib":
        return _time_windows(path.read_text())
    return _capacitated(path.read_text()) if path.suffix == ".vrp" else _solomon(path.read_text())
