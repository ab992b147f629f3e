"""The durations and lags of a schedule, in one unit of working time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np
import pyarrow.compute as pc

from wayfare.kernels.text.decimals import NOT_A_NUMBER
from wayfare.model.base.arrays import matches, text, to_arrow, whole
from wayfare.model.measures.amounts import Decimals
from wayfare.model.measures.durations import Parts
from wayfare.model.measures.units import DAY, HOUR, MINUTE, WEEK, Unit
from wayfare.model.measures.working_time import (
    DAYS_A_WEEK,
    HOURS_A_DAY,
    MONTH,
    WEEKS_A_MONTH,
    is_elapsed,
    long_unit,
    work_parts,
    working_days,
)
from wayfare.readers.tables.cells import read_names, sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import read_amounts
from wayfare.readers.tables.plans.columns import hinted
from wayfare.readers.tables.plans.headers import hints
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.units import unit_in_header

_SIGNED = re.compile(r"([-+−]?) ?(.*)", re.DOTALL)
_BARE = re.compile(r"([0-9]{1,15}(?:[.,][0-9]{1,18})?|\.[0-9]{1,15}) ?(e?%)?")
ESTIMATES = {"optimistic": 1, "likely": 4, "pessimistic": 1}  # the weights of PERT


def unit_of(column: Column) -> Unit | None:
    unit = unit_in_header(column.name)
    if unit is not None and unit.is_time:
        return unit
    return next(filter(None, map(long_unit, re.findall(r"[^\W\d_]{3,}", column.name))), None)


@dataclass
class WorkingTime:
    """Converts to the unit of a schedule, and remembers what that took for granted."""

    table: Table
    unit: Unit | None = None
    converted: set[Unit] = field(default_factory=set)
    took_days: bool = False

    def amount(self, parts: Parts) -> Fraction:
        """Without a unit so far, the plain numbers of the schedule are taken to be days."""
        if self.unit is None:
            self.unit, self.took_days = DAY, True
        self.converted |= {unit for number, unit in parts if number}
        return sum((number * working_days(unit) for number, unit in parts), Fraction(0)) / working_days(self.unit)

    def parts(self, cell: str, column: Column) -> Parts | None:
        parts = [(Fraction(0), self.unit or DAY)] if hints(cell, "milestone") else work_parts(cell, self.unit)
        if parts and is_elapsed(cell):
            self.table.warn(
                f"{column.name!r} has elapsed time, which is counted as working time; the project may end sooner"
            )
        return parts

    def lag(self, cell: str, column: Column, bare_unit: Unit | None) -> tuple[Fraction, bool] | None:
        """The lag, and whether it is a share of the predecessor's duration. None if the text is no lag."""
        signed = _SIGNED.fullmatch(cell or "0")
        assert signed is not None
        sign = 1 if signed[1] in ("", "+") else -1
        if bare := _BARE.fullmatch(signed[2]):
            number = sign * Fraction(bare[1].replace(",", "."))
            if bare[2]:
                return number / 100, True
            return (self.amount([(number, bare_unit)]) if bare_unit and number else number), False
        parts = self.parts(signed[2], column)
        return None if parts is None else (sign * self.amount(parts), False)

    @property
    def assumptions(self) -> list[str]:
        sizes = [working_days(unit) for unit in (*self.converted, self.unit or DAY)]
        steps = [
            (working_days(DAY), f"a day is {HOURS_A_DAY} hours"),
            (working_days(WEEK), f"a week is {DAYS_A_WEEK} days"),
            (working_days(MONTH), f"a month is {WEEKS_A_MONTH} weeks"),
        ]
        used = [rule for size, rule in steps if min(sizes) < size <= max(sizes)]
        said = ["durations without a unit are days"] if self.took_days else []
        return [*said, f"times are working time: {', '.join(used)}"] if used else said


def _common_unit(spelled: Sequence[Parts]) -> Unit:
    units = {unit for parts in spelled for number, unit in parts if number} or {spelled[0][0][1]}
    if len(units) == 1 and all(len(parts) == 1 for parts in spelled):
        return units.pop()
    return DAY if any(working_days(unit) >= 1 for unit in units) else HOUR


def with_stated_units(table: Table, column: Column) -> Column:
    """Joins the durations to the column that names the unit of each, if there is one."""
    for units in hinted(table, "unit"):
        if (cells := sample(units)) and all(work_parts(f"1 {cell}") for cell in cells):
            joined = pc.binary_join_element_wise(whole(column.text()), whole(units.text()), text(" "))
            is_bare = to_arrow(matches(column.text(), r"^[\d.,]+$"))
            return Column(column.name, pc.if_else(is_bare, joined, whole(column.text())))
    return column


def _warn_of_short_units(table: Table, column: Column, cells: Sequence[str], spelled: dict[int, Parts]) -> None:
    """Beside days, `2m` and `2 ms` may well be months, and `2 s` weeks."""
    if any(working_days(unit) >= 1 for parts in spelled.values() for _, unit in parts):
        for code, parts in spelled.items():
            if re.fullmatch(r"(?i)[\d.,]+ ?(m|ms|s)\??", cells[code]) and parts[0][0]:
                unit = "minutes" if parts[0][1] == MINUTE else "seconds or less"
                table.warn(f"{cells[code]!r} in {column.name!r} is read as {unit}; write out any months or weeks")
                return


def read_durations(time: WorkingTime, column: Column) -> Decimals:
    """Sets the unit of the schedule: the header's, or else the cells'. A cell may be blank."""
    table = time.table
    time.unit = time.unit or unit_of(column)
    if not (Decimals.parse(column.text()).status == NOT_A_NUMBER).any():
        return replace(read_amounts(table, column, optional=True), unit=None)
    (codes,), cells = read_names(column)
    spelled = {code: parts for code, cell in enumerate(cells.to_pylist()) if (parts := time.parts(cell, column))}
    _warn_of_short_units(table, column, cells.to_pylist(), spelled)
    if spelled:
        time.unit = time.unit or _common_unit(list(spelled.values()))
    position = np.full(len(cells) + 1, -1)
    position[list(spelled)] = np.arange(len(spelled))
    is_spelled = position[codes] >= 0
    numbers = replace(column, cells=pc.if_else(to_arrow(is_spelled), text(""), whole(column.text())))
    bare = replace(read_amounts(table, numbers, optional=True), unit=None)
    worded = Decimals.of_fractions([time.amount(parts) for parts in spelled.values()])
    return Decimals.joined([bare, worded]).take(
        np.where(is_spelled, len(table) + position[codes], np.arange(len(table)))
    )


def expected_durations(time: WorkingTime, estimates: Sequence[Column]) -> Decimals:
    """PERT's mean of three estimates."""
    together = Decimals.joined([read_durations(time, column) for column in estimates])
    exponent = int(together.exponent.min(initial=0))
    scaled = np.rint(together.undivided() * 10.0**-exponent).astype(np.int64).reshape(len(estimates), -1)
    total = Decimals.of_integers(np.array(list(ESTIMATES.values())) @ scaled, exponent)
    status = together.status.reshape(len(estimates), -1)
    lacking = (status != total.status).argmax(axis=0)
    total = replace(total, status=status[lacking, np.arange(len(lacking))], divisor=together.divisor)
    return total.times(Fraction(1, sum(ESTIMATES.values())))
