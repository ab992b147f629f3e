"""Tables of costs from each row to each column: full or triangular, with or without names."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from wayfare.errors import warn
from wayfare.model.arrays import Ints, Mask, positions, take, texts
from wayfare.model.network import Network
from wayfare.model.spelling import counted, free_name, listing
from wayfare.options import spelled
from wayfare.readers.formats import neighbours
from wayfare.readers.formats.graphs import arc_table, name_table, state_direction
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import end_pairs
from wayfare.readers.tables.ends import has_ends
from wayfare.readers.tables.grid import Grid, Sort, grid_of
from wayfare.readers.tables.layout import is_recognised
from wayfare.readers.tables.matrix_layout import MatrixLayout, find_matrix
from wayfare.readers.tables.plans.headers import heads_a_plan
from wayfare.readers.tables.plans.shape import as_task_table
from wayfare.readers.tables.roles import LINKS
from wayfare.readers.tables.table import NetworkTables, Table

_WIDEST_LIST_OF_LINKS = 200
_SAMPLED_NAMES = 500
_FULL_ENOUGH = 0.75  # of a triangle
_STANDS_APART = 5  # a number that stands for "no link" is this many times the dearest link
_NINES_OR_POWER = re.compile(r"9{3,}(\.[09]+)?|10{5,}(\.0+)?|1(\.0+)?[eE]\+?\d+|2147483647|65535|32767")


def _matrix_in(table: Table) -> MatrixLayout | None:
    if "from" in table.fixed or table.options.columns.keys() & {"from", "task"}:
        return None
    if not table.may_be_square() or _has_named_ends(table):
        return None
    grid = grid_of(table)
    if table.rows_are_tuples and len(table.columns) == 3 and not np.array_equal(grid.codes, grid.codes.T):
        return None
    return find_matrix(grid)


def as_links(table: Table) -> NetworkTables:
    """The links of a table that either lists them or is a matrix. A table of tasks stays as it is."""
    if not heads_a_plan(table.headers) and (layout := _matrix_in(table)):
        return matrix_tables(table, layout)
    if tasks := as_task_table(table):
        return NetworkTables(tasks, lists_tasks=True)
    if _may_list_neighbours(table) and (links := neighbours.from_grid(table, grid_of(table))) is not None:
        return NetworkTables(links)
    table.as_it_stands = None
    if not table.fixed and "from" not in table.options.columns and not _has_named_ends(table):
        return neighbours.from_list_column(table) or NetworkTables(table)
    return NetworkTables(table)


def _may_list_neighbours(table: Table) -> bool:
    """Whether its rows are of unlike lengths."""
    if table.fixed or "from" in table.options.columns or len(table) == 0 or _has_named_ends(table):
        return False
    return table.unreadable > 0 or (len(table.columns) > 2 and bool(table.columns[-1].blanks().any()))


def evidence_of_links(table: Table) -> int:
    """2 for a matrix or for headers that name the ends, 1 for two columns that share their names, and otherwise 0."""
    if is_recognised(table.headers, LINKS, table.options) or (len(table) and _matrix_in(table)):
        return 2
    return int(len(table) > 0 and has_ends(table))


def _has_named_ends(table: Table) -> bool:
    """A matrix may seem to have them, with `from` in its corner and a place that is named `A` or `End`."""
    pairs = end_pairs(table.headers) if table.has_header and len(table.columns) <= _WIDEST_LIST_OF_LINKS else []
    if not pairs:
        return False
    _, end = pairs[0]
    return end not in table.columns[0].text()[:_SAMPLED_NAMES].to_pylist()


def _stand_ins(grid: Grid, cells: Ints, diagonal: Ints) -> list[int]:
    """The spellings that mean "no link", though they are no usual mark: -1, 9999, or one word."""
    present = np.flatnonzero(np.bincount(cells, minlength=len(grid.sorts)))
    values = grid.values[present]
    wordy = present[grid.sorts[present] == Sort.TEXT]
    found = list(wordy) if len(wordy) == 1 and not re.search(r"\d", grid.texts(wordy)[0]) else []
    if len(np.unique(values[values < 0])) == 1 and re.fullmatch(r"-(1|9+)", f"{values[values < 0][0]:g}"):
        found += list(present[values < 0])
    if (values > 0).any():
        largest = np.nanmax(values)
        codes = present[values == largest]
        is_special = (grid.values[diagonal] == largest).any() or _NINES_OR_POWER.fullmatch(grid.texts(codes)[0])
        cheaper = values[(values < largest) & (values > 0)]
        if is_special and len(cheaper) and largest > _STANDS_APART * cheaper.max():
            found += list(codes)
    return [int(code) for code in found]


def _triangle(is_cost: Mask, origins: Ints, destinations: Ints) -> Mask | None:
    """The half that holds the costs, if it is well filled and the other half holds none."""
    if len(origins) < 2 or not np.array_equal(np.sort(origins), np.sort(destinations)):
        return None
    for half in (origins[:, None] > destinations, origins[:, None] < destinations):
        if half.any() and not is_cost[~half].any() and is_cost[half].mean() >= _FULL_ENOUGH:
            return np.asarray(half)
    return None


def _told_apart(layout: MatrixLayout) -> MatrixLayout:
    """Two rows of one name are two places: as one, they would give short cuts that do not exist."""
    origins, destinations = _numbered_repeats(layout.origins), _numbered_repeats(layout.destinations)
    repeats = [new for old, new in zip(layout.origins, origins, strict=True) if new != old]
    if not repeats:
        return layout
    doubt = f"a name stands in several rows, and its repeats are places of their own: {listing(repeats, most=5)}"
    return replace(layout, origins=origins, destinations=destinations, doubts=[*layout.doubts, doubt])


def _numbered_repeats(names: list[str]) -> list[str]:
    distinct: dict[str, None] = {}
    for name in names:
        distinct[free_name(name, distinct)] = None
    return list(distinct)


def _places(table: Table, layout: MatrixLayout, names: pa.Array) -> Table:
    places = name_table(table.file, names, table.options)
    if layout.labels is not None:
        places.columns.append(Column("label", texts([*layout.labels, *[""] * (len(names) - len(layout.labels))])))
    return places


def matrix_tables(table: Table, layout: MatrixLayout) -> NetworkTables:
    layout = _told_apart(layout)
    grid = layout.grid.only(layout.rows, layout.columns)
    names = texts(dict.fromkeys([*layout.origins, *layout.destinations]))
    origins, destinations = (positions(texts(side), names) for side in (layout.origins, layout.destinations))
    diagonal = origins[:, None] == destinations
    sorts = grid.sort(grid.codes)
    stand_ins = _stand_ins(grid, grid.codes[~diagonal], grid.codes[diagonal])
    is_link = (sorts > Sort.MARK) & ~diagonal & ~np.isin(grid.codes, stand_ins)
    half = _triangle(is_link & (sorts != Sort.ZERO), origins, destinations)
    if half is not None:
        is_link &= half

    row, column = np.nonzero(is_link)
    cost = Column("cost", take(grid.spellings, grid.codes[is_link]), grid.from_numbers[is_link])
    links = arc_table(table.file, take(names, origins[row]), take(names, destinations[column]), cost, table.options)
    links = replace(
        links,
        rows=grid.rows[row],
        notes=[note for note in table.notes if not re.search("header|rows? of title", note)],
        separator=table.separator,
        from_spreadsheet=table.from_spreadsheet,
    )
    links.note(f"a matrix of {counted(len(names), 'place')}: each cell is a link from its row to its column")
    if half is None:
        del links.fixed["two_way"]  # it may be half filled all the same, so the usual warning applies
    else:
        state_direction(links, np.ones(len(row), np.bool_))
        links.note(f"it is a triangle, so links run both ways; with {spelled('one_way')} they run from row to column")
    for doubt in layout.doubts:
        links.warn(doubt, "columns")
    if stand_ins:
        marks = listing(grid.texts(np.array(stand_ins)))
        is_usual = (grid.values[stand_ins] < 0).all()
        (links.note if is_usual else links.warn)(f"a cell with {marks} is read as no link")
    return NetworkTables(links, _places(table, layout, names), is_matrix=True)


def warn_of_free_links(net: Network) -> None:
    """In many a matrix, 0 stands for no link."""
    free = int(np.count_nonzero(net.cost.links == 0))
    if free:
        warn(
            f"{net.links.file}: {counted(free, 'cell')} off the diagonal {'is' if free == 1 else 'are'} 0, and read as "
            f"a link that costs nothing; if 0 means no link, give {spelled('where', 'cost > 0')}",
            "where",
        )
