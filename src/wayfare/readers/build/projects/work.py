"""The durations and lags of a schedule, in one unit of working time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import NOT_A_NUMBER
from wayfare.model.amounts import Decimals
from wayfare.model.arrays import take, text, to_arrow, whole
from wayfare.model.durations import Parts
from wayfare.model.spelling import listing
from wayfare.model.units import DAY, HOUR, Unit
from wayfare.model.working_time import (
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
from wayfare.readers.tables.numbers import looks_numeric, read_amounts
from wayfare.readers.tables.plans.headers import hints
from wayfare.readers.tables.plans.shape import chosen, hinted, holds_dates
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.units import unit_in_header

_SIGNED = re.compile(r"([-+−]?) ?(.*)", re.DOTALL)
_BARE = re.compile(r"([0-9]{1,15}(?:[.,][0-9]{1,18})?|\.[0-9]{1,15}) ?(e?%)?")
_ESTIMATES = {"optimistic": 1, "likely": 4, "pessimistic": 1}  # the weights of PERT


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
            (1, f"a day is {HOURS_A_DAY} hours"),
            (DAYS_A_WEEK, f"a week is {DAYS_A_WEEK} days"),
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


def read_durations(time: WorkingTime, column: Column) -> Decimals:
    """Sets the unit of the schedule: the header's, or else the cells'. A cell may be blank."""
    table = time.table
    time.unit = time.unit or unit_of(column)
    if not (Decimals.parse(column.text()).status == NOT_A_NUMBER).any():
        return replace(read_amounts(table, column, optional=True), unit=None)
    (codes,), cells = read_names(column)
    spelled = {code: parts for code, cell in enumerate(cells.to_pylist()) if (parts := time.parts(cell, column))}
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
    total = Decimals.of_integers(np.array(list(_ESTIMATES.values())) @ scaled, exponent)
    status = together.status.reshape(len(estimates), -1)
    lacking = (status != total.status).argmax(axis=0)
    total = replace(total, status=status[lacking, np.arange(len(lacking))], divisor=together.divisor)
    return total.times(Fraction(1, sum(_ESTIMATES.values())))


def holds_times(column: Column) -> bool:
    cells = sample(column)
    readable = sum(looks_numeric(cell) or work_parts(cell) is not None for cell in cells)
    return 2 * readable > len(cells) and not holds_dates(column)


def _has_units(column: Column) -> bool:
    return any(not looks_numeric(cell) and work_parts(cell) for cell in sample(column))


def is_row_count(column: Column) -> bool:
    cells = take(column.text(), np.arange(min(len(column.cells), 50))).to_pylist()
    return len(cells) > 3 and any(cells == [str(first + at) for at in range(len(cells))] for first in (0, 1))


def find_durations(table: Table, taken: Sequence[Column | None]) -> list[Column]:
    """The column of durations, or three of estimates, or none."""
    if column := chosen(table, "duration"):
        return [column]
    free = [column for column in table.columns if column not in taken]
    ruled_out = hinted(table, "no_time", "lag", "level", "wbs", "parent", "id", "milestone", "constraint", "kind")
    timed = [column for column in free if holds_times(column)]
    estimates = [next((column for column in hinted(table, role) if column in timed), None) for role in _ESTIMATES]
    if None in estimates:
        estimates = []
    likely = [column for column in timed if column not in ruled_out and column not in estimates]
    named = [column for column in hinted(table, "duration") if column in free and column not in estimates]
    stated = [column for column in likely if column in hinted(table, "effort") or unit_of(column)]
    if stated and any(column and column.blanks().any() for column in estimates):
        estimates = []
    tiers = [
        [column for column in named if column in likely],
        [column for column in likely if re.search(r"(?i)expected|^te$", column.name)],
        list(filter(None, estimates)),
        [column for column in named if sample(column)],
        [column for column in likely if unit_of(column) == DAY],
        [column for column in likely if _has_units(column)],
        stated,
        [column for column in hinted(table, "effort") if column in free and sample(column) and column not in ruled_out][
            :1
        ],
        [column for column in likely if not is_row_count(column) and "%" not in column.name + sample(column)[0]],
    ]
    found = next(filter(None, tiers), [])
    if len(found) > 1 and found != estimates:
        plainest = [
            column for column in found if re.fullmatch(r"(?i)(planned |normal )?duration\W*(\(.*\))?", column.name)
        ]
        if len(plainest) != 1:
            choices = listing([column.name for column in found], "or")
            cause = f"{choices} could be the duration column; choose with {table.options.naming('duration')}"
            raise InputError(cause, table.file, option=table.options.columns_option)
        return plainest
    return found
