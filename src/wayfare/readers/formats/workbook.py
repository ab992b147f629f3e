"""Workbooks, through calamine."""

import re
from functools import cache, partial

import numpy as np

from wayfare.errors import InputError
from wayfare.model.base.spelling import find_header, listing, loose
from wayfare.options import spelled
from wayfare.readers.files import archives
from wayfare.readers.files.sheet_indents import read_indents
from wayfare.readers.files.source import Source
from wayfare.readers.files.workbook_archive import prepared_workbook
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.table_shapes import as_links, evidence_of_links
from wayfare.readers.options import TableOptions
from wayfare.readers.tables import header_row, layout
from wayfare.readers.tables.columns import column_of, distinct_names
from wayfare.readers.tables.quantities import Meaning, meaning_of
from wayfare.readers.tables.roles import CHANGES, LINKS, PLACES, Kind
from wayfare.readers.tables.table import NetworkTables, Table

_EXCEL_MEMBER = re.compile(r"xl[/\\].*\.(xml|bin)|(.*/)?workbook\.(xml|bin)", re.IGNORECASE)
_ODS_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"


def is_workbook(source: Source) -> bool:
    """By what the container holds: .xls is an OLE file, and .xlsx, .xlsb and .ods are zip archives."""
    if archives.is_ole(source):
        return archives.has_ole_stream(source, "Workbook") or archives.has_ole_stream(source, "Book")
    members = archives.zip_members(source) or []
    if "mimetype" in members and archives.start_of_member(source, "mimetype").startswith(_ODS_TYPE):
        return True
    return any(map(_EXCEL_MEMBER.fullmatch, members))


def _has_a_cost(table: Table) -> bool:
    """A sheet of rates has one, unlike the list of orders before it."""
    return any(meaning_of(header) is Meaning.PRICE for header in table.headers)


class Workbook:
    def __init__(self, source: Source) -> None:
        from wayfare.readers.files.sheet_process import SheetProcess

        self.file = source.name
        data, merges = prepared_workbook(source)
        process = SheetProcess(data, source.name, merges)
        self.sheets = list(process.visible)
        self.visible = [sheet for sheet, shown in process.visible.items() if shown] or self.sheets
        self._source = source
        self._grid = cache(process.grid)

    def table(self, sheet: str, kind: Kind, options: TableOptions) -> Table:
        grid, file = self._grid(sheet), f"{self.file}, sheet {sheet!r}"
        numbers = list(grid)
        head = [grid[number] for number in numbers[: header_row.SAMPLE_ROWS + (options.header_row or 0)]]
        sample = [[cell.strip() for cell in column_of("", row).cells.to_pylist()] for row in head]
        at, has_header = header_row.find_start(sample, numbers, kind, options, file)
        first_row = at + 1 if has_header else at

        def table_of(body: list[int], header: list[str] | None) -> Table:
            headers = distinct_names(header or [""] * len(sample[at]))
            columns = [column_of(name, [grid[number][index] for number in body]) for index, name in enumerate(headers)]
            return Table(file, columns, np.array(body, np.int32), options, bool(header), from_spreadsheet=True)

        table = table_of(numbers[first_row:], sample[at] if has_header else None)
        table.indents = partial(read_indents, self._source, sheet)
        layout.drop_comments(table)
        header_row.note_start(table, at, numbers[at] if has_header else None)
        if table.may_be_square():
            table.as_it_stands = lambda: table_of(numbers[at if options.header_row else 0 :], None)
        return table

    def named(self, kind: Kind) -> str | None:
        return next((sheet for name in kind.sheets for sheet in self.sheets if loose(sheet) == name), None)

    def _asked_for(self, wanted: str | int) -> str:
        """By name, or else by number from 1."""
        sheet = find_header(str(wanted), self.sheets)
        if sheet is not None:
            return sheet
        if str(wanted).isdecimal() and 1 <= int(wanted) <= len(self.sheets):
            return self.sheets[int(wanted) - 1]
        cause = f"there is no sheet {wanted!r}; the sheets are {listing(self.sheets)}"
        raise InputError(cause, self.file, option="sheet")

    def _candidates(self, kind: Kind, options: TableOptions) -> list[Table]:
        """The tables of the visible sheets that are not named for another use. There is at least one."""
        others = [sheet for sheet in self.visible if sheet not in (self.named(PLACES), self.named(CHANGES))]
        tables = []
        failure = InputError("there is no sheet with a table in it", self.file)
        for sheet in others or self.visible:
            try:
                tables.append(self.table(sheet, kind, options))
            except InputError as error:
                failure = error
        if not tables:
            raise failure
        return tables

    def choose(self, kind: Kind, options: TableOptions) -> Table:
        """The sheet that the user named, or that is named for the kind, or else the first that has its columns."""
        sheet = self.named(kind) if options.sheet is None else self._asked_for(options.sheet)
        if sheet is not None:
            return self.table(sheet, kind, options)

        @cache
        def merit(table: Table) -> tuple[int, bool]:
            fit = evidence_of_links(table) if kind is LINKS else header_row.is_recognised(table.headers, kind, options)
            return fit, table.file != options.links_file and all(map(table.find, options.wanted))

        tables = self._candidates(kind, options)
        best = max(tables, key=lambda table: (merit(table), kind is LINKS and _has_a_cost(table)))
        choice = f"this sheet was chosen from {listing(self.sheets)}; {spelled('sheet')} names another"
        if sum(merit(table) == merit(best) for table in tables) > 1:
            best.warn(choice, "sheet")
        elif len(tables) > 1:
            best.note(choice)
        return best


def _read_tables(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    book = Workbook(source)
    tables = as_links(book.choose(LINKS, options))
    if sheet := book.named(PLACES):
        tables.places = book.table(sheet, PLACES, options.for_another_file())
    if sheet := book.named(CHANGES):
        tables.changes = book.table(sheet, CHANGES, options.for_another_file())
    return tables


WORKBOOK = Format(
    "a workbook",
    is_workbook,
    tables=_read_tables,
    table=lambda source, kind, options: Workbook(source).choose(kind, options),
    sheets=lambda source: Workbook(source).sheets,
)
