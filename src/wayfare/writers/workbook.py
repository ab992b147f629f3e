"""Formatted workbooks, through XlsxWriter."""

import io
import math
import tempfile
import traceback
from collections.abc import Iterable, Mapping
from typing import Any, BinaryIO

import pyarrow as pa
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from wayfare.errors import LimitExceeded
from wayfare.writers.columns import show, width

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_TEXT = 32_767
_ROWS_MEASURED = 200  # to choose the width of a column
_COLUMN_MARGIN = 4
_WIDEST_COLUMN = 60


def _put(sheet: Any, row: int, column: int, value: object, style: Any = None) -> None:
    if row >= MAX_ROWS or column >= MAX_COLUMNS or (isinstance(value, str) and len(value) > MAX_TEXT):
        raise LimitExceeded(
            f"a sheet holds {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns and {MAX_TEXT:,} characters in "
            "a cell; write this result as .csv or .parquet"
        )
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    # A spreadsheet keeps 15 digits, so longer whole numbers stay exact as text.
    elif (isinstance(value, int) and abs(value) < 10**15) or (isinstance(value, float) and math.isfinite(value)):
        sheet.write_number(row, column, value)
    elif value is not None:
        text = str(value)
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own markup
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
        else:
            sheet.write_string(row, column, text, style)


def _write_header(sheet: Any, table: pa.Table, heading: Any) -> None:
    for column, name in enumerate(table.column_names):
        _put(sheet, 0, column, name, heading)
        widest = max(width(show(value)) for value in [name, *table.column(column)[:_ROWS_MEASURED].to_pylist()])
        sheet.set_column(column, column, min(widest + _COLUMN_MARGIN, _WIDEST_COLUMN))


def _write_rows(sheet: Any, tables: Iterable[pa.Table], heading: Any) -> None:
    sheet.freeze_panes(1, 0)
    row = last_column = 0
    for number, table in enumerate(tables):
        if number == 0:
            _write_header(sheet, table, heading)
            last_column = max(table.num_columns - 1, 0)
        for cells in zip(*(column.to_pylist() for column in table.columns), strict=True):
            row += 1
            for column, value in enumerate(cells):
                _put(sheet, row, column, value)
    sheet.autofilter(0, 0, row, last_column)


def _write_summary(sheet: Any, summary: Mapping[str, object], heading: Any) -> None:
    sheet.set_column(0, 1, width=24)
    for row, (name, value) in enumerate(summary.items()):
        _put(sheet, row, 0, name, heading)
        _put(sheet, row, 1, value)


def write_workbook(tables: Iterable[pa.Table], stream: BinaryIO, summary: Mapping[str, object] | None = None) -> None:
    packed = io.BytesIO()
    with tempfile.TemporaryDirectory() as scratch:
        book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        heading = book.add_format({"bold": True, "bg_color": "#DDE6F0", "bottom": 1})
        sheet = book.add_worksheet("Result")
        try:
            _write_rows(sheet, tables, heading)
        except BaseException:
            sheet.row_data_fh.close()  # XlsxWriter closes its scratch file only when the book is finished
            raise
        if summary:
            _write_summary(book.add_worksheet("Summary"), summary, heading)
        try:
            book.close()
        except FileCreateError as error:
            traceback.clear_frames(error.args[0].__traceback__)  # or its zip file complains when it is collected
            raise error.args[0] from None
    stream.write(packed.getbuffer())
