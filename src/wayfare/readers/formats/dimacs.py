"""The shortest-path files of the 9th DIMACS challenge: `.gr` for arcs and `.co` for coordinates."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa

from wayfare import limits
from wayfare.errors import InputError
from wayfare.kernels.text import records
from wayfare.kernels.text.tokens import BadToken, Scanner, Vocabulary
from wayfare.model.base.arrays import Ints, take, texts, to_arrow, to_numpy
from wayfare.model.measures.amounts import Decimals
from wayfare.readers.files.source import Source, load
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import arc_table, name_table
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.roles import PLACES
from wayfare.readers.tables.table import NetworkTables, Table

_FIELDS = 3  # after a line's letter
_SAMPLED_LINES = 100
_COMMENTS = r"(?:[ \t]*(?:c(?:[ \t][^\r\n]*)?)?(?:\r\n?|\n))*+[ \t]*"


def is_arcs(source: Source) -> bool:
    if source.extension == ".gr" or re.match(_COMMENTS + r"p[ \t]+sp[ \t]+\d", source.head):
        return True
    lines = [line for line in source.head.splitlines()[:_SAMPLED_LINES] if not re.fullmatch(r"\s*(c(\s.*)?)?", line)]
    return len(lines) > 1 and all(re.fullmatch(r"\s*a\s+\d+\s+\d+\s+[-\d.]+\s*", line) for line in lines)


def is_coordinates(source: Source) -> bool:
    return source.extension == ".co" or re.match(_COMMENTS + r"p[ \t]+aux[ \t]+sp[ \t]+co", source.head) is not None


@dataclass
class _Lines:
    declared: list[int]  # empty without a problem line
    fields: list[pa.Array]
    rows: Ints


def _scan(body: bytes, count: int, letter: str, kinds: str) -> list[pa.Array] | None:
    """The fields of `count` lines that begin with `letter`, or None if the body is anything else.

    `kinds` is in the scanner's notation: `i` is a whole number, and a digit is a word of that vocabulary.
    """
    scanner = Scanner(body)
    letters = Vocabulary()
    values = Vocabulary()
    try:
        _, *fields = scanner.records(count, "0" + kinds, letters, values)
    except BadToken:
        return None
    if not scanner.at_end() or len(letters) > 1 or (letters and letters[0] != letter):
        return None
    words = texts(values[number] for number in range(len(values)))
    return [
        to_arrow(np.asarray(field)) if kind == "i" else take(words, np.asarray(field))
        for field, kind in zip(fields, kinds, strict=True)
    ]


def _first_bad_line(body: bytes, letter: str, node_fields: int) -> tuple[str, int]:
    """Its text, and how many lines come before it."""
    nodes = rf"(?: +[-+]?\d{{1,18}}){{{node_fields}}}"
    words = rf"(?: +[!-\xff]+){{{_FIELDS - node_fields}}}"
    good_lines = re.match(rf"(?: *(?:{letter}{nodes}{words} *)?(?:\r\n?|\n))*+".encode("latin-1"), body)
    end = good_lines.end() if good_lines else 0
    line = (body[end : end + 60].splitlines() or [b""])[0]
    return line.decode("utf-8", "replace"), len(body[:end].splitlines())


def _read_lines(source: Source, options: TableOptions, *, problem: str, form: str, node_fields: int) -> _Lines:
    """The numbers in the line `problem`, and the fields of the lines after it, which look like `form`."""
    data = source.utf8(options) if source.marked_encoding else source.data
    pattern = r"[ \t]+".join(r"(\d{1,18})" if word.isupper() else word for word in problem.split())
    comments = r"(?:[ \t]*(?:c[^\r\n]*+)?(?:\r\n?|\n))*+[ \t]*"
    header = re.match(rf"{comments}(?:{pattern}[ \t]*(?![^\r\n])|(?={form[0]}[ \t]))".encode(), data)
    if header is None:
        raise InputError(f"expected the line '{problem}' after the comments", source.name)
    first_line = len((header[0] + b".").splitlines())  # the line in which the body starts
    body = data[header.end() :]
    if b"c" in body:  # comments become blank lines
        body = re.sub(rb"([\r\n])[ \t]*c[^\r\n]*", rb"\1 ", body)
    body = body.replace(b"\t", b" ")
    with suppress(records.OpenQuote):
        rows = np.asarray(records.survey(body, 0, first_line, 0, 1)[0])
        # Most files hold only whole numbers, which are the quickest to read.
        for kinds in ("i" * _FIELDS, "i" * node_fields + "1" * (_FIELDS - node_fields)):
            if fields := _scan(body, len(rows), form[0], kinds):
                return _Lines([int(number) for number in header.groups() if number], fields, rows)
    found, lines_before = _first_bad_line(body, form[0], node_fields)
    raise InputError(f"expected '{form}', found {found!r}", source.name, first_line + lines_before)


def read_coordinates(source: Source, options: TableOptions) -> Table:
    lines = _read_lines(source, options, problem="p aux sp co NODES", form="v NODE X Y", node_fields=1)
    table = name_table(source.name, lines.fields[0], options)
    table.rows = lines.rows
    table.decimal = "."
    x, y = (Decimals.parse(Column("", field).text()).floats() for field in lines.fields[1:])
    if 1e6 < np.abs(x).max(initial=0) <= 180e6 and np.abs(y).max() <= 90e6:
        table.note("coordinates are millionths of a degree")
        table.columns += [Column("lon", to_arrow(x / 1e6)), Column("lat", to_arrow(y / 1e6))]
    else:
        table.columns += [Column("x", lines.fields[1]), Column("y", lines.fields[2])]
    return table


def _coordinates_beside(arcs: Path | None) -> Path | None:
    """The .co file that has the name of this .gr file."""
    if arcs is None:
        return None
    stem = re.sub(r"\.gr(\.\w+)?$", "", arcs.name)
    if stem == arcs.name:
        return None
    candidates = (arcs.with_name(stem + extension) for extension in (".co", ".co.gz"))
    return next((path for path in candidates if path.is_file()), None)


def read_arcs(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    file = source.name
    lines = _read_lines(source, options, problem="p sp NODES ARCS", form="a FROM TO COST", node_fields=2)
    tail, head, cost = lines.fields
    links = arc_table(file, tail, head, Column("cost", cost), options)
    links.rows = lines.rows
    links.decimal = "."
    names = None
    if lines.declared:
        names = _declared_nodes(links, *lines.declared)
    else:
        links.note("DIMACS without a problem line, so the nodes are those that the arcs name")
    beside = _coordinates_beside(source.path)
    return NetworkTables(links, read_coordinates(load(beside), options) if beside else names)


def _declared_nodes(links: Table, nodes: int, arcs: int) -> Table:
    """Checks the arcs against the problem line."""
    file = links.file
    if arcs != len(links):
        raise InputError(f"the problem line declares {arcs:,} arcs, and the file holds {len(links):,}", file)
    limits.UNLINKED_PLACES.check(nodes - 2 * arcs, file)
    ends = [to_numpy(column.cells) for column in links.columns[:2]]
    first = 0 if any((end == 0).any() for end in ends) else 1
    links.note(f"DIMACS, with nodes numbered from {first}")
    for column, end in zip(links.columns, ends, strict=False):
        links.reject(
            (end < first) | (end >= first + nodes),
            column,
            lambda _: f"expected a node from {first} to {first + nodes - 1}",
        )
    return name_table(file, to_arrow(np.arange(first, first + nodes)), links.options)


ARCS = Format("DIMACS arcs", is_arcs, tables=read_arcs)
COORDINATES = Format(
    "DIMACS coordinates",
    is_coordinates,
    table=lambda source, _, options: read_coordinates(source, options),
    only_kind=PLACES,
)
