"""What the tour benchmarks share: numbered nodes, and a link between every two of them."""

import numpy as np

from wayfare import limits
from wayfare.errors import InputError
from wayfare.kernels.text.decimals import INFINITE
from wayfare.model.amounts import Decimals, to_amounts
from wayfare.model.arrays import Floats, Indices, Ints, texts
from wayfare.model.benchmark import Benchmark
from wayfare.model.links import ONE_WAY, Changes, Links
from wayfare.model.places import Places
from wayfare.readers.formats.tsplib.distances import FUNCTIONS
from wayfare.readers.formats.tsplib.sections import Numbers

_NO_PAIRS = np.empty(0, np.int32)


def complete_network(
    file: str, costs: Decimals, rows: Ints, points: Floats | None, *, returns: bool, before: Ints, after: Ints
) -> Benchmark:
    """A link from each node to each other. Its row is the one that describes the node it leaves."""
    nodes = np.arange(len(rows), dtype=np.int32)
    costs.status[:: len(nodes) + 1] = INFINITE
    costs.mantissa[costs.status == INFINITE] = 0
    try:
        cost = to_amounts("cost", costs, Decimals.zeros(0))
    except InputError as error:
        raise InputError(error.cause, file, option=error.option) from None
    tail, head = np.repeat(nodes, len(nodes)), np.tile(nodes, len(nodes))
    links = Links(tail, head, np.full(len(tail), ONE_WAY, np.uint8), rows[tail], _NO_PAIRS, file=file)
    x, y = (None, None) if points is None else (points[:, 0].copy(), points[:, 1].copy())
    places = Places(texts(str(node + 1) for node in range(len(nodes))), x=x, y=y)
    changes = Changes(_NO_PAIRS, _NO_PAIRS, _NO_PAIRS)
    return Benchmark(
        places, links, changes, cost, {"cost": 1}, {"cost": cost}, returns=returns, before=before, after=after
    )


def distances_between(points: Floats, function: str, file: str) -> Decimals:
    limits.TOUR_STOPS.check(len(points), file)
    if not (np.abs(points) < 1e13).all():
        raise InputError("the coordinates are too large for exact distances", file)
    return Decimals.of_integers(FUNCTIONS[function][1](points).astype(np.int64).ravel())


def node_order(numbers: Numbers, start: int, width: int, first: int = 1) -> Indices:
    """The record of each node, where records begin with the node's number."""
    nodes = numbers.values[start::width]
    last = first + len(nodes) - 1
    repeated = np.ones(len(nodes), np.bool_)
    repeated[np.unique(nodes, return_index=True)[1]] = False
    wrong = repeated | (nodes < first) | (nodes > last) | (nodes != np.floor(nodes))
    numbers.refuse(wrong, f"each node from {first} to {last} once", start, width)
    return np.argsort(nodes)
