"""OpenFlights: routes.dat, with airports.dat for the coordinates. The airline is the mode."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError
from wayfare.model.base.arrays import encode, positions, take, whole
from wayfare.readers.files.source import Source, load
from wayfare.readers.formats.delimited import read_delimited
from wayfare.readers.formats.format import Format
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.roles import LINKS
from wayfare.readers.tables.table import NetworkTables, Table

_ROUTES = ["airline", "airline id", "from", "from id", "to", "to id", "codeshare", "stops", "equipment"]
_AIRPORTS = ["id", "name", "city", "country", "iata", "icao", "lat", "lon", "altitude"]


def is_routes(source: Source) -> bool:
    return re.match(r"\w{2,3},(\d+|\\N),(\w{3,4},(\d+|\\N),){2}Y?,\d+,", source.head) is not None


def is_airports(source: Source) -> bool:
    return re.match(r'\d+,("[^"]*",){3}("\w*",|\\N,){2}-?[\d.]+,-?[\d.]+,', source.head) is not None


def _read(source: Source, headers: list[str], options: TableOptions) -> Table:
    table = read_delimited(source, LINKS, replace(options, header_row=0, separator=","))
    if len(table.columns) < len(headers):
        raise InputError(f"expected the {len(headers)} columns of OpenFlights, found {len(table.columns)}", table.file)
    table.columns = [Column(name, whole(column.cells)) for name, column in zip(headers, table.columns, strict=False)]
    table.has_header = True
    return table


def _served_airports(routes: Table, airports: Table) -> Table:
    """A row for each code in the routes, found by id or else by code, and for each other airport with an IATA code."""
    iata, icao = airports.column("iata").cells, airports.column("icao").cells
    codes = pa.concat_arrays([routes.column("from").cells, routes.column("to").cells, iata])
    ids = pa.concat_arrays([routes.column("from id").cells, routes.column("to id").cells, airports.column("id").cells])
    by_id = positions(ids, airports.column("id").cells)
    numbers, names = encode(codes)
    row = np.where(positions(names, iata) >= 0, positions(names, iata), positions(names, icao))
    identified = np.flatnonzero(by_id >= 0)[::-1]
    row[numbers[identified]] = by_id[identified]
    kept = np.flatnonzero((row >= 0) & np.array([name not in ("", "\\N") for name in names.to_pylist()]))
    code = Column("code", take(names, kept))
    others = [
        Column(name, take(airports.column(name).cells, row[kept]))
        for name in ("name", "city", "country", "lat", "lon", "altitude")
    ]
    return replace(airports, columns=[code, *others], rows=airports.rows[row[kept]], fixed={"place": code})


def _airports_for(routes: Source, given_places: object) -> Source | None:
    """The places that the user gave, or else the airports.dat beside the routes, if that is in OpenFlights' form."""
    airports = given_places
    if airports is None and routes.path is not None:
        beside = routes.path.with_name("airports.dat")
        airports = load(beside) if beside.is_file() else None
    return airports if isinstance(airports, Source) and is_airports(airports) else None


def read_openflights(routes: Source, options: TableOptions, given_places: object) -> NetworkTables:
    airports = _airports_for(routes, given_places)
    links = _read(routes, _ROUTES, options)
    places = _served_airports(links, _read(airports, _AIRPORTS, options.for_another_file())) if airports else None
    links.columns = [column for column in links.columns if not column.name.endswith(" id")]
    links.fixed.update({"from": links.column("from"), "to": links.column("to"), "mode": links.column("airline")})
    links.note("OpenFlights routes: the airline is the mode")
    return NetworkTables(links, places, cost="km", may_lack_coordinates=True, holds_given_places=airports is not None)


def _read_folder(folder: Path, options: TableOptions, given_places: object) -> NetworkTables:
    return read_openflights(load(folder / "routes.dat"), options, given_places)


ROUTES = Format("OpenFlights routes", is_routes, tables=read_openflights)
FOLDER = Format(
    "routes.dat (OpenFlights)", lambda folder: (folder / "routes.dat").is_file(), takes=Path, tables=_read_folder
)
