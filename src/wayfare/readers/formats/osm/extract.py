"""Has osmium read a file, and gives the current version of each element in it.

A call from osmium into Python for each node would take ten times as long as all the rest. So osmium's filters and its
store of locations feed its own writer, and the temporary file that this writes is read in bulk.
"""

import re
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError
from wayfare.extras import require
from wayfare.model.base.arrays import Indices, Ints, Units, take
from wayfare.readers.files.source import Source
from wayfare.readers.formats.osm.format import is_pbf
from wayfare.readers.formats.osm.opl import (
    Located,
    Member,
    Nodes,
    Relations,
    Tags,
    TagTable,
    Ways,
    parse_members,
    parse_tags,
    read_opl,
)

_OPL = "opl,add_metadata=version,locations_on_ways=true"
_VEHICLES = "vehicle motor_vehicle motorcar motorcycle moped hgv goods psv bus taxi bicycle foot".split()
_RESTRICTION_TYPES = ("restriction", *(f"restriction:{vehicle}" for vehicle in _VEHICLES))
_DELETE_ACTION = re.compile(rb"""action\s*=\s*["']delete["']""")
_ELEMENT = re.compile(rb"""<(node|way|relation)\b[^>]*?\sid\s*=\s*["'](-?\d{1,18})["']""")


class Relation(NamedTuple):
    id: int
    tags: Tags
    members: list[Member]


def positions_of(ids: Units, among: Units) -> Indices:
    """Where each id stands in the sorted `among`, or -1."""
    if len(among) == 0:
        return np.full(len(ids), -1)
    found = np.minimum(np.searchsorted(among, ids), len(among) - 1)
    return np.where(among[found] == ids, found, -1)


@dataclass(frozen=True, eq=False)
class Extract:
    """Nodes and ways are in the order of their ids. Nodes without tags may be left out of `nodes`."""

    nodes: Located
    node_tags: TagTable
    way_ids: Units
    way_tags: TagTable
    restrictions: list[Relation]
    all_ways: Ways
    current_ways: Indices  # the position in `all_ways` of each of `way_ids`

    def nodes_along(self, ways: Indices) -> tuple[Ints, Located]:
        """The nodes of these ways, one way after another, with the way of each."""
        chosen = self.current_ways[ways]
        along = self.all_ways.nodes_of(chosen)
        listed = positions_of(along.id, self.nodes.id)
        is_listed = listed >= 0
        along.x[is_listed] = self.nodes.x[listed[is_listed]]
        along.y[is_listed] = self.nodes.y[listed[is_listed]]
        return np.repeat(ways.astype(np.int32), self.all_ways.node_count[chosen]), along


def _deleted_in_editor(source: Source) -> dict[str, set[int]]:
    """JOSM keeps what was deleted in its files, with a mark that osmium passes over."""
    deleted: dict[str, set[int]] = defaultdict(set)
    if is_pbf(source):
        return deleted
    data = source.data
    if source.marked_encoding == "utf-16":
        data = data.decode("utf-16", "replace").encode()
    for mark in _DELETE_ACTION.finditer(data):
        if element := _ELEMENT.match(data, data.rfind(b"<", 0, mark.start())):
            deleted[element[1].decode()].add(int(element[2]))
    return deleted


def _is_plain_pbf(osmium: ModuleType, file: object) -> bool:
    """Whether it holds one version of each element, and the locations on the nodes."""
    with osmium.io.Reader(file, osmium.osm.NOTHING) as reader:
        header = reader.header()
    features = [header.get(f"pbf_optional_feature_{number}") for number in range(8)]
    return not header.has_multiple_object_versions and "LocationsOnWays" not in features


def _transcribe(osmium: ModuleType, file: object, target: Path, only_streets: bool) -> tuple[Nodes, Ways, Relations]:
    kinds, filters = osmium.osm, osmium.filter
    passes: list[tuple[object, list[object]]] = [(kinds.NODE | kinds.WAY | kinds.RELATION, [])]
    if only_streets:
        locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        locations.ignore_errors()
        # A pass for each kind, since the file may have them in any order.
        passes = [
            (kinds.NODE, [locations, filters.KeyFilter("barrier", "highway")]),
            (kinds.WAY, [filters.KeyFilter("highway", "route"), locations]),
            (kinds.RELATION, [filters.TagFilter(*(("type", name) for name in _RESTRICTION_TYPES))]),
        ]
    with osmium.SimpleWriter(osmium.io.File(target, _OPL), overwrite=True) as writer:
        for kind, handlers in passes:
            with osmium.io.Reader(file, kind) as reader:
                osmium.apply(reader, *handlers, writer)
    return read_opl(target)


def _elements(osmium: ModuleType, source: Source, folder: Path) -> tuple[Nodes, Ways, Relations]:
    copy, target = folder / "input", folder / "elements.opl"
    copy.write_bytes(source.data)
    file = osmium.io.File(copy, "pbf" if is_pbf(source) else "osm")
    if is_pbf(source) and _is_plain_pbf(osmium, file):
        nodes, ways, relations = _transcribe(osmium, file, target, only_streets=True)
        # The store of locations loses the negative ids that editors give to new nodes.
        if ways.node.min(initial=0) >= 0:
            return nodes, ways, relations
    return _transcribe(osmium, file, target, only_streets=False)


def _restrictions(relations: Relations, kept: Indices) -> list[Relation]:
    columns = (relations.id[kept].tolist(), take(relations.tags, kept).to_pylist(), take(relations.members, kept))
    found = []
    for number, cell, members in zip(*columns, strict=True):
        tags = parse_tags(cell)
        if tags.get("type") in _RESTRICTION_TYPES:
            found.append(Relation(number, tags, parse_members(members.as_py())))
    return found


def read_extract(source: Source) -> Extract:
    osmium = require("osmium")
    try:
        with tempfile.TemporaryDirectory(prefix="wayfare-") as folder:
            nodes, ways, relations = _elements(osmium, source, Path(folder))
    except OSError as error:
        raise InputError(f"cannot be read without room for temporary files: {error.strerror}", source.name) from None
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError, pa.ArrowException) as error:
        raise InputError(f"this OpenStreetMap file is cut short or damaged ({error})", source.name) from None
    deleted = _deleted_in_editor(source)
    kept_nodes, kept_ways = nodes.current(deleted["node"]), ways.current(deleted["way"])
    return Extract(
        Located(nodes.id, nodes.x, nodes.y).take(kept_nodes),
        TagTable(take(nodes.tags, kept_nodes)),
        ways.id[kept_ways],
        TagTable(take(ways.tags, kept_ways)),
        _restrictions(relations, relations.current(deleted["relation"])),
        ways,
        kept_ways,
    )
