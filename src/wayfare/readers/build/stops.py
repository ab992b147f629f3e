"""A stops table: place, and an optional sequence."""

from dataclasses import replace

from wayfare.errors import InputError, UnknownPlace
from wayfare.model.arrays import Mask, take, whole
from wayfare.model.places import Places
from wayfare.model.spelling import squeezed
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import read_table
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import read_names, reject_blank_names, tidy
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import FROM, TO
from wayfare.readers.tables.roles import STOPS, find_role, need_role
from wayfare.readers.tables.table import Table


def _place_column(table: Table, places: Places) -> Column:
    """A lone column, whatever its header; else the one with a usual name."""
    filled = [column for column in table.columns if not column.blanks().all()]
    if len(filled) == 1:
        return filled[0]
    ends = [column for column in filled if squeezed(column.name) in FROM[:3] + TO[:3]]
    if "place" not in table.options.columns:
        named = [column for column in filled if STOPS.recognises([column.name])] + ends
        if len(named) > 1 or ends:
            return max(named, key=lambda column: int((places.find_all(read_names(column)[1]) >= 0).sum()))
    return need_role(table, "place", 1)


def _forget_foreign_place_column(table: Table) -> None:
    """A place column that the user gave by number, or that is not in this table, is that of the places table."""
    columns = table.options.columns
    if "place" in columns and (str(columns["place"]).isdecimal() or not table.find(columns["place"])):
        table.options = replace(table.options, columns={role: columns[role] for role in columns if role != "place"})


def _known_rows(table: Table, column: Column, unknown: Mask, places: Places) -> Mask | None:
    """As `Table.good_rows`, where a row with an unknown place is bad, and its error is an `UnknownPlace`."""
    only_first_unknown = len(table) > 1 and unknown[0] and not unknown[1:].any()
    if only_first_unknown and not table.has_header and not places.unknown(column.cell(0)).suggestions:
        raise table.error(0, column, f"no place is named {column.cell(0)!r}; if that is the header, rename it 'place'")
    table.reject(unknown, column, lambda index: places.unknown(column.cell(index)).cause)
    try:
        return table.good_rows()
    except InputError as error:
        if not unknown.any():
            raise
        first = places.unknown(column.cell(int(unknown.argmax())))
        located = UnknownPlace(error.cause, first.name, first.suggestions, option=error.option)
        located.file = error.file
        located.row = error.row
        located.column = error.column
        raise located from None


def _read_rows(source: object, places: Places, options: TableOptions) -> list[tuple[str, str]]:
    """Each row's place, and its sequence, which may be blank."""
    table = read_table(source, STOPS, options)
    layout.require_rows(table)
    _forget_foreign_place_column(table)
    layout.drop_footer(table, [_place_column(table, places)])
    column = _place_column(table, places)
    (codes,), names = read_names(column)
    reject_blank_names(table, column, codes)
    found = places.find_all(names)
    unknown = (codes >= 0) & (found[codes] < 0) if len(found) else codes >= 0
    good = _known_rows(table, column, unknown, places)
    sequence = find_role(table, "sequence") if table.has_header else table.find(2)
    groups = [""] * len(table)
    if sequence and sequence is not column:
        groups = [name.casefold() for name in tidy(whole(sequence.text())).to_pylist()]
    rows = zip(take(places.names, found[codes]).to_pylist(), groups, strict=True)
    return [row for index, row in enumerate(rows) if good is None or good[index]]


def read_place_list(source: object, places: Places, options: TableOptions) -> list[str]:
    return [name for name, _ in _read_rows(source, places, options)]


def read_stops(source: object, places: Places, options: TableOptions) -> tuple[list[str], list[list[str]]]:
    """The names of the loose stops, and of each sequence's stops in row order."""
    lists: dict[str, list[str]] = {}
    for name, sequence in _read_rows(source, places, options):
        lists.setdefault(sequence, []).append(name)
    return lists.pop("", []), list(lists.values())
