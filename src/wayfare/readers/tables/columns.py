"""A column of cells, and how values of any type are written as text."""

import datetime
import math
import numbers
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.base.arrays import Indices, Mask, encode, take, text, texts, to_arrow, to_numpy
from wayfare.model.base.spelling import spell_tuple
from wayfare.model.measures.durations import nanoseconds_in
from wayfare.model.measures.units import Unit

_EXACT_IN_A_FLOAT = 2**53  # whole numbers below this
_NANOSECONDS = {"s": 10**9, "ms": 10**6, "us": 1000, "ns": 1}


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: pa.Array | pa.ChunkedArray
    native: Mask | None = None  # text cells that were numbers in the source, and so have no local spelling
    unit: Unit | None = None  # where the format or a row of units states it; else the header may
    row_units: pa.Array | None = None  # the unit of each cell, where another column states it

    @property
    def is_unnamed(self) -> bool:
        """Whether its name is one that `distinct_names` gives in place of a blank header."""
        return self.name.startswith("column ")

    def text(self) -> pa.Array | pa.ChunkedArray:
        """Every cell as a string, "" for a blank."""
        return as_text(self.cells)

    def cell(self, index: int) -> str:
        return str(as_text(self.cells[index : index + 1])[0].as_py()).strip()

    def from_numbers(self) -> Mask:
        """Which cells were numbers in the source."""
        return np.full(len(self.cells), not pa.types.is_string(self.cells.type)) if self.native is None else self.native

    def take(self, rows: Indices) -> "Column":
        return replace(
            self,
            cells=take(self.cells, rows),
            native=None if self.native is None else self.native[rows],
            row_units=None if self.row_units is None else take(self.row_units, rows),
        )

    def blanks(self) -> Mask:
        return ~to_numpy(pc.binary_length(pc.utf8_trim_whitespace(self.text()))).astype(np.bool_)


def as_text(cells: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    if pa.types.is_duration(cells.type):
        codes, ticks = encode(cells.cast(pa.int64()))
        nanoseconds = _NANOSECONDS[cells.type.unit]
        cells = take(texts(_spell_duration(count * nanoseconds) for count in ticks.to_pylist()), codes)
    if pa.types.is_floating(cells.type):
        values = to_numpy(cells, np.nan)
        known = values[~np.isnan(values)]
        integral = bool(((known == np.rint(known)) & (np.abs(known) < _EXACT_IN_A_FLOAT)).all())
        cells = to_arrow(np.nan_to_num(values).astype(np.int64) if integral else values, np.isnan(values))
    cells = cells.cast(pa.string())
    return cells.fill_null(text("")) if cells.null_count else cells


def _spell_float(value: float | np.floating) -> str:
    if math.isnan(value):
        return ""
    if value.is_integer() and math.fabs(value) < _EXACT_IN_A_FLOAT:
        return str(int(value))
    return str(value)


def _spell_duration(nanoseconds: int) -> str:
    seconds, rest = divmod(abs(nanoseconds), 10**9)
    decimals = f".{rest:09}".rstrip("0").rstrip(".")
    return f"{'-' if nanoseconds < 0 else ''}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}{decimals}"


def _spell(value: object) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, float | np.floating):
        return _spell_float(value)
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, datetime.timedelta):
        return _spell_duration(nanoseconds_in(value))
    if type(value) is tuple:
        return spell_tuple(value)
    if isinstance(value, list | set | np.ndarray):
        return "; ".join(map(_spell, value))
    return value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value)


def column_of(name: str, values: Sequence[object]) -> Column:
    """A column from Python values of any kinds."""
    kinds = {kind for kind in set(map(type, values)) if issubclass(kind, numbers.Real | Decimal)}
    native = np.array([type(value) in kinds for value in values], np.bool_) if kinds else None
    return Column(name, texts(map(_spell, values)), native)


def distinct_names(headers: Iterable[object]) -> list[str]:
    """A blank header becomes `column 3`, and a repeated one gets its number: `cost (4)`."""
    names: dict[str, None] = {}
    for number, header in enumerate(headers, 1):
        name = " ".join(_spell(header).split()) or f"column {number}"
        names[f"{name} ({number})" if name in names else name] = None
    return list(names)
