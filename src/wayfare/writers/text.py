"""Results as text."""

from dataclasses import replace
from functools import singledispatch

import pyarrow as pa

from wayfare.model.spelling import counted
from wayfare.results.batch import Batch, Written
from wayfare.results.curriculum import Curriculum
from wayfare.results.info import Info
from wayfare.results.matrix import Matrix
from wayfare.results.reach import Reach
from wayfare.results.result import Result
from wayfare.results.schedule import Schedule
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.writers.columns import Line, Row, aligned, show
from wayfare.writers.itinerary import itinerary, via
from wayfare.writers.tables import joined_lists

SHORT_ROWS, SHORT_COLUMNS = 40, 10


@singledispatch
def lines(result: Result, full: bool = False) -> list[Line]:
    """Any result as text. Unless `full`, a long one is cut short."""
    return table_lines(result.to_arrow(), full)


def table_lines(table: pa.Table, full: bool, rows_in_all: int | None = None) -> list[Line]:
    count, table = rows_in_all or len(table), joined_lists(table if full else table[:SHORT_ROWS])
    sides = "".join("<" if column.type == "string" else ">" for column in table.columns)
    rows = [Row(cells) for cells in zip(*(column.to_pylist() for column in table.columns), strict=True)]
    rest = [Line(f"... and {counted(count - len(table), 'more row')} (--full prints all)")] * (len(table) < count)
    return aligned([Row(table.column_names, strong=True), *rows], sides) + rest


@lines.register
def _matrix(result: Matrix, full: bool = False) -> list[Line]:
    height, width = result.shape if full else (SHORT_ROWS, result.shape[1] if result.long else SHORT_COLUMNS)
    part = replace(
        result,
        origin_places=result.origin_places[:height],
        destination_places=result.destination_places[:width],
        units=result.units[:height, :width],
    )
    notes = [f"... and {counted(result.shape[1] - width, 'more column')}"] * (width < result.shape[1])
    notes += [f"Empty cells: {'; '.join(reasons)}"] if (reasons := result.notes) else []
    count = result.units.size if result.long else result.shape[0]
    return [*table_lines(part.to_arrow(), full, count), *(Line(show(note)) for note in notes)]


@lines.register
def _reach(result: Reach, full: bool = False) -> list[Line]:
    budget = "" if result.within is None else f" within {show(result.within)}"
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
    return itinerary(result, all_legs=full)


@lines.register
def _trips(result: Trips, full: bool = False) -> list[Line]:
    """A long front is thinned evenly, so that both its ends show."""
    count, ends = len(result), result[0].stops
    kind = f"Trade-off against {' and '.join(result.against)}" if result.against else "Alternatives"
    title = f"{kind} from {ends[0]} to {ends[-1]}: {counted(count, 'route')}{'' if result.complete else ', incomplete'}"
    shown = (
        range(count)
        if full or count <= SHORT_ROWS
        else [at * (count - 1) // (SHORT_ROWS - 1) for at in range(SHORT_ROWS)]
    )
    part = replace(result, trips=[result[at] for at in shown])
    table = part.to_arrow().set_column(0, "route", pa.array([at + 1 for at in shown]))
    table = table.set_column(table.num_columns - 1, " ", pa.array([via(trip.places[1:-1]) for trip in part]))
    found = [Line(show(title), strong=True), Line(), *table_lines(table, True)]
    if full:
        for number, trip in enumerate(result, 1):
            found += [Line(), Line(f"Route {number}", strong=True), *itinerary(trip, all_legs=True)[2:]]
    return found + [Line(f"... and {count - len(part):,} more between these (--full prints all)")] * (len(part) < count)


@lines.register
def _schedule(result: Schedule, full: bool = False) -> list[Line]:
    tasks, path = result.tasks if full else result.tasks[: 5 * SHORT_ROWS], result.critical_path
    rows = [Row(["Task", "Duration", "Earliest start", "Latest start", "Slack"])]
    for task in tasks:
        times = task.duration, task.earliest_start, task.latest_start, task.slack
        rows.append(Row([task.task, *times, "critical" * task.critical], strong=task.critical))
    left_out = len(result.tasks) - len(tasks)
    chain = path if full or len(path) <= SHORT_ROWS else [*path[:10], f"... {len(path) - 20:,} more ...", *path[-10:]]
    return [
        *aligned(rows, "<>>>><"),
        *[Line(f"... and {counted(left_out, 'more task')} (--full prints all)")] * bool(left_out),
        Line(),
        Line(show(f"Critical path: {' > '.join(chain)}")),
        Line(show(f"Total {result.network.cost_name}: {show(result.cost)}"), strong=True),
    ]


@lines.register
def _curriculum(result: Curriculum, full: bool = False) -> list[Line]:
    rows = [Row(["Course", "After", "Hours", "Days" if result.per_day else ""])]
    for step in result.steps:
        days = step.first_day if step.first_day == step.last_day else f"{step.first_day}-{step.last_day}"
        rows.append(Row([step.course, step.after or "(from scratch)", step.cost, days]))
    facts = [f"{counted(result.days, 'day')} at {result.per_day:f} a day"] if result.days is not None else []
    facts.append(f"{show(result.saved)} saved")
    rows.append(Row(["Total", result.cost, f"({', '.join(facts)})"], strong=True, span=2))
    title = f"Study order for {counted(len(result.steps), 'course')}"
    return [Line(title, strong=True), Line(), *aligned(rows, "<<><")]


def _some(items: list[str], most: int = 15) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


@lines.register
def _info(result: Info, full: bool = False) -> list[Line]:
    facts = result.to_dict()
    one_way = facts["links"] - facts["two_way_links"]
    kinds = {"one-way": one_way, "two-way": facts["two_way_links"], "closed": facts["closed_links"]}
    measures = [
        f"{name}: {show(one['min'])} to {show(one['max'])}, {'rounded to' if one['rounded'] else 'exact in'} steps of "
        f"{show(one['step'])}"
        for name, one in {
            **facts["measures"],
            **({result.network.cost_name: facts["cost"]} if facts["cost"] else {}),
        }.items()
    ]
    islands = [f"{one['places']:,} with {one['example']}" for one in facts["largest_islands"]]
    sections = {
        "File": [facts["file"]],
        "Places": [
            f"{facts['places']:,}" + (f" ({facts['coordinates']:,} with coordinates)" * bool(facts["coordinates"]))
        ],
        "Links": [f"{facts['links']:,} ({', '.join(f'{count:,} {kind}' for kind, count in kinds.items() if count)})"],
        "Columns": [", ".join(f"{role}={name}" for role, name in facts["columns"].items())],
        "Cost": [result.network.cost_name if facts["cost"] else "not chosen"],
        "Measures": [
            *measures,
            f"built in: {', '.join(facts['built_in_measures'])}" * bool(facts["built_in_measures"]),
        ],
        "Modes": [_some([f"{mode or '(blank)'} ({count:,})" for mode, count in facts["modes"].items()]) or "none"],
        "Change rules": [f"{facts['change_rules']:,}"],
        "Link attributes": [_some(facts["link_attributes"])],
        "Place attributes": [_some(facts["place_attributes"])],
        "Islands": [f"{facts['islands']:,}" + f" (the largest: {'; '.join(islands)})" * (facts["islands"] > 1)],
        "Index": [
            f"{facts['index']['shortcuts']:,} shortcuts"
            if facts["index"]
            else "none: the network is too dense for one to pay" * facts["prepared"]
        ],
        "Skipped rows": [f"{facts['skipped_rows']:,}"],
        "Assumed": [note.removeprefix(f"{facts['file']}: ") for note in facts["notes"]],
    }
    rows = [
        Row(["" if at else title, value])
        for title, values in sections.items()
        for at, value in enumerate(filter(None, values))
    ]
    return aligned(rows, "<<")


def plain_text(result: Result) -> str:
    return "\n".join(line.text for line in lines(result))
