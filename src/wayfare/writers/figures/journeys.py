"""Journeys on a line of time."""

import datetime
from collections import defaultdict

from wayfare.model.times.clock import MINUTE
from wayfare.results.journey import ARRIVAL, Journey, TimedLeg
from wayfare.results.journeys import Journeys
from wayfare.writers.figures import charts
from wayfare.writers.figures.style import BLUE, FAINT, Json, axis, evenly, label, named_axis, picture, scatter, stroke
from wayfare.writers.text.columns import show
from wayfare.writers.text.timed_itinerary import date_and_time, span_text, vehicle
from wayfare.writers.text.totals import brief

MOST_JOURNEYS = 100
_RIDE_WIDTH = 9


class _Timeline:
    """Lines from one moment and row to another, in a trace for each mode. All are on the clock of the first start."""

    def __init__(self, start: datetime.datetime) -> None:
        self.start = start
        self.lines: dict[str, list[tuple[str | None, int | None, str, object]]] = defaultdict(list)

    def at(self, moment: datetime.datetime) -> str:
        return (self.start.replace(tzinfo=None) + (moment - self.start)).isoformat()

    def add(self, name: str, ends: list[tuple[datetime.datetime, int]], hover: str, data: object = None) -> None:
        self.lines[name] += [(self.at(moment), row, hover, data) for moment, row in ends]
        self.lines[name].append((None, None, "", None))  # breaks the line

    def add_leg(self, leg: TimedLeg, rows: tuple[int, int], data: object = None) -> None:
        ends = (leg.depart, leg.origin), (leg.arrive, leg.destination)
        hover = "<br>".join([label(vehicle(leg)), *(f"{date_and_time(time)} {label(place)}" for time, place in ends)])
        self.add(leg.mode or "ride", [(leg.depart, rows[0]), (leg.arrive, rows[1])], hover, data)

    def add_wait(self, since: datetime.datetime, until: datetime.datetime, row: int, data: object = None) -> None:
        if until > since:
            self.add("", [(since, row), (until, row)], span_text((until - since).total_seconds()), data)

    def traces(self, width: float) -> list[Json]:
        traces = []
        modes = [name for name in self.lines if name]
        for name in sorted(self.lines, key=bool):  # waits lie beneath the rides
            x, y, hover, data = map(list, zip(*self.lines[name], strict=True))
            line = stroke(modes.index(name), width) if name else {"color": FAINT, "width": 3, "dash": "dot"}
            marker = {"color": line["color"], "size": width if name else 1}
            title = label(name or "at a stop")
            traces.append(scatter(x, y, "lines+markers", title, hover, line=line, marker=marker, customdata=data))
        return traces

    def axis(self) -> Json:
        return axis("" if self.start.tzinfo is None else f"time in {self.start.tzname()}", type="date")


def journey_timeline(journey: Journey) -> Json:
    """Time runs to the right, and the places that the journey comes to run down."""
    timeline = _Timeline(journey.depart)
    places = [journey.legs[0].origin if journey.legs else journey.stops[0]]
    now = journey.depart
    for leg in journey.legs:
        timeline.add_wait(now, leg.depart, len(places) - 1)
        timeline.add_leg(leg, (len(places) - 1, len(places)))
        places.append(leg.destination)
        now = leg.arrive
    timeline.add_wait(now, journey.timing.stops[-1].leave, len(places) - 1)
    cost = f", cost {show(brief(journey.cost, journey.network.cost))}" if journey.has_price else ""
    return picture(
        f"{journey.title}: {span_text(journey.minutes * MINUTE)}{cost}",
        timeline.traces(width=5),
        xaxis=timeline.axis(),
        yaxis=named_axis(places, autorange="reversed") | {"showgrid": True},
    )


def _row_name(number: int, journey: Journey) -> str:
    return f"{number}: {show(brief(journey.cost, journey.network.cost))}" if journey.has_price else str(number)


def _side_by_side(result: Journeys) -> Json:
    """A row for each journey. A click on one gives its position as `customdata`."""
    positions = evenly(len(result), MOST_JOURNEYS).tolist()
    journeys = [result.journeys[position] for position in positions]
    timeline = _Timeline(journeys[0].depart)
    for row, (position, journey) in enumerate(zip(positions, journeys, strict=True)):
        timeline.add_wait(journey.depart, journey.arrive, row, position)
        for leg in journey.legs:
            timeline.add_leg(leg, (row, row), position)
    names = [_row_name(position + 1, journey) for position, journey in zip(positions, journeys, strict=True)]
    rows = named_axis(names, "route: cost" if journeys[0].has_price else "route", autorange="reversed")
    return picture(result.title, timeline.traces(_RIDE_WIDTH), xaxis=timeline.axis(), yaxis=rows)


def _price_against_time(result: Journeys) -> Json:
    journeys = result.journeys
    timeline = _Timeline(journeys[0].depart if result.by_departure else journeys[0].arrive)
    moments = [journey.depart if result.by_departure else journey.arrive for journey in journeys]
    costs = [journey.cost for journey in journeys]
    hovers = [
        f"Route {number}<br>{date_and_time(moment)}<br>cost: {label(cost)}"
        for number, (moment, cost) in enumerate(zip(moments, costs, strict=True), 1)
    ]
    style = {"marker": {"color": BLUE, "size": 12}, "line": {"shape": "vh", "color": FAINT}}
    points = scatter([*map(timeline.at, moments)], costs, "lines+markers", None, hovers, **style)
    times = axis("departure" if result.by_departure else "arrival", type="date")
    return picture(result.title, [{**points, "customdata": list(range(len(costs)))}], xaxis=times, yaxis=axis("cost"))


def journeys_figure(result: Journeys) -> Json:
    if result.in_window or not result.journeys[0].has_price:
        return _side_by_side(result)
    return _price_against_time(result) if list(result.against) == [ARRIVAL] else charts.front(result)
