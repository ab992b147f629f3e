"""CSV and its kin, on Arrow's reader."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from wayfare import limits
from wayfare.errors import InputError
from wayfare.kernels.text import records
from wayfare.model.base.arrays import POOL, matches
from wayfare.model.base.spelling import counted
from wayfare.readers.files.blocks import BLOCK_BYTES, Blocks
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.options import TableOptions
from wayfare.readers.tables import header_row, layout
from wayfare.readers.tables.columns import Column, distinct_names
from wayfare.readers.tables.roles import Kind
from wayfare.readers.tables.table import LISTED_BAD_ROWS, Table

# In the order that settles a tie: a comma is the likeliest to be part of a value.
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
ONE_COLUMN = "\x1f"  # a separator that no text holds
_RARE_SEPARATORS = " /:"  # each only if every line has it equally often
_BLOCK_BYTES, _LARGEST_BLOCK_BYTES = 2**20, 2**30
_SAMPLE_BYTES = 2**21
_FEWEST_SAMPLE_LINES = 5
_WIDEST_CHECKED_FOR_QUOTES = 999
# Excel's first line, such as sep=;
_HINT = re.compile(rb'"?sep=([ -~\t])"?[,;\t]*(\r\n?|\n)', re.IGNORECASE)
_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


class UnclosedQuote(InputError):
    """The text ends inside a quoted cell."""


class Record(NamedTuple):
    cells: list[str]
    line: int  # the first, from 0
    next_line: int


def first_lines(data: bytes, count: int, file: str) -> list[bytes]:
    """Up to `count` lines, or fewer where they are very long."""
    longest = limits.LINE_BYTES.value
    lines: list[bytes] = []
    offset = 0
    while len(lines) < count and (offset < _SAMPLE_BYTES or len(lines) < _FEWEST_SAMPLE_LINES):
        found = _LINE.match(data, offset, offset + longest + len(b"\r\n"))
        if found is None:
            break
        limits.LINE_BYTES.check(len(found[0].rstrip(b"\r\n")), f"{file}, row {len(lines) + 1}")
        lines.append(found[0])
        offset = found.end()
    return lines


def _split(lines: list[str], separator: str) -> list[Record]:
    found = []
    start = 0
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    with suppress(csv.Error):  # a cell too long for the csv module ends the sample
        for cells in reader:
            trimmed = [cell.strip() for cell in cells]
            if any(trimmed):
                found.append(Record(trimmed, start, reader.line_num))
            start = reader.line_num
    return found


def _merit(lines: list[str], separator: str, kind: Kind, options: TableOptions) -> tuple[bool, int]:
    """Whether the separator gives a known header, and a score for how many rows it gives the same width."""
    rows = [record.cells for record in _split(lines, separator) if not header_row.is_remark(record.cells)]
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    if kind.single_column and 2 * count <= len(rows):
        return False, 0
    has_known_header = any(
        1 < len(cells) <= limits.COLUMNS.value and header_row.is_recognised(cells, kind, options) for cells in rows[:20]
    )
    return has_known_header, 2 * count if width > 2 else count


def _has_lone_header(lines: list[str], kind: Kind, options: TableOptions) -> bool:
    """Whether the first line is the header of a single column, and not a title above a wider header."""
    if re.search("[\t;|,]", lines[0]) or not header_row.is_recognised([lines[0].strip()], kind, options):
        return False
    next_cells = re.split("[\t;|,]", "".join(lines[1:3]))[:2]
    return len(lines) < 2 or not header_row.is_recognised(next_cells, kind, options)


def _choose_separator(lines: list[str], kind: Kind, options: TableOptions) -> str:
    if options.separator and (not options.borrowed or options.separator in lines[0]):
        return options.separator
    if kind.single_column and _has_lone_header(lines, kind, options):
        return ONE_COLUMN
    present = [separator for separator in SEPARATORS if any(separator in line for line in lines)]
    merits = {separator: _merit(lines, separator, kind, options) for separator in present}
    best = max(merits, key=merits.__getitem__, default=None)
    if best is not None and merits[best][1]:
        return best
    if kind.single_column:
        return ONE_COLUMN
    counted_in_lines = {mark: {line.count(mark) for line in lines if line.strip()} for mark in _RARE_SEPARATORS}
    regular = [mark for mark, counts in counted_in_lines.items() if len(counts) == 1 and min(counts) >= 2]
    return regular[0] if regular else " "


def _parse(body: pa.Buffer, width: int, longest: int, separator: str, quoted: bool, file: str) -> list[pa.ChunkedArray]:
    """`longest` is the most bytes of a row, before it was padded to the width."""
    limits.LINE_BYTES.check(longest, file)
    names = [str(number) for number in range(width)]
    parsing = arrow_csv.ParseOptions(delimiter=separator, newlines_in_values=quoted)
    as_written = arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False)
    # A row must fit in one of Arrow's blocks. If it does not, Arrow's threads can hang the process at its exit.
    block_size = min(max(longest + width + len(b"\r\n"), _BLOCK_BYTES), _LARGEST_BLOCK_BYTES)
    try:
        reading = arrow_csv.ReadOptions(column_names=names, block_size=block_size)
        return list(arrow_csv.read_csv(pa.BufferReader(body), reading, parsing, as_written, POOL).columns)
    except pa.ArrowInvalid as error:
        raise InputError(f"cannot be read as a table: {str(error)[:200]}", file) from None


def _single_spaced(data: bytes) -> bytes:
    return re.sub(rb"(?m)^ +| +(?= |\r?$)", b"", data)


def _has_idle_semicolons(data: bytes, file: str) -> bool:
    """Whether semicolons end every line, and stand nowhere else."""
    lines = [line.strip() for line in first_lines(data, header_row.SAMPLE_ROWS, file) if line.strip()]
    idle = all(line.endswith(b";") and b";" not in line.rstrip(b";") for line in lines[:-1])
    return idle and len(lines) > 2 and all(re.search(rb"[,\t|/:]", line) for line in lines)


def _warn_of_swallowed_rows(table: Table, separator: str) -> None:
    """Two stray quotation marks make one cell of the rows between them."""
    if not 1 < len(table.columns) <= _WIDEST_CHECKED_FOR_QUOTES:
        return
    mark = f"\\x{ord(separator):02x}"
    whole_row = rf"[\r\n]([^\r\n{mark}]*{mark}){{{len(table.columns) - 1}}}"
    for column in table.columns:
        found = matches(column.cells, whole_row)
        if found.any():
            table.warn(
                f"in row {table.rows[found.argmax()]}, a quoted cell of {column.name!r} runs over lines that look "
                "like rows, and those were not read; is a quotation mark astray?",
            )


def _line_count(data: bytes, start: int) -> int:
    ended = data.count(b"\n", start)
    return ended if data.endswith(b"\n") else ended + 1


def _fill(table: Table, headers: list[str], data: bytes, start: int, line: int) -> Table:
    """Gives an empty table the rows of `data` from the offset `start`, which is on this line of the file."""
    file = table.file
    width = len(headers)
    separator = table.separator or ONE_COLUMN
    try:
        survey = records.survey(data, start, line, ord(separator), width)
    except records.OpenQuote as error:
        raise UnclosedQuote("a quotation mark is opened and never closed", file, error.args[0]) from None
    rows, tidied, comments, marked_lines, long_lines, long_fields, longest = survey
    body = pa.py_buffer(data)[start:] if tidied is None else pa.py_buffer(tidied)
    quoted = b'"' in data
    cells = _parse(body, width, longest, separator, quoted, file) if rows else [pa.nulls(0, pa.string())] * width
    if len(cells[0]) != len(rows):
        raise InputError("its quotation marks leave unclear where rows end", file)
    table.columns = [Column(name, values) for name, values in zip(headers, cells, strict=True)]
    table.rows = np.asarray(rows)
    table.unreadable = len(long_lines)
    table.widest_row = max(long_fields, default=0)
    if quoted and rows and _line_count(data, start) != len(rows):
        _warn_of_swallowed_rows(table, separator)
    if marked_lines:
        comments += layout.drop_comments(table, np.isin(table.rows, marked_lines))
    if comments:
        table.note(f"passed over {counted(comments, 'comment line')}")
    table.faults = [
        InputError(f"expected {width} cells, found {count}; a value with {separator!r} in it needs quotes", file, row)
        for row, count in zip(long_lines[:LISTED_BAD_ROWS], long_fields, strict=False)
    ]
    return table


def read_delimited(source: Source, kind: Kind, options: TableOptions) -> Table:
    data = source.utf8(options)
    file = source.name
    if not options.separator and not kind.single_column and _has_idle_semicolons(data, file):
        data = re.sub(rb"(?m);+(?=\r?$)", b"", data)
    hint = _HINT.match(data)
    raw = first_lines(data, header_row.SAMPLE_ROWS + (options.header_row or 0), file)
    lines = ["\n" if hint and at == 0 else line.decode() for at, line in enumerate(raw)] or ["\n"]
    separator = hint[1].decode() if hint and not options.separator else _choose_separator(lines, kind, options)
    if separator == " " and not options.separator:
        data = _single_spaced(data)
        raw = first_lines(data, len(raw), file)
        lines = [line.decode() for line in raw]
    sample = _split(lines, separator)
    limits.COLUMNS.check(max((len(record.cells) for record in sample), default=0), file)
    at, has_header = header_row.find_start(
        [record.cells for record in sample], [record.line + 1 for record in sample], kind, options, file
    )
    first = sample[at]
    if has_header:
        headers = [re.sub("^# +", "", first.cells[0]), *first.cells[1:]]
        if separator == " " and headers[0] == "#" and at + 1 < len(sample) and len(sample[-1].cells) < len(headers):
            del headers[0]
        line = first.next_line
    else:
        usual_width = Counter(len(record.cells) for record in sample[at:]).most_common(1)[0][0]
        headers = [""] * usual_width
        line = first.line
    start = sum(map(len, raw[:line]))
    table = Table(file, [], np.empty(0, np.int32), options, has_header, separator, notes=source.notes)
    if separator != ONE_COLUMN:
        table.note(f"cells are separated by {SEPARATORS.get(separator, repr(separator))}")
    header_row.note_start(table, at, first.line + 1 if has_header else None)
    _fill(table, distinct_names(headers), data, start, line + 1)
    if table.may_be_square() or table.unreadable:
        width = max(table.widest_row, *(len(record.cells) for record in sample))
        top = first.line if options.header_row else sample[0].line
        table.as_it_stands = partial(_as_it_stands, table, width, data, sum(map(len, raw[:top])), top + 1)
    return table


def _as_it_stands(table: Table, width: int, data: bytes, start: int, line: int) -> Table:
    limits.COLUMNS.check(width, table.file)
    limits.SHEET_CELLS.check(width * _line_count(data, start) - len(data), table.file)
    empty = Table(table.file, [], table.rows[:0], table.options, False, table.separator)
    return _fill(empty, distinct_names([""] * width), data, start, line)


def _read_more(source: Source, first: Table, line: int) -> Table:
    """A later block of the file that began with the table `first`."""
    table = Table(first.file, [], first.rows[:0], first.options, first.has_header, first.separator)
    data = source.utf8(first.options)
    return _fill(table, first.headers, _single_spaced(data) if first.separator == " " else data, 0, line)


def read_parts(blocks: Blocks, head: Source, kind: Kind, options: TableOptions) -> Iterator[Table]:
    """A table for each block of a file that need not fit in memory."""
    first = None
    line = 1
    pending = b""
    for block in chain([head.data], blocks):
        source = replace(head, data=pending + block)
        try:
            table = read_delimited(source, kind, options) if first is None else _read_more(source, first, line)
        except UnclosedQuote as error:  # a cell goes on in the next block
            pending = source.data
            unclosed = error
            limits.LINE_BYTES.check(len(pending) - 2 * BLOCK_BYTES, head.name)
            continue
        head.guessed_encoding = source.guessed_encoding
        line += source.data.count(b"\n") + source.data.count(b"\r") - source.data.count(b"\r\n")
        pending = b""
        if first is None:
            first = table
        yield table
    if pending:
        raise unclosed


DELIMITED = Format("delimited text", lambda _: True, table=read_delimited, parts=read_parts)
