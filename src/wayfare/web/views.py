"""What the page shows of a network and of an answer."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from wayfare.model.kinds.benchmark import Benchmark
from wayfare.model.kinds.courses import Courses
from wayfare.model.kinds.feed import Feed
from wayfare.model.kinds.project import Project
from wayfare.model.kinds.scatter import Scatter
from wayfare.model.network import Network
from wayfare.model.travel import plain_travel_measure
from wayfare.planners.timetables.asked import dates_covered
from wayfare.results.batch import Batch
from wayfare.results.fleet import Fleet
from wayfare.results.journey import Journey
from wayfare.results.reach import Reach
from wayfare.results.result import Result
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.web.backdrop import has_fine_lines
from wayfare.web.closures import closures
from wayfare.web.datasets import Dataset
from wayfare.web.forms import is_street_map, question_forms, settings_for
from wayfare.web.previews import links_table
from wayfare.writers.figures import figure
from wayfare.writers.figures.canvas import COASTS, FAINT_LINKS
from wayfare.writers.figures.maps import trip_map
from wayfare.writers.text.columns import Line, Row, RowKind, show
from wayfare.writers.text.footnotes import footnotes
from wayfare.writers.text.results import lines

Json = dict[str, Any]
MOST_ROWS = 500
_KIND_OF_DATA: dict[type, str] = {Courses: "courses", Project: "tasks", Benchmark: "benchmark", Scatter: "points"}
_FORMATS = {"xlsx": "Workbook", "csv": "CSV", "json": "JSON"}
_ON_A_MAP = {"geojson": "GeoJSON"}
_FOR_A_DEVICE = {"gpx": "GPX"}


def facts_of(dataset: Dataset) -> Json:
    """As `wayfare info --json` prints them."""
    if isinstance(dataset.content, Courses):
        return {"file": dataset.source, "courses": dataset.content.listed}
    return dataset.network.derived("facts", dataset.network.info().to_dict)


def _figure(drawn: Json, net: Network | None) -> Json:
    """Without what the page draws itself."""
    own = (COASTS, FAINT_LINKS) if net is not None and has_fine_lines(net) else (COASTS,)
    return {**drawn, "data": [trace for trace in drawn["data"] if trace.get("meta") not in own]}


def dataset_view(dataset: Dataset) -> Json:
    view: Json = {
        "info": facts_of(dataset),
        "warnings": dataset.warnings,
        "reading": dataset.reading,
        "layout": dataset.layout(),
        "questions": question_forms(dataset.content),
        "settings": settings_for(dataset.content),
        "kind": _KIND_OF_DATA.get(type(dataset.content), "links"),
    }
    if isinstance(dataset.content, Courses):
        return {**view, "columns": dict(dataset.content.columns)}
    net = dataset.network
    if isinstance(net.timetable, Feed):
        view |= {"kind": "feed", "dates": dates_covered(net)}
    elif view["kind"] == "links":
        timed_by = plain_travel_measure(net)
        view |= {
            "table": links_table(net),
            "travel_time": net.travel_time or ([timed_by[0]] if timed_by else []),
            "lacking_returns": 0 if net.timetable else net.links.lacking_returns(),
            "has_streets": is_street_map(net),
        }
    return {
        **view,
        "columns": dict(net.columns),
        "has_fine_lines": has_fine_lines(net),
        "figure": net.derived("figure", lambda: _figure(figure(net.info()), net)),
    }


def _table_block(table: Sequence[Line], has_routes: bool) -> Json:
    rows = []
    for position, line in enumerate(table):
        assert line.row is not None
        cells = [show(cell) for cell in line.row.cells]
        row: Json = {"cells": cells, "span": line.row.span, "strong": line.strong}
        row["is_header"] = position == 0 and line.row.span == 1 and not any(cell[:1].isdecimal() for cell in cells)
        if has_routes and cells[0].isdecimal():
            row["route"] = int(cells[0]) - 1
        rows.append(row)
    return {"rows": rows, "sides": table[0].sides}


def _blocks(printed: Sequence[Line], has_routes: bool) -> list[Json]:
    """What a terminal prints, as tables and lines of text."""
    blocks = []
    for is_table, group in groupby(printed, key=lambda line: line.row is not None):
        if is_table:
            blocks.append(_table_block(list(group), has_routes))
        else:
            blocks += [{"text": line.text, "strong": line.strong} for line in group if line.text]
    return blocks


def _is_itinerary(rows: Sequence[Row]) -> bool:
    """Whether it is one table of rides or streets, which the page shows as a list of stages."""
    return bool(rows) and all(row.kind for row in rows[1:]) and rows[-1].kind is RowKind.TOTAL


def _stage(row: Row) -> Json:
    cells = [show(cell) for cell in row.cells]
    for position, time in enumerate(row.times):
        cells[position] = cells[position].removeprefix(f"{time} ")
    return {"kind": row.kind, "cells": cells, "times": row.times}


def _formats(result: Result, net: Network | None) -> dict[str, str]:
    is_mapped = net is not None and net.places.geographic
    formats = dict(_FORMATS)
    if is_mapped and isinstance(result, Trip | Trips | Fleet | Reach):
        formats |= _ON_A_MAP if isinstance(result, Reach) else _ON_A_MAP | _FOR_A_DEVICE
    return formats if isinstance(result, Batch) else formats | {"html": "Picture"}


def result_view(result: Result, net: Network | None) -> Json:
    """`net` is the network that it was asked of."""
    printed = lines(result)
    kept = printed if len(printed) <= MOST_ROWS else [*printed[: MOST_ROWS - 1], printed[-1]]
    view: Json = {
        "figure": None if isinstance(result, Batch) else _figure(figure(result), net),
        "left_out": len(printed) - len(kept),
        "footnotes": [show(note) for note in footnotes(result)],
        "formats": _formats(result, net),
        "has_trips": isinstance(result, Trips),
        "closures": closures(result) if isinstance(result, Trip) and not isinstance(net, Scatter) else [],
    }
    if isinstance(result, Journey) and result.network.places.geographic:
        view["map"] = _figure(trip_map(result), net)
    rows = [line.row for line in kept if line.row is not None]
    if isinstance(result, Trip) and _is_itinerary(rows):
        return {**view, "stages": [_stage(row) for row in rows if row.kind]}
    return {**view, "blocks": _blocks(kept, has_routes=isinstance(result, Trips))}
