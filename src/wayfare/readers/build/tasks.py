"""A task table: task, duration, and the tasks that it comes after."""

import re
from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from wayfare.kernels.text.decimals import BLANK, INFINITE
from wayfare.model.amounts import Decimals
from wayfare.model.arrays import Ints, take
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.spelling import squeezed
from wayfare.readers.build.places import warn_of_case_twins
from wayfare.readers.formats.task_network import task_network
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import read_names, reject_blank_names
from wayfare.readers.tables.columns import Column, column_of
from wayfare.readers.tables.numbers import NO_VALUE, read_amounts
from wayfare.readers.tables.roles import USUAL, find_role, further_predecessors, names_tasks, need_role
from wayfare.readers.tables.table import Table


def is_task_table(table: Table) -> bool:
    chosen = table.options.columns.keys()
    return not (table.fixed or chosen & {"from", "to"}) and bool(
        chosen & {"task", "duration"} or names_tasks(table.headers)
    )


def _split(cell: str, known: Container[str]) -> list[str]:
    """The names in a cell. A mark separates only where it is no part of a task's name."""
    if cell in known:
        return [cell]
    if re.match(NO_VALUE, cell):
        return []
    for marks in ("[;|\n]", "[;|\n,]", r"[;|,\s]"):
        names = [name.strip() for name in re.split(marks, cell) if name.strip()]
        if all(name in known for name in names):
            return names
    return [name.strip() for name in re.split("[;|\n,]", cell) if name.strip()]


def _key_and_label(table: Table, cells: Sequence[str]) -> tuple[Column, Column | None]:
    """Of an id and a name, the key is the one that the predecessors are written in."""
    usual = [name for tier in USUAL["task"] for name in tier]
    likely = sorted(
        (column for column in table.columns if squeezed(column.name) in usual),
        key=lambda column: usual.index(squeezed(column.name)),
    )

    def named(column: Column) -> int:
        known = set(read_names(column)[1].to_pylist())
        return sum(name in known for cell in cells[:200] for name in _split(cell, known))

    key = need_role(table, "task", 1) if "task" in table.options.columns or not likely else max(likely, key=named)
    if "label" in table.options.columns:
        return key, find_role(table, "label")
    return key, next(
        (column for column in likely if column is not key and not squeezed(column.name).endswith("id")), None
    )


def _duration_rows(table: Table, column: Column, task: Ints, durations: Decimals, count: int) -> Ints:
    """The first row that gives each task's duration. Its other rows may repeat that, or leave it blank."""
    given, values = (durations.status != BLANK) & (task >= 0), durations.floats()
    first = np.full(count + 1, -1, np.int32)
    first[task[given][::-1]] = np.flatnonzero(given)[::-1]
    table.reject((task >= 0) & (first[task] < 0), column, lambda _: "expected a duration, found a blank")
    table.reject(durations.status == INFINITE, column, lambda _: "a duration must be finite")
    table.reject(
        given & (values != values[first[task]]),
        column,
        lambda index: f"row {table.rows[first[task[index]]]} gives this task another duration",
    )
    return first[:count]


def _predecessors(table: Table) -> Column:
    """Numbered columns of predecessors become one."""
    columns = [table.column(name) for name in further_predecessors(table.headers)]
    if not columns or "after" in table.options.columns:
        return need_role(table, "after", 3)
    columns = [*filter(None, [find_role(table, "after")]), *columns]
    rows = zip(*(column.text().to_pylist() for column in columns), strict=True)
    cells = ["; ".join(cell for cell in row if not re.match(NO_VALUE, cell)) for row in rows]
    return column_of(columns[0].name, cells)


def read_tasks(table: Table) -> Network:
    """Rows are never skipped here: a project without one of its tasks has another length."""
    table.may_skip = False
    layout.require_rows(table)
    layout.drop_footer(table, [_key_and_label(table, [])[0]])
    duration_column, after_column = need_role(table, "duration", 2), _predecessors(table)
    (lists,), cells = read_names(after_column)
    key, label = _key_and_label(table, cells.to_pylist())
    (task,), names = read_names(key)
    reject_blank_names(table, key, task)
    durations = read_amounts(table, duration_column, optional=True)
    first = _duration_rows(table, duration_column, task, durations, len(names))
    places = Places(names, file=table.file, rows=table.rows[first], noun="task")
    number = {name: at for at, name in enumerate(names.to_pylist())}
    listed = [*(_split(cell, number) for cell in cells.to_pylist()), []]
    number |= {name: places.match(name) for cell in listed for name in cell if name not in number}
    unknown = [next((name for name in cell if number[name] < 0), "") for cell in listed]
    table.reject(
        np.array([*map(bool, unknown)])[lists], after_column, lambda index: places.unknown(unknown[lists[index]]).cause
    )
    table.good_rows()
    warn_of_case_twins(table, names)
    if label is not None:
        (codes,), spellings = read_names(label)
        places = replace(places, labels=pc.coalesce(take(spellings, codes[first]), names))
    before = np.array([number[name] for cell in lists.tolist() for name in listed[cell]], np.int32)
    row = np.repeat(np.arange(len(table)), np.array([*map(len, listed)])[lists])
    net = task_network(places, durations.take(first), duration_column.name, before, task[row], table.rows[row])
    roles = {"task": key, "label": label, "duration": duration_column, "after": after_column}
    return replace(
        net, columns={role: column.name for role, column in roles.items() if column}, notes=tuple(table.notes)
    )
