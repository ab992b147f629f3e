"""Turns the lines of osmium's own text format, OPL, into arrays, without a Python call for each element.

Only what osmium has just written is read here. A line has fields with spaces between them, each behind its letter:

    n7 v2 dV Tbarrier=gate x10.5 y59.9
    w3 v1 dV Thighway=residential,name=High%20%Street Nn7x10.5y59.9,n8xy
    r5 v1 dV Ttype=restriction Mw3@from,n7@via,w4@to

Separators within a tag are escaped, so splitting is safe. https://osmcode.org/opl-file-format/ has the rest.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import LimitExceeded
from wayfare.model.base.arrays import Floats, Indices, Ints, Mask, Units, encode, take, text, texts, to_arrow, to_numpy
from wayfare.model.geometry.shapes import firsts_of, runs

_BLOCK_BYTES = 2**21
_MOST_TEXT_BYTES = 2**31
_ESCAPE = re.compile("%([0-9a-f]+)%")
_ID, _VERSION, _VISIBILITY, _TAGS, _BODY, _LATITUDE = range(6)

Tags = dict[str, str]


def _unescaped(value: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value) if "%" in value else value


def parse_tags(cell: str) -> Tags:
    pairs = (tag.partition("=") for tag in cell.split(",") if tag)
    return {key: _unescaped(value).strip() for key, _, value in pairs}


def _part(lists: pa.Array, position: int) -> pa.Array:
    return take(lists.values, to_numpy(lists.offsets)[:-1] + position)


def _after_letter(cells: pa.Array) -> pa.Array:
    return pc.utf8_replace_slice(cells, 0, 1, "")


def _integers(cells: pa.Array) -> Units:
    return to_numpy(cells.cast(pa.int64()))


def _degrees(cells: pa.Array) -> Floats:
    """NaN for a blank."""
    known = to_numpy(pc.binary_length(cells)) > 0
    values = np.full(len(cells), np.nan)
    values[known] = to_numpy(cells.filter(to_arrow(known)).cast(pa.float64()))
    return values


class TagTable:
    """The tags of many elements."""

    def __init__(self, cells: pa.Array) -> None:
        lists = pc.split_pattern(cells, ",")
        self.count = len(cells)
        self.owner = to_numpy(pc.list_parent_indices(lists))
        self.tag, self.distinct = encode(lists.values)
        self.key, keys = encode(_part(pc.split_pattern(self.distinct, "="), 0))
        self.keys: list[str] = keys.to_pylist()

    def _with_key(self, keys: Collection[str]) -> Mask:
        return np.array([key in keys for key in self.keys], np.bool_)[self.key][self.tag]

    def column(self, key: str) -> tuple[Ints, list[str]]:
        """The number of each element's value, -1 where it has none; and the distinct values."""
        chosen = self._with_key([key])
        used, numbers = np.unique(self.tag[chosen], return_inverse=True)
        codes = np.full(self.count, -1, np.int32)
        codes[self.owner[chosen]] = numbers
        return codes, [_unescaped(tag[len(key) + 1 :]).strip() for tag in take(self.distinct, used).to_pylist()]

    def kinds(self, keys: Collection[str]) -> tuple[Ints, list[Tags]]:
        """The number of each element's kind, and the tags of each kind. Elements of a kind agree on these keys."""
        chosen = self._with_key(keys)
        first = firsts_of(np.bincount(self.owner[chosen], minlength=self.count)).astype(np.int32)
        lists = pa.ListArray.from_arrays(to_arrow(first), take(self.distinct, self.tag[chosen]))
        codes, distinct = encode(pc.binary_join(lists, text(",")))
        return codes, [parse_tags(cell) for cell in distinct.to_pylist()]


@dataclass(frozen=True, eq=False)
class Elements:
    """What nodes, ways and relations have in common."""

    id: Units
    version: Units
    visible: Mask
    tags: pa.Array  # each element's field as it stands

    def current(self, deleted: Collection[int]) -> Indices:
        """The position of each element's newest version, in the order of ids, unless that is a deletion."""
        order = np.lexsort((self.version, self.id))
        ids = self.id[order]
        is_newest = np.ones(len(ids), np.bool_)
        is_newest[:-1] = ids[:-1] != ids[1:]
        return order[is_newest & self.visible[order] & ~np.isin(ids, np.fromiter(deleted, np.int64))]


class Located(NamedTuple):
    """Nodes with their longitude and latitude, which are NaN where the file does not give them."""

    id: Units
    x: Floats
    y: Floats

    def take(self, kept: Indices | Mask) -> "Located":
        return Located(self.id[kept], self.x[kept], self.y[kept])


@dataclass(frozen=True, eq=False)
class Nodes(Elements):
    x: Floats
    y: Floats


@dataclass(frozen=True, eq=False)
class Ways(Elements):
    node_count: Indices
    node: Units  # this and the coordinates hold the nodes of all the ways, one way after another
    x: Floats
    y: Floats

    def nodes_of(self, kept: Indices) -> Located:
        return Located(self.node, self.x, self.y).take(runs(firsts_of(self.node_count)[kept], self.node_count[kept]))


@dataclass(frozen=True, eq=False)
class Relations(Elements):
    members: pa.Array  # each relation's field as it stands


class Member(NamedTuple):
    letter: str  # n, w or r
    id: int
    role: str


def parse_members(cell: str) -> list[Member]:
    parts = (member.partition("@") for member in cell.split(",") if member)
    return [Member(element[0], int(element[1:]), role) for element, _, role in parts]


def _field(lines: pa.Array, position: int) -> pa.Array:
    return _after_letter(_part(lines, position))


def _common(lines: pa.Array) -> tuple[Units, Units, Mask, pa.Array]:
    visible = to_numpy(pc.starts_with(_part(lines, _VISIBILITY), "dV"))
    return _integers(_field(lines, _ID)), _integers(_field(lines, _VERSION)), visible, _field(lines, _TAGS)


def _nodes(lines: pa.Array) -> Nodes:
    return Nodes(*_common(lines), _degrees(_field(lines, _BODY)), _degrees(_field(lines, _LATITUDE)))


def _ways(lines: pa.Array) -> Ways:
    cells = _field(lines, _BODY)
    node_count = to_numpy(pc.count_substring(cells, "n"))
    nodes = pc.split_pattern(cells.filter(to_arrow(node_count > 0)), ",").values
    id_and_rest = pc.split_pattern(nodes, "x")
    x_and_y = pc.split_pattern(_part(id_and_rest, 1), "y")
    x, y = _degrees(_part(x_and_y, 0)), _degrees(_part(x_and_y, 1))
    return Ways(*_common(lines), node_count, _integers(_field(id_and_rest, 0)), x, y)


def _relations(lines: pa.Array) -> Relations:
    return Relations(*_common(lines), _field(lines, _BODY))


def _blocks_of_lines(path: Path) -> Iterator[pa.Array]:
    """One block at least, so that a file without elements still gives arrays."""
    yield texts([])
    with path.open("rb") as stream:
        while block := stream.read(_BLOCK_BYTES) + stream.readline():
            yield pc.split_pattern(texts([block.decode("utf-8", "replace").rstrip("\r\n")]), "\n").values


def _concatenated(arrays: Sequence[Any]) -> Any:
    if isinstance(arrays[0], np.ndarray):
        return np.concatenate(arrays)
    if sum(array.nbytes for array in arrays) >= _MOST_TEXT_BYTES:
        raise LimitExceeded("the tags of the extract take more than 2 GiB; cut out a smaller region")
    return pa.concat_arrays(arrays)


def _joined(parts: list[Elements]) -> list[Any]:
    """Each field of the parts, end to end."""
    return [_concatenated(arrays) for arrays in zip(*(vars(part).values() for part in parts), strict=True)]


def read_opl(path: Path) -> tuple[Nodes, Ways, Relations]:
    parsers = {"n": _nodes, "w": _ways, "r": _relations}
    parts: dict[str, list[Elements]] = {letter: [] for letter in parsers}
    for lines in _blocks_of_lines(path):
        for letter, parse in parsers.items():
            parts[letter].append(parse(pc.split_pattern(lines.filter(pc.starts_with(lines, letter)), " ")))
    return Nodes(*_joined(parts["n"])), Ways(*_joined(parts["w"])), Relations(*_joined(parts["r"]))
