"""Tells what each of several files is for, when they are dropped on the page together."""

import csv
import io
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePath

from wayfare.errors import InputError, WayfareError, collecting_warnings
from wayfare.model.base.spelling import listing
from wayfare.readers.files.source import Source, from_bytes
from wayfare.readers.formats.table_shapes import evidence_of_links
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import holds_streets, is_table, read_table
from wayfare.readers.tables.end_headers import end_pairs
from wayfare.readers.tables.roles import LINKS, STOPS, usual
from wayfare.readers.tables.table import Table

_ASKED_OF_A_STOP = ("sequence", "open", "close", "stay", "load")
_PARTS_OF_ONE_SOURCE = (".shp", "stop_times.txt")


def are_parts_of_one(files: Sequence[Source]) -> bool:
    """Whether they are the files of a shapefile or of a GTFS feed."""
    return len(files) > 1 and any(file.name.lower().endswith(_PARTS_OF_ONE_SOURCE) for file in files)


def zipped(files: Sequence[Source]) -> Source:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for file in files:
            archive.writestr(file.name, file.data)
    shape = next((file.name for file in files if file.name.lower().endswith(".shp")), "feed")
    return from_bytes(stream.getvalue(), f"{PurePath(shape).stem}.zip")


def as_csv(file: Source) -> str:
    """Any table as text, which a question can carry."""
    table = read_table(file, STOPS, TableOptions())
    table.good_rows()
    stream = io.StringIO()
    writer = csv.writer(
        stream, delimiter=table.separator if table.separator in (";", "\t") else ",", lineterminator="\n"
    )
    if table.has_header:
        writer.writerow(table.headers)
    writer.writerows(zip(*(column.text().to_pylist() for column in table.columns), strict=True))
    return stream.getvalue()


def _table_in(file: Source) -> Table | None:
    with suppress(WayfareError), collecting_warnings():
        return read_table(file, LINKS, TableOptions()) if is_table(file) else None
    return None


def _use_of(file: Source, beside_streets: bool) -> str:
    table = _table_in(file)
    if table is None:
        return "streets" if holds_streets(file) else "file"
    headers = table.headers
    other_ends = [pair for pair in end_pairs(headers) if "mode" not in pair[0].lower()]
    if any("mode" in header.lower() for header in usual("from_mode", headers)) and not other_ends:
        return "changes"
    has_points = usual("lat", headers) and usual("lon", headers)
    if other_ends or not (has_points or usual("place", headers)) or (evidence_of_links(table) and not has_points):
        return "file"
    is_stops = beside_streets or any(header.strip().lower() in _ASKED_OF_A_STOP for header in headers)
    return "stops" if is_stops else "places"


def sort_files(files: Sequence[Source], beside_streets: bool) -> dict[str, list[int]]:
    """The positions of the files for each use: `file` (the network), `places`, `changes`, `streets` and `stops`.

    With `beside_streets`, a street map is already open, and a table of points alone is taken as stops on it.
    """
    if are_parts_of_one(files):
        return {"file": list(range(len(files)))}
    with_streets = beside_streets or any(map(holds_streets, files))
    uses: dict[str, list[int]] = {}
    for position, file in enumerate(files):
        uses.setdefault(_use_of(file, with_streets), []).append(position)
    if "file" not in uses and not (beside_streets and list(uses) == ["stops"]):
        main = next(use for use in ("streets", "places", "stops", "changes") if use in uses)
        uses["file"] = uses.pop(main)
    for use, positions in uses.items():
        if len(positions) > 1 and (use != "file" or any(is_table(files[at]) for at in positions)):
            names = listing(files[at].name for at in positions)
            raise InputError(f"{names} seem to be of one kind; drop the network first, and add the rest under Settings")
    return uses
