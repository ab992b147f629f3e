"""A journey as the rows of an itinerary, with its dates, times and waits."""

import datetime
from collections.abc import Callable

import pyarrow as pa

from wayfare.model.base.arrays import texts
from wayfare.model.base.spelling import counted
from wayfare.model.times.clock import DAY, HOUR, MINUTE, clock_text
from wayfare.results.journey import WALK, Journey, TimedLeg
from wayfare.results.journeys import Journeys
from wayfare.writers.text.columns import Row, RowKind
from wayfare.writers.text.totals import brief, cost_title, total_facts

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_SPAN = 3  # the columns before the cost


def span_text(seconds: float) -> str:
    """The two largest units that a length of time has.

    >>> span_text(45), span_text(3690), span_text(2 * DAY + 5 * HOUR)
    ('45 s', '1 h 1 min', '2 days 5 h')
    """
    days, rest = divmod(round(seconds), DAY)
    hours, rest = divmod(rest, HOUR)
    minutes, rest = divmod(rest, MINUTE)
    parts = [(days, counted(days, "day")), (hours, f"{hours} h"), (minutes, f"{minutes} min"), (rest, f"{rest} s")]
    return " ".join([text for amount, text in parts if amount][:2]) or "0 min"


def _clock(moment: datetime.datetime) -> str:
    return clock_text(moment.hour * HOUR + moment.minute * MINUTE + moment.second)


def date_and_time(moment: datetime.datetime) -> str:
    return f"{_WEEKDAYS[moment.weekday()]} {moment.date()} {_clock(moment)}"


def time_writer(moments: list[datetime.datetime]) -> Callable[[datetime.datetime], str]:
    """Writes only as much as tells these moments apart: the date if they have several, and likewise the offset."""
    write = date_and_time if len({moment.date() for moment in moments}) > 1 else _clock
    if len({moment.utcoffset() for moment in moments}) == 1:
        return write
    return lambda moment: f"{write(moment)} {moment.tzname()}"


def vehicle(leg: TimedLeg) -> str:
    name = " ".join(filter(None, [leg.mode, leg.line or leg.trip]))
    return f"{name} to {leg.headsign}" if leg.headsign else name


def _stop_rows(journey: Journey, when: Callable[[datetime.datetime], str]) -> dict[int, list[Row]]:
    """The stops that are served after each number of legs."""
    stops = list(zip(journey.steps_before, journey.timing.stops, strict=True))
    rows: dict[int, list[Row]] = {}
    for number, (legs_before, call) in enumerate(stops[1:] if journey.ends_on_stop else stops[1:-1], 1):
        text = f"* stop {number}: {call.place}"
        if call.leave > call.arrive:
            text += f", for {span_text((call.leave - call.arrive).total_seconds())}, until {when(call.leave)}"
        rows.setdefault(legs_before, []).append(Row([text], strong=True, span=_SPAN, kind=RowKind.STOP))
    return rows


def _rows_before(leg: TimedLeg) -> list[Row]:
    """The wait before a leg, and what is paid for changing to it."""
    if leg.stays_aboard:
        text = "stay aboard" + (f" for {span_text(leg.wait * MINUTE)}" if leg.wait else "")
    elif leg.wait:
        text = f"{'change and ' if leg.change_cost else ''}wait {span_text(leg.wait * MINUTE)}"
    else:
        text = "change" if leg.change_cost else ""
    cells = [f"  > {text}", leg.change_cost] if leg.change_cost else [f"  > {text}"]
    return [Row(cells, span=_SPAN, kind=RowKind.CHANGE)] if text else []


def _total_row(journey: Journey, all_totals: bool) -> Row:
    facts = [f"arrives {date_and_time(journey.arrive)}", counted(journey.changes, "change")]
    facts += total_facts(journey, all_totals)
    if journey.timing.kind == "Tour":
        facts.append("proven the earliest finish")
    title = cost_title(journey.network) if journey.has_price else "minutes, waiting included"
    cost = brief(journey.cost, journey.network.cost)
    return Row([f"Total {title}", cost, f"({', '.join(facts)})"], strong=True, span=_SPAN, kind=RowKind.TOTAL)


def journey_rows(journey: Journey, all_legs: bool = False) -> list[Row]:
    """In the shape of any other itinerary. With `all_legs`, each ride lists all its calls."""
    legs = journey.legs
    when = time_writer(
        [journey.depart, journey.arrive, *(moment for leg in legs for moment in (leg.depart, leg.arrive))]
    )
    stop_rows = _stop_rows(journey, when)
    rows = [Row(["From", "To", "By", "Cost" if journey.has_price else "Minutes"])] if legs else []
    for position, leg in enumerate(legs):
        rows += stop_rows.get(position, [])
        rows += _rows_before(leg)
        calls = f"via {', '.join(leg.calls)}" if all_legs and leg.calls else ""
        if leg.origin_id and leg.mode != WALK:
            calls = calls or counted(len(leg.calls) + 1, "stop")
        times = when(leg.depart), when(leg.arrive)
        cells = [f"{times[0]} {leg.origin}", f"{times[1]} {leg.destination}", vehicle(leg)]
        rows.append(Row([*cells, brief(leg.cost, journey.network.cost), calls], kind=RowKind.RIDE, times=times))
    return [*rows, *stop_rows.get(len(legs), []), _total_row(journey, all_legs)]


def times_in_brief(journey: Journey) -> str:
    until = f" or as late as {date_and_time(journey.depart_until)}" if journey.depart_until else ""
    return f"Leave {date_and_time(journey.depart)}{until}; {span_text(journey.minutes * MINUTE)} on the way"


def journeys_table(result: Journeys) -> pa.Table:
    """`to_arrow` for a reader: times as on a timetable, and no paths."""
    journeys, table = result.journeys, result.to_arrow()
    write = time_writer([moment for trip in journeys for moment in (trip.depart, trip.arrive)])
    columns = dict(zip(table.column_names, table.columns, strict=True))
    del columns["path"]
    columns["depart"] = texts(write(trip.depart) for trip in journeys)
    columns["arrive"] = texts(write(trip.arrive) for trip in journeys)
    columns["minutes"] = texts(span_text(trip.minutes * MINUTE) for trip in journeys)
    if "depart_until" in columns:
        columns["depart_until"] = texts(write(trip.depart_until) if trip.depart_until else None for trip in journeys)
    if not journeys[0].has_price:
        del columns["cost"]
    renamed = {"minutes": "takes", "depart_until": "or until", "modes": "by"}
    return pa.table({renamed.get(name, name): values for name, values in columns.items()})
