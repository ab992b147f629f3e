"""Aligns cells for a terminal."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from wayfare.model.measures.amounts import SHOWN_DIGITS
from wayfare.terminal import printable

_GAP = "  "
_LARGEST_SHOWN_WHOLE = 1e15  # a larger float has more digits than it knows


class RowKind(StrEnum):
    """What a row of an itinerary tells. A header, and any row of another table, is PLAIN."""

    PLAIN = ""
    RIDE = "ride"
    STREET = "street"
    CHANGE = "change"
    STOP = "stop"
    TOTAL = "total"


@dataclass(frozen=True)
class Line:
    text: str = ""
    strong: bool = False
    row: "Row | None" = None  # the cells that it was made of, if it is part of a table
    sides: str = ""  # to which that table's columns are aligned


@dataclass(frozen=True)
class Row:
    """With `span`, the first cell runs across that many columns."""

    cells: Sequence[object]
    strong: bool = False
    span: int = 1
    kind: RowKind = RowKind.PLAIN
    times: tuple[str, ...] = ()  # with which the first cells of a ride begin


def show(value: object) -> str:
    if isinstance(value, float):
        if value.is_integer() and abs(value) < _LARGEST_SHOWN_WHOLE:
            return str(int(value))
        has_no_last_digit = float(f"{value:.15g}") != value  # such as a third of an hour
        return repr(float(f"{value:.{SHOWN_DIGITS}g}") if has_no_last_digit and abs(value) < 1e6 else value)
    return "" if value is None else printable(str(value))


def without_midnight(text: str) -> str:
    """A date that was stored as a moment shows as a date."""
    return text.removesuffix(" 00:00:00")


def _character_width(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


def width(text: str) -> int:
    """How many cells of a terminal the text takes."""
    return len(text) if text.isascii() else sum(map(_character_width, text))


def _spanned_width(widths: Sequence[int], span: int) -> int:
    return sum(widths[:span]) + len(_GAP) * (span - 1)


def _column_widths(rows: Sequence[Row], shown: Sequence[Sequence[str]], column_count: int) -> list[int]:
    widths = [0] * column_count
    for row, cells in zip(rows, shown, strict=True):
        for column, cell in enumerate(cells, row.span - 1):
            if row.span == 1 or column >= row.span:
                widths[column] = max(widths[column], width(cell))
    # A spanning cell that would push its neighbour aside widens the last column that it covers.
    for row, cells in zip(rows, shown, strict=True):
        if row.span > 1 and len(cells) > 1:
            widths[row.span - 1] += max(width(cells[0]) - _spanned_width(widths, row.span), 0)
    return widths


def _padded(cell: str, room: int, side: str) -> str:
    padding = " " * (room - width(cell))
    return cell + padding if side == "<" else padding + cell


def aligned(rows: Sequence[Row], sides: str) -> list[Line]:
    """`sides` has a character for each column: `<` aligns it left, and `>` right."""
    shown = [[show(cell) for cell in row.cells] for row in rows]
    widths = _column_widths(rows, shown, len(sides))
    lines = []
    for row, cells in zip(rows, shown, strict=True):
        rooms = [_spanned_width(widths, row.span), *widths[row.span :]]
        padded = map(_padded, cells, rooms, sides[0] + sides[row.span :])
        lines.append(Line(_GAP.join(padded).rstrip(), row.strong, row, sides))
    return lines
