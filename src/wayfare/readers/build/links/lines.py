"""The shapes of links whose ends are named, from a `geometry` column of WKT, as OSMnx and GMNS write it."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.base.arrays import Floats, Indices, Ints, matches, take, to_numpy, whole
from wayfare.model.geometry.shapes import Shapes, firsts_of, runs
from wayfare.model.places import Places
from wayfare.readers.tables.cells import sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.table import Table

_NUMBER = r"[-+]?\d{1,20}\.?\d*(?:e[-+]?\d\d?)?"
_POINT = rf" *{_NUMBER}(?: +{_NUMBER}){{1,3}} *"
_LINE = rf"(?i)^ *LINESTRING *Z?M? *\({_POINT}(?:,{_POINT})+\) *$"
_MOST_TYPICAL_GAP = 0.5  # between a line's ends and its places, as a share of the distance between those


def find_line_column(table: Table) -> Column | None:
    column = next((column for column in table.columns if column.name.lower() in ("geometry", "geom", "wkt")), None)
    has_lines = column is not None and any(cell.upper().startswith("LINESTRING") for cell in sample(column))
    return column if has_lines else None


def _parsed(cells: pa.Array) -> Shapes:
    lines = pc.split_pattern(pc.utf8_trim(pc.ascii_upper(cells), "LINESTRGZM() "), ",")
    numbers = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines.values))
    starts = to_numpy(numbers.offsets)[:-1]
    x, y = (to_numpy(take(numbers.values, starts + axis).cast(pa.float64())) for axis in (0, 1))
    return Shapes(to_numpy(lines.offsets).astype(np.int64), x, y)


def _points(x: Floats, y: Floats, chosen: Indices) -> np.ndarray:
    """As complex numbers, whose differences have a length."""
    return np.asarray(x[chosen] + 1j * y[chosen])


def _between(ends: Shapes, lines: Shapes, rows: Indices) -> Shapes:
    """The straight `ends`, with `lines` laid into those at `rows`."""
    inner = np.zeros(len(ends), np.int64)
    inner[rows] = np.diff(lines.first)
    first = firsts_of(inner + 2)
    x, y = np.empty((2, first[-1]))
    outer = np.column_stack([first[:-1], first[1:] - 1]).ravel()
    x[outer], y[outer] = ends.x, ends.y
    within = runs(first[rows] + 1, inner[rows])
    x[within], y[within] = lines.x, lines.y
    # A line that ends on its place now has that point twice.
    kept = np.ones(len(x), np.bool_)
    kept[first[rows] + 1] = _points(x, y, first[rows] + 1) != _points(x, y, first[rows])
    kept[first[rows + 1] - 2] = _points(x, y, first[rows + 1] - 2) != _points(x, y, first[rows + 1] - 1)
    return Shapes(firsts_of(kept)[first], x[kept], y[kept])


def read_lines(table: Table, column: Column, places: Places, tail: Ints, head: Ints) -> Shapes | None:
    """A line for each row, straight where it has none. None if the lines do not lie where the places do."""
    if places.x is None or places.y is None:
        return None
    ends = Shapes.straight(places.x, places.y, tail, head)
    cells = whole(column.text())
    rows = np.flatnonzero(matches(cells, _LINE))
    if len(rows) == 0 or np.isnan(ends.x).any():
        table.note(f"{column.name!r} gives the links no shapes: that needs lines, and coordinates for every place")
        return None
    lines = _parsed(take(cells, rows))
    start, end = (_points(places.x, places.y, side[rows]) for side in (tail, head))
    first, last = _points(lines.x, lines.y, lines.first[:-1]), _points(lines.x, lines.y, lines.first[1:] - 1)
    forwards, backwards = abs(first - start) + abs(last - end), abs(first - end) + abs(last - start)
    if np.median(np.minimum(forwards, backwards) - _MOST_TYPICAL_GAP * abs(end - start)) > 0:
        table.note(f"{column.name!r} gives the links no shapes: its lines do not end at the places' coordinates")
        return None
    return _between(ends, lines.take(np.arange(len(lines)), backwards < forwards), rows)
