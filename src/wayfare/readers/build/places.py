"""Joins a places table to the names that the links use."""

from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.model.base.arrays import POOL, Floats, Indices, Ints, Mask, encode, positions, take, text_buffers
from wayfare.model.base.spelling import counted, listing, loose, squeezed
from wayfare.model.places import Places
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import (
    NO,
    NO_WORDS,
    YES_WORDS,
    attributes_of,
    read_flags,
    read_names,
    read_other,
    reject_blank_names,
    sample,
)
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.evidence import Values, values_of
from wayfare.readers.tables.numbers import read_floats
from wayfare.readers.tables.roles import USUAL, find_role, usual
from wayfare.readers.tables.table import Table

_NAMES_TRIED_FIRST = 100


@dataclass
class JoinedPlaces:
    """The places of a network, and what the rest of the reader needs from their table."""

    places: Places
    renumber: Ints  # from the links' names to places
    # With the row of each place. They are read once the cost is known, and the first that prices a place holds.
    change_costs: list[tuple[Table, Column, Indices]] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)


def _key_column(table: Table, used: pa.Array, may_be_points: bool) -> Column:
    """The column that holds most of the names that the links use; usual headers come first.

    With `may_be_points`, a table with coordinates need hold none of them.
    """
    if "place" in table.options.columns or "place" in table.fixed:
        found = find_role(table, "place")
        assert found is not None
        return found
    ranks = [name for tier in USUAL["place"] for name in tier]
    likely = sorted(
        (column for column in table.columns if squeezed(column.name) in ranks),
        key=lambda column: ranks.index(squeezed(column.name)),
    )
    best = None
    most = 0
    for column in [*likely, *(column for column in table.columns if column not in likely)]:
        shared = int((positions(used, read_names(column)[1]) >= 0).sum())
        to_beat = most if column in likely else 2 * most
        if shared > to_beat:
            best = column
            most = shared
        if most == len(used):
            break
    if best is None and may_be_points and find_role(table, "lat") and find_role(table, "lon"):
        best = next(iter([*likely, *(column for column in table.columns if values_of(column) is Values.NAMES)]), None)
    if best is None:
        raise InputError(
            f"no column holds any of the names that the links use, such as {listing(used[:3].to_pylist())}",
            table.file,
            option="places",
        )
    return best


def _label_column(table: Table, key: Column) -> Column | None:
    if "label" in table.options.columns or "label" in table.fixed:
        return find_role(table, "label")
    others = [column.name for column in table.columns if column is not key]
    found = usual("label", others) or [
        name for name in others if squeezed(name) == "id" and squeezed(key.name) == "name"
    ]
    return table.column(found[0]) if found else None


def _reject_conflicts(table: Table, key: Column, codes: Ints, count: int) -> None:
    """A place may be listed twice only with the same cells."""
    if count == np.count_nonzero(codes >= 0):
        return
    first = np.zeros(count + 1, np.int64)
    first[codes[::-1]] = np.arange(len(codes))[::-1]
    first = first[codes]
    differs = np.zeros(len(codes), np.bool_)
    for column in table.columns:
        (cells,), _ = read_names(column)
        differs |= cells != cells[first]
    table.reject(
        differs & (codes >= 0),
        key,
        lambda index: f"{key.cell(index)!r} is already in row {table.rows[first[index]]}, with other values",
    )


def _coordinates(table: Table) -> tuple[dict[str, Column], list[Floats]]:
    for roles, bounds in ((("lon", "lat"), (360, 90)), (("x", "y"), (np.inf, np.inf))):
        found = {role: column for role in roles if (column := find_role(table, role))}
        if len(found) == 2:
            x, y = (read_floats(table, column) for column in found.values())
            off_the_globe = (np.abs(x) > bounds[0]) | (np.abs(y) > bounds[1])
            if off_the_globe.any():
                table.warn(
                    f"left out the coordinates of {counted(int(off_the_globe.sum()), 'place')}, from row "
                    f"{table.rows[off_the_globe.argmax()]} on: they are no latitude and longitude, or are swapped",
                    option="places",
                )
                x[off_the_globe] = np.nan
            return found, [np.where(np.isnan(y), np.nan, x), np.where(np.isnan(x), np.nan, y)]
    return {}, []


def _passable(table: Table) -> tuple[Column | None, Mask | None]:
    """The column `through` of yes and no, and whether a trip may pass each row's place. A blank is a yes."""
    column = find_role(table, "through")
    if column is None:
        return None, None
    cells = sample(column)
    if "through" not in table.options.columns and cells and not {*map(loose, cells)} & (YES_WORDS | NO_WORDS):
        table.warn(f"{column.name!r} does not say yes or no, so every place may be passed through", "places")
        return None, None
    passable = read_flags(table, column) != NO
    if not passable.all():
        table.note(
            f"{counted(int((~passable).sum()), 'place')} may start, end or be a stop of a trip, but not be passed"
        )
    return column, None if passable.all() else passable


def _join(table: Table, codes: Ints, listed: pa.Array, used: pa.Array) -> tuple[pa.Array, Indices, Ints]:
    """The names of all places, the table's row for each (-1 for none), and the place for each name in `used`."""
    good = table.good_rows()
    kept = np.arange(len(table)) if good is None else np.flatnonzero(good)
    first_row = np.full(len(listed), -1, np.int64)
    first_row[codes[kept[::-1]]] = kept[::-1]  # backwards, so that the first row is written last
    listed = take(listed, np.flatnonzero(first_row >= 0))
    renumber = positions(used, listed).copy()
    unlisted = np.flatnonzero(renumber < 0)
    renumber[unlisted] = len(listed) + np.arange(len(unlisted))
    row_of = np.concatenate([first_row[first_row >= 0], np.full(len(unlisted), -1)])
    return pa.concat_arrays([listed, take(used, unlisted)]), row_of, renumber


def _labels(column: Column | None, names: pa.Array, row_of: Indices) -> pa.Array | None:
    """Each place's label, or its name where it has none. None if no place has a label."""
    if column is None:
        return None
    (codes,), spellings = read_names(column)
    return pc.coalesce(take(spellings, np.append(codes, -1)[row_of]), names) if len(spellings) else None


def read_places(table: Table | None, used: pa.Array, may_be_points: bool = False) -> JoinedPlaces:
    """The listed places in their order, then those that only the links name."""
    if table is None or len(table) == 0:
        return JoinedPlaces(Places(used), np.arange(len(used), dtype=np.int32))
    if not table.fixed:
        layout.drop_footer(table, [_key_column(table, used, may_be_points)])
    key = _key_column(table, used, may_be_points)
    (codes,), listed = read_names(key)
    reject_blank_names(table, key, codes)
    _reject_conflicts(table, key, codes, len(listed))
    label = _label_column(table, key)
    priced_by = find_role(table, "change_cost")
    axes, coordinates = _coordinates(table)
    flags, passable = _passable(table)

    # A place without a row has the row -1, and so gets the blank that is appended to each column.
    names, row_of, renumber = _join(table, codes, listed, used)
    labels = _labels(label, names, row_of)
    x, y = (np.append(coordinates[axis], np.nan)[row_of] if coordinates else None for axis in (0, 1))
    others = [read_other(table, column) for column in table.columns if column not in (key, label)]
    places = Places(
        names,
        labels=labels,
        x=x,
        y=y,
        geographic="lat" in axes,
        attributes=attributes_of(others, row_of),
        file=table.file,
        rows=np.append(table.rows, np.int32(0))[row_of],
        through=None if passable is None else np.append(passable, True)[row_of],
    )
    roles = {"place": key, "label": None if labels is None else label, "change_cost": priced_by, **axes}
    roles["through"] = flags
    joined = JoinedPlaces(places, renumber, columns={role: column.name for role, column in roles.items() if column})
    joined.change_costs = [] if priced_by is None else [(table, priced_by, row_of)]
    return joined


def note_unlisted(table: Table | None, places: Places) -> None:
    if table is not None and places.rows is not None and len(unlisted := np.flatnonzero(places.rows == 0)):
        example = places.names[unlisted[0]].as_py()
        table.note(f"it lacks {counted(len(unlisted), 'place')} of the links, such as {example!r}")


def _have_one_case(names: pa.Array) -> bool:
    """Whether all are in lower, upper or title case, which is quicker to tell than whether any two are twins."""
    first = names[:_NAMES_TRIED_FIRST]
    is_ascii = text_buffers(names)[1].max(initial=0) < 128
    cases = (pc.ascii_lower, pc.ascii_upper, pc.ascii_title) if is_ascii else (pc.utf8_lower,)
    return any(case(first).equals(first) and case(names, memory_pool=POOL).equals(names) for case in cases)


def warn_of_case_twins(table: Table, names: pa.Array) -> None:
    if _have_one_case(names):
        return
    codes, distinct = encode(pc.utf8_lower(names, memory_pool=POOL))
    if len(distinct) < len(names):
        twins = np.flatnonzero(np.bincount(codes) > 1)
        example = listing(take(names, np.flatnonzero(codes == twins[0])).to_pylist())
        more = f", as are {counted(len(twins) - 1, 'more such pair')}" if len(twins) > 1 else ""
        table.warn(f"{example} differ only in case, and are different places{more}")
