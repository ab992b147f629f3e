"""What a question with a time seeks, and which of the ways that a search found are unbeaten."""

from collections.abc import Sequence
from dataclasses import replace

from wayfare.errors import InputError, concerning
from wayfare.model.base.spelling import find_header, loose
from wayfare.model.measures.amounts import measured
from wayfare.model.measures.units import MINUTE
from wayfare.model.questions.names import Names, as_list
from wayfare.options import spelled
from wayfare.planners.routes.criteria import Criterion, Limits, find_criterion, read_limits
from wayfare.planners.timetables.plans import CHANGES, PRICE, TIME, Goal, Way
from wayfare.planners.timetables.searcher import Searcher

_NAMES_OF_TIME = ("arrival", "arrive", "departure", "depart")


def names_time(measure: object) -> bool:
    return loose(str(measure)) in _NAMES_OF_TIME


def _as_searched(searcher: Searcher, criterion: Criterion) -> Criterion:
    """The price has one name, whichever of its names the user gave."""
    is_price = searcher.has_price and criterion.amounts is searcher.net.cost
    return replace(criterion, name=PRICE) if is_price else criterion


def split_limits(searcher: Searcher, limits: Limits) -> tuple[list[Criterion], float | None]:
    """The limited measures; and where there is no price, the most minutes that the cost may be."""
    most_minutes = None
    if not searcher.has_price and isinstance(limits, dict):
        own = searcher.totalled
        for name in [name for name in limits if loose(str(name)) in (PRICE, "minutes") and not find_header(name, own)]:
            with concerning("limits"):
                most = measured(limits[name], MINUTE, "the limit on the minutes")
            most_minutes = None if most is None else float(most)
            limits = {other: value for other, value in limits.items() if other != name}
    return [_as_searched(searcher, criterion) for criterion in read_limits(searcher.net, limits)], most_minutes


def with_criteria(goal: Goal, more: Sequence[Criterion]) -> Goal:
    """Each measure is followed once, under its lowest ceiling."""
    by_name: dict[str, Criterion] = {}
    for criterion in [*goal.criteria, *more]:
        earlier = by_name.get(criterion.name, criterion)
        by_name[criterion.name] = replace(criterion, ceiling=min(criterion.ceiling, earlier.ceiling))
    return replace(goal, criteria=list(by_name.values()))


def trading(searcher: Searcher, goal: Goal, against: Names) -> Goal:
    """The goal of a trade-off between what comes first, price or time, and the measures `against`."""
    first = TIME if goal.time_first else PRICE
    with concerning("against"):
        names = as_list(against)
        criteria = [
            _as_searched(searcher, find_criterion(searcher.net, name)) for name in names if not names_time(name)
        ]
    traded = [criterion.name for criterion in criteria] + [TIME] * any(map(names_time, names))
    if searcher.has_price and traded == [TIME]:
        first = PRICE
    if not set(traded) - {first} or (PRICE in traded and not searcher.has_price):
        other = spelled("against", TIME if searcher.has_price else CHANGES)
        what = "the price" if searcher.has_price else "time, as there is no price"
        raise InputError(f"a trade-off needs a measure other than {what}, as in {other}", option="against")
    return replace(with_criteria(goal, criteria), objectives=list(dict.fromkeys([first, *traded])))


def _is_as_good(one: Way, other: Way, objectives: Sequence[str]) -> bool:
    return all(one.totals[name] <= other.totals[name] for name in objectives if name != TIME)


def _beaten_starts(way: Way, other: Way) -> tuple[int, int]:
    """The starts of `way` from which `other` arrives no later. The range may be empty."""
    if other.taken > way.taken:
        return 0, -1
    return other.end - way.taken, other.last


def _without(way: Way, beaten: tuple[int, int]) -> list[Way]:
    first, last = beaten
    if first > last or last < way.first or first > way.last:
        return [way]
    parts = [replace(way, last=first - 1), replace(way, first=last + 1)]
    return [part for part in parts if part.first <= part.last]


def unbeaten(ways: Sequence[Way], objectives: Sequence[str]) -> list[Way]:
    """Of ways that are equal in every objective, the one with the fewest changes stays, and then the first.

    A way that may start at any time of a range keeps the parts of the range in which nothing beats it.
    """
    timed = TIME in objectives
    others = [name for name in objectives if name != TIME]

    def rank(way: Way) -> tuple[object, ...]:
        """No way is beaten by one of a higher rank."""
        return [way.totals[name] for name in others], way.taken, way.totals[PRICE], way.totals[CHANGES], not way.on_foot

    kept: list[Way] = []
    for way in sorted(ways, key=rank):
        parts = [way]
        for other in kept:
            if _is_as_good(other, way, others):
                parts = (
                    [rest for part in parts for rest in _without(part, _beaten_starts(part, other))] if timed else []
                )
            if not parts:
                break
        kept += parts
    return kept
