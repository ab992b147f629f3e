"""A network of lines that are joined where they meet. Its places are the junctions, named by their coordinates."""

import math
from dataclasses import replace

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError, concerning
from wayfare.kernels.text.decimals import INFINITE, NUMBER
from wayfare.model.base.arrays import Floats, Indices, take, texts, to_arrow
from wayfare.model.base.spelling import counted, free_name, listing, squeezed, words
from wayfare.model.geometry.shapes import Shapes
from wayfare.model.measures.amounts import measured
from wayfare.model.measures.units import METRE
from wayfare.options import spelled
from wayfare.readers.formats.gis import junctions
from wayfare.readers.formats.gis.junctions import Pieces
from wayfare.readers.formats.gis.layer import Layer, doubt_about_system
from wayfare.readers.formats.gis.nearness import gaps_along
from wayfare.readers.formats.graphs import name_table
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import read_numbers
from wayfare.readers.tables.quantities import Meaning, meaning_of
from wayfare.readers.tables.roles import usual
from wayfare.readers.tables.table import NetworkTables, Table

_TOLERANCE_METRES = 0.5
_NEAR_MISS_FACTOR = 20  # times the usual tolerance, and at least twice the given one
# A plane has no known unit, so both are shares of its extent there.
_TOLERANCE_OF_EXTENT, _NEAR_MISS_OF_EXTENT = 1e-9, 1e-3
_LEAST_DECIMALS = 5  # about a metre
_LISTED_MISSES = 3
_LENGTHS = {"leng", "shapelen", "stlength"}  # as shapefiles cut the word
_OF_EACH_PART = {"speed", "max", "limit", "width", "height", "from", "to", "start", "end"}  # as in `max_length`


def _reaches(layer: Layer) -> tuple[float, float]:
    """The tolerance, and the gap up to which a dead end is a near miss."""
    extent = max(float(np.ptp(layer.lines.x)), float(np.ptp(layer.lines.y)))
    tolerance = _TOLERANCE_METRES if layer.geographic else _TOLERANCE_OF_EXTENT * extent
    near_miss = _NEAR_MISS_FACTOR * tolerance if layer.geographic else _NEAR_MISS_OF_EXTENT * extent
    if (given := layer.table.options.join_within) is not None:
        with concerning("join_within"):
            exact = measured(given, METRE if layer.geographic else None, "the tolerance")
        if exact is None:
            raise InputError("the tolerance must be finite", option="join_within")
        tolerance = float(exact)
    return tolerance, max(near_miss, 2 * tolerance)


def _written(x: float, y: float, decimals: int, geographic: bool) -> str:
    if not geographic:
        return f"{x:.{decimals}f} {y:.{decimals}f}"
    return f"{abs(y):.{decimals}f}{'S' if y < 0 else 'N'} {abs(x):.{decimals}f}{'W' if x < 0 else 'E'}"


def _junction_names(pieces: Pieces, geographic: bool) -> list[str]:
    """Their coordinates, with as many decimals as tell each from the others."""
    names: dict[str, None] = {}
    for x, y in zip(pieces.x.tolist(), pieces.y.tolist(), strict=True):
        decimals = _LEAST_DECIMALS if geographic else 1
        while (name := _written(x, y, decimals, geographic)) in names:
            decimals += 1
        names[name] = None
    return list(names)


def _shares(pieces: Pieces, rows: Indices) -> Floats:
    """How much of its feature each piece is."""
    whole = np.bincount(rows, pieces.length)[rows]
    return np.divide(pieces.length, whole, out=1 / np.bincount(rows)[rows], where=whole > 0)


def _adds_up(table: Table, column: Column) -> bool:
    """Whether a feature's value is the sum over its pieces, like a length. A speed or a width holds for each."""
    asked_for = map(table.find, (*table.options.wanted, *table.options.summed))
    parts = {squeezed(column.name), *words(column.name)}
    is_amount = bool(parts & _LENGTHS) or meaning_of(column.name) in (Meaning.PRICE, Meaning.TRAVEL)
    return column in asked_for or (is_amount and not parts & _OF_EACH_PART)


def _shared_out(table: Table, column: Column, rows: Indices, shares: Floats) -> Column | None:
    """The column for the pieces, or None if it holds no numbers. A cell that is no amount stays as it is."""
    try:
        numbers = read_numbers(table, column)
    except InputError:
        return None
    values = numbers.floats()[rows]
    status = numbers.status[rows]
    divisible = (status == NUMBER) & (values >= 0)
    if not (divisible | (status == INFINITE)).any():
        return None
    cells = take(column.text(), rows).to_pylist()
    for piece, value in zip(np.flatnonzero(divisible).tolist(), (values * shares)[divisible].tolist(), strict=True):
        cells[piece] = repr(value)
    return Column(column.name, texts(cells), divisible, numbers.unit)


def _table_of_pieces(layer: Layer, pieces: Pieces) -> Table:
    """Each piece has its feature's attributes, and its share of the amounts."""
    features, rows = np.unique(layer.line_rows[pieces.line], return_inverse=True)
    table = layer.rows(features)
    if len(rows) == len(features):
        return table
    shares = _shares(pieces, rows)
    amounts = [column for column in table.columns if _adds_up(table, column)]
    shared = {column: new for column in amounts if (new := _shared_out(table, column, rows, shares))}
    table.keep(rows, shared)
    sharing = f"{listing(column.name for column in shared)} shared out by length, and " if shared else ""
    table.note(
        f"cutting at junctions made {len(rows):,} links of {counted(len(features), 'line')}, with {sharing}"
        f"{'the other' if shared else 'all'} attributes repeated"
    )
    return table


def _tell_of_gaps(table: Table, pieces: Pieces, names: list[str], layer: Layer, reaches: tuple[float, float]) -> None:
    tolerance, reach = reaches
    unit = " m" if layer.geographic else ""
    closed = len(pieces.closed_gaps)
    table.note(
        f"lines meet at the points that they share, and {counted(closed, 'more end')} within {tolerance:.3g}{unit} of "
        f"a line; {spelled('join_within')} sets that distance"
    )
    misses = junctions.near_misses(pieces, reach, layer.geographic)
    island = junctions.island_of_each_junction(pieces)
    islands = np.count_nonzero(np.bincount(island))
    if misses:
        examples = "; ".join(f"{miss.gap:.3g}{unit} at {names[miss.junction]}" for miss in misses[:_LISTED_MISSES])
        table.note(f"near misses: {counted(len(misses), 'dead end')} within {reach:.3g}{unit} of a line: {examples}")
    parting = [miss.gap for miss in misses if island[miss.junction] != island[pieces.tail[miss.piece]]]
    if parting:
        digits = 1 - math.floor(math.log10(max(parting) or 1))
        enough = math.floor(max(parting) * 10**digits + 1) / 10**digits
        table.warn(
            f"the lines form {islands:,} islands, with {counted(len(parting), 'dead end')} just short of another "
            f"island; if those are slips in drawing, {spelled('join_within', f'{enough:g}')} joins them",
            "join_within",
        )


def _named_points(layer: Layer) -> dict[str, complex]:
    """The point features that have a name of their own, with their coordinates as x + iy."""
    points = layer.points()
    table = layer.rows(points)
    headers = usual("label", table.headers) or usual("place", table.headers)
    if not len(points) or not headers:
        return {}
    names = [name.strip() for name in table.column(headers[0]).text().to_pylist()]
    spots = (layer.x[points] + 1j * layer.y[points]).tolist()
    first, last = dict(zip(names[::-1], spots[::-1], strict=True)), dict(zip(names, spots, strict=True))
    named = {name: spot for name, spot in last.items() if name and first[name] == spot}
    layer.table.note(f"{len(named):,} of its {counted(len(points), 'point')} have a name of their own, and are places")
    return named


def _place_table(layer: Layer, pieces: Pieces, names: list[str]) -> tuple[Table, pa.Array]:
    """The table of places, and their names. A named point gives its name to the junction that it lies on."""
    spots = (pieces.x + 1j * pieces.y).tolist()
    names = list(names)
    points = _named_points(layer)
    unnamed = {spot: junction for junction, spot in enumerate(spots)} if points else {}
    for name, spot in points.items():
        if spot in unnamed:
            names[unnamed.pop(spot)] = name
        else:
            names.append(name)
            spots.append(spot)
    coordinates = np.array(spots)
    table = name_table(layer.table.file, texts(names), layer.table.options.for_another_file())
    return layer.with_coordinates(table, coordinates.real.copy(), coordinates.imag.copy()), table.columns[0].cells


def length_as_cost(table: Table, shapes: Shapes, geographic: bool) -> str:
    """The name of the measure for the length of each line. In a plane, the table gains a column for it."""
    name = "km"
    if not geographic:
        name = free_name("length", table.headers)
        table.columns.append(Column(name, to_arrow(shapes.totals(gaps_along(shapes, geographic)))))
    table.note(f"the cost is {name!r}, the length of a line, unless {spelled('cost')} chooses another")
    return name


def joined_lines(layer: Layer) -> NetworkTables:
    reaches = _reaches(layer)
    pieces = junctions.cut_at_junctions(layer.lines, reaches[0], layer.geographic)
    table = _table_of_pieces(layer, pieces)
    if doubt := doubt_about_system(layer):
        table.warn(doubt, "crs")
    lacking = np.flatnonzero(np.isnan(layer.x) & (np.bincount(layer.line_rows, minlength=len(layer.x)) == 0))
    if len(lacking):
        table.skipped += len(lacking)
        first = layer.table.rows[lacking[0]]
        table.warn(f"left out {counted(len(lacking), 'feature')} without a line; the first is row {first}")
    junction_names = _junction_names(pieces, layer.geographic)
    _tell_of_gaps(table, pieces, junction_names, layer, reaches)
    places, names = _place_table(layer, pieces, junction_names)
    ends = {"from": Column("from", take(names, pieces.tail)), "to": Column("to", take(names, pieces.head))}
    table = replace(table, columns=list(table.columns), fixed=dict(ends))
    # A column such as `length` may be out of date, or in any unit.
    cost = "cost" if table.find("cost") else length_as_cost(table, pieces.shapes, layer.geographic)
    return NetworkTables(table, places, cost=cost, shapes=pieces.shapes, two_way_unless_stated=True)
