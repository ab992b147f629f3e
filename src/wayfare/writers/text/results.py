"""Results as text."""

from dataclasses import replace
from functools import singledispatch

import pyarrow as pa

from wayfare.model.base.spelling import counted
from wayfare.options import Front, spelled
from wayfare.options.spelling import current_front
from wayfare.results.batch import Batch, Written
from wayfare.results.curriculum import Curriculum
from wayfare.results.fleet import Fleet
from wayfare.results.info import Info
from wayfare.results.journeys import Journeys
from wayfare.results.matrix import Matrix
from wayfare.results.reach import Reach
from wayfare.results.result import Result
from wayfare.results.schedule import Schedule
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.results.visits import TimedTour
from wayfare.writers.tables import joined_lists
from wayfare.writers.text.columns import Line, Row, aligned, show
from wayfare.writers.text.footnotes import footnotes
from wayfare.writers.text.itinerary import itinerary, itinerary_table, total_line, via_of
from wayfare.writers.text.overview import overview
from wayfare.writers.text.plans import curriculum_lines, schedule_lines
from wayfare.writers.text.sheet import fleet_sheets, tour_sheet
from wayfare.writers.text.timed_itinerary import date_and_time, journeys_table
from wayfare.writers.text.totals import telling_table

SHORT_ROWS = 40
SHORT_COLUMNS = 10
_MOST_PRINTED_STOPS = 10_000


@singledispatch
def lines(result: Result, full: bool = False) -> list[Line]:
    """Any result as text. Unless `full`, a long one is cut short."""
    return table_lines(result.to_arrow(), full)


def _left_out(what: str) -> Line:
    """Says what is missing, and how this reader can get it."""
    front = current_front()
    if front is Front.TERMINAL:
        return Line(f"... and {what} ({spelled('full')} prints all)")
    if front is Front.PYTHON:
        return Line(f"... and {what} (to_pandas() has all)")
    return Line(f"... and {what}")


def table_lines(table: pa.Table, full: bool, rows_in_all: int | None = None) -> list[Line]:
    """`rows_in_all` is for a table that was cut short already."""
    count = rows_in_all or len(table)
    shown = joined_lists(table if full else table[:SHORT_ROWS])
    sides = "".join("<" if column.type == "string" else ">" for column in shown.columns)
    rows = [Row(cells) for cells in zip(*(column.to_pylist() for column in shown.columns), strict=True)]
    printed = aligned([Row(shown.column_names, strong=True), *rows], sides)
    if len(shown) < count:
        printed.append(_left_out(counted(count - len(shown), "more row")))
    return printed


@lines.register
def _matrix(result: Matrix, full: bool = False) -> list[Line]:
    origin_count, destination_count = result.shape
    height = origin_count if full else SHORT_ROWS
    width = destination_count if full or result.long else SHORT_COLUMNS
    part = replace(
        result,
        origin_places=result.origin_places[:height],
        destination_places=result.destination_places[:width],
        units=result.units[:height, :width],
    )
    printed = table_lines(part.to_arrow(), full, rows_in_all=result.units.size if result.long else origin_count)
    if width < destination_count:
        printed.append(Line(f"... and {counted(destination_count - width, 'more column')}"))
    notes = result.notes
    if notes:
        printed.append(Line(show(f"Empty cells: {'; '.join(notes)}")))
    return printed


@lines.register
def _reach(result: Reach, full: bool = False) -> list[Line]:
    budget = "" if result.within is None else f" within {show(result.within)} {result.network.cost.unit or ''}".rstrip()
    title = f"{counted(len(result), 'place')} can {'reach an origin' if result.reverse else 'be reached'}{budget}"
    return [Line(title, strong=True), Line(), *table_lines(result.to_arrow(), full)]


@lines.register
def _batch(result: Batch, full: bool = False) -> list[Line]:
    return [*table_lines(result.table, full), Line(f"{result.answered:,} of {len(result):,} answered", strong=True)]


@lines.register
def _written(result: Written, full: bool = False) -> list[Line]:
    return [Line(show(f"Wrote {result.path}: {result.answered:,} of {counted(result.rows, 'pair')} answered"))]


@lines.register
def _trip(result: Trip, full: bool = False) -> list[Line]:
    if full or len(result.stop_places) <= _MOST_PRINTED_STOPS:
        return itinerary(result, all_legs=full)
    first = [Line(show(result.network.places[place])) for place in result.stop_places[:SHORT_ROWS]]
    rest = _left_out(counted(len(result.stop_places) - SHORT_ROWS, "more stop"))
    return [Line(show(result.title), strong=True), Line(), *first, rest, total_line(result)]


@lines.register
def _timed_tour(result: TimedTour, full: bool = False) -> list[Line]:
    return tour_sheet(result, full)


@lines.register
def _fleet(result: Fleet, full: bool = False) -> list[Line]:
    return fleet_sheets(result, full)


def _trips_title(result: Trips) -> str:
    stops = result[0].stops
    kind = f"Trade-off against {' and '.join(result.against)}" if result.against else "Alternatives"
    title = f"{kind} from {stops[0]} to {stops[-1]}: {counted(len(result), 'route')}"
    return title if result.complete else f"{title}, incomplete"


@lines.register
def _trips(result: Trips, full: bool = False) -> list[Line]:
    """A long front is thinned evenly, so that both its ends show."""
    count = len(result)
    if full or count <= SHORT_ROWS:
        positions = list(range(count))
    else:
        positions = [row * (count - 1) // (SHORT_ROWS - 1) for row in range(SHORT_ROWS)]
    part = replace(result, trips=[result[position] for position in positions])
    table = telling_table(part, all_totals=full).set_column(
        0, "route", pa.array([position + 1 for position in positions])
    )
    # The last column holds each whole path, which is too wide to print.
    table = table.set_column(table.num_columns - 1, " ", pa.array([via_of(trip) for trip in part]))
    printed = [Line(show(_trips_title(result)), strong=True), Line(), *table_lines(table, full=True)]
    if full:
        for number, trip in enumerate(result, 1):
            printed += [Line(), Line(f"Route {number}", strong=True), *itinerary_table(trip, not trip.streets)]
    if len(part) < count:
        printed.append(_left_out(f"{count - len(part):,} more between these"))
    return printed


@lines.register
def _journeys(result: Journeys, full: bool = False) -> list[Line]:
    title = Line(show(f"{result.title}: {counted(len(result), 'route')}"), strong=True)
    printed = [title, Line(show(f"From {date_and_time(min(trip.depart for trip in result.journeys))}")), Line()]
    printed += table_lines(journeys_table(result), full)
    for number, trip in enumerate(result if full else (), 1):
        printed += [Line(), Line(f"Route {number}", strong=True), *itinerary_table(trip, all_legs=True)]
    return printed


@lines.register
def _schedule(result: Schedule, full: bool = False) -> list[Line]:
    return schedule_lines(result, full, _left_out)


@lines.register
def _curriculum(result: Curriculum, full: bool = False) -> list[Line]:
    return curriculum_lines(result)


@lines.register
def _info(result: Info, full: bool = False) -> list[Line]:
    return overview(result)


def whole_text(result: Result, full: bool = False) -> list[Line]:
    """All that is printed of a result."""
    return [*lines(result, full), *(Line(show(note)) for note in footnotes(result, full))]


def plain_text(result: Result) -> str:
    return "\n".join(line.text for line in whole_text(result))
