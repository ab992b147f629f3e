"""Turns values that a caller gives in Python into exact amounts, and puts them in the place of others."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from wayfare.errors import InputError
from wayfare.kernels.core.constants import MAX_TOTAL, UNREACHED
from wayfare.kernels.text.decimals import INFINITE, NUMBER
from wayfare.model.base.arrays import Floats, Indices, to_arrow
from wayfare.model.measures.amounts import SHOWN_DIGITS, Amounts, Decimals, measured, rounded_amounts, to_amounts
from wayfare.model.measures.units import Unit

NO_UNITS = np.empty(0, np.int64)
_EXACT_DIGITS = 15  # a float tells apart all decimals of so many digits
_SAMPLED_VALUES = 64
_NOISY_DECIMALS = 9


def _fault(name: str, position: int, value: object) -> InputError:
    cause = f"value {position} of {name!r} must be a number, 0 or more, or inf for a closed link, not {value!r}"
    return InputError(cause, option="values")


def _decimals_needed(values: Floats, least: int = 0) -> int | None:
    """The fewest decimals that write all values exactly as they print, or None if 15 digits do not."""
    largest = float(values.max(initial=0))
    for digits in range(least, _EXACT_DIGITS + 1):
        if largest * 10**digits >= 10**_EXACT_DIGITS:
            break
        if np.array_equal(np.rint(values * 10.0**digits) / 10.0**digits, values):
            return digits
    return None


def _looks_computed(value: float) -> bool:
    whole, _, decimals = np.format_float_positional(value).partition(".")
    return len((whole + decimals).lstrip("0")) >= _EXACT_DIGITS and len(decimals) >= _NOISY_DECIMALS


def _of_decimals(name: str, numbers: Decimals) -> Amounts:
    return to_amounts(name, numbers, Decimals.zeros(0))


def _of_integers(name: str, units: NDArray[Any], digits: int = 0) -> Amounts:
    amounts = Amounts(units.astype(np.int64), NO_UNITS, digits)
    if 2 * int(units.max(initial=0)) * len(units) <= MAX_TOTAL:
        return amounts
    return _of_decimals(name, Decimals.of_integers(amounts.links, -digits))


def _as_printed(name: str, values: NDArray[Any]) -> Amounts:
    return _of_decimals(name, Decimals.parse(to_arrow(values).cast(pa.string())))


def _of_finite_floats(name: str, values: Floats) -> Amounts:
    """What reading them from a table gives. Printing them all would take longer than the index needs."""
    sample = values[:: max(len(values) // _SAMPLED_VALUES, 1)]
    digits = _decimals_needed(sample)
    if digits is not None and (digits := _decimals_needed(values, digits)) is not None:
        return _of_integers(name, np.rint(values * 10.0**digits), digits)
    if any(map(_looks_computed, sample.tolist())):
        return rounded_amounts(name, values)
    return _as_printed(name, values)


def _of_numbers(name: str, values: NDArray[Any]) -> Amounts:
    if not values.min(initial=0) >= 0:  # also for NaN
        position = int(np.argmin(values >= 0))
        raise _fault(name, position, values[position].item())
    if values.dtype.kind in "iu" and values.max(initial=0) < UNREACHED:
        return _of_integers(name, values)
    if values.dtype != np.float64:
        return _as_printed(name, values.astype(np.float32) if values.dtype == np.float16 else values)
    if values.max(initial=0) < np.inf:
        return _of_finite_floats(name, values)
    closed = values == np.inf
    amounts = _of_finite_floats(name, np.where(closed, 0, values))
    return replace(amounts, links=np.where(closed, UNREACHED, amounts.links))


def _of_objects(name: str, values: NDArray[Any], unit: Unit | None) -> Amounts:
    exact = [measured(value, unit, f"value {position} of {name!r}") for position, value in enumerate(values)]
    numbers = Decimals.of_fractions([value or Fraction(0) for value in exact])
    numbers.status[[value is None for value in exact]] = INFINITE
    return _of_decimals(name, numbers)


def given_amounts(name: str, values: object, count: int, unit: Unit | None) -> Amounts:
    """`count` values, or one that stands for them all. The result has no amounts for change rules."""
    listed = values if hasattr(values, "__len__") or not hasattr(values, "__iter__") else list(values)
    try:
        array = np.asarray(listed)
    except ValueError:
        array = np.empty((0, 0))
    if array.ndim > 1 or isinstance(values, dict | set) or array.dtype == np.bool_:
        raise InputError(f"the values of {name!r} must be a flat list of numbers, or one number", option="values")
    if array.ndim == 1 and len(array) != count:
        raise InputError(f"there are {len(array):,} values for {count:,} links", option="values")
    if array.dtype.kind in "US":  # NumPy has turned any numbers among them into text
        array = np.asarray(listed, object)
    flat = array.reshape(-1)
    amounts = _of_numbers(name, flat) if flat.dtype.kind in "iuf" else _of_objects(name, flat, unit)
    if array.ndim == 0:
        amounts = _of_decimals(name, as_decimals(amounts, np.repeat(amounts.links, count)))
    return replace(amounts, unit=unit)


def as_decimals(amounts: Amounts, units: Indices) -> Decimals:
    """Some units of a measure as numbers."""
    closed = units >= UNREACHED
    mantissa = np.where(closed, 0, units).astype(np.int64)
    exponent = np.where(mantissa > 0, -amounts.digits, 0).astype(np.int32)
    # As when they are parsed, decimals end in no zero: their length tells whether they were computed.
    longer = np.flatnonzero(exponent < 0)
    while len(longer := longer[(mantissa[longer] % 10 == 0) & (exponent[longer] < 0)]):
        mantissa[longer] //= 10
        exponent[longer] += 1
    status = np.where(closed, INFINITE, NUMBER).astype(np.uint8)
    return Decimals(mantissa, exponent, status, amounts.divisor, amounts.unit)


def _in_steps_of(amounts: Amounts, other: Amounts, units: Indices) -> Indices | None:
    """Some units of `other` as units of `amounts`, or None if they are too fine or too large for those."""
    ratio = other.exact_step / amounts.exact_step
    closed = units >= UNREACHED
    finite = np.where(closed, 0, units)
    if max(int(finite.max(initial=0)), 1) * ratio.numerator >= UNREACHED or ratio.denominator >= UNREACHED:
        return None
    whole, rest = np.divmod(finite * ratio.numerator, ratio.denominator)
    negligible = amounts.rounded & (whole >= 10 ** (SHOWN_DIGITS - 1))
    if (other.rounded and not amounts.rounded) or not ((rest == 0) | negligible).all():
        return None
    return np.where(closed, UNREACHED, whole + (2 * rest >= ratio.denominator))


def _adds_up(links: Indices, added: Indices, changes: Indices) -> bool:
    """`Amounts.add_up_safely` in one quick pass, where `links` were safe before `added` came among them."""
    if added[added < UNREACHED].sum(dtype=np.float64) > MAX_TOTAL / 2:
        return False
    open_links = int(links.sum()) % UNREACHED  # each closed link adds exactly UNREACHED
    dearest_change = int(changes[changes < UNREACHED].max(initial=0))
    return 2 * open_links + 2 * max(len(links), 1) * dearest_change <= MAX_TOTAL


def with_links(name: str, amounts: Amounts, positions: Indices, new: Amounts) -> Amounts:
    """The amounts with those of `new` at some positions. They move to finer or coarser steps if they must."""
    units = _in_steps_of(amounts, new, new.links)
    if units is not None:
        links = amounts.links.copy()
        links[positions] = units
        if _adds_up(links, units, amounts.changes):
            return replace(amounts, links=links)
    source = np.arange(len(amounts.links))
    source[positions] = len(source) + np.arange(len(positions))
    both = Decimals.joined([as_decimals(amounts, amounts.links), as_decimals(new, new.links)])
    changes = as_decimals(amounts, amounts.changes)
    return to_amounts(name, both.take(source), changes, computed=amounts.rounded or new.rounded)


def with_changes(name: str, amounts: Amounts, other: Amounts) -> Amounts:
    """The links' amounts of the one, with the change rules' amounts of the other."""
    units = _in_steps_of(amounts, other, other.changes) if other.changes.any() else other.changes
    if units is not None and np.array_equal(units, amounts.changes):
        return amounts
    if units is not None and _adds_up(amounts.links, NO_UNITS, units):
        return replace(amounts, changes=units.astype(np.int64, copy=False))
    links, changes = as_decimals(amounts, amounts.links), as_decimals(other, other.changes)
    return to_amounts(name, links, changes, computed=amounts.rounded or other.rounded)
