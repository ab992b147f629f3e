"""Tells what a source is, by its content first, and hands it to the reader for that format."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from wayfare import progress
from wayfare.errors import InputError
from wayfare.model.arrays import POOL
from wayfare.model.network import Network
from wayfare.readers.files.source import Source, is_file, load
from wayfare.readers.formats import columnar, dimacs, frames, graphml, graphs, openflights, psplib, saved
from wayfare.readers.formats.delimited import read_delimited
from wayfare.readers.formats.gmns import read_gmns
from wayfare.readers.formats.json_records import JsonDocument, is_json
from wayfare.readers.formats.tsplib import instances as tsplib
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.roles import CHANGES, LINKS, PLACES, Kind, end_pairs
from wayfare.readers.tables.table import Bundle, Table

if TYPE_CHECKING:
    from wayfare.readers.formats.workbook import Workbook

_WORKBOOKS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")


def opened(source: Any) -> Any:
    """A `Source` for a file; anything else as it is. A stream can be read only once, so do this first."""
    if not is_file(source) or (isinstance(source, str | os.PathLike) and os.path.isdir(source)):
        return source
    loaded = load(source)
    progress.report(f"Reading {loaded.name}")
    return loaded


def is_delimited(source: Source) -> bool:
    others = (columnar.is_columnar, is_json, graphml.is_xml)
    return not source.data.startswith((*_WORKBOOKS, b"PAR1")) and not any(is_other(source) for is_other in others)


def workbook_of(source: Source) -> "Workbook | None":
    if not source.data.startswith(_WORKBOOKS):
        return None
    from wayfare.readers.formats.workbook import Workbook

    return Workbook(source)


def read_table(source: Any, kind: Kind, options: TableOptions) -> Table:
    source = opened(source)
    if isinstance(source, Table):
        return source
    if isinstance(source, str | os.PathLike):
        raise InputError("expected a file, found a folder", os.fspath(source))
    if not isinstance(source, Source):
        return frames.from_memory(source, kind, options)
    if book := workbook_of(source):
        return book.choose(kind, options)
    if columnar.is_columnar(source):
        return columnar.read_columnar(source, options)
    if is_json(source):
        return JsonDocument(source, options).table(kind, options)
    if kind is PLACES and dimacs.is_coordinates(source):
        return dimacs.read_coordinates(source, options)
    if graphml.is_xml(source):
        raise InputError("this is XML or HTML, and not a table", source.name)
    return read_delimited(source, kind, options)


def _has_named_ends(table: Table) -> bool:
    """A matrix has `from` in its corner, and may have a place `A` or `End`, whose column then holds numbers."""
    if not (pairs := end_pairs(table.headers)):
        return False
    return pairs[0][0] != table.headers[0] or pairs[0][1] not in table.columns[0].text()[:500].to_pylist()


def _as_links(table: Table) -> Bundle:
    if "from" not in table.options.columns and (len(table.columns) > 200 or not _has_named_ends(table)):
        return graphs.from_square(table) or Bundle(table)
    return Bundle(table)


def _read_folder(folder: Path, options: TableOptions) -> Bundle:
    if (folder / "link.csv").is_file():
        return read_gmns(folder, options)
    if (folder / "routes.dat").is_file():
        return _read_file(load(folder / "routes.dat"), None, options)
    raise InputError("a folder must hold link.csv (GMNS) or routes.dat (OpenFlights)", os.fspath(folder))


def _read_file(source: Source, places: Any, options: TableOptions) -> Bundle:
    others = options.for_another_file()
    if book := workbook_of(source):
        bundle = _as_links(book.choose(LINKS, options))
        found = [book.table(sheet, kind, others) if (sheet := book.named(kind)) else None for kind in (PLACES, CHANGES)]
        bundle.places, bundle.changes = bundle.places if found[0] is None else found[0], found[1]
        return bundle
    if graphml.is_xml(source):
        return graphml.read_graphml(source, options)
    if is_json(source):
        document = JsonDocument(source, options)
        links = document.table(LINKS, options)
        if isinstance(document.content, dict) and isinstance(document.content.get("directed"), bool):
            graphs.state_direction(links, np.full(len(links), not document.content["directed"]))
        return Bundle(links, document.part(PLACES, others), document.part(CHANGES, others))
    if dimacs.is_arcs(source):
        return dimacs.read_arcs(source, options)
    if openflights.is_routes(source):
        beside = source.path and source.path.with_name("airports.dat")
        airports = load(beside) if places is None and beside and beside.is_file() else places
        return openflights.read_openflights(source, airports if _is_airports(airports) else None, options)
    return _as_links(read_table(source, LINKS, options))


def reader_of_whole(source: Any) -> Callable[[Source, TableOptions], Network] | None:
    """The reader for a file that holds a finished network, and not tables to make one from."""
    if not isinstance(source, Source):
        return None
    formats = (
        (saved.is_saved, saved.read_saved),
        (psplib.is_psplib, psplib.read_psplib),
        (tsplib.is_tsplib, tsplib.read_tsplib),
        (tsplib.is_pickups, tsplib.read_pickups),
    )
    return next((reader for recognises, reader in formats if recognises(source)), None)


def _is_airports(source: Any) -> bool:
    return isinstance(source, Source) and openflights.is_airports(source)


def read_bundle(source: Any, places: Any, changes: Any, options: TableOptions) -> Bundle:
    """`places` and `changes` replace the tables that the source itself holds."""
    source, places = opened(source), opened(places)
    if isinstance(source, str | os.PathLike):
        bundle = _read_folder(Path(source), options)
    elif isinstance(source, Source):
        bundle = _read_file(source, places, options)
    elif frames.instance_of(source, "networkx", "Graph"):
        bundle = graphs.from_networkx(source, options)
    elif hasattr(source, "tocoo"):
        bundle = graphs.from_sparse(source, options)
    else:
        bundle = _as_links(read_table(source, LINKS, options))
    if places is not None and not (bundle.drop_unmapped and _is_airports(places)):
        bundle.places = read_table(places, PLACES, options.for_another_file())
    if changes is not None:
        bundle.changes = read_table(changes, CHANGES, options.for_another_file())
    POOL.release_unused()
    return bundle
