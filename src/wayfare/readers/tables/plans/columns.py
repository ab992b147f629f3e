"""What can be told of one column of a schedule or a course list, before the shape of the table is known."""

import re

import numpy as np
import pyarrow.compute as pc

from wayfare.model.base.arrays import matches, to_arrow, to_numpy, whole
from wayfare.model.measures.working_time import work_parts
from wayfare.readers.tables.cells import read_names, sample
from wayfare.readers.tables.columns import Column, as_text
from wayfare.readers.tables.dates import looks_like_date
from wayfare.readers.tables.numbers import looks_numeric
from wayfare.readers.tables.plans.headers import hints
from wayfare.readers.tables.plans.references import NO_TASK
from wayfare.readers.tables.table import Table

SAMPLED_ROWS = 300
_LONGEST_CODE = 2  # such as A or B1
_LONGEST_USUAL_LABEL = 50
_ROLES = ("task", "course", "duration", "hours", "after", "requires", "successors", "type", "lag", "level", "parent")


def chosen(table: Table, role: str) -> Column | None:
    """The column that the user gave this role."""
    name = table.options.columns.get(role)
    return None if name is None else table.column(name, table.options.columns_option)


def hinted(table: Table, *roles: str) -> list[Column]:
    return [column for column in table.columns if not column.is_unnamed and hints(column.name, *roles)]


def holds_dates(column: Column) -> bool:
    cells = sample(column)
    dates = [cell for cell in cells if looks_like_date(cell) and (not looks_numeric(cell) or cell.count(".") == 2)]
    return 2 * len(dates) > len(cells)


def is_a_count(column: Column) -> bool:
    """Whether its header is one such as `Number of predecessors`."""
    header = column.name.replace("_", " ")
    return re.search(r"(?i)\b(count|number of|num|no\.? of|total)\b|^[#n] ", header) is not None


def continued(table: Table, column: Column) -> list[Column]:
    """The column, and the unnamed ones after it that carry its lists on: each is blank wherever the last was."""
    run = [column]
    for following in table.columns[table.columns.index(column) + 1 :]:
        lacks, last_lacked = (matches(one.text(), NO_TASK) for one in (following, run[-1]))
        if not following.is_unnamed or (last_lacked & ~lacks).any() or not following.blanks().any():
            break
        run.append(following)
    return run


def head_of(column: Column, rows: int) -> Column:
    return Column(column.name, whole(column.cells[:rows]))


def distinct_share(column: Column) -> float:
    (codes,), names = read_names(head_of(column, SAMPLED_ROWS))
    return len(names) / max(len(codes), 1)


def is_words(column: Column) -> bool:
    cells = sample(column)
    return 2 * sum(not looks_numeric(cell) and work_parts(cell) is None for cell in cells) > len(cells)


def _is_short(column: Column) -> bool:
    cells = sample(column)
    return sum(map(len, cells)) <= _LONGEST_USUAL_LABEL * len(cells)


def find_label(table: Table, linking: list[Column], key: Column | None = None) -> Column | None:
    """The column with the names to show, where the key is only an id."""
    if label := chosen(table, "label"):
        return label
    if key is not None and hints(key.name, "name") and is_words(key):
        return None
    others = hinted(table, "duration", "no_time", "parent", "kind", "lag", "constraint", "wbs", "corequisite")
    free = [column for column in table.columns if column not in (key, *linking, *others)]
    worded = [column for column in free if is_words(column) and not holds_dates(column)]
    named = [column for role in ("name", "task", "course") for column in hinted(table, role) if column in worded]
    named = [column for column in named if not hints(column.name, "id")]
    if key is None or not is_words(key) or all(len(cell) <= _LONGEST_CODE for cell in sample(key)):
        named += [column for column in hinted(table, "description") if column in worded and _is_short(column)]
    if key is None or not is_words(key):
        named += [column for column in worded if distinct_share(column) > 0.5 and _is_short(column)]
    return next(iter(named), None)


def all_chosen(table: Table) -> list[Column]:
    """The columns that the user gave a role in a plan. Other roles may be meant for another file."""
    return [column for role in _ROLES if (column := chosen(table, role))]


def row_numbers(table: Table, first_row: int | None = None) -> Column:
    """Smartsheet's predecessors are these, and its export has no column for them. Blank rows count."""
    numbers = table.rows - (first_row or table.rows[0]) + 1
    if table.separator is not None:  # the rows of a text file are numbered by its lines, and a cell may have several
        breaks = np.sum([to_numpy(pc.count_substring(column.text(), "\n")) for column in table.columns], axis=0)
        numbers = numbers - (np.cumsum(breaks) - breaks)
    return Column("row", as_text(to_arrow(numbers)))
