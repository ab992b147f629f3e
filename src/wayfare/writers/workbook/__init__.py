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

from wayfare.results.result import Result
from wayfare.results.schedule import Schedule
from wayfare.results.trips import Trips
from wayfare.writers.tables import joined_lists
from wayfare.writers.text.columns import show, width
from wayfare.writers.text.totals import telling_table
from wayfare.writers.workbook import charts, gantt, report
from wayfare.writers.workbook.cells import HEADING, LINE_HEIGHT, MAX_TEXT, Sheet, number_format

_LEAST_NAME_WIDTH = 18  # characters, as are the next two
_MOST_NAME_WIDTH = 50
_VALUE_WIDTH = 70
_HEADLINE = {"bold": True, "font_size": 14}


def _put_fact(sheet: Sheet, row: int, fact: report.Fact, style: Mapping[str, object]) -> None:
    name, value = fact
    if isinstance(value, bool):
        value = "yes" if value else "no"
    if isinstance(value, str):
        value = value[:MAX_TEXT]
        if width(value) > _VALUE_WIDTH:  # a row does not grow by itself in every spreadsheet
            sheet.raw.set_row(row, LINE_HEIGHT * math.ceil(width(value) / _VALUE_WIDTH))
    sheet.put(row, 0, name, sheet.style({**HEADING, "bottom": 0, "valign": "top", **style}))
    look = {"align": "left", "valign": "top", "text_wrap": True, "num_format": number_format([value])}
    sheet.put(row, 1, value, sheet.style({**look, **style}))


def _write_summary(sheet: Sheet, result: Result, chart: Any) -> None:
    """The chief figure and the question, then the other figures, the source and what was assumed."""
    figures = report.figures(result)
    sections = [figures[:1] + report.question(result), figures[1:], report.source(result), report.assumptions(result)]
    longest = max(width(show(name)) for section in sections for name, _ in section)
    sheet.raw.set_column(0, 0, min(max(longest + 2, _LEAST_NAME_WIDTH), _MOST_NAME_WIDTH))
    sheet.raw.set_column(1, 1, _VALUE_WIDTH)
    sheet.raw.hide_gridlines(2)
    sheet.raw.activate()
    row = 0
    for section in filter(None, sections):
        for fact in section:
            _put_fact(sheet, row, fact, _HEADLINE if row == 0 else {})
            row += 1
        row += 1
    if chart is not None:
        sheet.raw.insert_chart(0, 2, chart, {"x_offset": 16, "y_offset": 4})


def _write_sheets(book: Any, tables: Iterable[pa.Table], result: Result | None) -> None:
    rows = Sheet(book, "Result")
    rows.put_tables(map(joined_lists, [telling_table(result)] if isinstance(result, Trips) else tables))
    if result is not None:
        charts.shade(result, rows)
        _write_summary(Sheet(book, "Summary"), result, charts.chart_of(result, rows))
        if isinstance(result, Schedule):
            gantt.write_gantt(book, result)
        for name, table in report.further_tables(result).items():
            Sheet(book, name).put_tables([joined_lists(table)])


def write_workbook(tables: Iterable[pa.Table], stream: BinaryIO, result: Result | None = None) -> None:
    """The rows, and if they are those of a `result`, sheets that explain it."""
    packed = io.BytesIO()
    with tempfile.TemporaryDirectory() as scratch:
        book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        try:
            _write_sheets(book, tables, result)
        except BaseException:
            for sheet in book.worksheets():
                sheet.row_data_fh.close()  # XlsxWriter closes its scratch files only when the book is finished
            raise
        try:
            book.close()
        except FileCreateError as error:
            traceback.clear_frames(error.args[0].__traceback__)  # or its zip file complains when it is collected
            raise error.args[0] from None
    stream.write(packed.getbuffer())
