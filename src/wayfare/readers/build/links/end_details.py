"""Pairs of columns that describe the two ends of a link, such as `from_name` and `to_name`, or their latitudes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa

from wayfare.model.base.arrays import Indices, Ints, Mask, take
from wayfare.model.base.spelling import listing
from wayfare.readers.tables import end_headers
from wayfare.readers.tables.cells import read_names
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.ends import Ends
from wayfare.readers.tables.evidence import Values, values_of
from wayfare.readers.tables.table import Table

_AXES = {"lat": ("lat", "latitude"), "lon": ("lon", "lng", "long", "longitude")}
_OTHER_NAMES = ("name", "code", "id", "iata", "icao")
_REGIONS = ("state", "country", "province", "county", "region")


def detail_pairs(table: Table, ends: Ends) -> Iterator[tuple[str, Ends]]:
    """What each pair is about, and its columns."""
    if table.has_header:
        for pair in end_headers.twins(table.headers):
            columns = table.column(pair.start), table.column(pair.end)
            if not set(columns) & set(ends):
                yield pair.subject, columns


def _role(subject: str, pair: Ends) -> str | None:
    """The column of a places table that the pair can fill."""
    for axis, spellings in _AXES.items():
        if subject.endswith(spellings) and values_of(pair[0]) is Values.AMOUNTS:
            return axis
    role = next((word for word in (*_OTHER_NAMES, *_REGIONS) if subject.endswith(word)), None)
    return role or ("alias" if values_of(pair[0]) is Values.NAMES else None)


def _first_of_each(keys: Ints, wanted: Mask, count: int) -> Indices:
    """For each key the first of the wanted positions that holds it, or -1."""
    first = np.full(count, -1, np.int64)
    backwards = np.flatnonzero(wanted)[::-1]
    first[keys[backwards]] = backwards
    return first


def _detail_of_each_place(table: Table, role: str, pair: Ends, places: Ints, names: pa.Array) -> Column | None:
    """None if the pair says different things of one place."""
    parts, spellings = read_names(*pair)
    codes = np.concatenate(parts)
    known = (codes >= 0) & (places >= 0)
    first_said = np.append(codes, -1)[_first_of_each(places, known, len(names))]
    differs = known & (codes != first_said[places])
    if not differs.any():
        return Column(role, take(spellings, first_said))
    if role in _REGIONS:
        at = int(differs.argmax())
        both = listing(spellings[int(code)].as_py() for code in (first_said[places[at]], codes[at]))
        table.warn(
            f"{names[places[at]].as_py()!r} has the {role} {both} (row {table.rows[at % len(table)]}), and is "
            "read as one place; give each place a name of its own",
            "columns",
        )
    return None


def places_from_details(table: Table, ends: Ends, places: Ints, names: pa.Array) -> Table | None:
    """A places table from the pairs that say one thing of each place. `places` has each row's start, then each end."""
    details: dict[str, Column] = {}
    for subject, pair in detail_pairs(table, ends):
        role = _role(subject, pair)
        if role and role not in details and (detail := _detail_of_each_place(table, role, pair, places, names)):
            details[role] = detail
    if not details.keys() - set(_REGIONS):
        return None
    key = Column("place", names)
    rows = table.rows[_first_of_each(places, places >= 0, len(names)) % len(table)]
    options = replace(table.options, columns={})
    fixed: dict[str, Column | None] = {"place": key, "label": None}
    return Table(table.file, [key, *details.values()], rows, options, separator=table.separator, fixed=fixed)
