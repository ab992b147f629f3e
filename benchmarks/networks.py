"""The public road networks, and made-up networks of any size."""

import gzip
import os
from pathlib import Path

import numpy as np

DATA = Path(os.environ.get("WAYFARE_DATA") or Path(__file__).parent.parent.parent / "shared" / "data")
ROADS = {"New York": DATA / "dimacs/USA-road-d.NY.rebuilt.gr.gz", "Rome": DATA / "dimacs/rome99.gr"}


def road_arcs(name):
    """Tails, heads and costs, from 0, without loops and with the cheapest of parallel arcs, for every peer."""
    path = ROADS[name]
    open_file = gzip.open if path.suffix == ".gz" else open
    with open_file(path, "rt") as lines:
        arcs = np.loadtxt(lines, np.int64, comments=("c", "p"), usecols=(1, 2, 3))
    arcs[:, :2] -= 1
    is_loop = arcs[:, 0] == arcs[:, 1]
    arcs = np.unique(arcs[~is_loop], axis=0)  # sorted, so the cheapest of parallel arcs comes first
    has_new_ends = np.append(True, (arcs[1:, :2] != arcs[:-1, :2]).any(axis=1))
    return arcs[has_new_ends].T.copy()


def as_network(tail, head, cost, read_options=None, **columns):
    import pyarrow as pa

    import wayfare

    places = pa.table({"place": np.arange(max(tail.max(), head.max()) + 1)})
    links = pa.table({"from": tail, "to": head, "cost": cost, **columns})
    options = {"two_way": False} | (read_options or {})
    return wayfare.read(links, places=places, **options)


def as_sparse(tail, head, cost):
    from scipy.sparse import csr_array

    size = max(tail.max(), head.max()) + 1
    return csr_array((cost.astype(np.float64), (tail.astype(np.int32), head.astype(np.int32))), (size, size))


def connected_places(tail, head, cost, count, seed=1):
    """Random places that can all reach each other."""
    from scipy.sparse.csgraph import connected_components

    _, island = connected_components(as_sparse(tail, head, cost), connection="strong")
    largest = np.bincount(island).argmax()
    return np.random.default_rng(seed).choice(np.flatnonzero(island == largest), count)


def grid_arcs(links):
    """A square grid whose links run right and down."""
    side = round((links / 2) ** 0.5)
    places = np.arange(side * side).reshape(side, side)
    tail = np.concatenate([places[:, :-1].ravel(), places[:-1].ravel()])
    head = np.concatenate([places[:, 1:].ravel(), places[1:].ravel()])
    return tail, head, np.random.default_rng(1).integers(1, 1000, len(tail))


def random_arcs(links):
    """Five distinct links for each place, without loops."""
    rng = np.random.default_rng(1)
    ends = np.unique(rng.integers(0, links // 5, (links, 2)), axis=0)
    ends = rng.permutation(ends[ends[:, 0] != ends[:, 1]])
    return *ends.T.copy(), rng.integers(1, 10_000, len(ends))
