"""A table of tasks, as project software and people with a spreadsheet write it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from wayfare.kernels.paths.acyclic import Cycle, Dag
from wayfare.kernels.text.decimals import BLANK, INFINITE, NUMBER
from wayfare.model.amounts import Decimals
from wayfare.model.arrays import Ints, Mask, matches, take
from wayfare.model.places import Places
from wayfare.model.project import FROM_START, TOP_LEVEL, Project
from wayfare.model.spelling import counted, listing
from wayfare.readers.build.places import warn_of_case_twins
from wayfare.readers.build.projects.dependencies import Dependencies, DependencyReader
from wayfare.readers.build.projects.outline import Outline, find_outline, is_within
from wayfare.readers.build.projects.rows import drop_headings, drop_second_table
from wayfare.readers.build.projects.shape import (
    Shape,
    chosen,
    find_label,
    find_shape,
    hinted,
    holds_dates,
    lacks_only_links,
    row_numbers,
)
from wayfare.readers.build.projects.unused import YES, warn_of_unused
from wayfare.readers.build.projects.work import WorkingTime, expected_durations, find_durations, read_durations
from wayfare.readers.formats.task_network import task_network
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import read_names, reject_blank_names
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.roles import missing_role
from wayfare.readers.tables.table import Table


def is_task_table(table: Table) -> bool:
    return find_shape(table) is not None or lacks_only_links(table)


def _trimmed_shape(table: Table) -> tuple[Shape, Column]:
    """Leaves only the rows that are tasks. Returns the shape, and the column of their ids."""
    layout.require_rows(table)
    drop_second_table(table)
    shape = find_shape(table)
    if shape is None:
        raise missing_role(table, "after")
    first_row, size = table.rows[0], len(table)
    key, *linking = (table.columns.index(column) if column else None for column in (shape.key, *shape.linking))
    has_durations = bool(hinted(table, "duration", "effort"))
    layout.drop_footer(table, [shape.key or find_label(table, shape.linking) or table.columns[0]])
    drop_headings(table, None if key is None else table.columns[key], may_lack_cells=not has_durations)
    if len(table) < size:  # the columns are new objects
        columns = [table.columns[position] for position in linking if position is not None]
        count = len(shape.before)
        shape = Shape(None if key is None else table.columns[key], columns[:count], columns[count:], shape.doubt)
    if shape.doubt:
        table.warn(shape.doubt, "columns")
    return shape, shape.key or row_numbers(table, first_row)


def _first_rows(task: Ints, among: Mask, count: int) -> Ints:
    """For each task the first of these rows that it has, or -1."""
    first = np.full(count + 1, -1, np.int32)
    first[task[among][::-1]] = np.flatnonzero(among)[::-1]
    return first[:count]


def _milestone_rows(table: Table, taken: Sequence[Column | None]) -> Mask:
    marked = np.zeros(len(table), np.bool_)
    for column in hinted(table, "milestone", "kind"):
        if column not in taken:
            is_flag = column in hinted(table, "milestone")
            marked |= matches(column.text(), YES if is_flag else r"(?i)^\s*(\w+ )?milestone\s*$")
    return marked


def _task_durations(table: Table, column: Column, task: Ints, written: Decimals, exempt: Mask) -> Decimals:
    """A task's other rows may repeat its duration, or leave it blank. The tasks that are `exempt` need none."""
    given, values = written.status != BLANK, written.floats()
    first = _first_rows(task, given, len(exempt))
    table.reject(((first < 0) & ~exempt)[task], column, lambda _: "expected a duration, found a blank")
    table.reject(written.status == INFINITE, column, lambda _: "a duration must be finite")
    table.reject(
        given & (values != values[first[task]]),
        column,
        lambda index: f"row {table.rows[first[task[index]]]} gives this task another duration",
    )
    return _without_time(written.take(first), first < 0)


def _without_time(durations: Decimals, tasks: Mask) -> Decimals:
    status = np.where(tasks, NUMBER, durations.status).astype(np.uint8)
    return replace(durations, mantissa=np.where(tasks, 0, durations.mantissa), status=status)


def _parents(table: Table, outline: Outline, task: Ints, first_rows: Ints) -> Ints:
    rows = outline.parent_rows[first_rows]
    parents = np.where(rows == TOP_LEVEL, TOP_LEVEL, task[rows]).astype(np.int32)
    parts = np.flatnonzero(parents != TOP_LEVEL).astype(np.int32)
    try:
        Dag(len(parents), parts, parents[parts], np.zeros(len(parts), np.int64))
    except Cycle as cycle:
        row = int(first_rows[parts[cycle.args[0][0]]])
        raise table.error(row, outline.column, "this task is a part of itself") from None
    return parents


def _under_outline(
    table: Table, outline: Outline, parents: Ints, links: Dependencies, has_time: Mask
) -> tuple[Ints | None, Dependencies]:
    """Settles the links between a summary and its own parts. The parents are None if the outline falls."""
    downward, upward = is_within(parents, links.after, links.before), is_within(parents, links.before, links.after)
    # That a part follows the heading above it, or that a summary ends with its parts, adds nothing.
    idle = upward | (downward & (~has_time[links.before] | (links.kind == FROM_START)))
    idle &= links.lag == 0
    if (downward & ~idle).any() and not outline.is_stated:
        row = table.rows[links.row[(downward & ~idle).argmax()]]
        table.warn(
            f"{outline.column.name!r} looks like an outline, and was not used: row {row} waits for what would be its "
            "own summary, so every row counts as work"
        )
        return None, links
    if idle.any():
        table.warn(
            f"left out {counted(int(idle.sum()), 'link')} between a summary and its own parts; the first is in row "
            f"{table.rows[links.row[idle.argmax()]]}"
        )
    return parents, links.take(~idle)


def _written_durations(time: WorkingTime, columns: Sequence[Column], assumptions: list[str]) -> Decimals:
    table = time.table
    if len(columns) == 1:
        if not (chosen(table, "duration") or columns[0] in hinted(table, "duration", "effort")):
            assumptions.append(f"the durations are in {columns[0].name!r}")
        return read_durations(time, columns[0])
    if columns:
        names = listing([column.name for column in columns])
        assumptions.append(f"each duration is the mean of {names}, weighted 1, 4 and 1")
        return expected_durations(time, columns)
    assumptions.append("the table has no durations, so each task counts 1")
    if dated := [column.name for column in table.columns if holds_dates(column)]:
        table.warn(f"the dates in {listing(dated)} were not used; a column of durations gives the tasks their lengths")
    return Decimals.of_integers(np.ones(len(table), np.int64))


def _task_places(table: Table, key: Column, label: Column | None) -> tuple[Places, Ints, Ints]:
    """The tasks, the task of each row, and the first row of each task."""
    (task,), names = read_names(key)
    reject_blank_names(table, key, task)
    table.good_rows()
    warn_of_case_twins(table, names)
    first = _first_rows(task, task >= 0, len(names))
    labels = None
    if label is not None:
        (codes,), spellings = read_names(label)
        labels = pc.coalesce(take(spellings, codes[first]), names)
    return Places(names, labels, file=table.file, rows=table.rows[first], noun="task"), task, first


def read_tasks(table: Table) -> Project:
    """Bad rows are never skipped here: a project without one of its tasks has another length."""
    table.may_skip = False
    shape, key = _trimmed_shape(table)
    assumptions = [] if shape.key else ["predecessors are row numbers, counted from 1 at the first task"]
    label = find_label(table, shape.linking, key)
    places, task, first_rows = _task_places(table, key, label)

    time = WorkingTime(table)
    reader = DependencyReader(table, shape, time, [key, label, *shape.linking])
    taken = [*shape.linking, *reader.used]
    columns = find_durations(table, [key, label, *taken, chosen(table, "level")])
    written = _written_durations(time, columns, assumptions)
    had_unit = time.unit is not None
    links = reader.read(places, task)
    outline = find_outline(table, [key, *filter(None, [label])], [*taken, *columns], places, first_rows)
    table.good_rows()

    parents = None
    if outline is not None:
        has_time = np.bincount(task, written.mantissa > 0) > 0 if columns else np.zeros(len(places), np.bool_)
        parents, links = _under_outline(table, outline, _parents(table, outline, task, first_rows), links, has_time)
    is_summary = np.isin(np.arange(len(places)), [] if parents is None else parents)
    is_milestone = _milestone_rows(table, [key, label, *taken])[first_rows]
    if columns:
        durations = _task_durations(table, columns[0], task, written, exempt=is_summary | is_milestone)
    else:
        durations = _without_time(written.take(first_rows), is_milestone)
    durations = _without_time(durations, is_summary)
    lags = reader.lag_amounts(links, durations, is_summary)
    table.good_rows()

    if (lasting := is_milestone & (durations.mantissa > 0)).any():
        table.warn(
            f"row {table.rows[first_rows[lasting.argmax()]]} is marked as a milestone, and its duration was kept"
        )
    if outline is not None and is_summary.any():
        assumptions.append(
            f"{outline.column.name!r} shows {counted(int(is_summary.sum()), 'summary row')}: no work itself"
        )
    if time.unit is not None and not had_unit:
        assumptions.append("durations without a unit are days")
    assumptions += filter(None, [time.assumption])
    warn_of_unused(table, [key, label, *taken, *columns, outline and outline.column], outline is not None)
    for assumption in assumptions:
        table.note(assumption)

    name = columns[0].name if len(columns) == 1 else "duration" if columns else "tasks"
    durations = replace(durations, unit=time.unit)
    project = task_network(places, durations, name, links.before, links.after, table.rows[links.row], lags)
    roles = {
        "task": shape.key,
        "label": label,
        "duration": columns[0] if len(columns) == 1 else None,
        "after": next(iter(shape.before), None),
        "successors": next(iter(shape.after), None),
        "type": next(iter(reader.kind_columns.values()), None),
        "lag": next(iter(reader.lag_columns.values()), None),
        "level": outline.column if outline and is_summary.any() else None,
    }
    return replace(
        project,
        kinds=links.kind if links.kind.any() else None,
        parents=parents if is_summary.any() else None,
        assumptions=tuple(assumptions),
        columns={role: column.name for role, column in roles.items() if column},
        notes=tuple(table.notes),
    )
