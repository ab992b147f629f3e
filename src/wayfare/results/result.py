"""What results are built from: their base class, and the conversions to plain values and to tables."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa

from wayfare.output import Result

__all__ = ["Result", "plain", "table_of"]

_EXACT_IN_A_FLOAT = 2**53
_ARROW_TYPES = {str: pa.string(), int: pa.int64(), bool: pa.bool_(), float: pa.float64()}


def plain(value: Any) -> Any:
    """As JSON holds it: whole numbers as `int`, None for what is not finite, and text for dates and the like."""
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        return int(value) if value.is_integer() and abs(value) < _EXACT_IN_A_FLOAT else value
    if value is None or isinstance(value, str | int):
        return value
    return str(value)


def _number_column(values: Sequence[int | float | None]) -> pa.Array:
    if all(value is None or (isinstance(value, int) and abs(value) < 2**63) for value in values):
        return pa.array(values, pa.int64())
    return pa.array([None if value is None else float(value) for value in values], pa.float64())


def table_of(records: Sequence[Mapping[str, Any]], columns: Mapping[str, type]) -> pa.Table:
    """A table whose columns exist, and have a type, even without rows. A `float` column of whole numbers is `int`."""
    arrays = {}
    for name, kind in columns.items():
        values = [record[name] for record in records]
        arrays[name] = _number_column(values) if kind is float else pa.array(values, _ARROW_TYPES[kind])
    return pa.table(arrays)
