"""NetworkX graphs and SciPy sparse matrices, and the tables that other graph formats also make."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare import limits
from wayfare.errors import InputError
from wayfare.model.base.arrays import texts, to_arrow
from wayfare.model.base.spelling import as_name
from wayfare.readers.formats.format import Format, instance_of
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column, column_of, distinct_names
from wayfare.readers.tables.table import NetworkTables, Table, numbered_rows

OPENSTREETMAP_CREDIT = "© OpenStreetMap contributors, under the Open Database Licence (openstreetmap.org/copyright)"


def keyed_table(
    file: str, keys: Mapping[str, Column], others: Sequence[Mapping[Any, Any]], options: TableOptions
) -> Table:
    """A table with a fixed column for each role in `keys`, and then each row's own attributes."""
    headers = list(dict.fromkeys(header for record in others for header in record))
    limits.COLUMNS.check(len(headers), file)
    names = distinct_names([*(column.name for column in keys.values()), *headers])[len(keys) :]
    columns = [
        column_of(name, [record.get(header) for record in others]) for name, header in zip(names, headers, strict=True)
    ]
    return Table(file, [*keys.values(), *columns], numbered_rows(len(others)), options, decimal=".", fixed=dict(keys))


def state_direction(table: Table, two_way: np.typing.NDArray[np.bool_]) -> None:
    """A graph's own direction overrules a `oneway` attribute: OSMnx already has an edge for each way."""
    table.fixed.update(two_way=Column("two_way", to_arrow(two_way.view(np.uint8))), directed=None)


def credit_of(graph: Mapping[str, object]) -> str | None:
    """From the attributes of the graph itself."""
    return OPENSTREETMAP_CREDIT if str(graph.get("created_with")).startswith("OSMnx") else None


def mark_geographic(places: Table, crs: object) -> None:
    if str(crs).lower().removeprefix("+init=").removeprefix("epsg:") in ("4326", "4269", "wgs84", "ogc:crs84"):
        for role, names in (("lon", ("x", "x_coord")), ("lat", ("y", "y_coord"))):
            if found := next(filter(None, map(places.find, names)), None):
                places.fixed[role] = found


def _prefer_labels(links: Table, places: Table, labels: list[str]) -> None:
    """Where one node's label is another node's id, such as 3, the user means the label. So those become the names."""
    ids = places.columns[0].text().to_pylist()
    label_of = dict(zip(ids, labels, strict=True))
    if all(label_of.get(label, label) == label for label in labels):
        return
    if "" in labels or len(set(labels)) < len(labels):
        places.warn("some labels are also the ids of other nodes; such a name in a question is taken as the id")
        return
    for table, role, at in ((links, "from", 0), (links, "to", 1), (places, "place", 0)):
        old = table.columns[at]
        table.columns[at] = table.fixed[role] = Column(old.name, texts(map(label_of.get, old.text().to_pylist())))
    places.note("places go by their labels, and not by their ids")


def labelled_graph(links: Table, places: Table) -> NetworkTables:
    """A graph whose tables `keyed_table` made, and whose nodes may have labels. Without weights each link counts 1."""
    if label := places.find("label"):
        _prefer_labels(links, places, [cell.strip() for cell in label.text().to_pylist()])
    has_values = any(header not in ("label", "id", "kind", "relation") for header in links.headers[2:])
    return NetworkTables(links, places, cost=None if has_values else "hops")


def from_networkx(graph: Any, options: TableOptions, _places: object) -> NetworkTables:
    names = {node: as_name(node) for node in graph}
    repeated = [name for name, count in Counter(map(str.strip, names.values())).items() if count > 1]
    if repeated:
        raise InputError(f"several nodes are spelled {repeated[0]!r}, and a place is its name as text", "the graph")
    edges = list(graph.edges(data=True))
    ends = {role: column_of(role, [names[edge[side]] for edge in edges]) for side, role in enumerate(("from", "to"))}
    links = keyed_table("the graph's edges", ends, [edge[2] for edge in edges], options)
    state_direction(links, np.full(len(edges), not graph.is_directed()))
    nodes = {"place": column_of("node", list(names.values()))}
    places = keyed_table("the graph's nodes", nodes, [graph.nodes[node] for node in names], options)
    mark_geographic(places, graph.graph.get("crs"))
    return NetworkTables(links, places, credit=credit_of(graph.graph))


def nodes_of(source: Any) -> list[Hashable] | None:
    """What the places of a graph or a sparse matrix stand for. None for any other source."""
    if NETWORKX.recognises(source):
        return list(source)
    return list(range(source.shape[0])) if SPARSE.recognises(source) else None


def arc_table(file: str, tail: pa.Array, head: pa.Array, cost: Column, options: TableOptions) -> Table:
    """One-way links with one measure."""
    ends: dict[str, Column | None] = {"from": Column("from", tail), "to": Column("to", head)}
    table = Table(file, [*filter(None, ends.values()), cost], numbered_rows(len(tail)), options, fixed=ends)
    state_direction(table, np.zeros(len(tail), np.bool_))
    return table


def name_table(file: str, names: pa.Array, options: TableOptions) -> Table:
    column = Column("place", names)
    return Table(file, [column], numbered_rows(len(names)), options, fixed={"place": column})


def from_sparse(matrix: Any, options: TableOptions, _places: object) -> NetworkTables:
    """Each stored entry is a link, a stored zero too. Places are numbered from 0."""
    file = "the matrix"
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "biuf":
        raise InputError(f"expected a square matrix of real numbers, not {matrix.shape} of {matrix.dtype}", file)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()  # that is what repeated entries mean to SciPy
    costs = entries.data.astype(np.int64) if entries.data.dtype.kind == "b" else entries.data
    tail, head = (to_arrow(end.astype(np.int64)) for end in (entries.row, entries.col))
    links = arc_table(file, tail, head, Column("cost", to_arrow(costs)), options)
    return NetworkTables(links, name_table(file, to_arrow(np.arange(matrix.shape[0])), options))


NETWORKX = Format(
    "a NetworkX graph", lambda source: instance_of(source, "networkx", "Graph"), takes=object, tables=from_networkx
)
SPARSE = Format("a sparse matrix", lambda source: hasattr(source, "tocoo"), takes=object, tables=from_sparse)
