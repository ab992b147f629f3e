"""The zip archive of an .xlsx or .ods workbook, made fit for calamine."""

import io
import re
import zipfile

from wayfare import limits
from wayfare.errors import InputError
from wayfare.readers.files.archives import ZIP_ERRORS, member_blocks, open_zip
from wayfare.readers.files.source import Source

_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']""")
_ODS_ERROR_CELL = re.compile(rb'office:string-value=""(?=[^<>]*calcext:value-type="error")')
_ERROR_MARKS = (b't="e"', b"t='e'", b'value-type="error"')
_LONGEST_MARK = max(map(len, _ERROR_MARKS))


def _members_with_errors(archive: zipfile.ZipFile, source: Source) -> set[str]:
    """Reads the whole archive, and so also checks what it unpacks to."""
    unpacked = 0
    names = set()
    for member in archive.infolist():
        previous_end = b""
        for block in member_blocks(archive, member):
            unpacked += len(block)
            limits.check_unpacked(len(source.data), unpacked, source.name)
            seam = previous_end + block[:_LONGEST_MARK]
            if any(mark in block or mark in seam for mark in _ERROR_MARKS):
                names.add(member.filename)
            previous_end = block[-_LONGEST_MARK:]
    return names


def _with_errors_as_text(archive: zipfile.ZipFile, with_errors: set[str]) -> bytes:
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for member in archive.infolist():
            content = b"".join(member_blocks(archive, member))
            if member.filename in with_errors and member.filename.endswith(".xml"):
                content = _ERROR_CELL.sub(rb'\1"str"', content)
                content = _ODS_ERROR_CELL.sub(b'office:string-value="#ERROR"', content)
            copy.writestr(member.filename, content)
    return mended.getvalue()


def checked_archive(source: Source) -> bytes:
    """Refuses an archive that unpacks without bound. Errors such as #N/A become text: calamine would give a blank."""
    try:
        archive = open_zip(source)
        with_errors = _members_with_errors(archive, source)
        return _with_errors_as_text(archive, with_errors) if with_errors else source.data
    except ZIP_ERRORS as error:
        raise InputError(f"cannot be read as a workbook: {str(error)[:200]}", source.name) from None
