"""What the rows of a stops table ask for: opening hours, a stay and a load."""

import re
from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import INFINITE, NUMBER
from wayfare.model.base.arrays import Indices, matches, take, texts, whole
from wayfare.model.base.spelling import listing, squeezed, words
from wayfare.model.measures.amounts import Decimals
from wayfare.model.measures.durations import parse_duration
from wayfare.model.measures.units import Unit, unit_named
from wayfare.model.questions.stops import Moment, Span, StopCells
from wayfare.model.times.clock import parse_time
from wayfare.readers.build.stops.clock_columns import holds_clock_times, likely_hours, split_range
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import NO_VALUE, describe_cell, read_numbers
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.units import unit_in_header

NAMES = {
    "open": "open opens opening opentime openingtime opensat openfrom readytime earliesttime earlieststart "
    "earliestarrival twstart twearly twopen windowstart windowopen timewindowstart",
    "close": "close closes closing closetime closingtime closesat openuntil duetime latesttime lateststart "
    "latestarrival twend twlate twclose windowend windowclose timewindowend",
    "stay": "stay staytime servicetime serviceduration dwell dwelltime stoptime visittime visitduration "
    "servicezeit standzeit tiempodeservicio tiemposervicio tempodeservico tempsdeservice",
    "load": "load demand demanda",
}
NAMES_IF_CELLS_FIT = {
    "open": "earliest ready",
    "close": "latest due duedate deadline",
    "stay": "service duration",
    "load": "",
}
NAMES_OF_A_RANGE = (
    "hours openinghours openhours window timewindow deliverywindow tw "
    "offnungszeiten zeitfenster horario horaires orario"
)
_MAY_MATTER = re.compile(
    r"^(open|clos|window|tw$|hours|time|earl|late|due|deadline|dur|min|weight|volume|quantit|qty|pallet|load|demand|"
    r"capacit|kg$|priorit|vehicle|servi[cz]|dauer|tiempo|temps?o?$|gewicht|menge|peso|poids|cantidad)"
)
_LOAD_UNITS = {"kg", "t", "lb", "lbs", "l", "units", "pallets", "boxes"}
_EXPECTED = {
    "open": "a time such as 08:30, or a number",
    "close": "a time such as 17:00, or a number",
    "stay": "a duration such as 10min, or a number, 0 or more",
    "load": "a number",
}
_LARGEST_EXPONENT = 30


class _Unfit:
    """Stands for a cell that cannot be read."""


def _without_unit(header: str) -> str:
    kept = words(re.sub(r"[(\[].*", "", header))
    if len(kept) > 1 and (unit_named(kept[-1]) or kept[-1] in _LOAD_UNITS):
        kept = kept[:-1]
    return squeezed("".join(kept))


def _fractions(numbers: Decimals, infinite: type[_Unfit] | None) -> list[Any]:
    values: list[Any] = []
    parts = numbers.mantissa.tolist(), numbers.exponent.tolist(), numbers.status.tolist()
    for mantissa, exponent, status in zip(*parts, strict=True):
        if status == NUMBER and abs(exponent) <= _LARGEST_EXPONENT:
            values.append(mantissa * Fraction(10) ** exponent / numbers.divisor)
        else:
            values.append(infinite if status == INFINITE else _Unfit)
    return values


def _span(amount: Fraction, unit: Unit | None) -> Span | type[_Unfit]:
    if amount < 0 or (unit is not None and not unit.is_time):
        return _Unfit
    return Span(amount, in_seconds=False) if unit is None else Span(amount * unit.size, in_seconds=True)


def _spelled_out(cell: str, role: str, unit: Unit | None) -> Moment | None:
    """A time of day or a duration. None for anything else."""
    if role != "stay" and not cell.isdecimal() and (time := parse_time(cell)) is not None:
        return time
    seconds = parse_duration(cell, unit if unit is not None and unit.is_time else None)
    return None if seconds is None else Span(seconds, in_seconds=True)


def _values(table: Table, column: Column, role: str) -> list[Any]:
    """For each row: None for a blank, `_Unfit`, or else the value that a `Stop` takes."""
    blank = (column.blanks() | matches(column.text(), NO_VALUE)).tolist()
    if role == "load":
        values = _fractions(read_numbers(table, column), infinite=_Unfit)
    else:
        cells = [cell.strip() for cell in column.text().to_pylist()]
        unit = column.unit or unit_in_header(column.name)
        times = [_spelled_out(cell, role, unit) for cell in cells]
        plain = texts("" if time is not None else cell for cell, time in zip(cells, times, strict=True))
        numbers = read_numbers(table, replace(column, cells=plain, native=column.from_numbers()))
        amounts = _fractions(numbers, infinite=None if role == "close" else _Unfit)
        spans = [_span(amount, numbers.unit) if isinstance(amount, Fraction) else amount for amount in amounts]
        values = [time or span for time, span in zip(times, spans, strict=True)]
    return [None if is_blank else value for value, is_blank in zip(values, blank, strict=True)]


def _find(table: Table, role: str, free: Sequence[Column]) -> Column | None:
    if role in table.options.columns:
        return table.column(table.options.columns[role], table.options.columns_option)
    found = [column for column in free if _without_unit(column.name) in NAMES[role].split()]
    if not found:
        found = [column for column in free if _without_unit(column.name) in NAMES_IF_CELLS_FIT[role].split()]
        found = [column for column in found if _Unfit not in _values(table, column, role)]
    if len(found) > 1:
        choices = listing([column.name for column in found], "or")
        cause = f"{choices} could be the {role} column; choose with {table.options.naming(role)}"
        raise InputError(cause, table.file, option=table.options.columns_option)
    return found[0] if found else None


def _hours_under_other_names(table: Table, free: Sequence[Column]) -> dict[str, Column]:
    for column in free:
        if _without_unit(column.name) in NAMES_OF_A_RANGE.split() and (ends := split_range(column)):
            return ends
    if ends := likely_hours(free):
        taken = f"{listing(column.name for column in ends.values())} are taken as the opening hours"
        table.warn(f"{taken}; {table.options.naming('open', 'close')} chooses others", table.options.columns_option)
    return ends


def _find_all(table: Table, free: list[Column]) -> dict[str, Column]:
    """The column of each role that has one. They are taken off the list."""
    found: dict[str, Column] = {}
    for role in NAMES:
        if (column := _find(table, role, [one for one in free if one not in found.values()])) is not None:
            found[role] = column
    if "open" in found and found.get("close") in (None, found["open"]):
        found |= split_range(found["open"])
    elif not found.keys() & {"open", "close"}:
        found |= _hours_under_other_names(table, [one for one in free if one not in found.values()])
    free[:] = [column for column in free if all(column.name != taken.name for taken in found.values())]
    return found


def _warn_of_unused(table: Table, free: Sequence[Column]) -> None:
    clocks = list(filter(holds_clock_times, free))
    unused = [column.name for column in free if column in clocks or any(map(_MAY_MATTER.match, words(column.name)))]
    if unused:
        roles = "a tour uses only the columns open, close, stay and load"
        naming = table.options.naming("open", "close") if clocks else table.options.naming("load")
        table.warn(f"{listing(unused)} did not count: {roles}; name one as in {naming}", table.options.columns_option)


def _fault(column: Column, role: str) -> Callable[[int], str]:
    return lambda index: f"expected {_EXPECTED[role]}, found {describe_cell(column, index)}"


def read_needs(table: Table, used: Container[str]) -> tuple[dict[str, list[Any]], list[Column]]:
    """The values of each role that has a column, by row, and the columns that are left. Marks the bad rows."""
    free = [column for column in table.columns if column.name not in used and not column.blanks().all()]
    needs = {}
    for role, column in _find_all(table, free).items():
        needs[role] = _values(table, column, role)
        table.reject(np.array([value is _Unfit for value in needs[role]], np.bool_), column, _fault(column, role))
    _warn_of_unused(table, free)
    return needs, free


def stop_cells(table: Table, names: pa.Array, others: Sequence[Column], rows: Indices) -> StopCells | None:
    """The cells of these rows, if one of the `others` holds times, is named for hours or loads, or has that role."""
    given = {role: table.find(name) for role, name in table.options.columns.items() if role in (*NAMES, "sequence")}
    usual = " ".join([*NAMES.values(), *NAMES_IF_CELLS_FIT.values(), NAMES_OF_A_RANGE]).split()
    if not (given or any(_without_unit(column.name) in usual or holds_clock_times(column) for column in others)):
        return None
    kept = [column for column in others if squeezed(column.name) != "place"]
    return StopCells(
        file=table.file,
        rows=table.rows[rows],
        headers=("place", *(column.name for column in kept)),
        cells=(take(names, rows), *(take(whole(column.text()), rows) for column in kept)),
        roles={role: column.name for role, column in given.items() if column},
        separator=table.separator,
        decimal=table.decimal or table.options.decimal,
    )


def table_of_cells(stops: StopCells) -> Table:
    columns = list(map(Column, stops.headers, stops.cells))
    options = TableOptions(columns={**stops.roles, "place": "place"})
    return Table(stops.file, columns, stops.rows, options, separator=stops.separator, decimal=stops.decimal)
