"""Values and tables on a sheet, each with a format that suits it."""

import datetime
import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pyarrow as pa

from wayfare.errors import LimitExceeded
from wayfare.model.base.spelling import words
from wayfare.writers.text.columns import show, width

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_TEXT = 32_767
_EXACT_IN_A_CELL = 10**15  # a spreadsheet keeps 15 digits
_FIRST_YEAR = 1901  # a spreadsheet has no earlier dates, and gets the start of 1900 wrong
_ROWS_MEASURED = 200  # to choose the width and the format of a column
_COLUMN_MARGIN = 5  # characters, as are the next two
_WRAPPED_HEADER = 14
_WIDEST_COLUMN = 60
_MOST_HEADER_LINES = 4
_MOST_COLUMNS_ON_A_PAGE = 14
_MOST_DECIMALS = 3
_NO_AMOUNTS = {"row", "id", "number", "no", "year", "code", "zip", "way", "osmid", "lat", "lon", "x", "y"}
LINE_HEIGHT = 15  # points
HEADING = {"bold": True, "bg_color": "#DDE6F0", "bottom": 1, "valign": "vcenter"}


def number_format(values: Iterable[object]) -> str:
    """Thousands are grouped, and all values get the decimals that the longest needs. The cells keep every digit."""
    present = [value for value in values if value is not None]
    moments = [value for value in present if isinstance(value, datetime.date)]
    if moments:
        has_time = any(isinstance(moment, datetime.datetime) and moment.time() != datetime.time() for moment in moments)
        return "yyyy-mm-dd hh:mm" if has_time else "yyyy-mm-dd"
    floats = [value for value in present if isinstance(value, float) and math.isfinite(value)]
    if any(0 < abs(value) < 10**-_MOST_DECIMALS for value in floats):
        return "General"
    decimals = max((len(f"{value:.{_MOST_DECIMALS}f}".rstrip("0").partition(".")[2]) for value in floats), default=0)
    return f"#,##0.{'0' * decimals}" if decimals else "#,##0"


def _column_width(header: str, values: Sequence[object]) -> int:
    """Wide enough for the values. A long header is wrapped."""
    shown = (f"{value:,.{_MOST_DECIMALS}f}" if isinstance(value, float) else show(value) for value in values)
    return min(max([1, min(width(header), _WRAPPED_HEADER), *map(width, [*header.split(), *shown])]), _WIDEST_COLUMN)


class Sheet:
    """Rows must be written from top to bottom, because each leaves memory as the next begins."""

    def __init__(self, book: Any, name: str) -> None:
        self.book = book
        self.name = name
        self.raw = book.add_worksheet(name)
        self.headers: list[str] = []
        self.row_count = 0  # under the header
        self.raw.set_landscape()
        self.raw.fit_to_pages(1, 0)
        self._styles: dict[str, Any] = {}

    def style(self, look: Mapping[str, object]) -> Any:
        if str(look) not in self._styles:
            self._styles[str(look)] = self.book.add_format(look)
        return self._styles[str(look)]

    def put(self, row: int, column: int, value: object, style: Any = None) -> None:
        if row >= MAX_ROWS or column >= MAX_COLUMNS or (isinstance(value, str) and len(value) > MAX_TEXT):
            raise LimitExceeded(
                f"a sheet holds {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns and {MAX_TEXT:,} characters in "
                "a cell; write this result as .csv or .parquet"
            )
        if isinstance(value, bool):
            self.raw.write_boolean(row, column, value, style)
        elif (isinstance(value, int) and abs(value) < _EXACT_IN_A_CELL) or (
            isinstance(value, float) and math.isfinite(value)
        ):
            self.raw.write_number(row, column, value, style)
        elif isinstance(value, datetime.date) and value.year >= _FIRST_YEAR and not getattr(value, "tzinfo", None):
            self.raw.write_datetime(row, column, value, style)
        elif value is not None:
            text = str(value)
            if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own markup
                self.raw.write_rich_string(row, column, text[:1], text[1:2], text[2:])
            else:
                self.raw.write_string(row, column, text, style)

    def _put_header(self, table: pa.Table, is_whole: bool) -> list[Any]:
        """Returns the style of each column."""
        self.headers = table.column_names
        styles = []
        lines = 1
        for column, name in enumerate(self.headers):
            values = table.column(column)[:_ROWS_MEASURED].to_pylist()
            is_text = any(isinstance(value, str) for value in values)
            look = {"align": "left" if is_text else "right", "indent": 1}
            pattern = number_format(values)
            # Rows that were not looked at may have more decimals.
            unsure = pa.types.is_floating(table.column(column).type) and not is_whole
            if is_text or ("#" in pattern and (unsure or _NO_AMOUNTS.intersection(words(name)[-1:]))):
                pattern = "General"
            styles.append(self.style({**look, "num_format": pattern}))
            room = _column_width(name, values)
            lines = max(lines, len(textwrap.wrap(name, room)))
            # The filter's button covers the right end of a header.
            self.put(0, column, name, self.style({**HEADING, **look, "text_wrap": True, "indent": 1 if is_text else 2}))
            self.raw.set_column(column, column, room + _COLUMN_MARGIN)
        self.raw.set_row(0, LINE_HEIGHT * min(lines, _MOST_HEADER_LINES) + 4)
        return styles

    def put_tables(self, tables: Iterable[pa.Table]) -> None:
        """One header, which stays in view and can filter, and then the rows of all parts."""
        self.raw.freeze_panes(1, 0)
        self.raw.repeat_rows(0)
        styles = None
        for table in tables:
            styles = styles or self._put_header(table, is_whole=len(table) < _ROWS_MEASURED)
            for cells in zip(*(column.to_pylist() for column in table.columns), strict=True):
                self.row_count += 1
                for column, (value, style) in enumerate(zip(cells, styles, strict=True)):
                    self.put(self.row_count, column, value, style)
        self.raw.fit_to_pages(math.ceil(len(self.headers) / _MOST_COLUMNS_ON_A_PAGE), 0)
        self.raw.autofilter(0, 0, self.row_count, max(len(self.headers) - 1, 0))

    def cells_under(self, header: str) -> list[object]:
        """A range for a chart."""
        return [self.name, 1, self.headers.index(header), self.row_count, self.headers.index(header)]

    def header_cell(self, header: str) -> list[object]:
        return [self.name, 0, self.headers.index(header)]
