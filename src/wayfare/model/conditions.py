"""One condition, such as `Draft >= 12`, and its test on each kind of column. It is parsed, never evaluated as code."""

import math
import operator
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.amounts import Amounts
from wayfare.model.arrays import Ints, Mask, Units, encode, to_numpy
from wayfare.model.spelling import loose

_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "<>": operator.ne,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
# A column, which may be quoted, then a comparison, then a value.
_FORM = re.compile(rf"""("[^"]*"\s*|'[^']*'\s*|[^<>=!]++)({"|".join(_COMPARISONS)})([^<>=!].*)""", re.DOTALL)
_NUMBER = re.compile(r"[-+]?((\d{1,40}\.?\d{0,40}|\.\d{1,40})(e[-+]?\d{1,3})?|inf)", re.IGNORECASE | re.ASCII)
_LEAST_INT64 = -(2**63)
_GREATEST_INT64 = 2**63 - 1


class Outcome(NamedTuple):
    """For each cell: whether it meets the condition, and whether it is blank. `passes` says nothing of a blank."""

    passes: Mask
    blank: Mask


def _within_int64(number: int) -> int:
    return min(max(number, _LEAST_INT64), _GREATEST_INT64)


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text


@dataclass(frozen=True)
class Condition:
    text: str
    column: str
    compare: Callable[[Any, Any], Any]
    value: str

    @classmethod
    def parse(cls, text: object) -> "Condition":
        found = None
        if isinstance(text, str):
            found = _FORM.fullmatch(text.strip().replace("≥", ">=").replace("≤", "<="))
        if found is None:
            raise InputError(
                f'a filter is COLUMN COMPARISON VALUE, such as "Draft >= 12", with one of = != < <= > >=; not {text!r}'
            )
        column, comparison, value = found.groups()
        return cls(str(text), _unquoted(column), _COMPARISONS[comparison], _unquoted(value))

    @property
    def needs_order(self) -> bool:
        """Whether it asks for more than equal or unequal."""
        return self.compare not in (operator.eq, operator.ne)

    def wrong_kind(self, holds: str, example: str) -> InputError:
        return InputError(f'{self.column!r} holds {holds}, so expected a filter such as "{example}", not {self.text!r}')

    def number(self) -> Decimal:
        if not _NUMBER.fullmatch(self.value):
            raise self.wrong_kind("numbers", f"{self.column} >= 12.5")
        return Decimal(self.value)

    def on_integers(self, values: Units, step: Fraction = Fraction(1)) -> Mask:
        """Exactly, by comparing the sign of each difference."""
        if self.number().is_infinite():
            return np.asarray(self.compare(values, float(self.number())))
        exact = Fraction(self.number()) / step
        above = values > _within_int64(math.floor(exact))
        below = values < _within_int64(math.ceil(exact))
        return np.asarray(self.compare(above.astype(np.int8) - below, 0))

    def on_amounts(self, amounts: Amounts) -> Mask:
        if amounts.rounded:
            return np.asarray(self.compare(amounts.floats(amounts.links), float(self.number())))
        infinite = self.compare(math.inf, float(self.number()))
        return np.where(amounts.links < UNREACHED, self.on_integers(amounts.links, amounts.exact_step), infinite)

    def on_texts(self, spellings: Iterable[str | None], codes: Ints) -> Outcome:
        """Each cell is a position in `spellings`, or -1 for a null."""
        if self.needs_order:
            raise self.wrong_kind("text", f"{self.column} = {self.value}")
        keys = [loose(spelling or "") for spelling in spellings]
        keys.append("")  # where -1 points
        wanted = loose(self.value)
        passes = np.array([self.compare(key, wanted) for key in keys])
        # A comparison with "" asks about blanks, and so leaves none undecided.
        blank = np.array([key == "" and self.value != "" for key in keys])
        return Outcome(passes[codes], blank[codes])

    def on_cells(self, cells: pa.Array) -> Outcome:
        if pa.types.is_string(cells.type):
            codes, spellings = encode(cells)
            return self.on_texts(spellings.to_pylist(), codes)
        blank = to_numpy(cells.is_null())
        if pa.types.is_floating(cells.type):
            return Outcome(self.compare(to_numpy(cells), float(self.number())), blank)
        if not pa.types.is_timestamp(cells.type):
            return Outcome(self.on_integers(to_numpy(cells)), blank)
        try:
            moment = pa.scalar(self.value).cast(cells.type).value
        except (pa.ArrowException, UnicodeError):
            raise self.wrong_kind("dates", f"{self.column} >= 2024-01-31") from None
        return Outcome(self.compare(to_numpy(cells.cast(pa.int64())), moment), blank)
