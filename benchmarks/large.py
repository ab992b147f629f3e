"""The index on all cores: threads, saved files and larger networks."""

import tempfile
from itertools import cycle
from pathlib import Path

import numpy as np

from benchmarks.measuring import in_own_process, timed
from benchmarks.networks import ROADS, as_network, connected_places, road_arcs
from benchmarks.report import (
    COMPARISON_COLUMNS,
    compare,
    duration,
    header,
    next_header,
    require_agreement,
    row,
    time_and_memory,
)
from benchmarks.searches import one_to_all

PAIRS = 200_000
PATHS = 20_000
CHANGE_COST = 5000
JOINS = 20  # two-way links between neighbouring copies of New York
JOIN_COST = 5000
BORDER = 2000  # the joins end among so many first or last places of a copy
LINE_KINDS = [("rail", 20, 3), ("bus", 5, 1.5)]  # mode, road links between stops, speed beside the road


def in_bulk(starts, ends):
    import pyarrow as pa

    import wayfare

    net = wayfare.prepare(as_network(*road_arcs("New York")))
    queries = pa.table({"from": starts, "to": ends})

    def batch(rows, **options):
        def costs():
            return wayfare.batch(net, queries[:rows], **options).to_arrow()["cost"].to_numpy()

        return timed(costs, then=np.sum)

    return {
        "pairs": [batch(PAIRS, workers=workers) for workers in (2, 1)],
        "paths": [batch(PATHS, workers=workers, paths=True) for workers in (2, 1)],
        "one to all": timed(
            lambda: [wayfare.matrix(net, [start]).units for start in starts[:10]], repeats=5, then=np.sum
        ),
    }


def opening():
    import wayfare

    def route(net):
        return wayfare.route(net, 1, 264346).cost

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "roads.wayfare")
        made = timed(lambda: wayfare.prepare(wayfare.read(ROADS["New York"])), repeats=1)
        made.answer.save(path)
        opened = timed(lambda: wayfare.read(path), then=route)
        asked = timed(lambda: route(wayfare.read(path)))
    return opened, asked, made._replace(answer=route(made.answer))


def ten_new_yorks(rng):
    """Ten copies, joined in a row."""
    arcs = road_arcs("New York")
    size = arcs[0].max() + 1
    parts = [arcs + np.array([[size * copy], [size * copy], [0]]) for copy in range(10)]
    costs = np.full(JOINS, JOIN_COST)
    for copy in range(1, 10):
        in_this_copy = size * copy + rng.integers(0, BORDER, JOINS)
        in_copy_before = size * copy - BORDER + rng.integers(0, BORDER, JOINS)
        parts.append(np.vstack([in_this_copy, in_copy_before, costs]))
        parts.append(np.vstack([in_copy_before, in_this_copy, costs]))
    return as_network(*np.hstack(parts))


def new_york_with_lines():
    """The roads, with made-up rail and bus lines along shortest paths."""
    import wayfare

    arcs = road_arcs("New York")
    roads = as_network(*arcs)
    parts = [arcs]
    modes = ["road"] * arcs.shape[1]
    line_ends = connected_places(*arcs, count=200).reshape(-1, 2)
    for ends, (mode, gap, speed) in zip(line_ends, cycle(LINE_KINDS)):
        trip = wayfare.route(roads, *ends)
        cost_so_far = np.append(0, roads.cost.links[trip.links].cumsum())
        costs = np.diff(cost_so_far[::gap]) // speed
        stops = trip.path[::gap]
        parts.append(np.int64([stops[:-1], stops[1:], costs]))
        parts.append(np.int64([stops[1:], stops[:-1], costs]))
        modes += [mode] * (2 * len(costs))
    return as_network(*np.hstack(parts), read_options={"change_cost": CHANGE_COST}, mode=modes)


def larger_network(name):
    """The cells of a row: the links, the build, and the time for a pair with the index and without."""
    import pyarrow as pa

    import wayfare

    indexed_pairs = 20_000
    plain_pairs = 20
    rng = np.random.default_rng(1)
    net = ten_new_yorks(rng) if name == "Ten New Yorks" else new_york_with_lines()
    build = timed(lambda: wayfare.prepare(net), repeats=1)
    queries = pa.table({side: rng.integers(0, len(net.places), indexed_pairs) for side in ("from", "to")})
    indexed = timed(lambda: wayfare.batch(build.answer, queries).to_arrow()["cost"][:plain_pairs].to_pylist())
    plain = timed(lambda: wayfare.batch(net, queries[:plain_pairs]).to_arrow()["cost"].to_pylist(), repeats=1)
    require_agreement(name, indexed.answer, plain.answer)
    return (
        f"{len(net.links):,}",
        time_and_memory(build),
        duration(indexed.seconds / indexed_pairs),
        duration(plain.seconds / plain_pairs),
    )


def run():
    starts, ends = connected_places(*road_arcs("New York"), count=2 * PAIRS).reshape(2, -1)
    ours = in_own_process(in_bulk, starts, ends)
    header(*COMPARISON_COLUMNS)
    compare("One to all, 10 times", ours["one to all"], "SciPy", in_own_process(one_to_all, "SciPy", starts[:10]))
    compare(f"Costs of {PAIRS:,} pairs on two threads", ours["pairs"][0], "one thread", ours["pairs"][1])
    compare(f"Paths of {PATHS:,} pairs on two threads", ours["paths"][0], "one thread", ours["paths"][1])
    opened, asked, made = in_own_process(opening)
    compare("Opening the saved network", opened, "reading and preparing", made)
    compare("Opening it, and a first route", asked, "reading and preparing", made)

    next_header("Network", "Links", "Building the index", "A pair, with the index", "A pair, without")
    for name in ("New York with rail, bus and change costs", "Ten New Yorks"):
        row(name, *in_own_process(larger_network, name))
