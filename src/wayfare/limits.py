"""Stated limits on input and work. The environment variable WAYFARE_MAX_<NAME> raises or lowers each."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from wayfare.errors import InputError, LimitExceeded


@dataclass(frozen=True)
class Limit:
    name: str
    default: int
    unit: str

    @property
    def variable(self) -> str:
        return f"WAYFARE_MAX_{self.name}"

    @property
    def value(self) -> int:
        chosen = os.environ.get(self.variable)
        try:
            return int(float(chosen)) if chosen else (_replaced.get() or {}).get(self, self.default)
        except (ValueError, OverflowError):
            raise InputError(f"{self.variable} must be a number, not {chosen!r}") from None

    def exceeded(self, what: str) -> LimitExceeded:
        return LimitExceeded(f"{what}: over the limit of {self.value:,} {self.unit}; set {self.variable} to raise it")

    def check(self, amount: float, what: str) -> None:
        if amount > self.value:
            raise self.exceeded(what)


_replaced: ContextVar[Mapping[Limit, int] | None] = ContextVar("replaced", default=None)


@contextmanager
def replaced(defaults: Mapping[Limit, int]) -> Iterator[None]:
    """Other defaults, for this thread."""
    token = _replaced.set(defaults)
    try:
        yield
    finally:
        _replaced.reset(token)


FILE_BYTES = Limit("FILE_BYTES", 16 * 2**30, "bytes")
LINE_BYTES = Limit("LINE_BYTES", 16 * 2**20, "bytes in a line")
COLUMNS = Limit("COLUMNS", 20_000, "columns")
NESTING = Limit("NESTING", 64, "levels of nesting")
EXPANSION = Limit("EXPANSION", 50, "times the size of the file")
UNLINKED_PLACES = Limit("UNLINKED_PLACES", 1_000_000, "places that only a header declares")
SHEET_CELLS = Limit("SHEET_CELLS", 30_000_000, "cells in a sheet")
NEAR_LINES = Limit("NEAR_LINES", 20_000_000, "pairs")
MATRIX_CELLS = Limit("MATRIX_CELLS", 250_000_000, "cells in memory")
LABELS = Limit("LABELS", 20_000_000, "labels")
CHANGE_RULES = Limit("CHANGE_RULES", 2_000_000, "rules")
TRANSFERS = Limit("TRANSFERS", 30_000_000, "walks and transfers")
TIMETABLE_TOUR_SETS = Limit("TIMETABLE_TOUR_SETS", 10_000, "sets of stops served (13 stops in any order)")
TOUR_STOPS = Limit("TOUR_STOPS", 5_000, "stops")
TIMED_STOPS = Limit("TIMED_STOPS", 3_000, "stops with hours, loads or vehicles")
TERM_COURSES = Limit("TERM_COURSES", 2_000, "courses")
TOUR_POINTS = Limit("TOUR_POINTS", 250_000, "points")

# Packed files may always unpack to this much, whatever their own size.
ALWAYS_UNPACKED = 256 * 2**20


def check_unpacked(packed: int, unpacked: int, file: str) -> None:
    FILE_BYTES.check(unpacked, f"{file}, unpacked")
    if unpacked > ALWAYS_UNPACKED:
        EXPANSION.check(unpacked / max(packed, 1), f"{file}, unpacked")
