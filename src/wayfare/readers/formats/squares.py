"""Makes links of a table of costs from each row to each column: full or triangular, with or without names."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from wayfare.errors import warn
from wayfare.model.base.arrays import Floats, Ints, Mask, positions, take, texts
from wayfare.model.base.spelling import counted, free_name, listing, words
from wayfare.model.network import Network
from wayfare.options import spelled
from wayfare.readers.formats.graphs import arc_table, name_table, state_direction
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import PLAIN_FROM, PLAIN_TO
from wayfare.readers.tables.matrices.grid import Grid, Sort
from wayfare.readers.tables.matrices.layout import MatrixLayout
from wayfare.readers.tables.table import NetworkTables, Table

_FULL_ENOUGH = 0.75  # of a triangle
_STANDS_APART = 5  # a number that stands for "no link" is this many times the dearest link
_NINES_OR_POWER = re.compile(r"9{3,}(\.[09]+)?|10{5,}(\.0+)?|1(\.0+)?[eE]\+?\d+|2147483647|65535|32767")
_FEWEST_COMPARED_PAIRS = 10
_ANOTHER_UNIT = 1.5  # a mile is 1.6 km


def _word_for_no_link(grid: Grid, present: Ints) -> list[int]:
    wordy = present[grid.is_text(present)]
    return list(wordy) if len(wordy) == 1 and not re.search(r"\d", grid.texts(wordy)[0]) else []


def _negative_for_no_link(grid: Grid, present: Ints) -> list[int]:
    negative = present[grid.values[present] < 0]
    values = np.unique(grid.values[negative])
    return list(negative) if len(values) == 1 and re.fullmatch(r"-(1|9+)", f"{values[0]:g}") else []


def _huge_for_no_link(grid: Grid, present: Ints, diagonal: Ints) -> list[int]:
    values = grid.values[present]
    costs = np.unique(values[values > 0])
    if len(costs) < 2 or costs[-1] <= _STANDS_APART * costs[-2]:
        return []
    huge = present[values == costs[-1]]
    is_special = costs[-1] in grid.values[diagonal] or _NINES_OR_POWER.fullmatch(grid.texts(huge)[0])
    return list(huge) if is_special else []


def _stand_ins(grid: Grid, diagonal: Mask) -> Ints:
    """The spellings that mean "no link", though they are no usual mark: -1, 9999, or one word."""
    present = np.flatnonzero(np.bincount(grid.codes[~diagonal])).astype(np.int32)
    huge = _huge_for_no_link(grid, present, grid.codes[diagonal])
    return np.array(_word_for_no_link(grid, present) + _negative_for_no_link(grid, present) + huge, np.int32)


def _ranks(layout: MatrixLayout) -> dict[str, int] | None:
    """The order of the places. None if the sides differ by more than the empty row and column of a triangle."""
    origins, destinations = layout.origins, layout.destinations
    if set(origins) == set(destinations) or origins[:-1] == destinations or destinations[:-1] == origins:
        order = origins + destinations
    elif destinations[1:] in (origins, origins[:-1]):  # the first place has no row
        order = destinations + origins
    elif origins[1:] in (destinations, destinations[:-1]):  # or no column
        order = origins + destinations
    else:
        return None
    return {name: rank for rank, name in enumerate(dict.fromkeys(order))}


def _triangle(layout: MatrixLayout, is_cost: Mask) -> Mask | None:
    """The half that holds the costs, if it is well filled and the other half holds none."""
    ranks = _ranks(layout)
    if ranks is None:
        return None
    rows = np.array([ranks[name] for name in layout.origins])[:, None]
    columns = np.array([ranks[name] for name in layout.destinations])
    for half in (rows > columns, rows < columns):
        if half.any() and not is_cost[~half].any() and is_cost[half].mean() >= _FULL_ENOUGH:
            return np.asarray(half)
    return None


def _are_in_two_units(lower: Floats, upper: Floats) -> bool:
    compared = (lower > 0) & (upper > 0)
    ratios = lower[compared] / upper[compared]
    if len(ratios) < _FEWEST_COMPARED_PAIRS:
        return False
    return bool(ratios.min() > _ANOTHER_UNIT or ratios.max() < 1 / _ANOTHER_UNIT)


def _has_unlike_halves(grid: Grid, is_link: Mask) -> bool:
    """A road atlas may give kilometres on one side of the diagonal, and miles or times on the other."""
    below = np.tril(is_link & is_link.T)
    lower, upper = grid.values[grid.codes[below]], grid.values[grid.codes.T[below]]
    are_spelled_otherwise = len(lower) > 1 and (np.isnan(lower) != np.isnan(upper)).all()
    return bool(are_spelled_otherwise) or _are_in_two_units(lower, upper)


def _rows_are_destinations(corner: str) -> bool:
    """Whether the corner names the end first, as `To / From` does."""
    marks = [word for word in words(corner) if word in (*PLAIN_FROM, *PLAIN_TO)]
    return len(marks) > 1 and marks[0] in PLAIN_TO and marks[-1] in PLAIN_FROM


def _doubts_about_a_full_matrix(layout: MatrixLayout, grid: Grid, is_link: Mask) -> list[str]:
    doubts = [f"{name!r} is named on one side only, and is read as a place" for name in layout.one_sided[:1]]
    is_square = layout.origins == layout.destinations
    if is_square and _has_unlike_halves(grid, is_link):
        doubts.append("the two halves seem to be in different units; if they are, clear the half that you do not want")
    if _rows_are_destinations(layout.corner) and not (is_square and np.array_equal(grid.codes, grid.codes.T)):
        doubts.append(
            f"each cell is read as a link from its row to its column, though its sides are marked {layout.corner!r}; "
            "if the rows are the destinations, transpose the table"
        )
    return doubts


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


def _link_table(table: Table, grid: Grid, starts: pa.Array, ends: pa.Array, is_link: Mask) -> Table:
    row, column = np.nonzero(is_link)
    cost = Column("cost", take(grid.spellings, grid.codes[is_link]), grid.from_numbers[is_link])
    return replace(
        arc_table(table.file, take(starts, row), take(ends, column), cost, table.options),
        rows=grid.rows[row],
        notes=[note for note in table.notes if not re.search("header|rows? of title", note)],
        separator=table.separator,
        from_spreadsheet=table.from_spreadsheet,
    )


def _report_stand_ins(links: Table, grid: Grid, stand_ins: Ints) -> None:
    if len(stand_ins):
        report = links.note if (grid.values[stand_ins] < 0).all() else links.warn
        report(f"a cell with {listing(grid.texts(stand_ins))} is read as no link")


def matrix_tables(table: Table, layout: MatrixLayout) -> NetworkTables:
    layout = _told_apart(layout)
    grid = layout.grid.only(layout.rows, layout.columns)
    names = texts(dict.fromkeys([*layout.origins, *layout.destinations]))
    origins, destinations = texts(layout.origins), texts(layout.destinations)
    diagonal = positions(origins, names)[:, None] == positions(destinations, names)
    sorts = grid.sort(grid.codes)
    stand_ins = _stand_ins(grid, diagonal)
    is_link = (sorts > Sort.MARK) & ~diagonal & ~np.isin(grid.codes, stand_ins)
    half = _triangle(layout, is_link & (sorts != Sort.ZERO))

    links = _link_table(table, grid, origins, destinations, is_link if half is None else is_link & half)
    links.note(f"a matrix of {counted(len(names), 'place')}: each cell is a link from its row to its column")
    doubts = list(layout.doubts)
    if half is None:
        del links.fixed["two_way"]  # it may be half filled all the same, so the usual warning applies
        doubts += _doubts_about_a_full_matrix(layout, grid, is_link)
    else:
        state_direction(links, np.ones(len(links), np.bool_))
        links.note(f"it is a triangle, so links run both ways; with {spelled('one_way')} they run from row to column")
    for doubt in doubts:
        links.warn(doubt, "columns")
    _report_stand_ins(links, grid, stand_ins)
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
