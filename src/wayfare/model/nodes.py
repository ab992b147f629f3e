"""A graph's own nodes, which its places stand for."""

import ast
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from wayfare.model.base.arrays import Indices, take, texts
from wayfare.model.base.spelling import as_name
from wayfare.model.places import Places


def _is_literal(node: object) -> bool:
    """Whether Python reads its name back as an equal value."""
    if type(node) is tuple:
        return all(isinstance(part, str) or _is_literal(part) for part in node)
    return isinstance(node, int | np.integer) or (isinstance(node, float | np.floating) and bool(np.isfinite(node)))


def with_nodes(places: Places, nodes: Sequence[Hashable]) -> Places:
    """Each node is the place of its name. Other places have no node."""
    if all(type(node) is str for node in nodes) and places.labels is None:
        return places
    own: list[Hashable] = [None] * len(places)
    found = places.find_all(texts(as_name(node).strip() for node in nodes))
    for place, node in zip(found.tolist(), nodes, strict=True):
        if place >= 0:
            own[place] = node
    return replace(places, nodes=tuple(own), literal=np.array(list(map(_is_literal, own)), np.bool_))


def _read_back(name: str) -> Hashable:
    try:
        node: Hashable = ast.literal_eval(name)
    except (ValueError, SyntaxError, MemoryError, RecursionError):  # a damaged file
        return name
    return node


def nodes_at(places: Places, path: Indices) -> list[Hashable]:
    """The node of each place, or else its name. A saved network has no objects, and reads its nodes from the names."""
    nodes, literal = places.nodes or (), places.literal
    found: list[Hashable] = []
    for place, name in zip(path.tolist(), take(places.names, path).to_pylist(), strict=True):
        if place < len(nodes) and nodes[place] is not None:
            found.append(nodes[place])
        else:
            found.append(_read_back(name) if literal is not None and place < len(literal) and literal[place] else name)
    return found
