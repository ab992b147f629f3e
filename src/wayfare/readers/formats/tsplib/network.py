"""What the tour benchmarks share: numbered nodes, and a link between every two of them."""

from typing import Any

import numpy as np

from wayfare import limits
from wayfare.errors import InputError
from wayfare.kernels.text.decimals import INFINITE
from wayfare.model.base.arrays import Floats, Indices, Ints, texts
from wayfare.model.kinds.benchmark import Benchmark, Plane
from wayfare.model.links import ONE_WAY, Changes, Links
from wayfare.model.measures.amounts import Decimals, to_amounts
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.readers.formats.tsplib.distances import FUNCTIONS, IN_A_PLANE
from wayfare.readers.formats.tsplib.sections import Numbers

LARGEST_COORDINATE = 1e13
_NO_PAIRS = np.empty(0, np.int32)


def _places(count: int, points: Floats | None) -> Places:
    x, y = (None, None) if points is None else (points[:, 0].copy(), points[:, 1].copy())
    return Places(texts(str(node + 1) for node in range(count)), x=x, y=y)


def _link_parts(file: str, tail: Ints, head: Ints, costs: Decimals, rows: Ints) -> dict[str, Any]:
    """A link's row is the one that describes the node it leaves."""
    try:
        cost = to_amounts("cost", costs, Decimals.zeros(0))
    except InputError as error:
        raise InputError(error.cause, file, option=error.option) from None
    links = Links(tail, head, np.full(len(tail), ONE_WAY, np.uint8), rows[tail], _NO_PAIRS, file=file)
    return {"links": links, "cost": cost, "measures": {"cost": cost}}


def _other_parts() -> dict[str, Any]:
    return {"changes": Changes(_NO_PAIRS, _NO_PAIRS, _NO_PAIRS), "cost_terms": {"cost": 1}}


def complete_network(
    file: str, costs: Decimals, rows: Ints, points: Floats | None, *, returns: bool, before: Ints, after: Ints
) -> Benchmark:
    """A link from each node to each other."""
    nodes = np.arange(len(rows), dtype=np.int32)
    costs.status[:: len(nodes) + 1] = INFINITE
    costs.mantissa[costs.status == INFINITE] = 0
    links = _link_parts(file, np.repeat(nodes, len(nodes)), np.tile(nodes, len(nodes)), costs, rows)
    return Benchmark(
        _places(len(nodes), points), **links, **_other_parts(), returns=returns, before=before, after=after
    )


def _distances(points: Floats, others: Floats, function: str) -> Decimals:
    return Decimals.of_integers(FUNCTIONS[function][1](points, others).astype(np.int64).ravel())


def _check_size(points: Floats, file: str) -> None:
    if not (np.abs(points) < LARGEST_COORDINATE).all():
        raise InputError("the coordinates are too large for exact distances", file)


def distances_between(points: Floats, function: str, file: str) -> Decimals:
    limits.TOUR_STOPS.check(len(points), f"{file}, with a link between every two nodes")
    _check_size(points, file)
    return _distances(points[:, None], points, function)


def network_in_plane(file: str, points: Floats, function: str, rows: Ints) -> Benchmark:
    """A round trip whose links are not made until they are needed."""
    limits.TOUR_POINTS.check(len(points), file)
    _check_size(points, file)
    places = _places(len(points), points)
    tour: dict[str, Any] = {"returns": True, "before": _NO_PAIRS, "after": _NO_PAIRS}

    def only(tail: Ints, head: Ints) -> Network:
        costs = _distances(points[tail], points[head], function)
        return Network(places, **_link_parts(file, tail, head, costs, rows), **_other_parts())

    def complete() -> Benchmark:
        return complete_network(file, distances_between(points, function, file), rows, points, **tour)

    return Benchmark.in_plane(places, Plane(*IN_A_PLANE[function], only, complete), **_other_parts(), **tour)


def node_order(numbers: Numbers, start: int, width: int, first: int = 1) -> Indices:
    """The record of each node, where records begin with the node's number."""
    nodes = numbers.values[start::width]
    last = first + len(nodes) - 1
    repeated = np.ones(len(nodes), np.bool_)
    repeated[np.unique(nodes, return_index=True)[1]] = False
    wrong = repeated | (nodes < first) | (nodes > last) | (nodes != np.floor(nodes))
    numbers.refuse(wrong, f"each node from {first} to {last} once", start, width)
    return np.argsort(nodes)
