"""Tells from the values whether a table lists tasks, which column names them, and which columns point into that one."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from wayfare.kernels.paths.acyclic import Cycle, Dag
from wayfare.model.base.arrays import matches, positions, take
from wayfare.model.base.spelling import squeezed
from wayfare.model.places import Places
from wayfare.readers.tables.cells import read_names, sample
from wayfare.readers.tables.columns import Column, as_text
from wayfare.readers.tables.end_headers import end_pairs
from wayfare.readers.tables.numbers import looks_numeric
from wayfare.readers.tables.plans.columns import (
    SAMPLED_ROWS,
    all_chosen,
    chosen,
    continued,
    distinct_share,
    head_of,
    hinted,
    holds_dates,
    is_a_count,
    is_words,
    row_numbers,
)
from wayfare.readers.tables.plans.headers import hints
from wayfare.readers.tables.plans.references import NO_TASK, kind_named, read_references
from wayfare.readers.tables.plans.rows import with_first_row, with_long_rows
from wayfare.readers.tables.table import Table

_ROWS_OF_KEYS = 3000  # searched where neither a header nor the question speaks of tasks
_MOST_COLUMNS_TRIED = 12  # where no header helps
_LEAST_SHARE_UNHINTED = 0.75  # of the names that must be found, where no header helps
_FEWEST_TELLING_LINKS = 3  # where the table might also be links with a blank cost
_UNHINTED_RANK = 4
_LINKING = ("after", "requires", "successors")
_asked: ContextVar[bool] = ContextVar("asked", default=False)


@contextmanager
def expecting_tasks() -> Iterator[None]:
    """While this holds, a table that could list either links or tasks is read as tasks."""
    token = _asked.set(True)
    try:
        yield
    finally:
        _asked.reset(token)


@dataclass(frozen=True)
class Shape:
    key: Column | None  # None: tasks go by the number of their row
    before: list[Column]  # the columns of predecessors
    after: list[Column] = field(default_factory=list)  # the columns of successors
    doubt: str | None = None

    @property
    def linking(self) -> list[Column]:
        return [*self.before, *self.after]


@dataclass(frozen=True)
class _Fit:
    """How well the first cells of one column point into another."""

    share: float  # of the names that were found
    count: int  # of the names that were found
    acyclic: bool
    upward: float  # the share that points to an earlier row
    has_lists: bool  # some cell has several names, or a kind of dependency


def _fit(key: Column, pointing: Column) -> _Fit:
    (own,), names = read_names(key)
    (lists,), cells = read_names(head_of(pointing, SAMPLED_ROWS))
    found = read_references(cells, Places(names))
    row, entry = found.at_rows(lists, len(cells))
    good = (found.task[entry] >= 0) & (own[row] >= 0)
    tail, head = found.task[entry[good]], own[row[good]]
    try:
        Dag(len(names), tail, head, np.zeros(len(tail), np.int64))
        acyclic = True
    except Cycle:
        acyclic = False
    has_lists = bool((np.diff(row[good]) == 0).any() or matches(take(found.suffix, entry[good]), "^..").any())
    count = len(tail)
    return _Fit(count / max(len(row), 1), count, acyclic, int((tail < head).sum()) / max(count, 1), has_lists)


def _key_rank(column: Column) -> int:
    """Lower for a header that is likelier to be the key. MS Project's predecessors are its `ID`, and no other id."""
    name = column.name
    is_wbs = hints(name, "wbs")
    ranks = [squeezed(name) == "id", hints(name, "id") and not is_wbs, hints(name, "task", "course")]
    return [*ranks, is_wbs or hints(name, "name"), True].index(True)


def possible_keys(table: Table, linking: list[Column]) -> list[Column]:
    """The likeliest first."""
    if key := chosen(table, "task") or chosen(table, "course"):
        return [key]
    given = all_chosen(table)
    measures = hinted(table, "duration", "effort", "credits", "lag", "level", "parent", "no_time", "corequisite")
    columns = [
        column
        for column in table.columns
        if column not in (*linking, *given)
        and (column not in measures or _key_rank(column) < _UNHINTED_RANK)
        and sample(column)
    ]
    return sorted(columns, key=_key_rank)[:_MOST_COLUMNS_TRIED]


def _links_tasks(column: Column) -> bool:
    """A header such as `Dependency type` or `Predecessor lag` only describes the links."""
    cells = sample(column)
    is_kinds = hints(column.name, "kind") and any(kind_named(re.split("[;,]", cell)[0]) is not None for cell in cells)
    return not is_kinds and not hints(column.name, "lag", "corequisite") and not holds_dates(column)


def _named_links(table: Table) -> tuple[list[Column], list[Column]]:
    """The columns of predecessors and of successors that the user or a header names."""
    before, after = chosen(table, "after"), chosen(table, "successors")
    if before or after:
        return [before] if before else [], [after] if after else []
    given = [*all_chosen(table), table.find(table.options.columns.get("label", ""))]
    columns = [column for column in hinted(table, *_LINKING) if column not in given and _links_tasks(column)]
    successors = [column for column in columns if hints(column.name, "successors")]
    return [column for column in columns if column not in successors], successors


def best_key(table: Table, linking: list[Column]) -> tuple[Column | None, float]:
    """The column that these point into, and the share of their names that it has."""
    best: tuple[float, bool] = (-1, False)
    best_column = None
    for key in possible_keys(table, linking):
        fits = [fit for column in linking if sample(column) and (fit := _fit(key, column))]
        merit = max(((fit.share, fit.acyclic) for fit in fits), default=(0, True))
        if merit > best:
            best, best_column = merit, key
        if best == (1, True):
            break
    return best_column, best[0]


def _is_numbering(column: Column) -> bool:
    return all(cell.isdecimal() for cell in sample(column)) and distinct_share(column) > 0.9


def _go_by_row(table: Table, linking: list[Column], key: Column, share: float) -> bool:
    """Whether these columns give the numbers of rows, and not names from `key`, which has this share of them."""
    is_wbs = hints(key.name, "wbs")
    if share == 1 and not is_wbs:
        return False
    if "task" in table.options.columns or any(map(_is_numbering, [key, *hinted(table, "id")])):
        return False
    numbers = row_numbers(table)
    by_row, by_key = (
        max((_fit(names, column) for column in linking), key=lambda fit: fit.share) for names in (numbers, key)
    )
    if by_row.share == share == 1:  # small row numbers are also the WBS numbers of the top level
        return (by_row.acyclic, by_row.upward) > (by_key.acyclic, by_key.upward)
    return by_row.share > max(share, 0.5)


def _by_headers(table: Table, before: list[Column], after: list[Column]) -> Shape | None:
    linking = [*before, *after]
    key, share = best_key(table, linking)
    if key is None:
        return None
    if _go_by_row(table, linking, key, share):
        key = None

    def points(column: Column) -> bool:
        return not sample(column) or _fit(key or row_numbers(table), column).share > 0

    # Of several such headers, some may count the predecessors or describe them. One alone is read, and its faults told.
    kept = [column for column in linking if points(column) and not is_a_count(column)] if len(linking) > 1 else linking
    kept = kept or linking[:1]
    if kept[-1] in before:
        spilled = [column for column in continued(table, kept[-1])[1:] if points(column)]
        before, kept = [*before, *spilled], [*kept, *spilled]
    return Shape(key, [column for column in before if column in kept], [column for column in after if column in kept])


def _could_be_ends(one: Column, other: Column) -> bool:
    """Whether two columns draw on one pool of names, as the ends of links do."""
    first, second = (read_names(head_of(column, SAMPLED_ROWS))[1] for column in (one, other))
    return bool(len(second)) and 2 * int((positions(second, first) >= 0).sum()) >= len(second)


def _has_some_blanks(column: Column) -> bool:
    """Long tables of links come here too, so only the ends are looked at, unless the question is about tasks."""
    parts = [column.cells] if _asked.get() else [column.cells[:SAMPLED_ROWS], column.cells[-SAMPLED_ROWS:]]
    blanks = np.concatenate([matches(as_text(part), NO_TASK) for part in parts])
    return bool(blanks.any() and not blanks.all())


class _Candidate(NamedTuple):
    key: Column
    column: Column  # which points into the key
    fit: _Fit
    is_telling: bool  # it is no mere column of amounts, whose zeros look like blanks and whose numbers like ids


def _candidates(table: Table) -> Iterator[_Candidate]:
    """Some task waits for nothing, so a column of predecessors has a blank; and what it names has no cycle."""
    others = hinted(table, "duration", "credits", "lag", "level", "parent", "wbs", "no_time", "corequisite")
    with_blanks = [column for column in table.columns if column not in others and _has_some_blanks(column)]
    for column in with_blanks[:_MOST_COLUMNS_TRIED]:
        only_numbers = all(map(looks_numeric, sample(column))) and not head_of(column, SAMPLED_ROWS).blanks().any()
        for key in possible_keys(table, [column]):
            if distinct_share(key) > 0.5:
                fit = _fit(key if _asked.get() else head_of(key, _ROWS_OF_KEYS), column)
                is_telling = fit.has_lists or not only_numbers
                if fit.share >= _LEAST_SHARE_UNHINTED and fit.acyclic and (is_telling or _asked.get()):
                    yield _Candidate(key, column, fit, is_telling)


def _could_be_links(table: Table, column: Column, fit: _Fit) -> bool:
    """Links with a blank end or a blank cost look much like tasks."""
    first, second = table.columns[:2]
    if fit.has_lists:
        return False
    only_points_back = fit.upward == 1 and fit.count >= _FEWEST_TELLING_LINKS
    return column is second or (not only_points_back and _could_be_ends(first, second))


def by_values(table: Table) -> Shape | None:
    """The shape of a table whose headers name no predecessors."""
    found = list(_candidates(table))
    if not found:
        return None
    key, column, fit, _ = max(
        found, key=lambda one: (one.fit.has_lists, one.is_telling, one.fit.share, one.fit.upward, one.fit.count)
    )
    rivals = [one.column for one in found if one.key is key and one.fit.share == 1]
    column = next((one for one in rivals if column in continued(table, one)), column)
    if _could_be_links(table, column, fit) and not _asked.get():
        return None
    run = [one for one in continued(table, column) if one is column or not sample(one) or _fit(key, one).share > 0]
    if fit.upward < 0.5:
        advice = f"if they are predecessors, say so with {table.options.naming('after')}"
        return Shape(key, [], run, f"{column.name!r} mostly names later rows, so it is read as successors; {advice}")
    if unused := [one for one in rivals if one not in run and one.blanks().any()]:
        return Shape(key, run, doubt=f"{unused[0].name!r} names tasks as {column.name!r} does, and was not used")
    return Shape(key, run)


def _has_named_ends(table: Table) -> bool:
    """Whether headers name two ends that hold places, and not the dates of tasks."""
    pairs = end_pairs(table.headers) if table.has_header else []
    ends = [table.column(name) for name in pairs[0]] if pairs else []
    return bool(ends) and all(sample(end) and not holds_dates(end) for end in ends)


def _outweighs_ends(table: Table, before: list[Column]) -> bool:
    """Whether it lists tasks despite its two ends. `Start` and `End` may be the numbers of days or of weeks."""
    if not before:
        return False
    if hinted(table, "task", "duration"):
        return True
    return all(hinted(table, role) for role in ("start", "finish", "effort")) and best_key(table, before)[1] == 1


def find_shape(table: Table) -> Shape | None:
    """None for a table that does not list tasks."""
    roles = table.options.columns.keys()
    if table.fixed or roles & {"from", "to"} or len(table) == 0 or len(table.columns) < 2:
        return None
    told = bool(roles & {"task", "duration", "after", "successors"})
    before, after = _named_links(table)
    says_tasks = told or bool(hinted(table, "task"))
    if _has_named_ends(table) and not told and not _outweighs_ends(table, before):
        return None
    if before or after:
        shape = _by_headers(table, before, after)
        # Links may be headed `predecessor` and `successor` too, but then no third column names them.
        if says_tasks or hinted(table, "duration", "effort", "name", "id") or best_key(table, [*before, *after])[1] > 0:
            return shape
        return None
    shape = by_values(table)
    # Without times, lists of names are a network's neighbours, unless the question is about tasks.
    return shape if shape and (_asked.get() or _has_times(table, shape)) else None


def _has_times(table: Table, shape: Shape) -> bool:
    """Whether some other column has an amount also in the rows that name nothing."""
    unlinked = matches(shape.linking[0].text(), NO_TASK)
    others = [column for column in table.columns if column is not shape.key and column not in shape.linking]
    return any(sample(column) and not is_words(column) and not column.blanks()[unlinked].all() for column in others)


def _lacks_only_links(table: Table) -> bool:
    """Whether it is plainly a table of tasks, although no column of predecessors was found."""
    if table.fixed or table.options.columns.keys() & {"from", "to"}:
        return False
    if table.options.columns.keys() & {"task", "duration"}:
        return True
    named = any(squeezed(column.name) not in ("job", "jobs") for column in hinted(table, "task"))
    return named and bool(hinted(table, "duration", "effort")) and not (len(table) and _has_named_ends(table))


def as_task_table(table: Table) -> Table | None:
    """The table, if it lists tasks. Rows may be longer than the others if all that they add is predecessors."""
    wide = with_long_rows(table)
    if wide and (shape := find_shape(wide)) and set(wide.columns[len(table.columns) :]) <= set(shape.linking):
        return with_first_row(wide)
    return with_first_row(table) if find_shape(table) or _lacks_only_links(table) else None
