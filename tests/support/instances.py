"""Tour benchmark files, read and checked with no code of the product."""

import csv
import json
import math
import re
from dataclasses import dataclass
from itertools import pairwise


@dataclass
class Instance:
    """Nodes count from 0."""

    costs: list
    before: list
    returns: bool

    def price(self, stops):
        """Checks the `stops` of a result, and returns their cost."""
        order, size = [int(stop) - 1 for stop in stops], len(self.costs)
        assert sorted(order[:size]) == list(range(size))
        assert order[0] == 0
        if self.returns:
            assert order[size:] == [0]
        else:
            assert order[size - 1 :] == [size - 1]
        position = {node: at for at, node in enumerate(order[:size])}
        assert all(position[first] < position[then] for first, then in self.before)
        return sum(self.costs[node][following] for node, following in pairwise(order))


def _rounded(start, end):
    return int(math.dist(start, end) + 0.5)


def _att(start, end):
    return math.ceil(math.sqrt(((start[0] - end[0]) ** 2 + (start[1] - end[1]) ** 2) / 10))


def _geo(start, end):
    lat, lon, end_lat, end_lon = (3.141592 * (int(at) + 5 * (at - int(at)) / 3) / 180 for at in (*start, *end))
    across, apart, together = math.cos(lon - end_lon), math.cos(lat - end_lat), math.cos(lat + end_lat)
    return int(6378.388 * math.acos(min(((1 + across) * apart - (1 - across) * together) / 2, 1)) + 1)


def _pickups(text):
    rows = [[float(cell) for cell in line.split()] for line in text.splitlines() if len(line.split()) > 1]
    pairs = [(int(row[0]) - 1, int(row[4]) - 1) for row in rows[1:] if row[3] == 0]
    return Instance([[_rounded(start[1:3], end[1:3]) for end in rows] for start in rows], pairs, True)


def load(path):
    text = path.read_text()
    if path.suffix == ".txt":
        return _pickups(text)
    header = dict(re.findall(r"(\w+) *: *(\S+)", text))
    size = int(header["DIMENSION"])
    section = re.search(r"_SECTION([^A-DF-Z]*?)\s*([A-Z]{3}|$)", text)[
        1
    ]  # up to the next keyword; E may be an exponent
    numbers = [float(word) for word in section.split()]
    if header["EDGE_WEIGHT_TYPE"] != "EXPLICIT":
        points = [numbers[3 * node + 1 : 3 * node + 3] for node in range(size)]
        distance = {"EUC_2D": _rounded, "ATT": _att, "GEO": _geo}[header["EDGE_WEIGHT_TYPE"]]
        return Instance([[distance(start, end) for end in points] for start in points], [], True)
    numbers, nodes = [int(number) for number in numbers], range(size)
    if header["EDGE_WEIGHT_FORMAT"] == "LOWER_DIAG_ROW":
        return Instance(
            [[numbers[max(i, j) * (max(i, j) + 1) // 2 + min(i, j)] for j in nodes] for i in nodes], [], True
        )
    costs = [numbers[-size * size :][node * size : (node + 1) * size] for node in nodes]
    return Instance(costs, [(j, i) for i in nodes for j in nodes if costs[i][j] < 0], path.suffix != ".sop")


def published(data):
    """The best known cost of each file in the public data."""
    known = {path.with_suffix(".txt"): json.loads(path.read_text())["cost"] for path in (data / "pdtsp").glob("*.sol")}
    for kind in ("atsp", "tsp"):
        listed = dict(re.findall(r"(\w+) *: *(\d+)", (data / "tsplib" / kind / "bestSolutions.txt").read_text()))
        known |= {path: int(listed[path.stem]) for path in (data / "tsplib" / kind).glob(f"*.{kind}")}
    with (data / "tsplib/sop/best_known.csv").open() as stream:
        for name, *_, best, _status in list(csv.reader(stream))[1:]:
            known[data / "tsplib/sop" / f"{name.removesuffix('.sop')}.sop"] = int(best)
    return dict(sorted(known.items()))
