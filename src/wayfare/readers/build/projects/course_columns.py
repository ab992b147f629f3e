"""Finds the columns of a course list: by their headers where those tell, and otherwise by their values."""

from contextlib import suppress
from dataclasses import dataclass

import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.model.base.arrays import text, whole
from wayfare.model.base.spelling import listing, squeezed
from wayfare.readers.build.projects.duration_columns import holds_times, is_row_count
from wayfare.readers.build.projects.requirements import RequirementReader
from wayfare.readers.tables.cells import read_names, sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.plans.columns import all_chosen, chosen, continued, find_label, hinted, is_a_count
from wayfare.readers.tables.plans.shape import by_values, expecting_tasks, possible_keys
from wayfare.readers.tables.roles import missing_role, usual
from wayfare.readers.tables.table import Table

_HELP_HEADERS = ("after", "helpedby", "helper", "help")
_SAMPLED_CELLS = 200
_MOST_NAMES_COMPARED = 20_000
_PLAIN_WIDTH = 3  # course, hours, after


@dataclass(frozen=True)
class CourseColumns:
    key: Column
    label: Column | None
    hours: Column | None
    after: Column | None  # the column that says that it is a help
    prerequisites: list[Column]


def _linking(table: Table) -> tuple[Column | None, list[Column]]:
    after, requires = chosen(table, "after"), chosen(table, "requires")
    given = [*all_chosen(table), chosen(table, "label")]
    free = [column for column in table.columns if column not in given]
    after = after or next((column for column in free if squeezed(column.name) in _HELP_HEADERS), None)
    if requires:
        return after, [requires]
    others = [after, *hinted(table, "corequisite", "successors")]
    named = [column for column in hinted(table, "after", "requires") if column in free and column not in others]
    named = [column for column in named if not is_a_count(column)]
    if after or named:
        return after, [*named, *(continued(table, named[-1])[1:] if named else ())]
    if not table.has_header and len(table.columns) == _PLAIN_WIDTH and holds_times(table.columns[1]):
        return table.columns[2], []
    with expecting_tasks():
        shape = by_values(table)
    if shape is not None and shape.after:
        table.warn(f"{shape.after[0].name!r} is read as prerequisites, although it mostly names later rows", "columns")
    return None, shape.linking if shape else []


def _names_found(key: Column, column: Column) -> int:
    reader = RequirementReader(read_names(key)[1][:_MOST_NAMES_COMPARED].to_pylist())
    found = 0
    for cell in read_names(column)[1][:_SAMPLED_CELLS].to_pylist():
        with suppress(InputError):  # it is told with its row, once the columns are known
            found += sum(name in reader.names for choice in reader.read(cell) for name in choice)
    return found


def _codes(table: Table, keys: list[Column]) -> list[Column]:
    """A subject and a number in neighbouring columns make one code, such as `CS 101`."""
    return [
        Column(
            f"{one.name} {other.name}", pc.binary_join_element_wise(whole(one.text()), whole(other.text()), text(" "))
        )
        for one, other in zip(table.columns, table.columns[1:], strict=False)
        if one in keys and other in keys and all(map(str.isalpha, sample(one))) and sample(other)[0][0].isdecimal()
    ]


def _key(table: Table, linking: list[Column]) -> Column:
    """Of an id and a name, the key is the one that the prerequisites are written in."""
    keys = possible_keys(table, linking)
    if not keys:
        raise missing_role(table, "course")
    if not table.has_header and len(table.columns) <= _PLAIN_WIDTH and "course" not in table.options.columns:
        return table.columns[0]
    if len(keys) == 1:
        return keys[0]
    return max([*keys, *_codes(table, keys)], key=lambda key: sum(_names_found(key, column) for column in linking))


def _hours(table: Table, taken: list[Column | None]) -> Column | None:
    if column := chosen(table, "hours"):
        return column
    free = [column for column in table.columns if column not in taken]
    if not table.has_header and free == [table.find(2)] and (len(table.columns) < _PLAIN_WIDTH or holds_times(free[0])):
        return free[0]
    plain = [table.column(name) for name in usual("hours", [column.name for column in free])]
    numeric = [column for column in free if holds_times(column)]
    ruled_out = [column for column in numeric if set(sample(column)) <= {"0", "1", "-1"}]  # flags
    ruled_out += hinted(table, "id", "no_time", "level", "requires", "corequisite")
    tiers = [
        [column for column in plain if column in numeric or squeezed(column.name) == "hours"],
        [
            column
            for column in hinted(table, "credits")
            if column in numeric and column not in hinted(table, "requires")
        ],
        [column for column in hinted(table, "hours", "duration") if column in numeric],
        [column for column in hinted(table, "credits") if column in free and sample(column)][:1],
        [column for column in numeric if column not in ruled_out and not is_row_count(column)],
    ]
    found = next(filter(None, tiers), [])
    if len(found) > 1:
        totals = [
            column
            for column in found
            if "total" in column.name.lower() or squeezed(column.name) in ("credits", "credit")
        ]
        if len(totals) != 1:
            choices = listing([column.name for column in found], "or")
            cause = f"{choices} could be the hours column; choose with {table.options.naming('hours')}"
            raise InputError(cause, table.file, option=table.options.columns_option)
        return totals[0]
    return next(iter(found), None)


def find_course_columns(table: Table) -> CourseColumns:
    after, prerequisites = _linking(table)
    key = _key(table, [*filter(None, [after]), *prerequisites])
    if len(prerequisites) > 1:  # some may only describe the prerequisites
        naming = [column for column in prerequisites if _names_found(key, column) or not sample(column)]
        prerequisites = naming or prerequisites[:1]
    linking = [*filter(None, [after]), *prerequisites]
    hours = _hours(table, [key, *linking])
    if hours is None and not linking:
        raise missing_role(table, "hours", "after")
    # Results show a course by the name that its key has, unless that is a mere number.
    is_number = all(cell.replace(".", "").isdecimal() for cell in sample(key))
    label = find_label(table, [*linking, *filter(None, [hours])], key) if is_number else chosen(table, "label")
    return CourseColumns(key, label, hours, after, prerequisites)
