"""The one list of formats. It tells what a source is by its content, and hands it to that format's reader.

To add a format, write a module in `formats` that defines a `Format`, and enter that in `FORMATS`.
"""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from wayfare import progress
from wayfare.errors import InputError
from wayfare.model.base.arrays import POOL
from wayfare.model.network import Network
from wayfare.readers.files.blocks import Blocks
from wayfare.readers.files.source import Source, is_file, load
from wayfare.readers.formats import (
    columnar,
    containers,
    delimited,
    dimacs,
    frames,
    gexf,
    gml,
    gmns,
    graphml,
    graphs,
    json_records,
    matrix_market,
    openflights,
    pajek,
    psplib,
    saved,
    tntp,
    unread,
    workbook,
)
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.gis import network as gis
from wayfare.readers.formats.gtfs import format as gtfs
from wayfare.readers.formats.osm import format as osm
from wayfare.readers.formats.table_shapes import as_links
from wayfare.readers.formats.tsplib import instances, pickups
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.roles import CHANGES, LINKS, PLACES, STOPS, Kind
from wayfare.readers.tables.table import NetworkTables, Table

FORMATS = (
    # Files
    saved.SAVED,
    osm.OSM,
    osm.OTHER_OSM,
    psplib.PSPLIB,
    instances.TSPLIB,
    pickups.PICKUPS,
    workbook.WORKBOOK,
    gis.GEOPACKAGE,
    gis.FLATGEOBUF,
    gis.SHAPEFILE,
    gtfs.GTFS,
    *unread.UNREAD,
    containers.ZIPPED_FILE,
    containers.OTHER_ZIP,
    containers.OTHER_OLE,
    containers.TAR,
    containers.OTHER_ARCHIVE,
    columnar.PARQUET,
    columnar.ARROW,
    gexf.GEXF,
    graphml.GRAPHML,
    graphml.OTHER_XML,
    gis.GEOJSON,
    json_records.JSON,
    gml.GML,
    pajek.PAJEK,
    matrix_market.MATRIX_MARKET,
    tntp.TRIPS,
    tntp.LINKS,
    tntp.NODES,
    dimacs.ARCS,
    dimacs.COORDINATES,
    openflights.ROUTES,
    delimited.DELIMITED,
    # Folders
    gtfs.GTFS_FOLDER,
    gmns.GMNS,
    openflights.FOLDER,
    gis.SHAPEFILE_FOLDER,
    # Objects in memory
    graphs.NETWORKX,
    graphs.SPARSE,
    gis.GEODATAFRAME,
    frames.IN_MEMORY,
)
"""The first that recognises a source, and gives what is asked for, reads it. So the catch-alls come last."""


def _formats_of(source: object) -> Iterator[Format]:
    """The formats that recognise an opened source, in order."""
    source_type = next(kind for kind in (Source, Path, object) if isinstance(source, kind))
    return (entry for entry in FORMATS if entry.takes is source_type and entry.recognises(source))


def _format_giving(source: object, gives: Callable[[Format], object]) -> Format | None:
    """The first format of an opened source that gives what is asked for. Raises if one refuses the source first."""
    for entry in _formats_of(source):
        if entry.refusal:
            raise InputError(entry.refusal(source), _name_of(source))
        if gives(entry):
            return entry
    return None


def _name_of(source: object) -> str | None:
    if isinstance(source, Path):
        return os.fspath(source)
    return source.name if isinstance(source, Source) else None


def opened(source: object) -> Any:
    """A `Source` for a file, a `Path` for a folder, and anything else as it is.

    A stream can be read only once, so open it before it goes to several of the functions here.
    """
    if isinstance(source, str | os.PathLike) and os.path.isdir(source):
        return Path(source)
    if is_file(source):
        source = load(source)
        progress.report(f"Reading {source.name}")
    if isinstance(source, Source) and (unpack := next(_formats_of(source)).unpack):
        return unpack(source)
    return source


def sheets_of(source: object) -> list[str]:
    """The sheets of a workbook. Any other source has none."""
    source = opened(source)
    if isinstance(source, Source) and (sheets := next(_formats_of(source)).sheets):
        return sheets(source)
    return []


def is_table(source: object) -> bool:
    """Whether it is a plain table, such as a CSV file or a workbook, whose columns the user may give roles."""
    entry = next(_formats_of(opened(source)), None)
    return entry in (delimited.DELIMITED, workbook.WORKBOOK, columnar.PARQUET, columnar.ARROW, json_records.JSON)


def holds_streets(source: object) -> bool:
    return next(_formats_of(opened(source)), None) is osm.OSM


def network_reader(source: object) -> Callable[[object, TableOptions], Network] | None:
    """The reader for an opened source that holds a finished network, and not tables to make one from."""
    entry = _format_giving(source, lambda entry: entry.network or entry.tables or entry.holds(LINKS))
    return entry.network if entry else None


def read_table(source: object, kind: Kind, options: TableOptions) -> Table:
    if isinstance(source, Table):
        return source
    source = opened(source)
    entry = _format_giving(source, lambda entry: entry.holds(kind))
    if entry is None or entry.table is None:
        raise InputError("expected a file, found a folder", _name_of(source))
    table = entry.table(source, kind, options)
    return gis.with_point_column(table) if kind in (PLACES, STOPS) else table


def read_table_in_parts(source: object, kind: Kind, options: TableOptions) -> Iterator[Table]:
    """A long file comes in many parts, if its format allows that. Anything else comes as one."""
    if not is_file(source):
        yield read_table(source, kind, options)
        return
    with Blocks(source) as blocks:
        head = Source(blocks.name, next(blocks, b""), blocks.path)
        # The head of an archive looks like a damaged one, so only the whole file is refused.
        entry = next(entry for entry in _formats_of(head) if entry.refusal or entry.holds(kind))
        parts = entry.parts(blocks, head, kind, options) if entry.parts and not blocks.exhausted else None
        yield from parts or [read_table(blocks.with_the_rest(head), kind, options)]


def read_network_tables(source: object, places: object, changes: object, options: TableOptions) -> NetworkTables:
    """The tables of a network. `places` adds to the source's own places, and `changes` replaces its rules."""
    source = opened(source)
    places = opened(places)
    entry = _format_giving(source, lambda entry: entry.tables or entry.holds(LINKS))
    if entry is None:
        folders = " or ".join(entry.name for entry in FORMATS if entry.takes is Path)
        raise InputError(f"a folder must hold {folders}", _name_of(source))
    tables = entry.tables(source, options, places) if entry.tables else as_links(read_table(source, LINKS, options))
    tables = gis.with_geometry_column(tables)
    if not tables.is_layer:
        gis.refuse_layer_options(options, _name_of(source))
    if places is not None and not tables.holds_given_places:
        tables.added_places = read_table(places, PLACES, options.for_another_file())
    if changes is not None:
        tables.changes = read_table(changes, CHANGES, options.for_another_file())
    POOL.release_unused()
    return tables
