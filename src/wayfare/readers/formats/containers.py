"""Archives and Office files that are no workbooks. A zip of one file is read as that file; the rest are refused."""

import io
from contextlib import suppress

from wayfare.model.base.spelling import listing
from wayfare.readers.files import archives
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format

_UNPACK_IT = "unpack it, and give the file or folder that has the table"
_COPY_THE_TABLE = "copy its table into a spreadsheet, and save that as .xlsx or .csv"
_LISTED_MEMBERS = 5
_TAR_MARK_AT = 257

# Each by a member that gives it away.
_ZIPPED_DOCUMENTS = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "content.xml": "an OpenDocument file",
    "Index/Document.iwa": "a Numbers, Pages or Keynote file",
}
_OLE_DOCUMENTS = {"WordDocument": "a Word document", "PowerPoint Document": "a PowerPoint presentation"}
_OTHER_ARCHIVES = {
    b"7z\xbc\xaf\x27\x1c": "a 7-Zip archive",
    b"Rar!\x1a\x07": "a RAR archive",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard",
}


def _holds_one_plain_file(source: Source) -> bool:
    """An archive within an archive is not opened, for the limit on unpacking would then apply twice over."""
    members = archives.zip_members(source) or []
    if len(members) != 1 or members[0] in _ZIPPED_DOCUMENTS:
        return False
    return not archives.is_packed(archives.start_of_member(source, members[0]))


def _refuse_zip(source: Source) -> str:
    members = archives.zip_members(source)
    if members is None:
        return "cannot be read as a workbook or a zip archive: it is cut short or damaged"
    for member, document in _ZIPPED_DOCUMENTS.items():
        if member in members:
            return f"this is {document}, and not a workbook; {_COPY_THE_TABLE}"
    if not members:
        return "this is an empty zip archive"
    return f"this is a zip archive of {listing(members, most=_LISTED_MEMBERS)}, and not a workbook; {_UNPACK_IT}"


def _refuse_ole(source: Source) -> str:
    if archives.has_ole_stream(source, "EncryptedPackage"):
        return "this Office file is protected by a password; save a copy without one"
    for stream, document in _OLE_DOCUMENTS.items():
        if archives.has_ole_stream(source, stream):
            return f"this is {document}, and not a workbook; {_COPY_THE_TABLE}"
    return "this is an Office file with no workbook in it, or a damaged one; export its table as .xlsx or .csv"


def _is_tar(source: Source) -> bool:
    return source.data.startswith((b"ustar\0", b"ustar  \0"), _TAR_MARK_AT)


def _refuse_tar(source: Source) -> str:
    import tarfile

    members = []
    with (
        suppress(tarfile.TarError, ValueError, OverflowError, RecursionError),
        tarfile.open(fileobj=io.BytesIO(source.data), mode="r:") as archive,
    ):
        members = [member.name for member in archive if member.isfile()]
    contents = f" of {listing(members, most=_LISTED_MEMBERS)}" if members else ""
    return f"this is a tar archive{contents}; {_UNPACK_IT}"


def _other_archive(source: Source) -> str | None:
    return next((name for magic, name in _OTHER_ARCHIVES.items() if source.data.startswith(magic)), None)


ZIPPED_FILE = Format("a zip archive of one file", _holds_one_plain_file, unpack=archives.only_member)
OTHER_ZIP = Format("a zip archive", archives.is_zip, refusal=_refuse_zip)
OTHER_OLE = Format("an Office file", archives.is_ole, refusal=_refuse_ole)
TAR = Format("a tar archive", _is_tar, refusal=_refuse_tar)
OTHER_ARCHIVE = Format(
    "an archive",
    lambda source: _other_archive(source) is not None,
    refusal=lambda source: f"this is {_other_archive(source)}; {_UNPACK_IT}",
)
