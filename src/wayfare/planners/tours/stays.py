"""Gives the stops of a tour the stays that an argument names."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

from wayfare.errors import InputError
from wayfare.model.base.spelling import as_name, loose
from wayfare.model.measures.durations import seconds_of
from wayfare.model.questions.names import Name, Names, as_list
from wayfare.model.questions.stops import Span, Stop, StopList
from wayfare.planners.tours.tour import TourQuestion, lists_of_stops


def with_stays(question: TourQuestion, stays: Mapping[Any, object] | None) -> TourQuestion:
    """A stay here replaces that of a stop's row."""
    if not stays:
        return question
    if not isinstance(stays, Mapping):
        raise InputError(f"stay must map stops to durations, such as {{'Rome': '2h'}}, not {stays!r}", option="stay")
    unused = {loose(as_name(name)): name for name in stays}
    spans = {
        key: Span(seconds_of(stays[name], f"the stay at {name!r}", option="stay"), True) for key, name in unused.items()
    }

    def staying(given: Name | Stop) -> Stop:
        stop = given if isinstance(given, Stop) else Stop(given)
        key = loose(as_name(stop.place))
        unused.pop(key, None)
        return replace(stop, stay=spans.get(key, stop.stay))

    listed = StopList(
        [*map(staying, question.listed.loose)], [[*map(staying, stops)] for stops in question.listed.sequences]
    )
    sequences = [[*map(staying, as_list(names))] for names in lists_of_stops(question.sequences, "sequences")]
    stops = [*map(staying, as_list(question.stops))]
    for name in unused.values():
        raise InputError(f"{name!r} has a stay, and is no stop on the way", option="stay")
    return replace(question, listed=listed, sequences=cast(list[Names], sequences), stops=cast(Names, stops))
