"""Adds the user's table of places to the places that a file holds itself. Where both give a value, the table wins."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Floats, Indices, take, text, to_arrow, to_numpy
from wayfare.model.geometry import geography
from wayfare.model.places import Places
from wayfare.readers.build.places import JoinedPlaces, read_places
from wayfare.readers.tables.columns import as_text
from wayfare.readers.tables.table import Table

_SAME_SPOT_KM = 0.1


def _padded(values: pa.Array, count: int) -> pa.Array:
    return pa.concat_arrays([values, pa.nulls(count - len(values), values.type)])


def _overlaid(own: pa.Array, given: pa.Array) -> pa.Array:
    is_blank = to_numpy(pc.binary_length(as_text(given))) == 0
    if own.type != given.type:
        are_numbers = all(pa.types.is_integer(part.type) or pa.types.is_floating(part.type) for part in (own, given))
        own, given = (part.cast(pa.float64(), safe=False) if are_numbers else as_text(part) for part in (own, given))
    return pc.if_else(to_arrow(is_blank), own, given)


def _attributes(own: Attributes, given: Attributes, count: int) -> Attributes:
    columns = {name: _padded(values, count) for name, values in own.columns.items()}
    for name, values in given.columns.items():
        columns[name] = _overlaid(columns[name], values) if name in columns else values
    return Attributes(columns, {**own.faults, **given.faults})


def _labels(own: Places, given: Places) -> pa.Array | None:
    if own.labels is None:
        return given.labels
    labels = pc.coalesce(_padded(own.labels, len(given)), given.names)
    if given.labels is None:
        return labels
    return _overlaid(labels, pc.if_else(pc.equal(given.labels, given.names), text(""), given.labels))


def _coordinates(places: Places, count: int) -> Floats:
    """Rows of x and y, with NaN for the places beyond these."""
    both = np.full((2, count), np.nan)
    if places.x is not None and places.y is not None:
        both[:, : len(places)] = places.x, places.y
    return both


def _refuse_moves(own: Floats, given: Floats, places: Places, table: Table) -> None:
    """A junction far from the row that names it shows that the table's ids mean something else."""
    moved = np.flatnonzero(geography.great_circle(own[0], own[1], given[0], given[1]) > _SAME_SPOT_KM)
    if len(moved) and places.rows is not None:
        raise InputError(
            f"{places.names[moved[0]].as_py()!r} is a junction of the network, and lies elsewhere; "
            f"{table.options.naming('place')} takes the names from another column",
            table.file,
            int(places.rows[moved[0]]),
            option="columns",
        )


def _located(own: Places, given: Places, table: Table, on_lines: bool) -> Places:
    """`given`, with the coordinates of both. The ends of a line stay where the line has them."""
    if own.x is None:
        return given
    own_xy, given_xy = (_coordinates(places, len(given)) for places in (own, given))
    if given.x is not None and given.geographic != own.geographic:
        if given.geographic and not on_lines:
            return given  # the file's own x and y remain among the attributes
        table.warn("its coordinates are of another kind than the network's, and are kept only as attributes", "places")
        given_xy[:] = np.nan
    if on_lines and own.geographic:
        _refuse_moves(own_xy, given_xy, given, table)
    first, second = (own_xy, given_xy) if on_lines else (given_xy, own_xy)
    x, y = np.where(np.isnan(first), second, first)
    return replace(given, x=x, y=y, geographic=own.geographic)


def _in_order(places: Places, order: Indices) -> Places:
    return replace(
        places,
        names=take(places.names, order),
        labels=None if places.labels is None else take(places.labels, order),
        x=None if places.x is None else places.x[order],
        y=None if places.y is None else places.y[order],
        rows=None if places.rows is None else places.rows[order],
        attributes=places.attributes.take(order),
        through=None if places.through is None else places.through[order],
    )


def _through(own: Places, given: Places) -> Places:
    """A place may be passed only if neither forbids it."""
    if own.through is None:
        return given
    through = np.ones(len(given), np.bool_) if given.through is None else given.through.copy()
    through[: len(own)] &= own.through
    return replace(given, through=through)


def add_places(own: JoinedPlaces, table: Table | None, on_lines: bool) -> JoinedPlaces:
    """The file's places keep their numbers, and new ones follow. `on_lines` says that the links have shapes."""
    if table is None or len(table) == 0:
        return own
    added = read_places(table, own.places.names, may_be_points=on_lines)
    order = np.concatenate([added.renumber, np.setdiff1d(np.arange(len(added.places)), added.renumber)])
    given = _in_order(added.places, order)
    places = replace(
        _through(own.places, _located(own.places, given, table, on_lines)),
        labels=_labels(own.places, given),
        attributes=_attributes(own.places.attributes, given.attributes, len(given)),
    )
    change_costs = [(listed, column, row_of[order]) for listed, column, row_of in added.change_costs]
    return JoinedPlaces(places, own.renumber, change_costs + own.change_costs, own.columns | added.columns)
