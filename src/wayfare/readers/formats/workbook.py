"""Workbooks, through calamine."""

from functools import cache

import numpy as np

from wayfare.errors import InputError
from wayfare.model.spelling import find_header, listing, loose
from wayfare.readers.files.archives import checked_archive
from wayfare.readers.files.sheet_process import SheetProcess
from wayfare.readers.files.source import Source
from wayfare.readers.options import TableOptions
from wayfare.readers.tables import layout
from wayfare.readers.tables.roles import CHANGES, PLACES, Kind
from wayfare.readers.tables.table import Table, column_of, distinct_names


class Workbook:
    def __init__(self, source: Source) -> None:
        self.file = source.name
        process = SheetProcess(checked_archive(source) if source.data.startswith(b"PK") else source.data, source.name)
        self.sheets = list(process.visible)
        self.visible = [sheet for sheet, shown in process.visible.items() if shown] or self.sheets
        self._grid = cache(process.grid)

    def table(self, sheet: str, kind: Kind, options: TableOptions) -> Table:
        grid, file = self._grid(sheet), f"{self.file}, sheet {sheet!r}"
        numbers = list(grid)
        head = [grid[number] for number in numbers[: layout.SAMPLE_ROWS + (options.header_row or 0)]]
        sample = [[cell.strip() for cell in column_of("", row).cells.to_pylist()] for row in head]
        at, has_header = layout.find_start(sample, numbers, kind, options, file)
        body = [number for number in numbers[at + has_header :] if not layout.is_comment([str(grid[number][0])])]
        headers = distinct_names(sample[at] if has_header else [""] * len(sample[at]))
        columns = [column_of(name, [grid[number][index] for number in body]) for index, name in enumerate(headers)]
        table = Table(file, columns, np.array(body, np.int32), options, has_header, from_spreadsheet=True)
        layout.note_start(table, at, numbers[at] if has_header else None)
        return table

    def named(self, kind: Kind) -> str | None:
        return next((sheet for name in kind.sheets for sheet in self.sheets if loose(sheet) == name), None)

    def choose(self, kind: Kind, options: TableOptions) -> Table:
        """The sheet that the user named, or that is named for the kind, or else the first that has its columns."""
        if options.sheet is not None:
            sheet = find_header(str(options.sheet), self.sheets)
            if sheet is None and str(options.sheet).isdecimal() and 1 <= int(options.sheet) <= len(self.sheets):
                sheet = self.sheets[int(options.sheet) - 1]
            if sheet is None:
                raise InputError(
                    f"there is no sheet {options.sheet!r}; the sheets are {listing(self.sheets)}", self.file
                )
            return self.table(sheet, kind, options)
        if sheet := self.named(kind):
            return self.table(sheet, kind, options)
        others = [sheet for sheet in self.visible if sheet not in (self.named(PLACES), self.named(CHANGES))]
        tables, failure = [], InputError("there is no sheet with a table in it", self.file)
        for sheet in others or self.visible:
            try:
                tables.append(self.table(sheet, kind, options))
            except InputError as error:
                failure = error
        if not tables:
            raise failure

        def merit(table: Table) -> tuple[bool, bool]:
            return layout.is_recognised(table.headers, kind, options), all(map(table.find, options.wanted))

        best = max(tables, key=merit)
        if len(tables) > 1:
            rivals = sum(merit(table) == merit(best) for table in tables) > 1
            best.note(f"this sheet was chosen from {listing(self.sheets)}; --sheet names another", loud=rivals)
        return best
