"""The formats of GIS layers, and the choice of how a layer becomes a network."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from wayfare.errors import InputError, MissingExtra
from wayfare.options import spelled
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.gis import datasets, geojson, geometry_columns
from wayfare.readers.formats.gis.joined import joined_lines
from wayfare.readers.formats.gis.layer import Layer, as_table, located
from wayfare.readers.formats.gis.named_ends import ends_if_any, has_end_headers, named_lines
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.roles import LINKS, Kind, usual
from wayfare.readers.tables.table import NetworkTables, Table

_LayerReader = Callable[[Any, Kind, TableOptions], Layer]


def _network_tables(layer: Layer) -> NetworkTables:
    table = layer.table
    if len(layer.lines):
        layer = located(layer)
        by_names = table.options.join_within is None
        if not by_names and {"from", "to"} & table.options.columns.keys():
            cause = f"lines are joined by named ends or within {spelled('join_within')}, and not both"
            raise InputError(cause, table.file, option="join_within")
        tables = (named_lines(layer) if by_names else None) or joined_lines(layer)
    elif has_end_headers(table):
        tables = NetworkTables(table)
    elif len(layer.points()):
        tables = NetworkTables(as_table(layer))
    else:
        raise InputError("there are no lines and no points in it; areas are not read", table.file)
    return replace(tables, is_layer=True)


def with_geometry_column(tables: NetworkTables) -> NetworkTables:
    """A plain table of links, with what a column of WKT or WKB adds to it."""
    table = tables.links
    if table.fixed or tables.is_layer or tables.is_matrix:
        return tables
    column = geometry_columns.geometry_column(table, geometry_columns.WKT_LINE)
    if column is None:
        return replace(tables, links=with_point_column(table))
    try:
        layer = geometry_columns.from_column(table, column)
        as_layer = _network_tables(layer)
    except MissingExtra as error:
        if ends_if_any(replace(table, columns=[other for other in table.columns if other is not column])) is None:
            raise
        table.note(f"the shapes in {column.name!r} were not read; {error}")
        return tables
    return replace(as_layer, places=tables.places or as_layer.places, changes=tables.changes)


def with_point_column(table: Table) -> Table:
    """A table of places with the coordinates that a column of WKT or WKB holds, if it has no others."""
    if table.fixed or usual("lat", table.headers) or usual("x", table.headers):
        return table
    column = geometry_columns.geometry_column(table, geometry_columns.WKT_POINT)
    if column is None:
        return table
    try:
        return as_table(geometry_columns.from_column(table, column))
    except MissingExtra as error:
        table.note(f"the points in {column.name!r} were not read; {error}")
        return table


def refuse_layer_options(options: TableOptions, file: str | None) -> None:
    """For a source that is no GIS layer."""
    for option in ("layer", "crs", "join_within"):
        if getattr(options, option) is not None:
            raise InputError(f"{spelled(option)} applies only to a GIS layer", file, option=option)


def _format(name: str, recognises: Callable[[Any], bool], read: _LayerReader, takes: type = Source) -> Format:
    return Format(
        name,
        recognises,
        takes,
        tables=lambda source, options, _places: _network_tables(read(source, LINKS, options)),
        table=lambda source, kind, options: as_table(read(source, kind, options)),
    )


def _single_layer(read: _LayerReader) -> _LayerReader:
    def checked(source: Any, kind: Kind, options: TableOptions) -> Layer:
        if options.layer is not None:
            raise InputError(f"it has only one layer, so {spelled('layer')} cannot apply", option="layer")
        return read(source, kind, options)

    return checked


def _read_dataset(source: Source | Path, kind: Kind, options: TableOptions) -> Layer:
    return datasets.read_dataset(source, datasets.LINES if kind is LINKS else datasets.POINTS, options)


GEOJSON = _format(
    "GeoJSON", geojson.is_geojson, _single_layer(lambda source, _, options: geojson.read_geojson(source, options))
)
GEOPACKAGE = _format("a GeoPackage", datasets.is_geopackage, _read_dataset)
FLATGEOBUF = _format("FlatGeobuf", datasets.is_flatgeobuf, _read_dataset)
SHAPEFILE = _format("a shapefile", datasets.is_shapefile, _read_dataset)
SHAPEFILE_FOLDER = _format("a shapefile", datasets.holds_shapefile, _read_dataset, Path)
GEODATAFRAME = _format(
    "a GeoDataFrame", geometry_columns.is_geodataframe, _single_layer(geometry_columns.from_geodataframe), object
)
