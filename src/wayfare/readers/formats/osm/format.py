"""Recognises OpenStreetMap files. Every file is tested, so the reader itself is loaded only for one that is."""

import re

from wayfare.errors import InputError
from wayfare.options import spelled
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.roles import Kind
from wayfare.readers.tables.table import NetworkTables, Table

_PBF_HEADER = b"\n\tOSMHeader"
_LENGTH_BYTES = 4  # before each block of a PBF file
_XML_ROOT = re.compile(r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)\s*)*+<(\w+)", re.DOTALL)


def is_pbf(source: Source) -> bool:
    return source.data.startswith(_PBF_HEADER, _LENGTH_BYTES)


def _root(source: Source) -> str | None:
    found = _XML_ROOT.match(source.head)
    return found[1] if found else None


def is_osm(source: object) -> bool:
    return isinstance(source, Source) and (is_pbf(source) or _root(source) == "osm")


def check_street_options(source: object, profile: object, two_way: bool | None) -> None:
    """Refuses a profile for anything but streets, and a direction for streets."""
    file = source.name if isinstance(source, Source) else None
    if not is_osm(source) and profile is not None:
        cause = f"{spelled('profile')} applies only to an OpenStreetMap file; a saved network keeps the one that it had"
        raise InputError(cause, file, option="profile")
    if is_osm(source) and two_way is not None:
        option = "two_way" if two_way else "one_way"
        cause = f"streets take their direction from the map and the profile, so {spelled(option)} cannot apply"
        raise InputError(cause, file, option=option)


def _read(source: Source, options: TableOptions, places: object) -> NetworkTables:
    from wayfare.readers.formats.osm.streets import read_streets

    return read_streets(source, options, places)


def _refuse_as_table(source: Source, _kind: Kind, _options: TableOptions) -> Table:
    raise InputError("this is an OpenStreetMap file, and not a table; give it as the network", source.name)


def _refusal(source: Source) -> str:
    if _root(source) == "osmChange":
        return "this is a list of changes to OpenStreetMap, and not a map; `osmium apply-changes` makes one from it"
    return "this is no OpenStreetMap PBF file, or its start is damaged"


OSM = Format("OpenStreetMap", is_osm, tables=_read, table=_refuse_as_table)
OTHER_OSM = Format(
    "another OpenStreetMap file",
    lambda source: source.extension == ".pbf" or _root(source) == "osmChange",
    refusal=_refusal,
)
