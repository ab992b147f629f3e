"""Exact amounts: 64-bit integers at a power-of-ten scale, with a divisor for thirds of an hour and the like."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from wayfare.errors import InputError
from wayfare.kernels.core.constants import MAX_TOTAL, UNREACHED
from wayfare.kernels.text import decimals
from wayfare.model.base.arrays import Floats, Indices, Ints, Mask, Units, text_buffers, texts, to_arrow
from wayfare.model.measures.quantities import converted
from wayfare.model.measures.units import Unit

Number = int | float
SHOWN_DIGITS = 10
"""The significant digits that a rounded amount is shown with."""
_TRUSTED_DIGITS = 12  # of a computed float; those after them are noise
_LEAST_MEDIAN_DIGITS = 8  # rounding must leave the median amount this many
_BEYOND_ANY_FLOAT = 400  # as a power of ten
_UNTYPED_MANTISSA = 10**10  # 11 digits or more: a float cut short, if its decimals do not fit
_LONG_MANTISSA = 10**14  # 15 digits or more: printed from a float, and not typed
_NOISY_DECIMALS = 9  # a long number with this many decimals is rounded even if it would fit
_FULL_MANTISSA = 9 * 10**17  # the parser had no room for another digit
_GREATEST_INT64 = 2**63 - 1
_POWERS_OF_TEN = 10.0 ** np.arange(309)


@dataclass(frozen=True, eq=False)
class Decimals:
    """Numbers as they were written: mantissa * 10 ** exponent / divisor, where the status is NUMBER."""

    mantissa: Units
    exponent: Ints
    status: NDArray[np.uint8]
    divisor: int = 1  # more than 1 only after a conversion: 0:20 is 1 / 3 of an hour
    unit: Unit | None = None

    @classmethod
    def zeros(cls, count: int) -> "Decimals":
        return cls.of_integers(np.zeros(count, np.int64))

    @classmethod
    def of_integers(cls, values: Units, exponent: int = 0) -> "Decimals":
        return cls(values, np.full(len(values), exponent, np.int32), np.full(len(values), decimals.NUMBER, np.uint8))

    @classmethod
    def parse(cls, values: pa.Array | pa.ChunkedArray) -> "Decimals":
        result = cls.zeros(len(values))
        parts = result.mantissa, result.exponent, result.status
        start = 0
        for chunk in values.chunks if isinstance(values, pa.ChunkedArray) else [values]:
            decimals.parse(*text_buffers(chunk), *(part[start : start + len(chunk)] for part in parts))
            start += len(chunk)
        return result

    @classmethod
    def of_fractions(cls, values: Sequence[Fraction]) -> "Decimals":
        """Exact, except that digits beyond the 18th are dropped."""
        divisor = math.lcm(*(_without_tens(value.denominator) for value in values))
        scaled = (value * divisor for value in values)
        numbers = cls.parse(texts(str(Decimal(value.numerator) / value.denominator) for value in scaled))
        return replace(numbers, divisor=divisor)

    @classmethod
    def joined(cls, parts: Sequence["Decimals"]) -> "Decimals":
        """The parts end to end, in the unit of the first."""
        divisor = math.lcm(*(part.divisor for part in parts))
        scaled = [part._multiplied(divisor // part.divisor) for part in parts]
        return cls(
            np.concatenate([part.mantissa for part in scaled]),
            np.concatenate([part.exponent for part in scaled]),
            np.concatenate([part.status for part in scaled]),
            divisor,
            parts[0].unit,
        )

    def take(self, chosen: Indices | Mask) -> "Decimals":
        return replace(self, mantissa=self.mantissa[chosen], exponent=self.exponent[chosen], status=self.status[chosen])

    def _multiplied(self, factor: int) -> "Decimals":
        """A mantissa that would overflow gives up its last digits first."""
        if factor == 1:
            return self
        mantissa, exponent = self.mantissa, self.exponent
        while (long := np.abs(mantissa) > _GREATEST_INT64 // factor).any():
            mantissa, exponent = np.where(long, (mantissa + 5) // 10, mantissa), exponent + long
        return replace(self, mantissa=mantissa * factor, exponent=exponent)

    def times(self, factor: Fraction) -> "Decimals":
        if factor == 1:
            return self
        ratio = factor / self.divisor
        shared = math.gcd(int(np.gcd.reduce(self.mantissa)), ratio.denominator)
        reduced = replace(self, mantissa=self.mantissa // shared, divisor=ratio.denominator // shared)
        return reduced._multiplied(ratio.numerator)

    def in_unit(self, unit: Unit | None) -> "Decimals":
        """Converted to a unit of the same kind. Numbers that have no unit are taken to be in it."""
        factor = Fraction(1) if unit is None or self.unit is None else self.unit.size / unit.size
        return replace(self.times(factor), unit=unit or self.unit)

    def floats(self) -> Floats:
        """The nearest floats; 0 for whatever is no finite number."""
        return self.undivided() if self.divisor == 1 else self.undivided() / self.divisor

    def undivided(self) -> Floats:
        if not self.exponent.any():
            return self.mantissa.astype(np.float64)
        # Dividing by an exact power of ten rounds correctly; multiplying by its inexact inverse does not.
        power = _POWERS_OF_TEN.take(np.abs(self.exponent), mode="clip")
        with np.errstate(over="ignore"):
            np.multiply(self.mantissa, power, out=power, where=self.exponent >= 0)
        np.divide(self.mantissa, power, out=power, where=self.exponent < 0)
        return np.asarray(power, np.float64)


def _without_tens(number: int) -> int:
    """What is left of a denominator once decimals have taken the factors 2 and 5."""
    return number // math.gcd(number, 10 ** number.bit_length())


def _to_shown_digits(values: Floats) -> Floats:
    # The limits keep the logarithm and the power finite.
    magnitude = np.floor(np.log10(np.maximum(values, 1e-290)))
    power = 10.0 ** np.clip(SHOWN_DIGITS - 1 - magnitude, -290, 300)
    return np.asarray(np.rint(values * power) / power, np.float64)


@dataclass(frozen=True, eq=False)
class Amounts:
    """One measure of every link and every change rule, in steps of 10 ** -digits / divisor. UNREACHED is `inf`."""

    links: Units
    changes: Units
    digits: int = 0
    rounded: bool = False
    divisor: int = 1
    unit: Unit | None = None

    def __post_init__(self) -> None:
        self.links.flags.writeable = self.changes.flags.writeable = False

    @property
    def step(self) -> Number:
        return self.value(1)

    @property
    def exact_step(self) -> Fraction:
        return Fraction(10) ** -self.digits / self.divisor

    @property
    def is_integral(self) -> bool:
        """Whether the units are the amounts themselves."""
        return self.digits == 0 and self.divisor == 1

    @property
    def seconds(self) -> Fraction | None:
        """How many seconds an amount of 1 is, or None if the measure is not known to be a time."""
        return self.unit.size if self.unit is not None and self.unit.is_time else None

    def value(self, units: int) -> Number:
        """A plain number: `int` if it is whole, else the nearest `float`."""
        scale = self.divisor
        if self.digits < 0:
            units *= 10**-self.digits
        elif self.digits > 0:
            scale *= 10**self.digits
        if units % scale == 0:
            return int(units // scale)
        if not self.rounded:
            return units / scale
        shown = float(f"{units / scale:.{SHOWN_DIGITS}g}")
        return int(shown) if shown.is_integer() else shown

    def floats(self, units: Units) -> Floats:
        """`value` for many, with `inf` for UNREACHED."""
        result = np.asarray(units / (10.0 ** max(self.digits, 0) * self.divisor), np.float64)
        if self.digits < 0:
            result *= 10.0**-self.digits
        if self.rounded:
            result = _to_shown_digits(result)
        if units.max(initial=0) >= UNREACHED:
            result[units >= UNREACHED] = np.inf
        return result

    def column(self, units: Units) -> pa.Array:
        """`value` for many, null for UNREACHED. The type depends on the measure alone, so that parts agree."""
        return to_arrow(units if self.is_integral else self.floats(units), units >= UNREACHED)

    def add_up_safely(self) -> bool:
        """Whether no best trip can overflow a total."""
        links, changes = (np.where(part < UNREACHED, part, 0).astype(np.float64) for part in (self.links, self.changes))
        return _dearest_trip(links, changes) <= MAX_TOTAL * (1 + 1e-6)

    def at_most(self, limit: object, what: str) -> int:
        """The greatest number of units that does not exceed `limit`, which may be a duration or have another unit."""
        return self.units_within(measured(limit, self.unit, what))

    def units_within(self, exact: Fraction | None) -> int:
        """`at_most` for what `measured` gives."""
        if exact is None:
            return UNREACHED - 1
        slack = Fraction(1, 10**SHOWN_DIGITS) if self.rounded else 0
        return min(math.floor(exact / self.exact_step * (1 + slack)), UNREACHED - 1)


def measured(value: object, unit: Unit | None, what: str) -> Fraction | None:
    """An argument in the unit of a measure, or None for `inf`. A plain number is in that unit already."""
    if not isinstance(value, int | float) and (exact := converted(value, unit, what)) is not None:
        return exact
    number = amount_of(value, what)
    return None if number.is_infinite() else Fraction(number)


def amount_of(value: object, what: str) -> Decimal:
    """A number that the user gave as an argument, exactly as it prints."""
    if type(value) is int and 0 <= value < 10**18:  # parsing would take as long as a short search
        return Decimal(value)
    parsed = Decimals.parse(texts([str(value)]))
    if parsed.status[0] == decimals.INFINITE:
        return Decimal("inf")
    if parsed.status[0] != decimals.NUMBER or parsed.mantissa[0] < 0:
        raise InputError(f"{what} must be a number, 0 or more, not {value!r}")
    return Decimal(int(parsed.mantissa[0])).scaleb(int(parsed.exponent[0]))


def _dearest_trip(links: Floats, changes: Floats) -> float:
    """A best trip uses each link once a direction at most, with a change before each."""
    return 2 * float(links.sum()) + 2 * max(len(links), 1) * float(changes.max(initial=0))


def _digits_that_fit(links: Floats, changes: Floats) -> int:
    """The most decimals at which the dearest trip still has a total that fits. Negative for tens, hundreds, ..."""
    bound = _dearest_trip(links, changes)
    if not math.isfinite(bound):
        return -_BEYOND_ANY_FLOAT
    if bound == 0:
        return _BEYOND_ANY_FLOAT
    return math.floor(math.log10(MAX_TOTAL) - math.log10(bound) - 1e-12)


def _too_large(name: str) -> InputError:
    return InputError(
        "the amounts are too large, or too far apart in size, to add up exactly in 64 bits; "
        "use a coarser unit, and inf for a link that is closed",
        column=name,
    )


def _rounding_digits(values: Floats, fit: int, name: str) -> int:
    """The decimals to round to: those that the largest and the smallest amount need, as far as they fit."""
    positive = values[values > 0]
    if len(positive) == 0:
        return 0
    if fit + math.log10(np.median(positive)) < _LEAST_MEDIAN_DIGITS:
        raise _too_large(name)
    for_largest = _TRUSTED_DIGITS - math.log10(positive.max())
    for_smallest = SHOWN_DIGITS - math.log10(positive.min())
    return min(fit, math.ceil(max(for_largest, for_smallest)))


def to_amounts(name: str, links: Decimals, changes: Decimals, computed: bool = False) -> Amounts:
    """Puts numbers, none of them negative, on one scale. Only computed floats may lose digits to it."""
    both = Decimals.joined([links, changes]) if len(changes.status) else links
    count = len(links.status)
    values = both.undivided()
    fit = _digits_that_fit(values[:count], values[count:])
    digits = -int(both.exponent.min(initial=0))
    if digits == 0 and fit < 0:
        # Huge whole numbers may still fit once the zeros that they all end in are left off.
        if ((both.mantissa >= _FULL_MANTISSA) & (both.exponent > 0)).any():
            raise _too_large(name)
        digits = -int(both.exponent[both.mantissa > 0].min())
    long_fractions = both.exponent[(both.mantissa >= _LONG_MANTISSA) & (both.exponent < 0)]
    look_computed = len(long_fractions) > 0 and bool(long_fractions.min() <= -_NOISY_DECIMALS)
    if digits > fit:
        look_computed = bool(((both.mantissa >= _UNTYPED_MANTISSA) & (both.exponent < 0)).any())
    too_fine = both.divisor > 1 and digits > fit  # as are timedeltas that were computed to the nanosecond
    rounded = computed or look_computed or too_fine
    if rounded:
        digits = min(digits, _rounding_digits(values, fit, name))
    elif digits > fit:
        raise _too_large(name)
    units = values.view(np.int64)  # reuses the memory of the floats, which are no longer needed
    decimals.rescale(both.mantissa, both.exponent, digits, units)
    units[both.status == decimals.INFINITE] = UNREACHED
    return Amounts(units[:count], units[count:], digits, rounded, both.divisor, both.unit)


def rounded_amounts(name: str, values: Floats) -> Amounts:
    """What `to_amounts` makes of finite floats that were computed, for links alone."""
    digits = _rounding_digits(values, _digits_that_fit(values, values[:0]), name)
    return Amounts(np.rint(values * 10.0**digits).astype(np.int64), np.zeros(0, np.int64), digits, rounded=True)


def unit_of_sum(terms: Sequence[tuple[Unit | None, Decimal]]) -> Unit | None:
    """The unit of the first term of weight 1, if all such terms are of its kind. Any other weight is a rate."""
    plain = [unit for unit, weight in terms if weight == 1]
    first = plain[0] if plain else None
    return first if first and all(unit and unit.converts_to(first) for unit in plain) else None


def _conversions(name: str, terms: Sequence[tuple[Amounts, Decimal]], unit: Unit | None) -> list[Fraction]:
    """The factors that bring the terms of weight 1 to `unit`, or else to the first unit of their kind."""
    units = [amounts.unit if weight == 1 else None for amounts, weight in terms]
    targets = [target for target in (unit, *units) if target is not None]
    for first, second in combinations(targets, 2):
        if first.is_money and second.is_money and not first.converts_to(second):
            advice = "give one of them the exchange rate as its weight"
            raise InputError(f"amounts in {first} and in {second} cannot be added; {advice}", column=name)
    return [own.size / next(filter(own.converts_to, targets)).size if own else Fraction(1) for own in units]


def weighted_sum(name: str, terms: Sequence[tuple[Amounts, Decimal]], unit: Unit | None = None) -> Amounts:
    """The sum of weight * measure, in `unit` or else in `unit_of_sum`. `inf` in any term stays `inf`.

    Measures of one kind whose weight is 1 are converted before they are added.
    """
    unit = unit or unit_of_sum([(amounts.unit, weight) for amounts, weight in terms])
    count = len(terms[0][0].links)
    parts = [np.concatenate([amounts.links, amounts.changes]) for amounts, _ in terms]
    closed = np.logical_or.reduce([part >= UNREACHED for part in parts])
    parts = [np.where(closed, 0, part) for part in parts]
    conversions = zip(terms, _conversions(name, terms, unit), strict=True)
    ratios = [conversion / amounts.divisor for (amounts, _), conversion in conversions]
    divisor = math.lcm(*(_without_tens(ratio.denominator) for ratio in ratios))
    factors = [
        (weight.scaleb(-amounts.digits) * (ratio * divisor).numerator / (ratio * divisor).denominator).normalize()
        for (amounts, weight), ratio in zip(terms, ratios, strict=True)
    ]
    used = [(part, factor) for part, factor in zip(parts, factors, strict=True) if factor and part.any()]
    values = sum((part * float(factor) for part, factor in used), np.zeros(len(closed)))
    fit = _digits_that_fit(values[:count], values[count:])
    digits = max((-int(factor.as_tuple().exponent) for _, factor in used), default=0)
    digits = max(digits, min(fit, 0))
    rounded = any(amounts.rounded or len(weight.as_tuple().digits) > _TRUSTED_DIGITS for amounts, weight in terms)
    if digits <= fit:
        units = sum((part * int(factor.scaleb(digits)) for part, factor in used), np.zeros(len(closed), np.int64))
    elif rounded or any(ratio != 1 for ratio in ratios) or any(weight != weight.to_integral() for _, weight in terms):
        digits = _rounding_digits(values, fit, name)
        rounded = True
        units = np.rint(values * 10.0**digits).astype(np.int64)
    else:
        raise _too_large(name)
    units[closed] = UNREACHED
    return Amounts(units[:count], units[count:], digits, rounded, divisor, unit)
