"""What calamine does not tell of a workbook: the leading zeros that a number format shows, and the merges of .ods."""

import io
import re
from collections import defaultdict
from collections.abc import Mapping
from html import escape, unescape
from xml.parsers import expat

from wayfare.readers.files.merged_cells import Grid, Merge

_LITERAL = r'"[^"]*"|\\.|[-:/ ]'
_PADDED = re.compile(rf"(?:(?:{_LITERAL})*+0){{2,30}}")
_PIECE = re.compile(rf"0|{_LITERAL}")
_NUMBER_FORMAT = re.compile(r"<(?:\w+:)?numFmt\s([^<>]*)>")
_CELL_STYLES = re.compile(r"<(?:\w+:)?cellXfs\b(.*?)(?:cellXfs>|\Z)", re.DOTALL)
_STYLE = re.compile(r"<(?:\w+:)?xf\b([^<>]*)>")
_WHOLE_NUMBER_CELL = re.compile(
    rb"<((?:\w+:)?)c\s([^<>]*+)>\s*+(?:<\1f\b[^<>]*+(?:(?<=/)>|>[^<>]*+</\1f>)\s*+)?<\1v>(\d{1,18})(?:\.0)?</\1v>"
)
_ODS_PADDED_CELL = re.compile(
    rb"<table:table-cell\s([^<>]*+)>(?=\s*+<text:p>((?:[A-Za-z]{1,8}[- ]?)?0\d[-\d:/ ]{0,30})</text:p>)"
)
# The record that defines a number format: its type and size, the format's number, and the length of its code.
_XLS_FORMAT = re.compile(rb"\x1e\x04.\0.\0(.)\0([\0\1])", re.DOTALL)
_XLSB_FORMAT = re.compile(rb"\x2c..\0(.)\0\0\0", re.DOTALL)
_XLSB_MERGES = re.compile(rb"\xb1\x01\x04....\xb0\x01\x10", re.DOTALL)


def _attribute(attributes: str, name: str) -> str:
    found = re.search(rf"""(?:^|\s){name}=(?:"([^"]*)"|'([^']*)')""", attributes)
    return unescape(found[1] or found[2] or "") if found else ""


def padding_of(code: str) -> list[str] | None:
    """The zeros and literals of a number format such as `00000-0000`. None for a format that pads no whole number."""
    positive = re.sub(r"^(\[[^\[\]]*\])+", "", code.partition(";")[0])
    return _PIECE.findall(positive) if _PADDED.fullmatch(positive) else None


def shown(number: int, padding: list[str]) -> str:
    """Each zero takes a digit from the right, and the first takes all that are left."""
    places = padding.count("0")
    digits = str(number).zfill(places)
    surplus = len(digits) - places
    for_zeros = iter([digits[: surplus + 1], *digits[surplus + 1 :]])
    return "".join(next(for_zeros) if piece == "0" else piece.strip('"').removeprefix("\\") for piece in padding)


def padded_styles(styles: bytes) -> dict[str, list[str]]:
    """From the styles.xml of an .xlsx file: the padding of each style that has one, by the style's number."""
    xml = styles.decode("utf-8", "replace")
    paddings = {
        _attribute(attributes, "numFmtId"): padding_of(_attribute(attributes, "formatCode"))
        for attributes in _NUMBER_FORMAT.findall(xml.partition("cellXfs")[0])
    }
    listed = _CELL_STYLES.search(xml)
    return {
        str(number): padding
        for number, attributes in enumerate(_STYLE.findall(listed[1] if listed else ""))
        if (padding := paddings.get(_attribute(attributes, "numFmtId")))
    }


def pad_excel_cells(sheet: bytes, styles: Mapping[str, list[str]]) -> bytes:
    """Rewrites the whole numbers that have one of these styles as the text that they show."""

    def as_text(cell: re.Match[bytes]) -> bytes:
        prefix, attributes = cell[1].decode(), cell[2].decode("utf-8", "replace")
        padding = styles.get(_attribute(attributes, "s"))
        if padding is None or _attribute(attributes, "t") not in ("", "n"):
            return cell[0]
        text = shown(int(cell[3]), padding)
        attributes = re.sub(r"""(^|\s)t=["']n["']""", "", attributes)
        return f'<{prefix}c {attributes} t="str"><{prefix}v>{escape(text)}</{prefix}v>'.encode()

    return _WHOLE_NUMBER_CELL.sub(as_text, sheet)


def pad_ods_cells(content: bytes) -> bytes:
    """An .ods cell holds the text that it shows beside its value. Without the value, calamine gives that text."""

    def as_text(cell: re.Match[bytes]) -> bytes:
        if b'office:value-type="float"' not in cell[1]:
            return cell[0]
        attributes = re.sub(rb'office:value="\d+"', b"", cell[1])
        if attributes == cell[1]:  # the format rounds a fraction
            return cell[0]
        return b"<table:table-cell " + attributes.replace(b'value-type="float"', b'value-type="string"') + b">"

    return _ODS_PADDED_CELL.sub(as_text, content)


def _pads_after(record: re.Match[bytes], wide: bool) -> bool:
    """Whether the code that follows the start of a binary format record pads numbers."""
    code = record.string[record.end() : record.end() + ord(record[1]) * (2 if wide else 1)]
    return padding_of(code.decode("utf-16-le" if wide else "latin-1", "replace")) is not None


def pad_xls_cells(grid: Grid, data: bytes, sheet_name: str) -> None:
    """xlrd tells each cell's format. It is slow, so it is asked only about a file that has a format which pads."""
    if not any(_pads_after(record, wide=record[2] == b"\1") for record in _XLS_FORMAT.finditer(data)):
        return
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, on_demand=True, logfile=io.StringIO())
    paddings = {key: padding_of(entry.format_str or "") for key, entry in book.format_map.items()}
    sheet = book.sheet_by_name(sheet_name)
    for number, row in grid.items():
        for at, cell in enumerate(row):
            if type(cell) in (int, float) and cell >= 0 and cell % 1 == 0:
                style = book.xf_list[sheet.cell_xf_index(number - 1, at)]
                if padding := paddings.get(style.format_key):
                    row[at] = shown(int(cell), padding)


def xlsb_shows_more(name: str, content: bytes) -> bool:
    """Whether this member of an .xlsb file has merges, or a format that pads. Neither is read from there."""
    if name.endswith("styles.bin"):
        return any(_pads_after(record, wide=True) for record in _XLSB_FORMAT.finditer(content))
    return "sheets/" in name and _XLSB_MERGES.search(content) is not None


class _OdsMerges:
    def __init__(self) -> None:
        self.found: dict[str, list[Merge]] = defaultdict(list)
        self.sheet = ""
        self.row = 0
        self.next_row = 1
        self.column = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        def count(name: str) -> int:
            return int(attributes.get(f"table:number-{name}", 1))

        if tag == "table:table":
            self.sheet = attributes.get("table:name", "")
            self.next_row = 1
        elif tag == "table:table-row":
            self.row = self.next_row
            self.next_row += count("rows-repeated")
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            down, across = count("rows-spanned"), count("columns-spanned")
            if down > 1 or across > 1:
                merge = Merge(self.row, self.row + down - 1, self.column, self.column + across - 1)
                self.found[self.sheet].append(merge)
            self.column += count("columns-repeated")


def _refuse_entity(*_: object) -> None:
    raise ValueError("XML entities are not accepted")


def ods_merges(content: bytes) -> dict[str, list[Merge]]:
    """The merges of each sheet. Raises `ValueError` for broken XML."""
    merges = _OdsMerges()
    parser = expat.ParserCreate()
    parser.StartElementHandler = merges.start
    parser.EntityDeclHandler = _refuse_entity
    try:
        parser.Parse(content, True)
    except (expat.ExpatError, LookupError) as error:
        raise ValueError(str(error)) from None
    return merges.found
