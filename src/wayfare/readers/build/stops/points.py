"""A table whose rows are points: their names, and the network of straight lines that they make on their own."""

from collections.abc import Mapping
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.model.base.arrays import Floats, encode, take, text, texts, to_arrow, whole
from wayfare.model.base.spelling import listing, squeezed
from wayfare.model.geometry.points import FULL_TURN
from wayfare.model.kinds.scatter import STRAIGHT_LINES, Scatter, is_plain_km, needs_links
from wayfare.model.measures.cost_terms import Terms
from wayfare.model.places import Places
from wayfare.options import spelled
from wayfare.readers.build.stops.clock_columns import holds_clock_times
from wayfare.readers.build.stops.needs import stop_cells
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import attributes_of, read_other, tidy
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import plain_pairs
from wayfare.readers.tables.ends import has_ends
from wayfare.readers.tables.evidence import Values, values_of
from wayfare.readers.tables.numbers import read_floats
from wayfare.readers.tables.points import Axes, find_axes, read_degrees, with_point_names
from wayfare.readers.tables.roles import USUAL, usual
from wayfare.readers.tables.table import Table

_NAME_HEADERS = ["name", "nome", "nom", "nombre", "naam", "label", "customer", "client", "stop", "place"]


def _distinct_count(column: Column) -> int:
    return len(encode(column.text())[1])


def name_column(table: Table, axes: Axes) -> Column | None:
    """The one that the user names, or a usual one, or the text that tells most rows apart, or else an id."""
    chosen = table.find(table.options.columns.get("place", "")) or table.fixed.get("place")
    if chosen:
        return chosen
    taken = {axes.lat.name, axes.lon.name, *usual("sequence", table.headers)}
    free = [column for column in table.columns if column.name not in taken and not column.blanks().all()]
    by_header = {squeezed(column.name): column for column in reversed(free)}
    for header in [*_NAME_HEADERS, *USUAL["label"][1]]:
        if header in by_header:
            return by_header[header]
    worded = max((column for column in free if values_of(column) is Values.NAMES), key=_distinct_count, default=None)
    if worded is not None and 2 * _distinct_count(worded) > len(table):
        return worded
    return next(map(table.column, usual("place", [column.name for column in free])), worded)


def point_names(table: Table, column: Column | None, lat: Floats, lon: Floats) -> pa.Array:
    """Each row's name. Where one name is used for several positions, the later ones have their row added."""
    names = texts([""] * len(table)) if column is None else tidy(whole(column.text()))
    names = with_point_names(names, lat, lon)
    codes, distinct = encode(names)
    if len(distinct) == len(names):
        return names
    _, first_named = np.unique(codes, return_index=True)
    spots = np.column_stack([codes, np.nan_to_num(lat), np.nan_to_num(lon)])
    _, first_there, spot = np.unique(spots, axis=0, return_index=True, return_inverse=True)
    twin = first_there[spot.ravel()]
    moved = (twin != first_named[codes]) & ~np.isnan(lat)
    longer = [f"{names[row].as_py()} (row {table.rows[row]})" for row in twin[moved].tolist()]
    return pc.replace_with_mask(names, to_arrow(moved), texts(longer)) if longer else names


def _id_column(table: Table, names: Column | None) -> Column | None:
    """Another column that tells all rows apart. As in any table of places, the names are then labels."""
    found = [header for header in table.headers if squeezed(header) in USUAL["place"][1]]
    column = table.column(found[0]) if found and "place" not in table.options.columns else None
    if column is None or column is names or column.blanks().any() or _distinct_count(column) < len(table):
        return None
    return column


def _names_ends(table: Table) -> bool:
    return any(role in table.options.columns or role in table.fixed for role in ("from", "to"))


def _refuse_plane_points(table: Table) -> None:
    """Names with `x` and `y` are points, and no links between those numbers."""
    axes = [usual(role, table.headers) for role in ("x", "y")]
    others = [column for column in table.columns if [column.name] not in axes]
    if not all(axes) or not usual("place", [column.name for column in others]):
        return
    x, y = (table.column(found[0]) for found in axes)
    if not {values_of(x), values_of(y)} <= {Values.AMOUNTS, Values.WHOLE_NUMBERS}:
        return
    if Values.AMOUNTS not in (values_of(x), values_of(y)) and has_ends(table):
        return
    if np.nanmax(np.abs([read_floats(table, x), read_floats(table, y)]), initial=0) > FULL_TURN:
        advice = "they look projected, in metres or feet: convert them to latitude and longitude (EPSG:4326)"
    else:
        advice = f"if they are degrees, say so with {spelled('columns', {'lat': y.name, 'lon': x.name})}"
    raise InputError(f"these are points with {x.name!r} and {y.name!r}; {advice}", table.file, option="columns")


def _has_headers_of_ends(table: Table) -> bool:
    """A start and an end that hold times are opening hours."""
    pairs = chain.from_iterable(plain_pairs(table.headers))
    return any(not holds_clock_times(table.column(pair.start)) for pair in pairs)


def is_point_table(table: Table) -> bool:
    """Whether each row has one position and no two ends. Raises for points that are not known to be on the globe."""
    if len(table) == 0 or _names_ends(table) or ("lat" not in table.fixed and _has_headers_of_ends(table)):
        return False
    if find_axes(table) is None:
        _refuse_plane_points(table)
        return False
    return True


def _refuse_settings(table: Table, cost: Terms, settings: Mapping[str, object]) -> None:
    given = [name for name, value in settings.items() if value is not None]
    if not is_plain_km(cost):
        given.append("cost")
    if given:
        raise needs_links(given[0], table.file)


def read_scatter(table: Table, cost: Terms, settings: Mapping[str, object]) -> Scatter:
    """`settings` are the options of a read that need links."""
    _refuse_settings(table, cost, settings)
    axes = find_axes(table)
    assert axes is not None
    layout.drop_footer(table, [table.column(axes.lat.name)])
    axes = find_axes(table) or axes
    lat, lon = read_degrees(table, [axes])
    table.reject(np.isnan(lat), axes.lat, lambda _: "a point needs a latitude and a longitude")
    good = table.good_rows()
    key = name_column(table, axes)
    identifier = _id_column(table, key)
    names = point_names(table, identifier or key, lat, lon)
    labels = None if identifier is None or key is None else tidy(whole(key.text()))
    kept = np.arange(len(table)) if good is None else np.flatnonzero(good)
    cells = stop_cells(table, names, [column for column in table.columns if column not in (key, *axes)], kept)
    kept = kept[np.sort(np.unique(encode(take(names, kept))[0], return_index=True)[1])]  # a repeated point once
    others = [read_other(table, column) for column in table.columns if column not in (key, identifier)]
    places = Places(
        take(names, kept),
        labels=None if labels is None else take(pc.if_else(pc.equal(labels, text("")), names, labels), kept),
        x=lon[kept],
        y=lat[kept],
        geographic=True,
        attributes=attributes_of(others, kept),
        file=table.file,
        rows=table.rows[kept],
    )
    table.note(f"the rows are points at {listing(dict.fromkeys(column.name for column in axes))}; {STRAIGHT_LINES}")
    roles = {"place": identifier or key, "label": identifier and key, "lat": axes.lat, "lon": axes.lon}
    columns = {role: column.name for role, column in roles.items() if column}
    return Scatter.of(places, columns=columns, notes=tuple(table.notes), skipped_rows=table.skipped, stop_cells=cells)
