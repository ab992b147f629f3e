"""An argument that carries its unit, such as `2h 15m`, `5 km` or `$40`, in the unit of a measure."""

import re
from fractions import Fraction

from wayfare.errors import InputError, warn
from wayfare.model.measures.durations import counts_in_minutes, parse_duration
from wayfare.model.measures.units import CURRENCY, SECOND, Unit, currency, unit_named

_WITH_UNIT = re.compile(rf"({CURRENCY})? ?([0-9]{{1,18}}(?:\.[0-9]{{1,18}})?) ?([^\s\d.,:][^\d]{{0,20}})?")
_TWO_PART_CLOCK = re.compile(r"[0-9]+:[0-9][0-9]")


def _quantity(value: object, like: Unit | None) -> tuple[Fraction, Unit] | None:
    if isinstance(value, str) and (found := _WITH_UNIT.fullmatch(value.strip())):
        sign, number, word = found.groups()
        unit = unit_named(word, like) if word and not sign else currency(sign or "")
        if unit is not None and not (word and sign):
            return Fraction(number), unit
    seconds = parse_duration(value, like)
    return None if seconds is None else (seconds, SECOND)


def names_unit(value: object, like: Unit | None) -> bool:
    return _quantity(value, like) is not None


def converted(value: object, unit: Unit | None, what: str) -> Fraction | None:
    """How many of `unit` the value is, or None if the value names no unit. Raises if it cannot be converted."""
    quantity = _quantity(value, unit)
    if quantity is None:
        return None
    number, given = quantity
    if unit is None:
        if given.is_money:
            return number
        raise InputError(
            f"{what} is {str(value)!r}, but the measure has no unit to convert that to; give a plain number, or put "
            "the unit in the column's header, as in 'Time (min)' or 'Length (km)'"
        )
    if not given.converts_to(unit):
        raise InputError(f"{what} is {str(value)!r}, which cannot be converted to {unit}")
    amount = number * given.size / unit.size
    if counts_in_minutes(unit) and _TWO_PART_CLOCK.fullmatch(clock := str(value).strip()):
        warn(f"{what}, {clock}, is read as {float(amount):g} {unit}; for hours and minutes write {clock}:00")
    return amount
