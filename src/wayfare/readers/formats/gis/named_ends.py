"""A network of lines whose attributes name their two ends. The lines only give shapes and coordinates."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError, collecting_warnings
from wayfare.model.base.arrays import Floats, Indices, positions
from wayfare.model.base.spelling import squeezed, words
from wayfare.model.geometry.shapes import Shapes, firsts_of
from wayfare.options import spelled
from wayfare.readers.formats.gis.joined import length_as_cost
from wayfare.readers.formats.gis.junctions import ends_of, number_points
from wayfare.readers.formats.gis.layer import Layer, doubt_about_system
from wayfare.readers.formats.gis.nearness import distances, gaps_along
from wayfare.readers.formats.graphs import name_table
from wayfare.readers.tables import end_headers
from wayfare.readers.tables.cells import read_names, sample
from wayfare.readers.tables.ends import Ends, find_ends
from wayfare.readers.tables.numbers import looks_numeric
from wayfare.readers.tables.quantities import Meaning, is_quantity, meaning_of
from wayfare.readers.tables.table import NetworkTables, Table

_FAR_SHARE = 0.5  # of a line's length: an end that is further than this from its place is not at that place
_MOST_STRAYS = 0.1  # as a share of all ends
_MOST_NAMES_FOR_A_POINT = 1.2
_MOST_CHAINED_PARTS = 1000


class _Placed(NamedTuple):
    """Lines that run from tail to head, and where each name lies."""

    lines: Shapes
    x: Floats  # NaN for a name that no line reaches; the last stands for a blank
    y: Floats
    strays: float  # the share of the ends that lie far from their place, or have no name
    names_for_a_point: float


def _chained(lines: Shapes, parts: Indices) -> tuple[list[int], list[bool]]:
    """The parts of one feature, each turned and put where it comes nearest to the chain so far."""
    starts, ends = (lines.x[at[parts]] + 1j * lines.y[at[parts]] for at in ends_of(lines))
    if len(parts) > _MOST_CHAINED_PARTS or (starts[1:] == ends[:-1]).all():
        return parts.tolist(), [False] * len(parts)
    chain = [(0, False)]
    front, back = starts[0], ends[0]
    left = list(range(1, len(parts)))
    while left:
        gaps = np.abs([starts[left] - back, ends[left] - back, ends[left] - front, starts[left] - front])
        way, nearest = divmod(int(gaps.argmin()), len(left))
        part, turned = left.pop(nearest), way % 2 == 1
        if way < 2:
            chain.append((part, turned))
            back = starts[part] if turned else ends[part]
        else:
            chain.insert(0, (part, turned))
            front = ends[part] if turned else starts[part]
    return [int(parts[part]) for part, _ in chain], [turned for _, turned in chain]


def _line_for_each_feature(layer: Layer) -> Shapes:
    lines = layer.lines
    _, first_part, counts = np.unique(layer.line_rows, return_index=True, return_counts=True)
    order = np.arange(len(lines))
    turned = np.zeros(len(lines), np.bool_)
    for first, count in zip(first_part[counts > 1], counts[counts > 1], strict=True):
        parts = np.arange(first, first + count)
        order[parts], turned[parts] = _chained(lines, parts)
    chained = lines.take(order, turned)
    return Shapes(chained.first[np.append(first_part, len(lines))], chained.x, chained.y)


def _votes(names: Indices, points: Indices) -> Indices:
    """For each pair of a name and a point, how often that pair occurs."""
    _, pairs, counts = np.unique(names * len(points) + points, return_inverse=True, return_counts=True)
    return counts[pairs]


def _end_at_each_name(names: Indices, points: Indices, name_count: int) -> Indices:
    """Which end of a line tells where each name lies, or -1. It is at the point where most of the name's lines end.

    `names` and `points` list the starts of all lines and then their ends. A line may be drawn from head to tail.
    """
    line_count = len(names) // 2
    crossed = np.roll(names, line_count)
    votes = _votes(np.concatenate([names, crossed]), np.tile(points, 2))
    as_drawn, when_turned = votes.reshape(2, 2, line_count).sum(axis=1)
    names = np.where(np.tile(when_turned > as_drawn, 2), crossed, names)
    best_last = np.lexsort((-np.tile(np.arange(line_count), 2), _votes(names, points)))  # a tie goes to the first line
    chosen = np.full(name_count + 1, -1)
    chosen[names[best_last]] = best_last
    chosen[-1] = -1  # a blank name lies nowhere
    return chosen


def _placed(lines: Shapes, tail: Indices, head: Indices, name_count: int, geographic: bool) -> _Placed:
    at_ends = np.concatenate(ends_of(lines))
    x, y = lines.x[at_ends], lines.y[at_ends]
    points = number_points(x, y, geographic)
    names = np.concatenate([tail, head]).astype(np.int64)
    chosen = _end_at_each_name(names, points, name_count)
    place_x, place_y = (np.append(axis, np.nan)[chosen] for axis in (x, y))
    as_drawn, when_turned = (
        distances(x, y, place_x[places], place_y[places], geographic).reshape(2, -1)
        for places in (names, np.roll(names, len(lines)))
    )
    turned = when_turned.sum(axis=0) < as_drawn.sum(axis=0)
    is_near = np.where(turned, when_turned, as_drawn) <= _FAR_SHARE * lines.totals(gaps_along(lines, geographic))
    names_for_a_point = np.count_nonzero(chosen >= 0) / (points.max() + 1)
    lines = lines.take(np.arange(len(lines)), turned)
    return _Placed(lines, place_x, place_y, 1 - float(is_near.mean()), float(names_for_a_point))


def _user_names_ends(table: Table) -> bool:
    return bool({"from", "to"} & table.options.columns.keys())


def has_end_headers(table: Table) -> bool:
    """Whether the user or the headers speak of a from and a to. `name_1` and `name_2` are too common in layers."""
    pairs = [pair for rank in end_headers.plain_pairs(table.headers) for pair in rank]
    return _user_names_ends(table) or any(set(words(pair.start)) & set(end_headers.FROM) for pair in pairs)


def ends_if_any(table: Table) -> Ends | None:
    """The columns that the table reader would take as the ends. Nothing is noted, and the table stays as it is."""
    if _user_names_ends(table):
        return find_ends(table)
    try:
        with collecting_warnings():
            ends = find_ends(replace(table, columns=list(table.columns), notes=[])) if table.columns else None
    except InputError:
        return None
    return ends


def _fits_the_map(table: Table, ends: Ends, placed: _Placed) -> bool:
    """Street layers also have a from and a to for house numbers, cross streets and mileposts."""
    if _user_names_ends(table):
        return True
    plainly_named = squeezed(ends[0].name) in end_headers.FROM
    if placed.strays <= _MOST_STRAYS and (plainly_named or placed.names_for_a_point <= _MOST_NAMES_FOR_A_POINT):
        return True
    naming = spelled("columns", {"from": ends[0].name, "to": ends[1].name})
    doubt = f"{ends[0].name!r} and {ends[1].name!r} do not name where lines meet, so that is found on the map"
    if plainly_named:
        table.warn(f"{doubt}; {naming} joins the lines by these names instead", "columns")
    elif has_end_headers(table):
        table.note(doubt)
    return False


def _places(layer: Layer, names: pa.Array, placed: _Placed) -> Table:
    """The layer's points, if one of their columns holds all the names. Else the names, at the ends of their lines."""
    points = layer.points()
    options = layer.table.options.for_another_file()
    table = replace(layer.rows(points), options=options)
    for column in table.columns if len(points) else []:
        listed = read_names(column)[1]
        if len(listed) == len(points) and (positions(names, listed) >= 0).all():
            return layer.with_coordinates(replace(table, fixed={"place": column}), layer.x[points], layer.y[points])
    return layer.with_coordinates(name_table(layer.table.file, names, options), placed.x[:-1], placed.y[:-1])


def _with_straight_lines(placed: _Placed, has_line: Indices, tail: Indices, head: Indices) -> Shapes | None:
    """A line for every row: a straight one where it has none. None if there is no telling where that would run."""
    lacking = np.delete(np.arange(len(tail)), has_line)
    straight = Shapes.straight(placed.x, placed.y, tail[lacking], head[lacking])
    if np.isnan(straight.x).any():
        return None
    drawn = placed.lines
    counts = np.concatenate([np.diff(drawn.first), np.diff(straight.first)])
    both = Shapes(firsts_of(counts), np.concatenate([drawn.x, straight.x]), np.concatenate([drawn.y, straight.y]))
    return both.take(np.argsort(np.concatenate([has_line, lacking])))


def _has_a_cost(table: Table, ends: Ends) -> bool:
    """Whether any column could be the cost. The table reader then chooses, as for any table."""
    return any(
        is_quantity(column.name)
        and meaning_of(column.name) is not Meaning.TRAIT
        and any(map(looks_numeric, sample(column)))
        for column in table.columns
        if column not in ends
    )


def named_lines(layer: Layer) -> NetworkTables | None:
    """None where no attributes name the ends."""
    rows = np.flatnonzero(np.isnan(layer.x))
    table = layer.rows(rows)
    ends = ends_if_any(table)
    if ends is None:
        return None
    (tail, head), names = read_names(*ends)
    has_line = np.flatnonzero(np.isin(rows, layer.line_rows))
    placed = _placed(_line_for_each_feature(layer), tail[has_line], head[has_line], len(names), layer.geographic)
    if not len(names) or not _fits_the_map(table, ends, placed):
        return None
    table.fixed = {"from": ends[0], "to": ends[1]}
    table.note(f"{ends[0].name!r} and {ends[1].name!r} name the ends of each line")
    if doubt := doubt_about_system(layer):
        table.note(doubt)
    shapes = _with_straight_lines(placed, has_line, tail, head)
    if shapes is None:
        table.warn("some places have no line that ends at them, so no shapes are kept, and km is as the crow flies")
    table.columns = list(table.columns)
    cost = None if shapes is None or _has_a_cost(table, ends) else length_as_cost(table, shapes, layer.geographic)
    return NetworkTables(table, _places(layer, names, placed), cost=cost, shapes=shapes)
