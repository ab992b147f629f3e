"""A stop of a tour, with what its row in a stops table asks for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

import pyarrow as pa

from wayfare.errors import InputError
from wayfare.model.base.arrays import Ints
from wayfare.model.base.spelling import counted
from wayfare.model.questions.names import Name
from wayfare.model.times.clock import GivenTime


@dataclass(frozen=True)
class Span:
    """A length of time: so many seconds, or else a plain number in the unit of the travel time."""

    amount: Fraction
    in_seconds: bool


Moment: TypeAlias = GivenTime | Span
"""What a clock shows, or a time counted from the start of the tour."""


@dataclass(frozen=True, eq=False)
class Stop:
    place: Name
    open: Moment | None = None
    close: Moment | None = None
    stay: Span | None = None
    load: Fraction | None = None
    columns: Mapping[str, object] = field(default_factory=dict)  # the row's other cells
    file: str | None = None
    row: int | None = None

    @property
    def has_times(self) -> bool:
        return self.open is not None or self.close is not None or self.stay is not None

    @property
    def has_needs(self) -> bool:
        return self.has_times or self.load is not None

    def error(self, cause: str, option: str | None = None) -> InputError:
        return InputError(cause, self.file, self.row, option=option)


@dataclass(frozen=True)
class StopList:
    """What a stops table holds."""

    loose: list[Stop]
    sequences: list[list[Stop]]  # each in the order of its rows

    def __repr__(self) -> str:
        return counted(len(self.loose) + sum(map(len, self.sequences)), "stop")


@dataclass(frozen=True, eq=False)
class StopCells:
    """The cells of a table of points that also has hours or loads. They are read only when a tour is asked for."""

    file: str
    rows: Ints
    headers: tuple[str, ...]  # the first column has the names of the points
    cells: tuple[pa.Array, ...]
    roles: Mapping[str, str]  # the header of each column that the user gave a role
    separator: str | None
    decimal: str | None
