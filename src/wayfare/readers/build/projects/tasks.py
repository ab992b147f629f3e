"""A table of tasks, as project software and people with a spreadsheet write it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from wayfare.kernels.text.decimals import BLANK, INFINITE, NUMBER
from wayfare.model.base.arrays import Ints, Mask, matches, take
from wayfare.model.base.spelling import counted, listing
from wayfare.model.kinds.project import Project
from wayfare.model.measures.amounts import Decimals
from wayfare.model.places import Places
from wayfare.readers.build.places import warn_of_case_twins
from wayfare.readers.build.projects.dependencies import DependencyReader
from wayfare.readers.build.projects.duration_columns import find_durations
from wayfare.readers.build.projects.outline import find_outline
from wayfare.readers.build.projects.own_dates import own_dates
from wayfare.readers.build.projects.repeats import warn_of_shared_ids
from wayfare.readers.build.projects.summaries import settle_summaries
from wayfare.readers.build.projects.unused import YES, warn_of_unused
from wayfare.readers.build.projects.work import WorkingTime, expected_durations, read_durations, with_stated_units
from wayfare.readers.formats.task_network import task_network
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import read_names, reject_blank_names, sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.plans.columns import chosen, find_label, hinted, holds_dates, row_numbers
from wayfare.readers.tables.plans.rows import drop_headings, drop_second_table
from wayfare.readers.tables.plans.shape import Shape, find_shape
from wayfare.readers.tables.roles import missing_role
from wayfare.readers.tables.table import Table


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


def _milestone_rows(table: Table) -> Mask:
    """Those with a yes in a column of milestones, or the word in a column of types."""
    marks = [matches(column.text(), YES) for column in hinted(table, "milestone") if _is_flag(column)]
    marks += [matches(column.text(), r"(?i)^\s*(\w+ )?milestone\s*$") for column in hinted(table, "kind")]
    return np.asarray(np.logical_or.reduce([np.zeros(len(table), np.bool_), *marks]))


def _is_flag(column: Column) -> bool:
    """A column of milestones may instead number the one that each task leads to."""
    return not any(cell.isdecimal() and int(cell) > 1 for cell in sample(column))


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


def _written_durations(time: WorkingTime, columns: Sequence[Column], assumptions: list[str]) -> Decimals:
    table = time.table
    if len(columns) == 1:
        if not (chosen(table, "duration") or columns[0] in hinted(table, "duration", "effort")):
            assumptions.append(f"the durations are in {columns[0].name!r}")
        return read_durations(time, with_stated_units(table, columns[0]))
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
    warn_of_shared_ids(table, key, task, label)
    first = _first_rows(task, task >= 0, len(names))
    labels = None
    if label is not None:
        (codes,), spellings = read_names(label)
        labels = pc.coalesce(take(spellings, codes[first]), names)
    return Places(names, labels, file=table.file, rows=table.rows[first], noun="task"), task, first


def _work(table: Table, columns: Sequence[Column], task: Ints, written: Decimals, is_summary: Mask) -> Decimals:
    """The duration of each task. A summary has none, and a milestone needs none."""
    is_milestone = np.bincount(task, _milestone_rows(table)) > 0
    if columns:
        durations = _task_durations(table, columns[0], task, written, exempt=is_summary | is_milestone)
    else:
        durations = _without_time(Decimals.of_integers(np.ones(len(is_summary), np.int64)), is_milestone)
    durations = _without_time(durations, is_summary)
    if (lasting := (is_milestone & (durations.mantissa > 0))[task]).any():
        table.warn(f"row {table.rows[lasting.argmax()]} is marked as a milestone, and its duration was kept")
    return durations


def _headers(**roles: Sequence[Column | None]) -> dict[str, str]:
    """For each role that has columns, the header of the first."""
    return {role: columns[0].name for role, columns in roles.items() if columns and columns[0]}


def read_tasks(table: Table) -> Project:
    """Bad rows are never skipped here: a project without one of its tasks has another length."""
    table.may_skip = False
    shape, key = _trimmed_shape(table)
    assumptions = [] if shape.key else ["predecessors are row numbers, counted from 1 at the first task"]
    label = find_label(table, shape.linking, key)
    names = [key, *filter(None, [label])]
    places, task, first_rows = _task_places(table, key, label)

    time = WorkingTime(table)
    reader = DependencyReader(table, shape, time, [*names, *shape.linking])
    taken = [*shape.linking, *reader.used]
    columns = find_durations(table, [*names, *taken, chosen(table, "level")])
    taken += columns
    written = _written_durations(time, columns, assumptions)
    links = reader.read(places, task)
    outline = find_outline(table, names, taken, places, first_rows)
    table.good_rows()

    parents, is_summary = None, np.zeros(len(places), np.bool_)
    if outline is not None:
        stated = written.floats()[first_rows] * bool(columns)
        parents, links = settle_summaries(table, outline, task, first_rows, links, stated)
        taken.append(outline.column)
        if parents is not None:
            is_summary = np.isin(np.arange(len(places)), parents)
            count = counted(int(is_summary.sum()), "summary row")
            assumptions.append(f"{outline.column.name!r} shows {count}; a summary only spans its parts")
    durations = replace(_work(table, columns, task, written, is_summary), unit=time.unit)
    lags = reader.lag_amounts(links, durations, is_summary)
    table.good_rows()
    warn_of_unused(table, [*names, *taken], has_outline=outline is not None)
    assumptions += time.assumptions
    for assumption in assumptions:
        table.note(assumption)

    name = columns[0].name if len(columns) == 1 else "duration" if columns else "tasks"
    return replace(
        task_network(places, durations, name, links.before, links.after, table.rows[links.row], lags),
        kinds=links.kind if links.kind.any() else None,
        parents=parents,
        assumptions=tuple(assumptions),
        dated_days=own_dates(table) if columns else None,
        columns=_headers(
            task=[shape.key],
            label=[label],
            duration=columns,
            after=shape.before,
            successors=shape.after,
            type=list(reader.kind_columns.values()),
            lag=list(reader.lag_columns.values()),
            level=[outline.column] if outline and parents is not None else [],
        ),
        notes=tuple(table.notes),
    )
