"""Joins a places table to the names that the links use."""

from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import BLANK
from wayfare.model.amounts import Decimals
from wayfare.model.arrays import POOL, Floats, Ints, encode, positions, take
from wayfare.model.places import Places
from wayfare.model.spelling import counted, listing, squeezed
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import attributes_of, read_names, read_other, reject_blank_names
from wayfare.readers.tables.numbers import read_amounts, read_floats
from wayfare.readers.tables.roles import USUAL, find_role, usual
from wayfare.readers.tables.table import Column, Table


@dataclass
class JoinedPlaces:
    places: Places
    renumber: Ints  # from the links' names to places
    priced: Ints = field(default_factory=lambda: np.empty(0, np.int32))  # places with a change cost of their own
    change_costs: Decimals = field(default_factory=lambda: Decimals.zeros(0))
    columns: dict[str, str] = field(default_factory=dict)


def _key_column(table: Table, used: pa.Array) -> Column:
    """The column that holds most of the names that the links use; usual headers come first."""
    if "place" in table.options.columns or "place" in table.fixed:
        found = find_role(table, "place")
        assert found is not None
        return found
    ranks = [name for tier in USUAL["place"] for name in tier]
    likely = sorted(
        (one for one in table.columns if squeezed(one.name) in ranks),
        key=lambda column: ranks.index(squeezed(column.name)),
    )
    best, most = None, 0
    for column in [*likely, *(one for one in table.columns if one not in likely)]:
        shared = int((positions(used, read_names(column)[1]) >= 0).sum())
        if shared > most * (1 if column in likely else 2):
            best, most = column, shared
        if most == len(used):
            break
    if best is None:
        raise InputError(
            f"no column holds any of the names that the links use, such as {listing(used[:3].to_pylist())}",
            table.file,
            option="places",
        )
    return best


def _label_column(table: Table, key: Column) -> Column | None:
    if "label" in table.options.columns:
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
    differs = np.logical_or.reduce([(cells := read_names(one)[0][0]) != cells[first] for one in table.columns])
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
            if (off_the_globe := (np.abs(x) > bounds[0]) | (np.abs(y) > bounds[1])).any():
                table.warn(
                    f"left out the coordinates of {counted(int(off_the_globe.sum()), 'place')}, from row "
                    f"{table.rows[off_the_globe.argmax()]} on: they are no latitude and longitude, or are swapped",
                    option="places",
                )
                x[off_the_globe] = np.nan
            return found, [np.where(np.isnan(y), np.nan, x), np.where(np.isnan(x), np.nan, y)]
    return {}, []


def read_places(table: Table | None, used: pa.Array) -> JoinedPlaces:
    """The listed places in their order, then those that only the links name."""
    if table is None or len(table) == 0:
        return JoinedPlaces(Places(used), np.arange(len(used), dtype=np.int32))
    if not table.fixed:
        layout.drop_footer(table, [_key_column(table, used)])
    key = _key_column(table, used)
    (codes,), listed = read_names(key)
    reject_blank_names(table, key, codes)
    _reject_conflicts(table, key, codes, len(listed))
    label, priced_by = _label_column(table, key), find_role(table, "change_cost")
    axes, coordinates = _coordinates(table)
    change_costs = read_amounts(table, priced_by, optional=True) if priced_by else None
    good = table.good_rows()

    row_of = np.full(len(listed), -1, np.int64)
    kept = np.arange(len(table)) if good is None else np.flatnonzero(good)
    row_of[codes[kept[::-1]]] = kept[::-1]
    listed, row_of = take(listed, np.flatnonzero(row_of >= 0)), row_of[row_of >= 0]
    renumber = positions(used, listed).copy()
    unlisted = np.flatnonzero(renumber < 0)
    renumber[unlisted] = len(listed) + np.arange(len(unlisted))
    names = pa.concat_arrays([listed, take(used, unlisted)])
    if len(unlisted):
        table.note(f"it lacks {counted(len(unlisted), 'place')} of the links, such as {used[unlisted[0]].as_py()!r}")
    row_of = np.concatenate([row_of, np.full(len(unlisted), -1)])

    labels = None
    if label is not None:
        (label_codes,), spellings = read_names(label)
        if len(spellings):
            labels = pc.coalesce(take(spellings, np.append(label_codes, -1)[row_of]), names)
    x, y = (np.append(coordinates[axis], np.nan)[row_of] if coordinates else None for axis in (0, 1))
    others = [read_other(table, column) for column in table.columns if column not in (key, label)]
    places = Places(
        names,
        labels,
        x,
        y,
        "lat" in axes,
        attributes_of(others, row_of),
        table.file,
        np.append(table.rows, np.int32(0))[row_of],
    )
    roles = {"place": key, "label": labels and label, "change_cost": priced_by, **axes}
    reading = JoinedPlaces(places, renumber, columns={role: one.name for role, one in roles.items() if one})
    if change_costs is not None:
        reading.priced = np.flatnonzero(np.append(change_costs.status, BLANK)[row_of] != BLANK).astype(np.int32)
        reading.change_costs = change_costs.take(row_of[reading.priced])
    return reading


def warn_of_case_twins(table: Table, names: pa.Array) -> None:
    lowered = pc.utf8_lower(names, memory_pool=POOL)
    if lowered.equals(names):
        return
    codes, distinct = encode(lowered)
    if len(distinct) < len(names):
        twins = np.flatnonzero(np.bincount(codes) > 1)
        example = listing(take(names, np.flatnonzero(codes == twins[0])).to_pylist())
        more = f", as are {counted(len(twins) - 1, 'more such pair')}" if len(twins) > 1 else ""
        table.warn(f"{example} differ only in case, and are different places{more}")
