"""Finds the column of a schedule that holds the durations."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from wayfare.errors import InputError
from wayfare.model.base.arrays import take
from wayfare.model.base.spelling import listing
from wayfare.model.measures.units import DAY
from wayfare.model.measures.working_time import work_parts
from wayfare.readers.build.projects.work import ESTIMATES, unit_of
from wayfare.readers.tables.cells import sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import looks_numeric
from wayfare.readers.tables.plans.columns import chosen, hinted, holds_dates
from wayfare.readers.tables.plans.headers import hints
from wayfare.readers.tables.table import Table

_OTHER_ROLES = ("no_time", "lag", "level", "wbs", "parent", "id", "milestone", "constraint", "kind")
_PLAINEST = re.compile(r"(?i)(planned |normal |original )?duration\W*(\(.*\))?")


def holds_times(column: Column) -> bool:
    cells = sample(column)
    readable = sum(looks_numeric(cell) or work_parts(cell) is not None for cell in cells)
    return 2 * readable > len(cells) and not holds_dates(column)


def _has_units(column: Column) -> bool:
    return any(not looks_numeric(cell) and work_parts(cell) for cell in sample(column))


def is_row_count(column: Column) -> bool:
    cells = take(column.text(), np.arange(min(len(column.cells), 50))).to_pylist()
    return len(cells) > 3 and any(cells == [str(first + at) for at in range(len(cells))] for first in (0, 1))


def _speaks_of_effort(column: Column) -> bool:
    return not column.is_unnamed and hints(column.name, "effort")


def _three_estimates(table: Table, timed: list[Column], likely: list[Column]) -> list[Column]:
    """None unless all three are there. Those that only some tasks have give way to a column of times."""
    found = [next((column for column in hinted(table, role) if column in timed), None) for role in ESTIMATES]
    estimates = [column for column in found if column is not None]
    if len(estimates) < len(ESTIMATES):
        return []
    has_rival = any(_speaks_of_effort(column) or unit_of(column) for column in likely if column not in estimates)
    return [] if has_rival and any(column.blanks().any() for column in estimates) else estimates


def _candidates(table: Table, free: list[Column]) -> Iterator[tuple[list[Column], bool]]:
    """From the surest sign of a duration to the weakest: the columns that show it, and whether they are estimates."""
    ruled_out = hinted(table, *_OTHER_ROLES)
    timed = [column for column in free if holds_times(column)]
    likely = [column for column in timed if column not in ruled_out]
    estimates = _three_estimates(table, timed, likely)
    likely = [column for column in likely if column not in estimates]
    named = [column for column in hinted(table, "duration") if column in free and column not in estimates]
    efforts = [column for column in free if _speaks_of_effort(column) and sample(column)]

    yield [column for column in named if column in likely], False
    yield [column for column in likely if re.search(r"(?i)expected|^te$", column.name)], False
    yield estimates, True
    weaker = [
        [column for column in named if sample(column)],
        [column for column in likely if unit_of(column) == DAY],
        [column for column in likely if _has_units(column)],
        [column for column in likely if column in efforts or unit_of(column)],
        [column for column in efforts if column not in ruled_out][:1],
        [column for column in efforts if column in timed and re.match(r"(?i)baseline", column.name)],
        [column for column in likely if not is_row_count(column) and "%" not in column.name + sample(column)[0]],
    ]
    for columns in weaker:
        yield columns, False


def find_durations(table: Table, taken: Sequence[Column | None]) -> list[Column]:
    """The column of durations, or three of estimates, or none."""
    if column := chosen(table, "duration"):
        return [column]
    for found, are_estimates in _candidates(table, [column for column in table.columns if column not in taken]):
        if len(found) > 1 and not are_estimates:
            return [_plainest(table, found)]
        if found:
            return found
    return []


def _plainest(table: Table, columns: list[Column]) -> Column:
    plain = [column for column in columns if _PLAINEST.fullmatch(column.name)]
    if len(plain) != 1:
        choices = listing([column.name for column in columns], "or")
        cause = f"{choices} could be the duration column; choose with {table.options.naming('duration')}"
        raise InputError(cause, table.file, option=table.options.columns_option)
    return plain[0]
