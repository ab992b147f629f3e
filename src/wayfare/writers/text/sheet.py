"""A driver's sheet as text: a row for each stop."""

import re
from collections.abc import Sequence

from wayfare.model.base.spelling import counted
from wayfare.model.measures.amounts import Number
from wayfare.results.fleet import Fleet
from wayfare.results.visits import Skipped, TimedTour, Visit
from wayfare.writers.text.columns import Line, Row, aligned, show
from wayfare.writers.text.itinerary import itinerary_table, total_line
from wayfare.writers.text.totals import brief

_CLOCK = re.compile(r"(?:(?P<date>[\d-]+)T)?(?P<minutes>\d+:\d\d):\d\d.*")
_SHOWN_DECIMALS = 2


def _time(value: Number | str | None, with_date: bool) -> object:
    """As a clock without seconds shows it, or a number without needless digits."""
    if isinstance(value, str) and (found := _CLOCK.fullmatch(value)):
        return f"{found['date']} {found['minutes']}" if with_date else found["minutes"]
    if isinstance(value, float):
        return round(value, _SHOWN_DECIMALS) if value >= 1 else float(f"{value:.{_SHOWN_DECIMALS}g}")
    return value


def _spans_days(visits: Sequence[Visit]) -> bool:
    times = [visits[0].arrive, visits[-1].leave]
    return len({time.partition("T")[0] for time in times if isinstance(time, str) and "T" in time}) > 1


def _visit_lines(trip: TimedTour) -> list[Line]:
    """Columns that would be empty are left out."""
    visits = trip.visits
    with_date = _spans_days(visits)
    leaving = visits if trip.ends_on_stop else visits[:-1]
    numbers = [*range(1, len(leaving))]
    columns: list[tuple[str, str, list[object]]] = [
        ("", ">", [None, *numbers]),
        ("Stop", "<", [visit.place for visit in visits]),
        ("Arrive", ">", [None, *(_time(visit.arrive, with_date) for visit in visits[1:])]),
        ("Wait", ">", [_time(visit.wait or None, with_date) for visit in visits]),
        ("Leave", ">", [_time(visit.leave, with_date) for visit in leaving]),
        ("Load", ">", [visit.load for visit in visits]),
        ("Cost", ">", [None, *(brief(visit.cost, trip.network.cost) for visit in visits[1:])]),
    ]
    for header in dict.fromkeys(header for visit in visits for header in visit.columns):
        columns.append((header, "<", [visit.columns.get(header) for visit in visits]))
    columns = [column for column in columns if any(cell is not None for cell in column[2])]
    rows = [Row([header for header, _, _ in columns])]
    rows += [Row([cells[row] if row < len(cells) else None for _, _, cells in columns]) for row in range(len(visits))]
    return aligned(rows, "".join(side for _, side, _ in columns))


def _trip_lines(trip: TimedTour, full: bool) -> list[Line]:
    if full:
        return [*_visit_lines(trip), Line(), *itinerary_table(trip, all_legs=not trip.streets)]
    return [*_visit_lines(trip), total_line(trip)]


def _skipped_lines(skipped: Sequence[Skipped]) -> list[Line]:
    if not skipped:
        return []
    rows = [Row([stop.place, stop.reason]) for stop in skipped]
    return [Line(), Line(f"{counted(len(skipped), 'stop')} not served", strong=True), *aligned(rows, "<<")]


def tour_sheet(trip: TimedTour, full: bool) -> list[Line]:
    """With `full`, the itinerary follows."""
    return [Line(show(trip.title), strong=True), Line(), *_trip_lines(trip, full), *_skipped_lines(trip.skipped)]


def fleet_sheets(fleet: Fleet, full: bool) -> list[Line]:
    printed = [Line(fleet.title, strong=True)]
    for number, trip in enumerate(fleet, 1):
        printed += [Line(), Line(f"Vehicle {number}", strong=True), *_trip_lines(trip, full)]
    net = fleet.network
    quality = "proven best" if fleet.optimal else "not proven best"
    total = f"Total {net.cost_name} of all vehicles  {show(brief(fleet.cost, net.cost))}  ({quality})"
    return [*printed, *_skipped_lines(fleet.skipped), Line(), Line(show(total), strong=True)]
