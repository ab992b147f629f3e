"""What must be true of a saved feed before a kernel sees it."""

from dataclasses import fields

import numpy as np

from wayfare.model.base.arrays import Indices
from wayfare.model.kinds.feed import LATEST_TIME, SEATED, Feed
from wayfare.model.network import Network
from wayfare.model.times.zones import zone_named


def _within(values: Indices, least: int, limit: int) -> bool:
    return not len(values) or least <= int(values.min()) <= int(values.max()) < limit


def _alike_in_length(*arrays: Indices) -> bool:
    return len(set(map(len, arrays))) == 1


def _patterns_are_sound(feed: Feed, net: Network) -> bool:
    patterns = feed.patterns
    first = patterns.first_call
    return bool(
        _alike_in_length(patterns.route, patterns.trip, patterns.zone, first[1:])
        and len(first) > 1
        and first[0] == 0
        and _within(first, 0, len(patterns.place) + 1)
        and np.diff(first).min() >= 2
        and first[-1]
        == len(patterns.place)
        == len(patterns.may_board)
        == len(patterns.may_alight)
        == len(patterns.link)
        and _within(patterns.place, 0, len(net.places))
        and _within(patterns.link, -1, len(net.links))
        and _within(patterns.zone, 0, len(feed.zones))
        and _within(patterns.route, 0, 2**30)
        and _within(patterns.trip, -1, len(feed.trip_rows))
    )


def _runs_are_sound(feed: Feed) -> bool:
    runs = feed.runs
    if not (
        _alike_in_length(runs.pattern, runs.trip, runs.service, runs.start, runs.headway, runs.count, runs.times)
        and _alike_in_length(runs.arrive, runs.depart)
        and _within(runs.pattern, 0, len(feed.patterns))
        and _within(runs.trip, 0, len(feed.trip_rows))
        and _within(runs.service, 0, len(feed.calendar))
        and all(_within(values, 1, LATEST_TIME + 1) for values in (runs.headway, runs.count))
        and all(_within(times, 0, LATEST_TIME + 1) for times in (runs.start, runs.last_start, runs.arrive, runs.depart))
        and _within(runs.times, 0, len(runs.arrive))
        and (runs.arrive <= runs.depart).all()
    ):
        return False
    # A time that runs backwards within a run would let a search go round for ever.
    last = runs.times + np.diff(feed.patterns.first_call)[runs.pattern].astype(np.int64) - 1
    backwards_so_far = np.append(0, np.cumsum(runs.arrive[1:] < runs.depart[:-1]))
    return _within(last, 0, len(runs.arrive)) and bool((backwards_so_far[last] == backwards_so_far[runs.times]).all())


def _rules_are_sound(feed: Feed, place_count: int) -> bool:
    calendar, rules = feed.calendar, feed.transfers
    return (
        _alike_in_length(calendar.first_day, calendar.last_day, calendar.weekdays)
        and len(calendar.excepted_service) == len(calendar.excepted_day) == len(calendar.is_added)
        and _within(calendar.excepted_service, 0, len(calendar))
        and _alike_in_length(*(getattr(rules, part.name) for part in fields(rules)))
        and all(_within(places, 0, place_count) for places in (rules.from_place, rules.to_place))
        and all(
            _within(named, -1, 2**30) for named in (rules.from_route, rules.to_route, rules.from_trip, rules.to_trip)
        )
        and _within(rules.seconds, SEATED, LATEST_TIME + 1)
    )


def feed_is_sound(feed: Feed, net: Network) -> bool:
    return (
        net.places.geographic
        and net.places.labels is not None
        and bool(net.links.modes or not len(net.links))
        and net.links.attributes.columns.keys() >= {"line", "headsign"}
        and len(feed.station) == len(net.places)
        and _within(feed.station, 0, len(net.places))
        and len(feed.trip_names) == len(feed.trip_rows)
        and all(map(zone_named, feed.zones))
        and _patterns_are_sound(feed, net)
        and _runs_are_sound(feed)
        and _rules_are_sound(feed, len(net.places))
    )
