"""Units that a table states beside its amounts: in a row under the header, or in a column of their own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from wayfare.model.base.arrays import whole
from wayfare.model.base.spelling import listing, loose, words
from wayfare.model.measures.units import HOUR, Unit, unit_named
from wayfare.readers.tables.cells import read_names, sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import looks_numeric
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.units import says_length, says_time, unit_in_header

_UNIT_WORDS = {"unit", "units", "uom", "einheit", "unite", "unidad", "unidade", "unita", "eenheid"}
_ABOVE_TEXT = {"", "-", "–", "—", "text", "string", "name", "id", "code", *_UNIT_WORDS}


def _holds_amounts(column: Column) -> bool:
    cells = sample(column)
    return 2 * sum(map(looks_numeric, cells)) >= max(len(cells), 1)


def _unit_under(header: str, word: str) -> Unit | None:
    return unit_named(word, HOUR if says_time(header) else None) or unit_in_header(f"({word})")


def take_units_row(table: Table) -> None:
    """Takes off a first row that names the units of the amounts, and has nothing under the other headers."""
    if not table.has_header or len(table) < 2:
        return
    cells = {column: column.cell(0).strip("()[] :") for column in table.columns}
    units = {column: _unit_under(column.name, cell) for column, cell in cells.items() if cell}
    if not any(units.values()) or any(map(looks_numeric, cells.values())):
        return
    filled = [column for column, cell in cells.items() if loose(cell) not in _ABOVE_TEXT]
    if not all(_holds_amounts(replace(column, cells=column.cells[1:])) for column in filled):
        return
    table.note(f"row {table.rows[0]} gives the units")
    rest = np.arange(1, len(table))
    table.keep(rest, {column: replace(column.take(rest), unit=unit) for column, unit in units.items() if unit})


def _owner(table: Table, column: Column, unit: Unit, taken: Sequence[Column]) -> Column | None:
    """The amounts that a column of units is about: those named like it, or else the only ones of that kind."""
    subject = set(words(column.name)) - _UNIT_WORDS
    says_kind = says_time if unit.is_time else says_length
    others = [other for other in table.columns if other not in (column, *taken) and _holds_amounts(other)]
    named = [other for other in others if subject and subject <= set(words(other.name))]
    found = named or [other for other in others if says_kind(other.name) and not unit_in_header(other.name)]
    return found[0] if len(found) == 1 else None


def apply_unit_columns(table: Table, taken: Sequence[Column]) -> None:
    """Gives amounts the units that a column such as `distance_unit` states row by row. `taken` have other roles."""
    for column in [column for column in table.columns if column not in taken]:
        if not _UNIT_WORDS.intersection(words(column.name)) or _holds_amounts(column):
            continue
        spellings: list[str] = read_names(column)[1].to_pylist()
        units = [_unit_under(column.name, spelling) for spelling in spellings]
        known = [unit for unit in units if unit is not None and not unit.is_money]
        owner = _owner(table, column, known[0], taken) if known and len(known) == len(units) else None
        if owner is not None:
            row_units = whole(pc.utf8_trim_whitespace(column.text()))
            table.columns[table.columns.index(owner)] = replace(owner, row_units=row_units)
            table.note(f"{column.name!r} gives the units of {owner.name!r}")
        elif (
            len(set(map(loose, spellings))) > 1
            and (known or words(column.name)[-1] in _UNIT_WORDS)
            and not any(unit and unit.is_money for unit in units)
        ):
            table.warn(f"{column.name!r} holds {listing(spellings, most=5)}, but amounts are added as they stand")
