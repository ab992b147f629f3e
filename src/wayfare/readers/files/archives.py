"""The zip archive of an .xlsx or .ods workbook, made fit for calamine."""

import io
import re
import zipfile
from collections.abc import Iterator

from wayfare import limits
from wayfare.errors import InputError
from wayfare.readers.files.source import UNPACKING_ERRORS, Source

_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']""")
_ODS_ERROR_CELL = re.compile(rb'office:string-value=""(?=[^<>]*calcext:value-type="error")')
_MARKS = (b't="e"', b"t='e'", b'value-type="error"')


def _blocks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    member.file_size = 2**62  # calamine reads on past the size that the archive declares
    with archive.open(member) as stream:
        while block := stream.read(2**23):
            yield block


def checked_archive(source: Source) -> bytes:
    """Refuses one that unpacks without bound. Errors such as #N/A become text: calamine would give a blank."""
    unpacked, with_errors = 0, set()
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        for member in archive.infolist():
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise NotImplementedError("it is packed in a way that spreadsheets do not use")
            before = b""
            for block in _blocks(archive, member):
                unpacked += len(block)
                limits.check_unpacked(len(source.data), unpacked, source.name)
                if any(mark in block or mark in before + block[:20] for mark in _MARKS):
                    with_errors.add(member.filename)
                before = block[-20:]
        if not with_errors:
            return source.data
        with zipfile.ZipFile(mended := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for member in archive.infolist():
                content = b"".join(_blocks(archive, member))
                if member.filename in with_errors and member.filename.endswith(".xml"):
                    content = _ERROR_CELL.sub(rb'\1"str"', content)
                    content = _ODS_ERROR_CELL.sub(b'office:string-value="#ERROR"', content)
                copy.writestr(member.filename, content)
        return mended.getvalue()
    except (zipfile.BadZipFile, RuntimeError, ValueError, *UNPACKING_ERRORS) as error:
        raise InputError(f"cannot be read as a workbook: {str(error)[:200]}", source.name) from None
