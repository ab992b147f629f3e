"""Brings cells that name their own units, such as `90 min`, `1:30`, `2 km` or `$15`, to one unit for the column."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
import pyarrow as pa

from wayfare.kernels.text.decimals import NOT_A_NUMBER, NUMBER
from wayfare.model.base.arrays import Indices, encode, matches, take
from wayfare.model.measures.amounts import Decimals
from wayfare.model.measures.durations import parse_duration
from wayfare.model.measures.units import HOUR, KILOMETRE, SECOND, Unit, time_unit, unit_named
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.units import says_length, says_time

_MAY_BE_A_DURATION = r"^\s*(\p{Nd}.*[^\p{Nd}\s.,]|\.\d|[Pp][Tt]?\d)"
_NO_STOPWATCH = r"^\s*(([6-9]\d|\d{3,}):\d\d\s*$|0+:\d\d:\d\d)"  # 75:00, or 0:59:30


@dataclass(frozen=True, eq=False)
class _Group:
    """The cells at `rows`, which are all in the unit of `numbers`."""

    rows: Indices
    numbers: Decimals
    unit: Unit
    named: bool = True  # false for 1:30 or 2h 15m, which are held in seconds

    @property
    def first(self) -> int:
        return int(self.rows[0])


def _mark_unread(numbers: Decimals, rows: Indices) -> None:
    numbers.status[rows] = NOT_A_NUMBER
    numbers.mantissa[rows] = numbers.exponent[rows] = 0


def _durations(column: Column, numbers: Decimals, unit: Unit | None) -> list[_Group]:
    """The cells that are durations of several parts. Each spelling is parsed once."""
    unread = np.flatnonzero(numbers.status == NOT_A_NUMBER)
    codes, spellings = encode(take(column.text(), unread))
    seconds: list[Fraction | None] = [None] * len(spellings)
    likely = np.flatnonzero(matches(spellings, _MAY_BE_A_DURATION))
    for position, spelling in zip(likely.tolist(), take(spellings, likely).to_pylist(), strict=True):
        seconds[position] = parse_duration(spelling, unit)
    found = np.array([value is not None for value in seconds], np.bool_)[codes]
    if not found.any():
        return []
    values = Decimals.of_fractions([value or Fraction(0) for value in seconds])
    return [_Group(unread[found], values.take(codes[found]), SECOND, named=False)]


def _named_groups(column: Column, numbers: Decimals, signs: pa.Array, like: Unit | None) -> list[_Group]:
    """The cells of each unit. A number beside a word that is no unit becomes no number."""
    codes, distinct = encode(signs)
    words = [sign.strip() for sign in distinct.to_pylist()]
    if like is None and (says_time(column.name) or any(time_unit(word) for word in words if word.lower() != "m")):
        like = HOUR
    units = [unit_named(word, like) for word in words]
    unknown = np.array([bool(word) and unit is None for word, unit in zip(words, units, strict=True)])[codes]
    _mark_unread(numbers, np.flatnonzero(unknown))
    groups = []
    for unit in dict.fromkeys(filter(None, units)):
        rows = np.flatnonzero(np.array([other == unit for other in units])[codes] & (numbers.status == NUMBER))
        if len(rows):
            groups.append(_Group(rows, numbers.take(rows), unit))
    return groups


def _require_one_kind(table: Table, column: Column, groups: list[_Group], unit: Unit | None) -> None:
    for later, group in enumerate(groups):
        cell = column.cell(group.first)
        if unit is not None and not group.unit.converts_to(unit):
            raise table.error(group.first, column, f"{cell!r} cannot be converted to {unit}")
        for other in groups[:later]:
            if not group.unit.converts_to(other.unit):
                kind = "currencies" if group.unit.is_money and other.unit.is_money else "kinds of unit"
                both = f"{cell!r} and {column.cell(other.first)!r} in row {table.rows[other.first]}"
                raise table.error(group.first, column, f"{both} are in different {kind}; convert them to one")


def _suggested_unit(groups: list[_Group]) -> Unit:
    """The one unit that all cells name; else hours, or kilometres."""
    first = groups[0]
    if first.unit.is_money:
        return max((group.unit for group in groups), key=lambda unit: len(unit.symbol))  # USD says more than $
    if len(groups) == 1 and first.named:
        return first.unit
    return HOUR if first.unit.is_time else KILOMETRE


def _strays(column: Column, groups: list[_Group], unit: Unit | None, has_bare_numbers: bool) -> list[_Group]:
    """The times and lengths that do not belong, such as `5 km` under `time`, or `2 days` among bare prices."""

    def belongs(group: _Group) -> bool:
        if group.unit.is_money:
            return True
        if unit is not None:
            return group.unit.converts_to(unit)
        if says_time(column.name) != says_length(column.name):
            return group.unit.is_time == says_time(column.name)
        return not has_bare_numbers or not group.named

    return [group for group in groups if not belongs(group)]


def _report_bare_number(table: Table, column: Column, index: int, groups: list[_Group], unit: Unit) -> None:
    """Nothing says what 45 is, beside 2h and under a header without a unit. Beside 1:30, hours are the rule."""
    doubt = (
        f"in {column.name!r}, {column.cell(index)} in row {table.rows[index]} has no unit, and is read as {unit}; "
        "a unit in the header would settle it"
    )
    only_clocks = all(":" in column.cell(group.first) for group in groups)
    (table.note if only_clocks else table.warn)(doubt)


def _warn_of_short_clocks(table: Table, column: Column) -> None:
    """A stopwatch shows 59:30, and a little later 1:02:10."""
    cells = column.text()
    short = matches(cells, r"^\s*\d+:\d\d\s*$")
    if short.any() and matches(cells, r"^\s*0*[1-9]\d*:\d\d:\d\d").any() and not matches(cells, _NO_STOPWATCH).any():
        table.warn(
            f"in {column.name!r}, {column.cell(int(short.argmax()))} is read as hours and minutes; if it is minutes "
            "and seconds, put (min) in the header"
        )


def _merged(table: Table, column: Column, numbers: Decimals, groups: list[_Group], unit: Unit) -> Decimals:
    parts = [replace(numbers, unit=unit)]
    positions = np.arange(len(numbers.status))
    end = len(positions)
    for group in groups:
        parts.append(replace(group.numbers, unit=group.unit).in_unit(unit))
        positions[group.rows] = np.arange(end, end + len(group.rows))
        end += len(group.rows)
        if group.unit.size != unit.size or not group.named:
            example = parts[-1].take(np.zeros(1, np.int64)).floats()[0]
            table.note(f"in {column.name!r}, {column.cell(group.first)} is {example:g} {unit}")
    table.note(f"{column.name!r} is in {unit}")
    return Decimals.joined(parts).take(positions)


def in_one_unit(table: Table, column: Column, numbers: Decimals, signs: pa.Array, unit: Unit | None) -> Decimals:
    """`numbers` with the cells' own units applied. `signs` holds the word or sign beside each, and `unit` is stated."""
    durations = _durations(column, numbers, unit)
    named = _named_groups(column, numbers, signs, unit or (HOUR if durations else None))
    groups = sorted(durations + named, key=lambda group: group.first)
    bare = numbers.mantissa != 0
    for group in groups:
        bare[group.rows] = False
    for stray in _strays(column, groups, unit, bool(bare.any())):
        _mark_unread(numbers, stray.rows)
        groups.remove(stray)
    if not groups:
        return replace(numbers, unit=unit)
    _require_one_kind(table, column, groups, unit)
    if unit is None:
        unit = _suggested_unit(groups)
        if durations:
            _warn_of_short_clocks(table, column)
        if bare.any() and not unit.is_money:
            _report_bare_number(table, column, int(bare.argmax()), groups, unit)
    return _merged(table, column, numbers, groups, unit)
