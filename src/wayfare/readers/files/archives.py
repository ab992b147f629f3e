"""Looks inside the two containers that workbooks share with other files: zip, and OLE for the older Office formats."""

import io
import re
import struct
import zipfile
from collections.abc import Iterator

from wayfare import limits
from wayfare.errors import InputError
from wayfare.readers.files.source import READ_BYTES, UNPACKING_ERRORS, Source, from_bytes, packing_of

ZIP_ERRORS = (zipfile.BadZipFile, RuntimeError, ValueError, OverflowError, struct.error, *UNPACKING_ERRORS)
_ZIP_MAGIC = (b"PK\3\4", b"PK\5\6")  # the second begins an empty archive
_OLE_MAGIC = b"\xd0\xcf\x11\xe0"
_OLE_ENTRY_BYTES = 128
_START_BYTES = 100
_ANY_SIZE = 2**62


def is_zip(source: Source) -> bool:
    return source.data.startswith(_ZIP_MAGIC)


def is_ole(source: Source) -> bool:
    return source.data.startswith(_OLE_MAGIC)


def is_packed(start: bytes) -> bool:
    return start.startswith(_ZIP_MAGIC) or packing_of(start) is not None


def has_ole_stream(source: Source, name: str) -> bool:
    """An OLE file's directory is a list of aligned entries, each of which begins with its name in UTF-16."""
    entry = re.compile(re.escape(f"{name}\0".encode("utf-16-le")), re.IGNORECASE)
    return any(found.start() % _OLE_ENTRY_BYTES == 0 for found in entry.finditer(source.data))


def open_zip(source: Source) -> zipfile.ZipFile:
    return zipfile.ZipFile(io.BytesIO(source.data))


def zip_members(source: Source) -> list[str] | None:
    """The files in a zip archive, without those that macOS adds. None if the source is no sound zip archive."""
    if not is_zip(source):
        return None
    try:
        names = open_zip(source).namelist()
    except ZIP_ERRORS:
        return None
    return [name for name in names if not name.endswith(("/", ".DS_Store")) and not name.startswith("__MACOSX/")]


def member_blocks(archive: zipfile.ZipFile, member: zipfile.ZipInfo, size: int = READ_BYTES) -> Iterator[bytes]:
    """All that a member unpacks to, whatever size the archive declares: calamine too reads on past that."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # `zipfile` unpacks the other methods in steps of unbounded size.
        raise NotImplementedError("it is packed by a method other than Deflate")
    member.file_size = _ANY_SIZE
    with archive.open(member) as stream:
        while block := stream.read(size):
            yield block


def start_of_member(source: Source, name: str) -> bytes:
    """The first bytes of a member, or none if it cannot be read."""
    try:
        archive = open_zip(source)
        return next(member_blocks(archive, archive.getinfo(name), _START_BYTES), b"")
    except (KeyError, *ZIP_ERRORS):
        return b""


def member_content(source: Source, name: str) -> bytes:
    unpacked = io.BytesIO()
    try:
        archive = open_zip(source)
        for block in member_blocks(archive, archive.getinfo(name)):
            limits.check_unpacked(len(source.data), unpacked.tell() + len(block), source.name)
            unpacked.write(block)
    except ZIP_ERRORS as error:
        raise InputError(f"cannot be unpacked: {str(error)[:200]}", source.name) from None
    return unpacked.getvalue()


def only_member(source: Source) -> Source:
    """The file in a zip archive that holds just one."""
    (name,) = zip_members(source) or []
    return from_bytes(member_content(source, name), f"{source.name}/{name}")
