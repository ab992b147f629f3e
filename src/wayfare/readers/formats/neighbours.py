"""Lists of neighbours: for each place, the places that it leads to, with their costs or without."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wayfare.model.base.arrays import Indices, take
from wayfare.model.base.spelling import as_name, squeezed
from wayfare.readers.formats.graphs import keyed_table
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column, column_of
from wayfare.readers.tables.matrices.grid import Grid, Sort
from wayfare.readers.tables.roles import LINKS
from wayfare.readers.tables.table import NetworkTables, Table

_NOTE = "each place lists the places that it leads to"
_MOSTLY = 0.8
_NEIGHBOURS = re.compile("neighbo|adjacen|connect|borders|nachbar|vecin|vizinh|voisin|相邻")
_NAME_KEYS = ("to", "target", "destination", "node", "neighbor", "neighbour", "name", "id")


def _neighbours(listed: Any) -> Iterator[tuple[object, Mapping[Any, Any]]]:
    """Each neighbour with the attributes of its link, from `{"B": 5}`, `["B"]`, `[("B", 5)]` or `[{"to": "B"}]`."""
    if isinstance(listed, Mapping):
        for name, link in listed.items():
            yield name, link if isinstance(link, Mapping) else {"cost": link}
    elif isinstance(listed, list | tuple | set):
        for entry in listed:
            if isinstance(entry, list | tuple) and len(entry) == 2:
                yield from _neighbours({entry[0]: entry[1]} if not isinstance(entry[0], list | dict) else None)
            elif not isinstance(entry, Mapping):
                yield entry, {}
            elif key := next((key for key in _NAME_KEYS if key in entry), None):
                yield entry[key], {name: value for name, value in entry.items() if name != key}
            else:
                yield from _neighbours(entry)


def from_mapping(data: Mapping[Any, Any], file: str, options: TableOptions) -> Table | None:
    """The links of a mapping from places to their neighbours. None if its values do not name its keys."""
    places = set(map(as_name, data))
    first = [as_name(name) for listed in list(data.values())[:50] for name, _ in _first_few(listed)]
    if not first or sum(name in places for name in first) <= len(first) / 2:
        return None
    links = [(place, name, link) for place, listed in data.items() for name, link in _neighbours(listed)]
    if any(as_name(place) == as_name(name) and not link for place, name, link in links):
        return None  # the columns of a matrix, such as {0: [0, 1], 1: [1, 0]}
    ends = {role: column_of(role, [as_name(link[side]) for link in links]) for side, role in enumerate(("from", "to"))}
    table = keyed_table(file, ends, [link[2] for link in links], options)
    table.note(_NOTE)
    return table


def _first_few(listed: Any) -> list[tuple[object, Mapping[Any, Any]]]:
    return [neighbour for neighbour, _ in zip(_neighbours(listed), range(50), strict=False)]


def _column(grid: Grid, name: str, rows: Indices, columns: Indices) -> Column:
    return Column(name, take(grid.spellings, grid.codes[rows, columns]), grid.from_numbers[rows, columns])


def from_grid(table: Table, grid: Grid) -> Table | None:
    """The links of rows such as `A,B,C` or `A,B,5,C,3`, in which a place is followed by any number of neighbours."""
    codes = grid.codes[int(table.has_header) :]
    sorts = grid.sort(codes)
    if codes.shape[1] < 3 or not (sorts[:, 0] == Sort.TEXT).all() or len(np.unique(codes[:, 0])) < len(codes):
        return None
    has_costs = not (sorts[:, 2::2] == Sort.TEXT).any()
    stride = 2 if has_costs else 1
    named = codes[:, 1::stride]
    if named.shape[1] < 2 or not all(_mostly_among(column, codes[:, 0]) for column in named.T[:2]):
        return None
    rows, positions = np.nonzero(named)
    rows, columns = rows + int(table.has_header), 1 + positions * stride
    ends = {"from": _column(grid, "from", rows, 0 * columns), "to": _column(grid, "to", rows, columns)}
    costs = [_column(grid.padded(0, 1), "cost", rows, columns + 1)] if has_costs else []
    links = Table(table.file, [*ends.values(), *costs], grid.rows[rows], table.options, fixed=dict(ends))
    links.separator, links.notes = table.separator, table.notes
    links.note(_NOTE)
    return links


def _mostly_among(codes: np.ndarray, places: np.ndarray) -> bool:
    return bool(codes.any() and np.isin(codes[codes != 0], places).mean() >= _MOSTLY)


def _split(cell: str, known: Container[str]) -> list[str]:
    """The names in a cell such as `B; C` or `['B', 'C']`."""
    if cell.strip() in known:
        return [cell.strip()]
    return [name for part in re.split("[,;|、，]", cell) if (name := part.strip(" []{}'\""))]


def from_list_column(table: Table) -> NetworkTables | None:
    """The links of a table of places that lists each one's neighbours in one cell."""
    listing = next((column for column in table.columns if _NEIGHBOURS.search(squeezed(column.name))), None)
    if listing is None:
        return None
    cells = listing.text().to_pylist()
    for key in table.columns:
        names = [name.strip() for name in key.text().to_pylist()]
        known = set(names)
        if key is listing or len(known) < _MOSTLY * len(names):
            continue
        links = [(row, name) for row, cell in enumerate(cells) for name in _split(cell, known)]
        if len(links) > len(cells) and np.mean([name in known for _, name in links]) >= _MOSTLY:
            rows = np.array([row for row, _ in links])
            ends = {"from": replace(key.take(rows), name="from"), "to": column_of("to", [name for _, name in links])}
            found = Table(table.file, [*ends.values()], table.rows[rows], table.options, fixed=dict(ends))
            table.fixed["place"] = key
            table.note(f"in {listing.name!r}, {_NOTE}")
            return NetworkTables(found, table if len(known) == len(names) else None)
    return None


def nested_links(records: Sequence[Any]) -> list[dict[str, Any]]:
    """The links of records that each hold a list of them: a line with its sections, or a place with its neighbours."""
    if not all(isinstance(record, Mapping) for record in records) or not records or LINKS.recognises([*records[0]]):
        return []
    keys = [
        key for key, value in records[0].items() if isinstance(value, list) and value and isinstance(value[0], dict)
    ]
    if len(keys) != 1 or not all(isinstance(record.get(keys[0], []), list) for record in records):
        return []
    pairs = [(record, inner) for record in records for inner in record.get(keys[0], [])]
    if not all(isinstance(inner, dict) for _, inner in pairs):
        return []
    return [_joined(record, keys[0], inner) for record, inner in pairs]


def _joined(record: Mapping[str, Any], list_key: str, inner: Mapping[str, Any]) -> dict[str, Any]:
    """Where both have a field, such as `name`, the record's is where the link starts."""
    outer = {f"from {key}" if key in inner else key: value for key, value in record.items() if key != list_key}
    return outer | {f"to {key}" if key in record and key != list_key else key: value for key, value in inner.items()}
