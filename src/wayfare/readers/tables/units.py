"""The unit that a header names: `Time (min)`, `length_km`, `Price €`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from wayfare.model.base.spelling import loose
from wayfare.model.measures.units import CURRENCY, MINUTE, Unit, currency, length_unit, time_unit, unit_named

_TOKEN = re.compile(r"[A-Z]{0,3}[$¢£¤¥฿₠-₿￥￦￡＄]|[^\W\d_]+|[/%²]")
_BRACKETED = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")
_OF_A_RATE = {"/", "%", "²", "per", "pro", "par", "por", "speed", "maxspeed", "sq"}
_CALENDAR = re.compile(r"(?i)(days?|hours?|weeks?).?of.?(the.?)?(day|week|month|year)")
_TIME_WORDS = re.compile(r"time|dur[ae]|zeit|dauer|temp[so]|tiempo|tijd|czas|wait|delay|transit|travel|lead|headway")
_LENGTH_WORDS = re.compile(
    r"dist|^len|mileage|^long[ui]|lange|strecke|entfernung|afstand|compr|height|width|elev|depth|draft"
)
_MONEY_WORDS = re.compile(r"^(price|charge|fare|fee|rate|toll|preis|prix|precio|tarif+)s?$")
# These are also ordinary words or initials, so they count only at the end of a header or in brackets.
_ORDINARY_WORDS = {"min", "second", "day", "week", "hour", "mile", "foot", "yard", "metro", "tag", "ore", "std", "sec"}
_NEVER_IN_A_HEADER = {"us", "ns", "w", "j", "jam", "try", "dk", "dni", "tag", "seg", "mn", "dy", "metro", "yard"}
_LONGEST_INITIALS = 2


def _tokens(text: str) -> list[str]:
    return _TOKEN.findall(re.sub(r"(?<=[a-z])(?=[A-Z])|'s\b", " ", re.sub("(?i)nautical.", "nautical", text)))


def says_time(header: str) -> bool:
    """Whether a header speaks of a time, with a unit or not."""
    return any(_TIME_WORDS.search(loose(token)) for token in _tokens(header))


def says_length(header: str) -> bool:
    return any(_LENGTH_WORDS.search(loose(token)) for token in _tokens(header))


def _unit_of_word(word: str, header: str) -> Unit | None:
    key = loose(word)
    if key in _NEVER_IN_A_HEADER and word != "TRY":
        return None
    if key == "m":  # minutes, metres or millions
        return length_unit(key) if says_length(header) else MINUTE if says_time(header) else None
    if key == "ft":
        return length_unit(key) if says_length(header) else currency(word)
    if key in ("euro", "euros"):
        return currency("EUR")
    if key in ("dollar", "dollars"):
        return currency("$")
    return unit_named(word) or currency(word.upper())


def _stated_words(header: str) -> list[str]:
    """The words of a header that may be its unit."""
    bracketed = [token for part in _BRACKETED.findall(header) for token in _tokens(part)]
    if any(_unit_of_word(token, header) for token in bracketed):
        return bracketed
    *others, last = _tokens(_BRACKETED.sub(" ", header)) or [""]
    telling = [
        token
        for before, token in pairwise(["", *others])
        if re.fullmatch(CURRENCY, token)
        or loose(token) == "km"
        or (len(token) > _LONGEST_INITIALS and loose(token) not in _ORDINARY_WORDS)
        or (loose(token) in ("min", "sec") and says_time(before))
    ]
    return [*telling, last] if others or len(last) > 1 or last in "hms$€£¥" else []


@lru_cache(maxsize=1024)
def unit_in_header(header: str) -> Unit | None:
    """None where it names none or several, or a rate such as `km/h` or `Cost per day`."""
    if clock := re.search(r"(?i)\b(hh?:mm|mm?:ss)\b", header):
        return time_unit(clock[1][0])
    # A slash between long words joins alternatives, as in `Port/Rail time (h)`.
    keys = [loose(token) for token in _tokens(re.sub(r"(?<=\w{4}) ?/ ?(?=\w{4})(?!hour|mile|week)", " ", header))]
    if _OF_A_RATE.intersection(keys) or _CALENDAR.search(header):
        return None
    units = {unit for word in _stated_words(header) if (unit := _unit_of_word(word, header))}
    if len(units) > 1 or (says_length(header) and not says_time(header)):  # `days_min` is the least number of days
        units -= {MINUTE} if "min" in keys else set()
    if any(map(_MONEY_WORDS.match, keys)):
        units = {unit for unit in units if unit.is_money}
    return units.pop() if len(units) == 1 else None


def unit_among(header: str, headers: Iterable[str]) -> Unit | None:
    """`unit_in_header`, but `time_min` beside `time_max` is a minimum."""
    unit = unit_in_header(header)
    if unit != MINUTE:
        return unit
    maximum = header.lower().replace("min", "max")
    return None if any(other != header and other.lower() == maximum for other in headers) else unit
