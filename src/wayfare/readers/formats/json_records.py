"""JSON records, JSON Lines, and objects that hold lists of links and places."""

import json
import re
from decimal import Decimal
from typing import Any

import numpy as np

from wayfare import limits
from wayfare.errors import InputError
from wayfare.readers.files.source import Source
from wayfare.readers.formats import frames, neighbours
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import state_direction
from wayfare.readers.formats.table_shapes import as_links
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.roles import CHANGES, LINKS, PLACES, Kind
from wayfare.readers.tables.table import NetworkTables, Table

_GAP = re.compile(r"[\s,]*")
_START = re.compile(r'\s*(\{\s*["}]|\[\s*([\[{\]"]|\d+\s*[,\]]))|\s*[\[{]{2}')
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


def is_json(source: Source) -> bool:
    return _START.match(source.head) is not None


def _number(written: str) -> Decimal | int:
    number = Decimal(written)
    return int(number) if -20 < number.adjusted() < 18 and number == number.to_integral() else number


def _check_nesting(data: bytes, file: str) -> None:
    """Outside strings, each opening bracket becomes +1 and each closing one -1. Their running sum is the depth."""
    others = bytes(set(range(256)) - set(b"[]{}"))
    steps = _STRING.sub(b"", data).translate(bytes.maketrans(b"[{]}", b"\1\1\xff\xff"), others)
    depth = 0
    for start in range(0, len(steps), 2**20):
        depths = depth + np.frombuffer(steps[start : start + 2**20], np.int8).cumsum()
        limits.NESTING.check(depths.max(), file)
        depth = depths[-1]


def _table_in(content: dict[str, Any], file: str, kind: Kind, options: TableOptions) -> Table:
    """The table that an object is, or holds under a name of its own."""
    lists = [value for value in content.values() if isinstance(value, list)]
    objects = [value for value in content.values() if isinstance(value, dict)]
    if len(lists) == 1:
        return frames.from_records(lists[0], file, kind, options)
    if len(objects) == 1 and not lists and any(isinstance(value, list | dict) for value in objects[0].values()):
        return _table_in(objects[0], file, kind, options)
    if kind is LINKS and (table := _links_among(lists, file, options)) is not None:
        return table
    return frames.from_mapping(content, file, kind, options)


def _links_among(lists: list[list[Any]], file: str, options: TableOptions) -> Table | None:
    """The one list of records with two ends, or the one matrix, which another list may give its names."""
    records = [rows for rows in lists if rows and isinstance(rows[0], dict) and LINKS.recognises(list(rows[0]))]
    if len(records) == 1:
        return frames.from_records(records[0], file, LINKS, options)
    squares = [rows for rows in lists if rows and all(isinstance(row, list) and len(row) == len(rows) for row in rows)]
    names = [rows for rows in lists if rows and all(isinstance(name, str) for name in rows)]
    if len(squares) != 1 or len(names) != 1 or len(names[0]) != len(squares[0]):
        return None
    rows = [[None, *names[0]], *([name, *row] for name, row in zip(names[0], squares[0], strict=True))]
    return frames.from_records(rows, file, LINKS, options)


class JsonDocument:
    def __init__(self, source: Source, options: TableOptions) -> None:
        self.source = source
        data = source.utf8(options)
        _check_nesting(data, source.name)
        text = data.decode()
        self.lines: list[int] = []
        try:
            self.content: Any = self._values(text, 0)
            if len(self.content) == 1 and isinstance(self.content[0], list):
                # Again, one record at a time, to learn the line of each.
                self.content = self._values(text[: text.rindex("]")], text.index("[") + 1)
            elif len(self.content) == 1 and any(isinstance(value, list | dict) for value in self.content[0].values()):
                self.content = self.content[0]
                self.lines = []
        except json.JSONDecodeError as error:
            raise InputError(
                f"broken JSON: {error.msg} at character {error.colno}", source.name, error.lineno
            ) from None
        except (RecursionError, ValueError, ArithmeticError) as error:
            raise InputError(f"broken JSON: {str(error)[:100]}", source.name) from None

    def _values(self, text: str, start: int) -> list[Any]:
        """The values that follow each other from `start` on. Notes the line of each."""
        decoder = json.JSONDecoder(parse_float=_number)
        values = []
        line = 1
        counted_to = 0
        self.lines = []
        while (gap := _GAP.match(text, start)) and gap.end() < len(text):
            line += text.count("\n", counted_to, gap.end())
            counted_to = gap.end()
            value, start = decoder.raw_decode(text, gap.end())
            values.append(value)
            self.lines.append(line)
        return values

    def part(self, kind: Kind, options: TableOptions) -> Table | None:
        """The list that an object holds under one of the kind's names."""
        if not isinstance(self.content, dict):
            return None
        for name in kind.sheets:
            if isinstance(self.content.get(name), list):
                return frames.from_records(self.content[name], f"{self.source.name}, {name}", kind, options)
        return None

    def table(self, kind: Kind, options: TableOptions) -> Table:
        if isinstance(self.content, dict):
            if (table := self.part(kind, options)) is not None:
                return table
            return _table_in(self.content, self.source.name, kind, options)
        if kind is LINKS and (nested := neighbours.nested_links(self.content)):
            return frames.from_records(nested, self.source.name, kind, options)
        table = frames.from_records(self.content, self.source.name, kind, options)
        if len(set(self.lines)) == len(self.lines):
            table.rows = np.array(self.lines, np.int32)[table.rows - 1]
        return table


def _read_tables(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    document = JsonDocument(source, options)
    links = document.table(LINKS, options)
    if isinstance(document.content, dict) and isinstance(document.content.get("directed"), bool):
        state_direction(links, np.full(len(links), not document.content["directed"]))
    side_options = options.for_another_file()
    tables = as_links(links)
    if (places := document.part(PLACES, side_options)) is not None:
        tables.places = places
    tables.changes = document.part(CHANGES, side_options)
    return tables


def _read_table(source: Source, kind: Kind, options: TableOptions) -> Table:
    return JsonDocument(source, options).table(kind, options)


JSON = Format("JSON", is_json, tables=_read_tables, table=_read_table)
