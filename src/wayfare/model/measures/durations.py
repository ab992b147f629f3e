"""Durations in any spelling, read exactly: `1:30`, `3 days`, `2h 15m`, `PT90S`, `1 day, 2:00:00`, timedeltas."""

import datetime
import re
import unicodedata
from fractions import Fraction

import numpy as np

from wayfare.errors import InputError
from wayfare.model.measures.units import DAY, HOUR, MINUTE, SECOND, WEEK, Unit, time_unit

Parts = list[tuple[Fraction, Unit]]

_LONGEST_SPELLING = 100
_NUMBER = r"(?:[0-9]{1,18}(?:[.,][0-9]{1,18})?|\.[0-9]{1,18})"
_CLOCK = re.compile(r"([0-9]{1,12}):([0-5][0-9])(?::([0-5][0-9]))?([.,][0-9]{1,9})?")
_PART = re.compile(rf"({_NUMBER}) ?([^\W\d_]+)\.?(?:,? and |,? ?)")
_ISO = re.compile(
    rf"P(?:0+Y)?(?:0+M)?(?:({_NUMBER})W)?(?:({_NUMBER})D)?(?:T(?:({_NUMBER})H)?(?:({_NUMBER})M)?(?:({_NUMBER})S)?)?"
)
_SIXTIETH = {HOUR: MINUTE, MINUTE: SECOND}
_MAY_BE_THOUSANDS = re.compile(r"(?<![0-9:])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])")


def _fraction(digits: str | None) -> Fraction:
    return Fraction((digits or "0").replace(",", "."))


def counts_in_minutes(unit: Unit | None) -> bool:
    """Whether `1:30` is a minute and a half in a measure of this unit, and not an hour and a half."""
    return unit is not None and unit.is_time and unit.size <= MINUTE.size


def _clock_parts(clock: re.Match[str], within: Unit | None) -> Parts:
    first, second, third, decimals = clock.groups()
    if third is not None:
        return [(_fraction(first), HOUR), (_fraction(second), MINUTE), (_fraction(third + (decimals or "")), SECOND)]
    large = MINUTE if decimals or counts_in_minutes(within) else HOUR
    return [(_fraction(first), large), (_fraction(second + (decimals or "")), _SIXTIETH[large])]


def _worded_parts(text: str) -> Parts | None:
    """Numbers with units, from large to small. A clock may follow days, and bare sixtieths hours or minutes."""
    parts: Parts = []
    while found := _PART.match(text):
        unit = time_unit(found[2])
        if unit is None or (parts and unit.size >= parts[-1][1].size):
            return None
        parts.append((_fraction(found[1]), unit))
        text = text[found.end() :]
    if not parts or not text:
        return parts or None
    last = parts[-1][1]
    if last.size >= DAY.size and (clock := _CLOCK.fullmatch(text)):
        return parts + _clock_parts(clock, HOUR)
    if last in _SIXTIETH and re.fullmatch("[0-5][0-9]", text):
        return [*parts, (_fraction(text), _SIXTIETH[last])]
    return None


def duration_parts(text: str, within: Unit | None = None) -> Parts | None:
    """Each number of a duration with its unit, or None if the text is no duration of 0 or more.

    `within` is the unit of the measure that the duration belongs to, which decides what `1:30` is.
    """
    if len(text) > _LONGEST_SPELLING or _MAY_BE_THOUSANDS.search(text):
        return None
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    if clock := _CLOCK.match(text):
        rest = text[clock.end() :]
        if not rest:
            return _clock_parts(clock, within)
        named = time_unit(rest)  # as in 1:30 h
        return _clock_parts(clock, named) if named in _SIXTIETH else None
    if iso := _ISO.fullmatch(text.upper()):
        numbers = zip(iso.groups(), (WEEK, DAY, HOUR, MINUTE, SECOND), strict=True)
        return [(_fraction(number), unit) for number, unit in numbers if number] or None
    return _worded_parts(text)


def nanoseconds_in(span: datetime.timedelta) -> int:
    microseconds = (span.days * 86400 + span.seconds) * 10**6 + span.microseconds
    return microseconds * 1000 + getattr(span, "nanoseconds", 0)  # only pandas has them


def parse_duration(value: object, within: Unit | None = None) -> Fraction | None:
    """The seconds of a text or a timedelta, or None if it is no duration of 0 or more. A bare number is none."""
    if isinstance(value, datetime.timedelta):
        seconds = Fraction(nanoseconds_in(value), 10**9)
        return seconds if seconds >= 0 else None
    if not isinstance(value, str | np.timedelta64):  # NumPy's prints as "40 minutes"
        return None
    parts = duration_parts(str(value), within)
    return None if parts is None else sum((number * unit.size for number, unit in parts), Fraction(0))


def seconds_of(value: object, what: str, *, option: str, bare: Unit | None = None) -> Fraction:
    """The seconds of an argument. A bare number is in the unit `bare`; without one, only 0 may go without a unit."""
    seconds = parse_duration(value)
    if seconds is not None:
        return seconds
    if re.fullmatch(r"[0-9]{1,18}(\.[0-9]{1,18})?", number := str(value).strip()):
        if bare is not None or Fraction(number) == 0:
            return Fraction(number) * (bare or SECOND).size
        raise InputError(f"{what} needs a unit, as in {number}min or {number}h", option=option)
    raise InputError(f"{what} must be a duration such as 90s, 30min, 2h 15m or 1:30, not {value!r}", option=option)
