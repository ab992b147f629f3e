"""Finds the tables of a feed in a zip archive or a folder, and reads them."""

import io
import posixpath
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from wayfare import limits
from wayfare.errors import InputError
from wayfare.model.base.spelling import listing
from wayfare.readers.files import archives
from wayfare.readers.files.source import Source, load
from wayfare.readers.formats.delimited import read_delimited
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.roles import PLACES
from wayfare.readers.tables.table import Table

CORE_TABLES = {"agency.txt", "stops.txt", "routes.txt", "trips.txt", "stop_times.txt"}
_FEWEST_CORE_TABLES = 3  # so that a feed which lacks one is still told what it lacks
_BLANK_BYTES = b"\xef\xbb\xbf \t\r\n"


class FeedFiles(ABC):
    """The files of one feed, by their names in lower case."""

    def __init__(self, name: str, members: Iterable[str]) -> None:
        self.name = name
        self.members = {posixpath.basename(member).lower(): member for member in members}
        self.notes: list[str] = []
        self.skipped = 0

    @abstractmethod
    def source(self, member: str) -> Source: ...

    def table(self, name: str, options: TableOptions, needs: Iterable[str] = ()) -> Table | None:
        """None if the feed lacks the file, or it is empty."""
        source = self.source(self.members[name]) if name in self.members else None
        if source is None or not source.data[:100].strip(_BLANK_BYTES):
            return None
        table = read_delimited(source, PLACES, replace(options, header_row=1, separator=options.separator or ","))
        table.notes = self.notes
        table.columns = [replace(column, name=column.name.lower()) for column in table.columns]
        if missing := [header for header in needs if header not in table.headers]:
            raise InputError(f"it has no column {listing(missing, 'or')}, which GTFS requires", table.file, 1)
        return table

    def needed_table(self, name: str, options: TableOptions, needs: Iterable[str]) -> Table:
        table = self.table(name, options, needs)
        if table is None:
            raise InputError(f"this GTFS feed has no {name}", self.name)
        if len(table) == 0:
            table.good_rows()
            raise InputError("there are no rows below the header", table.file)
        return table


class _Folder(FeedFiles):
    def source(self, member: str) -> Source:
        path = Path(self.name, member)
        is_empty = path.stat().st_size < 100 and not path.read_bytes().strip(_BLANK_BYTES)
        return Source(str(path), b"") if is_empty else load(path)


class _Unpacker:
    """The limits on unpacking hold for all the members together."""

    def __init__(self, archive: Source) -> None:
        self.archive = archive
        self.unpacked = 0

    def unpack(self, member: str) -> Source:
        data = io.BytesIO()
        name = f"{self.archive.name}/{member}"
        try:
            opened = archives.open_zip(self.archive)
            for block in archives.member_blocks(opened, opened.getinfo(member)):
                self.unpacked += len(block)
                limits.check_unpacked(len(self.archive.data), self.unpacked, self.archive.name)
                data.write(block)
        except archives.ZIP_ERRORS as error:
            raise InputError(f"cannot be unpacked: {str(error)[:200]}", name) from None
        return Source(name, data.getvalue())


class _Zipped(FeedFiles):
    def __init__(self, name: str, members: Iterable[str], unpacker: _Unpacker) -> None:
        super().__init__(name, members)
        self.unpacker = unpacker

    def source(self, member: str) -> Source:
        return self.unpacker.unpack(member)


def _is_a_feed(members: Iterable[str]) -> bool:
    names = {posixpath.basename(member).lower() for member in members}
    return len(names & CORE_TABLES) >= _FEWEST_CORE_TABLES or (
        "stop_times.txt" in names and len(names & CORE_TABLES) > 1
    )


def feeds_in_zip(source: Source) -> list[FeedFiles]:
    """The feed at the top of the archive, or else one for each folder that holds one."""
    by_folder: dict[str, list[str]] = {}
    for member in archives.zip_members(source) or []:
        by_folder.setdefault(posixpath.dirname(member), []).append(member)
    folders = sorted(folder for folder, members in by_folder.items() if _is_a_feed(members))
    unpacker = _Unpacker(source)
    return [
        _Zipped(f"{source.name}/{folder}".rstrip("/"), by_folder[folder], unpacker)
        for folder in ([""] if "" in folders else folders)
    ]


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def _feed_in(folder: Path) -> list[FeedFiles]:
    members = [entry.name for entry in _entries(folder) if entry.is_file()]
    return [_Folder(str(folder), members)] if _is_a_feed(members) else []


def feeds_in_folder(folder: Path) -> list[FeedFiles]:
    """The folder's own feed, or else those of its folders and zip archives."""
    feeds = _feed_in(folder)
    for entry in [] if feeds else _entries(folder):
        if entry.is_dir():
            feeds += _feed_in(entry)
        elif entry.suffix.lower() == ".zip":
            feeds += feeds_in_zip(load(entry))
    return feeds


def feeds_in(source: object) -> list[FeedFiles]:
    """Of an opened source. The list is empty if it is no feed."""
    if isinstance(source, Path):
        return feeds_in_folder(source)
    return feeds_in_zip(source) if isinstance(source, Source) else []
