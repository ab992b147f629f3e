"""The shortest-path files of the 9th DIMACS challenge: `.gr` for arcs and `.co` for coordinates."""

import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from wayfare import limits
from wayfare.errors import InputError
from wayfare.kernels.text import records
from wayfare.kernels.text.tokens import BadToken, Scanner, Vocabulary
from wayfare.model.amounts import Decimals
from wayfare.model.arrays import Ints, take, texts, to_arrow, to_numpy
from wayfare.readers.files.source import Source, load
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import arc_table, name_table
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.roles import PLACES
from wayfare.readers.tables.table import Bundle, Column, Table

_COMMENTS = r"(?:[ \t]*(?:c(?:[ \t][^\r\n]*)?)?(?:\r\n?|\n))*+[ \t]*"


def is_arcs(source: Source) -> bool:
    return source.extension == ".gr" or re.match(_COMMENTS + r"p[ \t]+sp[ \t]+\d", source.head) is not None


def is_coordinates(source: Source) -> bool:
    return source.extension == ".co" or re.match(_COMMENTS + r"p[ \t]+aux[ \t]+sp[ \t]+co", source.head) is not None


@dataclass
class _Lines:
    declared: list[int]
    fields: list[pa.Array]
    rows: Ints


def _read_lines(source: Source, options: TableOptions, problem: str, form: str, whole: int) -> _Lines:
    """The problem line, and the three fields of each line after it, of which the first `whole` are node numbers."""
    data, file = source.utf8(options) if source.marked_encoding else source.data, source.name
    pattern = r"[ \t]+".join(r"(\d{1,18})" if word.isupper() else word for word in problem.split())
    header = re.match(rf"(?:[ \t]*(?:c[^\r\n]*+)?(?:\r\n?|\n))*+[ \t]*{pattern}[ \t]*(?![^\r\n])".encode(), data)
    if header is None:
        raise InputError(f"expected the line '{problem}' after the comments", file)
    first_line, body = len(header[0].splitlines()), data[header.end() :]
    if b"c" in body:
        body = re.sub(rb"([\r\n])[ \t]*c[^\r\n]*", rb"\1 ", body)
    body = body.replace(b"\t", b" ")
    with suppress(records.OpenQuote):
        rows = np.asarray(records.survey(body, 0, first_line, 0, 1)[0])
        for kinds in ("iii", "i" * whole + "1" * (3 - whole)):
            scanner, letters, values = Scanner(body), Vocabulary(), Vocabulary()
            with suppress(BadToken):
                _, *found = scanner.records(len(rows), "0" + kinds, letters, values)
                if scanner.at_end() and len(letters) <= 1 and (not letters or letters[0] == form[0]):
                    words = texts(values[number] for number in range(len(values)))
                    fields = [
                        to_arrow(np.asarray(one)) if kind == "i" else take(words, np.asarray(one))
                        for one, kind in zip(found, kinds, strict=True)
                    ]
                    return _Lines([int(number) for number in header.groups()], fields, rows)
    good = rf"(?: *(?:{form[0]}(?: +[-+]?\d{{1,18}}){{{whole}}}(?: +[!-\xff]+){{{3 - whole}}} *)?(?:\r\n?|\n))*+"
    end = match.end() if (match := re.match(good.encode("latin-1"), body)) else 0
    found_line = (body[end : end + 60].splitlines() or [b""])[0].decode("utf-8", "replace")
    raise InputError(f"expected '{form}', found {found_line!r}", file, first_line + len(body[:end].splitlines()))


def read_coordinates(source: Source, options: TableOptions) -> Table:
    lines = _read_lines(source, options, "p aux sp co NODES", "v NODE X Y", 1)
    table = name_table(source.name, lines.fields[0], options)
    table.rows, table.decimal = lines.rows, "."
    x, y = (Decimals.parse(Column("", field).text()).floats() for field in lines.fields[1:])
    if 1e6 < np.abs(x).max(initial=0) <= 180e6 and np.abs(y).max() <= 90e6:
        table.note("coordinates are millionths of a degree")
        table.columns += [Column("lon", to_arrow(x / 1e6)), Column("lat", to_arrow(y / 1e6))]
    else:
        table.columns += [Column("x", lines.fields[1]), Column("y", lines.fields[2])]
    return table


def read_arcs(source: Source, options: TableOptions, _places: object) -> Bundle:
    file = source.name
    lines = _read_lines(source, options, "p sp NODES ARCS", "a FROM TO COST", 2)
    (nodes, arcs), (tail, head, cost) = lines.declared, lines.fields
    if arcs != len(lines.rows):
        raise InputError(f"the problem line declares {arcs:,} arcs, and the file holds {len(lines.rows):,}", file)
    limits.UNLINKED_PLACES.check(nodes - 2 * arcs, file)
    links = arc_table(file, tail, head, Column("cost", cost), options)
    links.rows, links.decimal = lines.rows, "."
    ends = [to_numpy(tail), to_numpy(head)]
    first = 0 if any((end == 0).any() for end in ends) else 1
    links.note(f"DIMACS, with nodes numbered from {first}")
    for column, end in zip(links.columns, ends, strict=False):
        links.reject(
            (end < first) | (end >= first + nodes),
            column,
            lambda _: f"expected a node from {first} to {first + nodes - 1}",
        )
    if source.path is not None and (stem := re.sub(r"\.gr(\.\w+)?$", "", source.path.name)) != source.path.name:
        for beside in (source.path.with_name(f"{stem}.co{packing}") for packing in ("", ".gz")):
            if beside.is_file():
                return Bundle(links, read_coordinates(load(beside), options))
    return Bundle(links, name_table(file, to_arrow(np.arange(first, first + nodes)), options))


ARCS = Format("DIMACS arcs", is_arcs, bundle=read_arcs)
COORDINATES = Format(
    "DIMACS coordinates",
    is_coordinates,
    table=lambda source, _, options: read_coordinates(source, options),
    only_kind=PLACES,
)
