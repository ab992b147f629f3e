"""The zip archive of an .xlsx or .ods workbook, made fit for calamine."""

import io
import re
import zipfile
from collections.abc import Callable

from wayfare import limits
from wayfare.errors import InputError, warn
from wayfare.readers.files import shown_cells
from wayfare.readers.files.archives import ZIP_ERRORS, is_zip, member_blocks, open_zip
from wayfare.readers.files.merged_cells import Merge
from wayfare.readers.files.source import Source

_ODS_CONTENT = "content.xml"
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


def _content(archive: zipfile.ZipFile, name: str) -> bytes:
    return b"".join(member_blocks(archive, archive.getinfo(name))) if name in archive.namelist() else b""


def _rewritten(archive: zipfile.ZipFile, mend: Callable[[str, bytes], bytes]) -> bytes:
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for member in archive.infolist():
            content = b"".join(member_blocks(archive, member))
            is_xml = member.filename.endswith(".xml")
            copy.writestr(member.filename, mend(member.filename, content) if is_xml else content)
    return mended.getvalue()


def _warn_of_xlsb(archive: zipfile.ZipFile, file: str) -> None:
    parts = (name for name in archive.namelist() if name.endswith(".bin"))
    if any(shown_cells.xlsb_shows_more(name, _content(archive, name)) for name in parts):
        warn(
            f"{file}: it has merged cells or leading zeros, which are not read from an .xlsb file; "
            "if they are in the table, save it as .xlsx"
        )


def _fit_for_calamine(archive: zipfile.ZipFile, source: Source) -> tuple[bytes, dict[str, list[Merge]]]:
    with_errors = _members_with_errors(archive, source)
    if "xl/workbook.bin" in archive.namelist():
        _warn_of_xlsb(archive, source.name)
    styles = shown_cells.padded_styles(_content(archive, "xl/styles.xml"))
    ods = _content(archive, _ODS_CONTENT)
    padded_ods = shown_cells.pad_ods_cells(ods)

    def mend(name: str, content: bytes) -> bytes:
        if name == _ODS_CONTENT:
            content = padded_ods
        elif styles:
            content = shown_cells.pad_excel_cells(content, styles)
        if name in with_errors:
            content = _ERROR_CELL.sub(rb'\1"str"', content)
            content = _ODS_ERROR_CELL.sub(b'office:string-value="#ERROR"', content)
        return content

    merges = shown_cells.ods_merges(ods) if b"-spanned=" in ods else {}
    return _rewritten(archive, mend) if with_errors or styles or padded_ods != ods else source.data, merges


def prepared_workbook(source: Source) -> tuple[bytes, dict[str, list[Merge]]]:
    """The file to give to calamine, and each sheet's merges where calamine does not find them.

    Errors such as #N/A become text, for calamine would give a blank. So do numbers that show leading zeros.
    An archive that unpacks without bound is refused.
    """
    if not is_zip(source):
        return source.data, {}
    try:
        return _fit_for_calamine(open_zip(source), source)
    except ZIP_ERRORS as error:
        raise InputError(f"cannot be read as a workbook: {str(error)[:200]}", source.name) from None
