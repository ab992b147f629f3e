"""A stop of a tour, with what its row in a stops table asks for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from wayfare.errors import InputError
from wayfare.model.clock import GivenTime
from wayfare.model.names import Name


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
        return any(part is not None for part in (self.open, self.close, self.stay))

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
