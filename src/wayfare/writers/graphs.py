"""A network as a NetworkX graph."""

from typing import TYPE_CHECKING, Any

from wayfare.extras import require
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.attributes import Attributes
from wayfare.model.links import TWO_WAY
from wayfare.model.network import Network

if TYPE_CHECKING:
    import networkx


def _records(count: int, attributes: Attributes, columns: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """A dictionary for each row, without its blanks."""
    columns = {**{name: values.to_pylist() for name, values in attributes.columns.items()}, **columns}
    return [{name: values[row] for name, values in columns.items() if values[row] is not None} for row in range(count)]


def to_networkx(net: Network) -> "networkx.MultiDiGraph":
    """Each edge has `cost`, which is also its `weight`, its measures, its `mode` and its `row`."""
    graph = require("networkx").MultiDiGraph()
    places = net.places
    links = net.links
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
        if data["cost"] == float("inf"):
            continue
        # Passed as a dictionary, because a column may have the name of one of NetworkX's own arguments.
        ways = [(names[tail], names[head], None, data)]
        if direction == TWO_WAY and tail != head:
            ways.append((names[head], names[tail], None, data))
        graph.add_edges_from(ways)
    return graph
