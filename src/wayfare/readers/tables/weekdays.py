"""Days of the week in their usual spellings. A set of them is a number, with Monday as its lowest bit."""

import re

from wayfare.model.base.spelling import loose
from wayfare.model.times.timetable import EVERY_DAY

_NAMES = (
    "monday mondays mon mo montag lundi lunes lun lunedi segunda seg maandag",
    "tuesday tuesdays tue tues tu dienstag di mardi martes mar martedi terca ter dinsdag",
    "wednesday wednesdays wed weds we mittwoch mi mercredi mer miercoles mie mercoledi quarta qua woensdag",
    "thursday thursdays thu thur thurs th donnerstag do jeudi jeu jueves jue giovedi gio quinta qui donderdag",
    "friday fridays fri fr freitag vendredi ven viernes vie venerdi sexta sex vrijdag",
    "saturday saturdays sat sa samstag samedi sam sabado sab sabato zaterdag",
    "sunday sundays sun su sonntag so dimanche dim domingo dom domenica zondag",
)
_WEEKDAY_OF = {name: weekday for weekday, names in enumerate(_NAMES) for name in names.split()}
_INITIALS = "mtwtfss"
_PLAIN_INITIALS = {"m": 0, "t": 1, "w": 2, "f": 4}
_GROUPS = {
    EVERY_DAY: "daily everyday all alldays any taglich tgl quotidien diario diariamente",
    0b0011111: "weekday weekdays workdays workingdays businessdays",
    0b1100000: "weekend weekends",
}
_GROUP_OF = {name: days for days, names in _GROUPS.items() for name in names.split()}
_GAPS = ".-_ 0*"
_EXCEPT = re.compile(r"(.*?)[ ,(]*(?:\b(?:except|excl|exc|ex|not|ausser|sauf|excepto)\b\.?|^x(?=\d))(.+?)\)?")
_SHORT_NAME = re.compile(r"mo|tu|we|th|fr|sa|su|[mtwf]")
_LONGEST_SPELLING = 100


def weekday_named(word: str) -> int | None:
    """From 0 for Monday."""
    return _WEEKDAY_OF.get(loose(word).rstrip("."))


def _by_position(cell: str) -> int | None:
    """Seven marks, one for each day: `1.3.5..`, `M-W-F--`, `1010100`, `YNYNYNN`."""
    if len(cell) != 7:
        return None
    for marks, gaps in (("1234567", _GAPS), (_INITIALS, _GAPS), ("1" * 7, "0"), ("y" * 7, "n"), ("x" * 7, _GAPS)):
        if all(char == mark or char in gaps for char, mark in zip(cell, marks, strict=True)):
            return sum(1 << weekday for weekday, char in enumerate(cell) if char not in gaps)
    return None


def _one_day(word: str) -> int | None:
    if re.fullmatch("[1-7]", word):
        return int(word) - 1
    return _PLAIN_INITIALS.get(word, weekday_named(word))


def _of_one_word(word: str) -> int | None:
    """A day, a range of days, a group, or days that are run together, as in `135` and `MoWeFr`."""
    if word in _GROUP_OF:
        return _GROUP_OF[word]
    days = [_one_day(part) for part in word.split("-")]
    if None in days:
        parts = re.findall(r"\d", word) if re.fullmatch(r"[-\d._]+", word) else _SHORT_NAME.findall(word)
        days = [_one_day(part) for part in parts] if "".join(parts) == re.sub("[-._]", "", word) else []
        if None in days or len(set(days)) < len(days):
            return None
    elif len(days) == 2 and days[0] is not None and days[1] is not None:
        days = [(days[0] + step) % 7 for step in range((days[1] - days[0]) % 7 + 1)]
    return sum({1 << day for day in days if day is not None}) or None


def _of_a_list(cell: str) -> int | None:
    cell = re.sub(r" ?(?:-|–|\b(?:to|through|thru|bis)\b) ?", "-", cell)
    words = [word for word in re.split(r"[\s,;/|+&]+", cell) if word not in ("", "and", "only", "every", "on")]
    days = 0
    for word in words:
        found = _of_one_word(word)
        if found is None:
            return None
        days |= found
    return days or None


def weekdays_in(cell: str) -> int | None:
    """The days that a cell lists, or None if it is no such list. Digits count from 1 for Monday.

    >>> [f"{weekdays_in(cell):07b}" for cell in ("Mon, Wed", "135", "1.3.5..", "Fri-Mon", "daily except Sun")]
    ['0000101', '0010101', '0010101', '1110001', '0111111']
    """
    if len(cell) > _LONGEST_SPELLING:
        return None
    cell = loose(cell)
    if (group := _GROUP_OF.get(cell.replace(" ", ""))) is not None:
        return group
    if (marked := _by_position(cell)) is not None:
        return marked
    if found := _EXCEPT.fullmatch(cell):
        days = _GROUP_OF.get(found[1].replace(" ", "") or "daily") or _of_a_list(found[1])
        left_out = _of_a_list(found[2].strip())
        return None if days is None or left_out is None else days & ~left_out
    return _of_a_list(cell)
