"""Runs calamine in a process of its own.

calamine fills the whole rectangle around a sheet's cells, and aborts its process where that does not fit. One stray
cell in a far corner is enough, so it must not run in the user's.
"""

import io
import os
import pickle
import subprocess
import sys
import weakref
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from wayfare import limits
from wayfare.errors import InputError, LimitExceeded
from wayfare.readers.files.merged_cells import Grid, Merge, fill_merged
from wayfare.readers.files.shown_cells import pad_xls_cells

BYTES_FOR_A_CELL = 48


def _cap_memory(most: int) -> None:
    if sys.platform == "linux":
        import resource

        with suppress(OSError, ValueError, OverflowError):
            most += int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _grid(sheet: Any, most_cells: int) -> Grid:
    if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > most_cells:
        raise MemoryError
    rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
    return {number: row for number, row in rows if row.count("") + row.count(" ") < len(row)}


def _read_sheet(book: Any, name: str, data: bytes, most_cells: int) -> tuple[Grid, list[Merge]]:
    sheet = book.get_sheet_by_name(name)
    grid = _grid(sheet, most_cells)
    if not data.startswith(b"PK"):
        pad_xls_cells(grid, data, name)
    ranges = sheet.merged_cell_ranges or []
    return grid, [Merge(top + 1, bottom + 1, left, right) for (top, left), (bottom, right) in ranges]


def _serve() -> None:
    """Replies to a workbook with its sheets, and then to each sheet's name with its grid and merges.

    The reply to a failure is its text. A lack of memory ends the process without a reply.
    """
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    data, most_cells, most_bytes = pickle.load(sys.stdin.buffer)
    _cap_memory(most_bytes)
    book = None
    while True:
        name = None if book is None else pickle.load(sys.stdin.buffer)
        try:
            if book is None:
                book = CalamineWorkbook.from_filelike(io.BytesIO(data))
                sheets = (sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
                reply: object = {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}
            else:
                reply = _read_sheet(book, str(name), data, most_cells)
        except MemoryError:
            return
        except BaseException as error:  # a panic in calamine is no Exception
            reply = str(error)
            if "Cell limit exceeded" in reply:
                return
        pickle.dump(reply, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        if book is None:
            return


def _end(process: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError), process:
        process.kill()


class SheetProcess:
    """`visible` says for each sheet whether it is shown. `merges` are those that calamine does not find itself."""

    def __init__(self, data: bytes, file: str, merges: Mapping[str, Sequence[Merge]]) -> None:
        self.file = file
        self.merges = merges
        most_bytes = BYTES_FOR_A_CELL * limits.SHEET_CELLS.value + limits.EXPANSION.value * len(data)
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "RUST_BACKTRACE": "0"},
        )
        weakref.finalize(self, _end, self.process)
        request = data, limits.SHEET_CELLS.value, max(most_bytes, limits.ALWAYS_UNPACKED)
        self.visible: dict[str, bool] = self._ask(request, file)

    def _ask(self, request: object, where: str) -> Any:
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        try:
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()
            reply = pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise LimitExceeded(
                str(limits.SHEET_CELLS.exceeded(where)) + ", or delete any stray cell far outside the table"
            ) from None
        if isinstance(reply, str):
            raise InputError(f"cannot be read as a workbook: {reply[:200]}", where)
        return reply

    def grid(self, sheet: str) -> Grid:
        """The cells as they look on the screen."""
        where = f"{self.file}, sheet {sheet!r}"
        reply: tuple[Grid, list[Merge]] = self._ask(sheet, where)
        grid, merges = reply
        fill_merged(grid, merges or self.merges.get(sheet, []), where)
        return grid


if __name__ == "__main__":
    _serve()
