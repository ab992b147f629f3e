"""The Graph Modelling Language, through NetworkX."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from wayfare import extras, limits
from wayfare.errors import InputError
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import keyed_table, labelled_graph, state_direction
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import column_of
from wayfare.readers.tables.table import NetworkTables

_START = re.compile(r'(?:\s++|#[^\n]*+|(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[\d.]++))*+graph\s*\[')
_TOKEN = re.compile(r'"[^"]*+"|#[^\n]*+|[\[\]]|(?<![\w.])\d++[eE][-+]?\d+')


def is_gml(source: Source) -> bool:
    return _START.match(source.head) is not None


def _fit_for_networkx(text: str, file: str) -> str:
    """NetworkX refuses parallel edges that no `multigraph` announces, and takes 1e-05 for 1 and an attribute `e`."""
    depth = 0
    deepest = limits.NESTING.value

    def mend(found: re.Match[str]) -> str:
        nonlocal depth
        token = found[0]
        if token in "[]":
            depth += 1 if token == "[" else -1
            if depth > deepest:
                raise limits.NESTING.exceeded(file)
            return "[ multigraph 1 " if token == "[" and depth == 1 else token
        if token[0] == '"':  # on one line, with the lines that follow keeping their numbers
            return token.replace("\n", " ") + "\n" * token.count("\n")
        return "" if token[0] == "#" else token.lower().replace("e", ".0e")

    return _TOKEN.sub(mend, text)


def _plain(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """Without the nested attributes, which say how to draw."""
    return {name: value for name, value in attributes.items() if not isinstance(value, dict)}


def _node_attributes(attributes: Mapping[str, Any]) -> dict[str, Any]:
    drawing = attributes.get("graphics")
    position = {axis: drawing[axis] for axis in "xy" if axis in drawing} if isinstance(drawing, dict) else {}
    return position | _plain(attributes)


def read_gml(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    networkx = extras.require("networkx", "graphs")
    file = source.name
    text = _fit_for_networkx(source.text(options), file)
    try:
        graph = networkx.parse_gml(text.split("\n"), label=None)
    except (networkx.NetworkXError, AttributeError, TypeError, ValueError, OverflowError) as error:
        cause = re.sub(r"at \((\d+), \d+\)$", r"in line \1", str(error))
        raise InputError(f"broken GML: {cause[-200:]}", file) from None
    edges = list(graph.edges(data=True))
    ends = {role: column_of(role, [edge[side] for edge in edges]) for side, role in enumerate(("from", "to"))}
    links = keyed_table(f"{file}, edges", ends, [_plain(edge[2]) for edge in edges], options)
    state_direction(links, np.full(len(edges), not graph.is_directed()))
    nodes = [_node_attributes(attributes) for _, attributes in graph.nodes(data=True)]
    return labelled_graph(links, keyed_table(f"{file}, nodes", {"place": column_of("id", list(graph))}, nodes, options))


GML = Format("GML", is_gml, tables=read_gml)
