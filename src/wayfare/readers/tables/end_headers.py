"""The pairs of headers that seem to name the two ends of a link. They are hints, which `ends` tests on the values."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from wayfare.model.base.spelling import loose, squeezed, words


def _words(text: str) -> list[str]:
    return [loose(word) for word in text.split()]


# In the order of preference.
FROM = _words(
    "from source origin src start orig departure tail u von quelle de origen origem origine depart desde da van od fra "
    "откуда 起点 出发地 出発地 출발지 ori org dep pol frm begin sender pickup loading salida partida partenza abfahrt "
    "herkunft oorsprong vertrek från skąd z odkud kaynak nereden kalkış başlangıç asal dari отправление начало "
    "始发站 起始站 起点站 出发站 出发城市 始发地 出発 출발 출발역 از مبدا من "
    "starting departing originating leaving shipper inicio inicial"
)
TO = _words(
    "to target destination dst dest end arrival head v sink nach ziel a vers destino destinazione arrivee hasta naar "
    "do til куда 终点 目的地 到着地 도착지 des arr pod tgt finish receiver dropoff delivery discharge llegada chegada "
    "arrivo ankunft bis bestemming aankomst till dokąd cel kam hedef nereye varış bitiş tujuan ke para fin "
    "прибытие назначение конец 终点站 到达站 到达城市 到达地 到着 도착 도착역 به مقصد إلى "
    "ending arriving consignee final"
)
PLAIN_FROM, PLAIN_TO = FROM[:3], TO[:3]  # these mean nothing else
_JOINED_FROM, _JOINED_TO = FROM[:7], TO[:7]  # these are also recognised when joined to another word
# How words for an end begin, in compounds and inflections such as `Zielort` and `назначения`.
_FROM_STEMS = tuple(_words("start quell abfahrt ausgang orig sourc depart partenz отправ начал 起 始 出发 出発 출발"))
_TO_STEMS = tuple(_words("ziel ankunft dest target arriv назнач прибыт конеч 终 到 目的 도착"))
_LONGEST_SHORT_MARK = 2
_NUMBERED_MARKS = (("1", "2"), ("a", "b"), ("i", "j"), ("0", "1"), ("one", "two"), ("first", "second"))
_FURTHER_MARKS = (("2", "3"), ("b", "c"), ("j", "k"), ("0", "2"))
_RELATIVE_MARKS = (
    ("", "next"), ("current", "next"), ("previous", ""), ("prev", ""), ("prev", "next"), ("previous", "next"),
    ("", "neighbor"), ("", "neighbour"), ("", "adjacent"), ("", "connected"), ("o", "d"), ("f", "t"), ("", "2"),
)  # fmt: skip
_NO_PLACE = re.compile(
    r"time|(?<!candi)date|day|year|lat$|latitude|lon$|lng|long$|longitude|mode|cost|price|^[xy]$|hour|valid|delay|terminus"
    r"|^tw$|window|^eff$|effective|^tim$"
)


class HeaderPair(NamedTuple):
    start: str
    end: str
    subject: str  # what is left of each header without its mark: `cityid` for `from_city_id` and `to_city_id`


def _bare(headers: Sequence[str]) -> list[HeaderPair]:
    """Such as `Origin` and `Destination`."""
    by_key: dict[str, list[str]] = {}
    for header in headers:
        by_key.setdefault(squeezed(header), []).append(header)
    starts, ends = (next((by_key[key] for key in side if key in by_key), []) for side in (FROM, TO))
    if not starts and not ends:
        starts, ends = by_key.get("o", []), by_key.get("d", [])
    return [HeaderPair(start, end, "") for start in starts for end in ends]


def _marked(headers: Sequence[str], marks: Sequence[tuple[str, str]]) -> Iterator[HeaderPair]:
    """Headers that differ only in a mark at their start or their end, such as `city1` and `city2`."""
    by_key = {squeezed(header): header for header in reversed(headers)}
    for key, header in reversed(by_key.items()):
        for start, end in marks:
            if key.startswith(start) and (other := by_key.get(end + key[len(start) :])):
                yield HeaderPair(header, other, key[len(start) :])
            if key.endswith(start) and (other := by_key.get(key.removesuffix(start) + end)):
                yield HeaderPair(header, other, key.removesuffix(start))


def _numbered(headers: Sequence[str]) -> list[HeaderPair]:
    """Such as `city1` and `city2`, unless the series goes on, as it does along the top of a matrix."""
    series = {pair.subject for pair in _marked(headers, _FURTHER_MARKS)}
    pairs = _marked(headers, _NUMBERED_MARKS)
    return [pair for pair in pairs if pair.subject not in series and not pair.subject.isdecimal()]


def _subjects(headers: Sequence[str], side: Sequence[str]) -> dict[str, str]:
    """For each header that has a word of this side, its other words."""
    marks = set(side)
    return {
        header: "".join(word for word in words(header) if word not in marks)
        for header in headers
        if marks.intersection(words(header))
    }


def _long(side: Sequence[str]) -> list[str]:
    """`de` and `a` are also plain words, so a header such as `Ciudad de destino` is of the side of its longer mark."""
    return [word for word in side if len(word) > _LONGEST_SHORT_MARK or word == "to"]


def _leans(header: str, side: Sequence[str], stems: tuple[str, ...]) -> bool:
    return squeezed(header) in _long(side) or any(word.startswith(stems) for word in words(header))


def are_exchanged(left: str, right: str) -> bool:
    """Whether the headers suggest that links run from the right column to the left one."""
    return _leans(left, TO, _TO_STEMS) or _leans(right, FROM, _FROM_STEMS)


def twins(headers: Sequence[str]) -> list[HeaderPair]:
    """The pairs that say the same of each end, whatever that is: a name, a code, a latitude or a time."""
    joined = [*product(_JOINED_FROM, _JOINED_TO), ("dep", "arr")]
    pairs = list(_marked(headers, joined))
    ends = _subjects(headers, _long(TO))
    for start, subject in _subjects(headers, _long(FROM)).items():
        pairs += [HeaderPair(start, end, subject) for end in ends if ends[end] == subject and end != start]
    pairs += _numbered(headers)
    return list({(pair.start, pair.end): pair for pair in pairs if pair.subject}.values())


def _unlike(headers: Sequence[str], from_marks: Sequence[str], to_marks: Sequence[str]) -> list[HeaderPair]:
    """Such as `Origin city` and `Destination port`."""
    starts, ends = (
        [header for header, subject in _subjects(headers, side).items() if not _NO_PLACE.search(subject)]
        for side in (from_marks, to_marks)
    )
    return [HeaderPair(start, end, "") for start in starts for end in ends if start != end]


def _about_places(pairs: Sequence[HeaderPair]) -> list[HeaderPair]:
    return [pair for pair in pairs if not _NO_PLACE.search(pair.subject) and not _NO_PLACE.search(squeezed(pair.start))]


def plain_pairs(headers: Sequence[str]) -> list[list[HeaderPair]]:
    """The pairs whose words are evidence enough, in ranks from the likeliest."""
    alike = _about_places([pair for pair in twins(headers) if len(pair.subject) > 1])
    return [_bare(headers), alike, _unlike(headers, PLAIN_FROM, PLAIN_TO)]


def doubtful_pairs(headers: Sequence[str]) -> list[HeaderPair]:
    """The pairs that count only if their values agree."""
    marked = [*_numbered(headers), *_marked(headers, _RELATIVE_MARKS)]
    return _about_places([*twins(headers), *marked, *_unlike(headers, FROM, TO)])


def end_pairs(headers: Sequence[str]) -> list[tuple[str, str]]:
    """The likeliest pairs of headers for the two ends of a link."""
    return [(pair.start, pair.end) for pair in next(filter(None, plain_pairs(headers)), [])]
