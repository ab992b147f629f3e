"""Rows that each ask for a route."""

from dataclasses import dataclass

import pyarrow as pa

from wayfare.model.base.arrays import Floats
from wayfare.model.times.clock import GivenTime


@dataclass(frozen=True)
class RowTimes:
    """The times that one row gives itself, or why they cannot be read."""

    depart: GivenTime | None = None
    arrive_by: GivenTime | None = None
    fault: str | None = None


@dataclass(frozen=True, eq=False)
class Queries:
    table: pa.Table  # the user's own columns
    ends: tuple[pa.Array, pa.Array]  # the names of origin and destination, tidied
    degrees: Floats | None = None  # by end, then latitude or longitude, then row; NaN where an end is no point
    times: list[RowTimes] | None = None  # None where the table has none, or they are not wanted

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, rows: slice) -> "Queries":
        degrees = None if self.degrees is None else self.degrees[:, :, rows]
        return Queries(
            self.table[rows], (self.ends[0][rows], self.ends[1][rows]), degrees, self.times and self.times[rows]
        )
