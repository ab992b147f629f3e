"""Pajek's .net files, and .paj projects of one network."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from wayfare import limits
from wayfare.errors import InputError
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import keyed_table, labelled_graph, state_direction
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import column_of
from wayfare.readers.tables.table import NetworkTables, Table

_START = re.compile(r"(?:\s++|%[^\r\n]*+|/\*.*?\*/)*+\*(network|vertices|partition|vector)\b", re.IGNORECASE)
_WORD = re.compile(r'"[^"]*"|\S+')
_NUMBER = re.compile(r"[-+]?\.?\d")
_COUNT = re.compile(r"[0-9]{1,10}")
_LINK_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
# What a project holds beside its networks. Each has a *Vertices of its own.
_OTHER_OBJECTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_DEFAULT_WEIGHT = "1"


class _Line(NamedTuple):
    number: int
    words: list[str]


class _Link(NamedTuple):
    tail: int
    head: int
    weight: str | None
    two_way: bool
    relation: str | None
    line: int


def _sections(text: str) -> Iterator[tuple[_Line, list[_Line]]]:
    """Each line that begins with a star, and the lines under it."""
    section: tuple[_Line, list[_Line]] | None = None
    for number, written in enumerate(text.split("\n"), 1):
        words = _WORD.findall(written)
        if not words or words[0].startswith(("%", "/*")):
            continue
        if words[0].startswith("*"):
            if section is not None:
                yield section
            section = _Line(number, [words[0].lower(), *words[1:]]), []
        elif section is not None:
            section[1].append(_Line(number, words))
    if section is not None:
        yield section


@dataclass
class _Graph:
    file: str
    size: int | None = None
    first_mode: int = 0  # in a network of two modes, the vertices that the rows of a matrix stand for
    vertices: dict[int, dict[str, str]] = field(default_factory=dict)
    links: list[_Link] = field(default_factory=list)
    changes_in_time: bool = False

    def vertex(self, word: str, line: _Line) -> int:
        if not _COUNT.fullmatch(word) or not 1 <= int(word) <= (self.size or 0):
            raise InputError(f"expected a vertex from 1 to {self.size}, found {word[:40]!r}", self.file, line.number)
        return int(word)

    def read_vertices(self, heading: _Line, lines: list[_Line]) -> None:
        if self.size is not None:
            cause = "the file holds several networks; save the one that you want as a .net file"
            raise InputError(cause, self.file, heading.number)
        counts = [int(word) for word in heading.words[1:3] if _COUNT.fullmatch(word)]
        if not counts:
            raise InputError("expected the number of vertices after *Vertices", self.file, heading.number)
        self.size = counts[0]
        self.first_mode = counts[1] if len(counts) > 1 else 0
        for line in lines:
            number, *rest = line.words
            vertex = {"label": rest[0].strip('"')} if rest else {}
            if len(rest) > 2 and _NUMBER.match(rest[1]) and _NUMBER.match(rest[2]):
                vertex.update(x=rest[1], y=rest[2])
            self.vertices[self.vertex(number, line)] = vertex

    def _pairs(self, line: _Line, as_list: bool) -> Iterator[tuple[int, int, str | None]]:
        if len(line.words) < 2 and not as_list:
            raise InputError("expected two vertices", self.file, line.number)
        tail = self.vertex(line.words[0], line)
        if as_list:
            yield from ((tail, self.vertex(word.removeprefix("-"), line), None) for word in line.words[1:])
            return
        weight = next((word for word in line.words[2:3] if _NUMBER.match(word)), None)  # else how to draw it
        self.changes_in_time |= line.words[-1].endswith("]")
        yield tail, self.vertex(line.words[1], line), weight

    def _read_matrix(self, heading: _Line, lines: list[_Line], relation: str | None) -> None:
        height = self.first_mode or self.size or 0
        width = (self.size or 0) - self.first_mode
        cells = [(word, line.number) for line in lines for word in line.words]
        if len(cells) != height * width:
            cause = f"expected a matrix of {height:,} by {width:,}, found {len(cells):,} numbers"
            raise InputError(cause, self.file, heading.number)
        for at, (word, number) in enumerate(cells):
            if word.strip("-+0."):  # 0 is no link
                row, column = divmod(at, width)
                link = _Link(row + 1, self.first_mode + column + 1, word, bool(self.first_mode), relation, number)
                self.links.append(link)

    def read_links(self, heading: _Line, lines: list[_Line]) -> None:
        kind, *about = heading.words
        if self.size is None:
            raise InputError(f"expected *Vertices before {kind}", self.file, heading.number)
        relation = about[-1].strip('":') if about and about[0].startswith(":") else None
        if kind == "*matrix":
            self._read_matrix(heading, lines, relation)
            return
        for line in lines:
            of_line = relation
            if line.words[0].endswith(":") and len(line.words) > 1:
                of_line = line.words.pop(0).removesuffix(":")
            for tail, head, weight in self._pairs(line, as_list=kind.endswith("list")):
                self.links.append(_Link(tail, head, weight, kind.startswith("*edges"), of_line, line.number))


def _parse(source: Source, options: TableOptions) -> _Graph:
    graph = _Graph(source.name)
    in_network = True
    for heading, lines in _sections(source.text(options)):
        kind = heading.words[0]
        if kind == "*network" or kind in _OTHER_OBJECTS:
            in_network = kind == "*network"
        elif kind == "*vertices" and in_network:
            graph.read_vertices(heading, lines)
        elif kind in _LINK_SECTIONS:
            graph.read_links(heading, lines)
        elif in_network:
            raise InputError(f"the section {kind[:40]!r} is not read", source.name, heading.number)
    return graph


def _link_table(graph: _Graph, options: TableOptions) -> Table:
    links = graph.links
    keys = {"from": column_of("from", [link.tail for link in links])}
    keys["to"] = column_of("to", [link.head for link in links])
    table = keyed_table(graph.file, keys, [{} for _ in links], options)
    if any(link.weight for link in links):
        table.columns.append(column_of("weight", [link.weight or _DEFAULT_WEIGHT for link in links]))
    if any(link.relation for link in links):
        table.columns.append(column_of("relation", [link.relation for link in links]))
        table.fixed["mode"] = table.columns[-1]
    table.rows = np.array([link.line for link in links], np.int32)
    state_direction(table, np.array([link.two_way for link in links], np.bool_))
    return table


def read_pajek(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    graph = _parse(source, options)
    size = graph.size or 0
    limits.UNLINKED_PLACES.check(size - len(graph.vertices) - 2 * len(graph.links), graph.file)
    links = _link_table(graph, options)
    if graph.changes_in_time:
        links.warn("the network changes in time; its intervals are not read, so every link counts")
    numbers = range(1, size + 1)
    vertices = [graph.vertices.get(number, {}) for number in numbers]
    places = keyed_table(f"{graph.file}, vertices", {"place": column_of("vertex", numbers)}, vertices, options)
    return labelled_graph(links, places)


PAJEK = Format("Pajek", lambda source: _START.match(source.head) is not None, tables=read_pajek)
