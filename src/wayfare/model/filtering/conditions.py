"""One condition, such as `Draft >= 12`, and its test on each kind of column. It is parsed, never evaluated as code."""

import math
import operator
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Ints, Mask, Units, encode, to_numpy
from wayfare.model.base.spelling import loose
from wayfare.model.measures.amounts import Amounts
from wayfare.model.measures.quantities import converted
from wayfare.model.measures.units import Unit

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
_LISTED = re.compile(r"""'[^']*'|"[^"]*"|[^,\s][^,]*""")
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


def _items(cell: str) -> list[str]:
    """The values of a cell that lists several: `footway; steps`, or `['footway', 'steps']` as OSMnx writes it."""
    if cell.startswith(("[", "('")) and cell.endswith(("]", ")")):
        return [_unquoted(item) for item in _LISTED.findall(cell[1:-1])]
    return [item.strip() for item in cell.split(";") if item.strip()] if ";" in cell else []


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

    @property
    def asks_about_blanks(self) -> bool:
        return self.value == "" and not self.needs_order

    @property
    def has_plain_number(self) -> bool:
        return _NUMBER.fullmatch(self.value) is not None

    def wrong_kind(self, holds: str, example: str) -> InputError:
        return InputError(f'{self.column!r} holds {holds}, so expected a filter such as "{example}", not {self.text!r}')

    def number(self, unit: Unit | None = None) -> Fraction | float:
        """The value, in the unit of the column. Only an infinite one is a float."""
        if self.has_plain_number:
            return float(self.value) if math.isinf(float(self.value)) else Fraction(self.value)
        exact = converted(self.value, unit, f"the value in {self.text!r}")
        if exact is None:
            raise self.wrong_kind("numbers", f"{self.column} >= 12.5")
        return exact

    def _on_integers(self, values: Units, exact: Fraction | float) -> Mask:
        """Exactly, by comparing the sign of each difference."""
        if isinstance(exact, float):
            return np.asarray(self.compare(values, exact))
        above = values > _within_int64(math.floor(exact))
        below = values < _within_int64(math.ceil(exact))
        return np.asarray(self.compare(above.astype(np.int8) - below, 0))

    def on_amounts(self, amounts: Amounts) -> Mask:
        if self.asks_about_blanks:
            return np.full(len(amounts.links), self.compare(True, False))
        number = self.number(amounts.unit)
        if amounts.rounded:
            return np.asarray(self.compare(amounts.floats(amounts.links), float(number)))
        finite = self._on_integers(amounts.links, number / amounts.exact_step)
        return np.where(amounts.links < UNREACHED, finite, self.compare(math.inf, number))

    def on_texts(self, spellings: Iterable[str | None], codes: Ints) -> Outcome:
        """Each cell is a position in `spellings`, or -1 for a null."""
        if self.needs_order:
            raise self.wrong_kind("text", f"{self.column} = {self.value}")
        keys = [loose(spelling or "") for spelling in spellings]
        keys.append("")  # where -1 points
        wanted = loose(self.value)
        passes = np.array([self.compare(key == wanted or wanted in _items(key), True) for key in keys])
        # A comparison with "" asks about blanks, and so leaves none undecided.
        blank = np.array([key == "" and self.value != "" for key in keys])
        return Outcome(passes[codes], blank[codes])

    def on_cells(self, cells: pa.Array) -> Outcome:
        if pa.types.is_string(cells.type):
            codes, spellings = encode(cells)
            return self.on_texts(spellings.to_pylist(), codes)
        blank = to_numpy(cells.is_null())
        if self.asks_about_blanks:
            return Outcome(self.compare(blank, True), np.zeros_like(blank))
        if pa.types.is_floating(cells.type):
            return Outcome(self.compare(to_numpy(cells), float(self.number())), blank)
        if not pa.types.is_timestamp(cells.type):
            return Outcome(self._on_integers(to_numpy(cells), self.number()), blank)
        try:
            moment = pa.scalar(self.value).cast(cells.type).value
        except (pa.ArrowException, UnicodeError):
            raise self.wrong_kind("dates", f"{self.column} >= 2024-01-31") from None
        return Outcome(self.compare(to_numpy(cells.cast(pa.int64())), moment), blank)
