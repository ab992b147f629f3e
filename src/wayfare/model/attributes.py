"""The columns of a table that have no role: kept for filters, `longest` and export."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import pyarrow as pa

from wayfare.errors import InputError
from wayfare.model.base.arrays import Indices, take
from wayfare.model.base.spelling import find_header, listing


@dataclass(frozen=True, eq=False)
class Attributes:
    """Each column holds integers, floats, timestamps or text, with null for a blank.

    A column that looks like numbers or dates but cannot be read as such stays text, and `faults` keeps the reason
    for whoever needs its values.
    """

    columns: Mapping[str, pa.Array] = field(default_factory=dict)
    faults: Mapping[str, InputError] = field(default_factory=dict)
    written: Mapping[str, pa.Array] = field(default_factory=dict)  # the text of numbers such as 007, for an answer

    def find(self, name: str, owner: str) -> str:
        found = find_header(name, self.columns)
        if found is None:
            raise InputError(f"the {owner} have no attribute {name!r}; they have {listing(self.columns)}")
        return found

    def take(self, rows: Indices) -> "Attributes":
        columns, written = (
            {name: take(cells, rows) for name, cells in part.items()} for part in (self.columns, self.written)
        )
        return replace(self, columns=columns, written=written)

    def fault(self, name: str) -> InputError:
        """A copy of the column's fault. Raising the stored one would pile tracebacks on an object that is shared."""
        stored = self.faults[name]
        return InputError(stored.cause, stored.file, stored.row, stored.column, option=stored.option)

    def ordered(self, name: str) -> pa.Array:
        """A column of numbers or dates."""
        if not pa.types.is_string(self.columns[name].type):
            return self.columns[name]
        if name in self.faults:
            raise self.fault(name)
        raise InputError("expected numbers or dates, found text", column=name)
