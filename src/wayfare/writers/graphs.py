"""A network as a NetworkX graph."""

from typing import Any

from wayfare.extras import require
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.attributes import Attributes
from wayfare.model.links import TWO_WAY
from wayfare.model.network import Network


def _records(count: int, attributes: Attributes, columns: dict[str, list[Any]]) -> list[dict[str, Any]]:
    columns = {**{name: values.to_pylist() for name, values in attributes.columns.items()}, **columns}
    return [{name: values[at] for name, values in columns.items() if values[at] is not None} for at in range(count)]


def to_networkx(net: Network) -> Any:
    """Each edge has `cost`, which is also its `weight`, its measures, its `mode` and its `row`."""
    graph, places, links = require("networkx").MultiDiGraph(), net.places, net.links
    names = places.names.to_pylist()
    labels = {} if places.labels is None else {"label": places.labels.to_pylist()}
    graph.add_nodes_from(zip(names, _records(len(places), places.attributes, labels), strict=True))
    columns: dict[str, list[Any]] = {
        name: [amounts.value(units) if units < UNREACHED else float("inf") for units in amounts.links.tolist()]
        for name, amounts in {"weight": net.cost, **net.measures, "cost": net.cost}.items()
    }
    columns["row"] = links.rows.tolist()
    if links.modes:
        columns["mode"] = [links.modes[mode] or None for mode in links.mode.tolist()]
    edges = zip(
        links.tail.tolist(),
        links.head.tolist(),
        links.direction.tolist(),
        _records(len(links), links.attributes, columns),
        strict=True,
    )
    for tail, head, direction, data in edges:
        if data["cost"] != float("inf"):
            ways = dict.fromkeys([(tail, head), (head, tail)][: 1 + (direction == TWO_WAY)])
            graph.add_edges_from((names[start], names[end], None, data) for start, end in ways)
    return graph
