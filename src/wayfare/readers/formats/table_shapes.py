"""Tells what a table is that was given as a network: a list of links, a matrix, tasks, or lists of neighbours."""

from enum import IntEnum

import numpy as np

from wayfare.readers.formats import neighbours
from wayfare.readers.formats.squares import matrix_tables
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import end_pairs
from wayfare.readers.tables.ends import has_ends
from wayfare.readers.tables.evidence import Values, values_of
from wayfare.readers.tables.header_row import has_its_headers, heads_points
from wayfare.readers.tables.joined_ends import may_hold_both_ends
from wayfare.readers.tables.matrices.finding import find_matrix
from wayfare.readers.tables.matrices.grid import grid_of
from wayfare.readers.tables.matrices.layout import MatrixLayout, is_margin, names_a_place
from wayfare.readers.tables.matrices.rectangle import likely_rectangle
from wayfare.readers.tables.plans.headers import heads_a_plan
from wayfare.readers.tables.plans.shape import as_task_table
from wayfare.readers.tables.roles import LINKS
from wayfare.readers.tables.table import NetworkTables, Table

_WIDEST_LIST_OF_LINKS = 200
_SAMPLED_NAMES = 500
_CELLS_OF_A_LINK = 3


def _has_named_ends(table: Table) -> bool:
    """A matrix may seem to have them, with `from` in its corner and a place that is named `A` or `End`."""
    if not table.has_header or len(table.columns) > _WIDEST_LIST_OF_LINKS:
        return False
    pairs = end_pairs([column.name for column in table.columns if not column.is_unnamed])
    if not pairs:
        return False
    end = table.column(pairs[0][1])
    heads_a_row = end.name in table.columns[0].text()[:_SAMPLED_NAMES].to_pylist()
    return not heads_a_row or _holds_other_names(end)


def _holds_other_names(column: Column) -> bool:
    """Unlike a column of a matrix, which has at most one word, for "no link"."""
    cells = set(column.text()[:_SAMPLED_NAMES].to_pylist())
    return values_of(column) is Values.NAMES and sum(cell.isalpha() for cell in cells) > 2


def _matrix_in(table: Table) -> MatrixLayout | None:
    if "from" in table.fixed or table.options.columns.keys() & {"from", "task"}:
        return None
    if not table.may_be_square() or _has_named_ends(table):
        return None
    grid = grid_of(table)
    is_symmetric = np.array_equal(grid.codes, grid.codes.T)
    if table.rows_are_tuples and len(table.columns) == _CELLS_OF_A_LINK and not is_symmetric:
        return None
    return find_matrix(grid)


def _rectangle_in(table: Table) -> MatrixLayout | None:
    """The last resort, for a table whose headers could all be places and in which no columns are ends."""
    side, *others = table.columns
    if not table.has_header or not all(names_a_place(column.name) or is_margin(column.name) for column in others):
        return None
    if may_hold_both_ends(side.name) or any(values_of(column) is Values.NAMES for column in others):
        return None
    if values_of(side) is not Values.NAMES and has_ends(table):
        return None
    return likely_rectangle(grid_of(table))


def _has_ragged_rows(table: Table) -> bool:
    first_rows = np.arange(min(len(table), _SAMPLED_NAMES))
    return table.unreadable > 0 or (len(table.columns) > 2 and bool(table.columns[-1].take(first_rows).blanks().any()))


def _without_named_ends(table: Table) -> NetworkTables | None:
    if _has_ragged_rows(table) and (links := neighbours.from_grid(table, grid_of(table))) is not None:
        return NetworkTables(links)
    if layout := _rectangle_in(table):
        return matrix_tables(table, layout)
    return neighbours.from_list_column(table)


def as_links(table: Table) -> NetworkTables:
    """The links of a table of any shape. A table of tasks stays as it is."""
    if not heads_a_plan(table.headers) and (layout := _matrix_in(table)):
        return matrix_tables(table, layout)
    if tasks := as_task_table(table):
        return NetworkTables(tasks, lists_tasks=True)
    is_plain = len(table) == 0 or bool(table.fixed) or "from" in table.options.columns or _has_named_ends(table)
    found = None if is_plain else _without_named_ends(table)
    table.as_it_stands = None
    return found or NetworkTables(table)


class Evidence(IntEnum):
    """How plainly a table is a network."""

    NONE = 0
    POINTS = 1  # it has coordinates, as a table of places has too
    SHARED_NAMES = 2
    PLAIN = 3  # a matrix, or headers that name the ends


def evidence_of_links(table: Table) -> Evidence:
    if has_its_headers(table.headers, LINKS, table.options) or (len(table) and _matrix_in(table)):
        return Evidence.PLAIN
    if len(table) and has_ends(table):
        return Evidence.SHARED_NAMES
    return Evidence.POINTS if heads_points(table.headers) else Evidence.NONE
