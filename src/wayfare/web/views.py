"""What the page shows of a network and of an answer."""

from typing import Any

from wayfare.model.benchmark import Benchmark
from wayfare.model.courses import Courses
from wayfare.model.project import Project
from wayfare.results.result import Result
from wayfare.results.schedule import Schedule
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.results.visits import TimedTour
from wayfare.web.datasets import Dataset
from wayfare.web.forms import measures_of, question_forms
from wayfare.writers.columns import show
from wayfare.writers.figures import figure
from wayfare.writers.itinerary import itinerary_rows

Json = dict[str, Any]
MOST_ROWS, MOST_COLUMNS = 500, 12
_KIND_OF_DATA: dict[type, str] = {Courses: "courses", Project: "tasks", Benchmark: "benchmark"}
_ROLES_WITH_A_MENU = ("from", "to", "mode", "task", "duration", "after")
_LEFT_TO_THE_PICTURE: dict[type, tuple[str, ...]] = {Trips: ("path", "modes"), Schedule: ("critical",)}


def facts_of(dataset: Dataset) -> Json:
    """As `wayfare info --json` prints them."""
    if isinstance(dataset.content, Courses):
        return {"file": dataset.source, "courses": dataset.content.listed}
    return dataset.network.derived("facts", dataset.network.info().to_dict)


def dataset_view(dataset: Dataset) -> Json:
    view = {
        "info": facts_of(dataset),
        "warnings": dataset.warnings,
        "reading": dataset.reading,
        "questions": question_forms(dataset.content),
        "kind": _KIND_OF_DATA.get(type(dataset.content), "links"),
    }
    if isinstance(dataset.content, Courses):
        return view
    net = dataset.network
    with_role = [net.columns[role] for role in _ROLES_WITH_A_MENU if role in net.columns]
    return {
        **view,
        "headers": list(dict.fromkeys([*with_role, *net.measures, *net.links.attributes.columns])),
        "measures": measures_of(net),
        "one_way_in_doubt": net.links.lack_returns(),
        "figure": net.derived("figure", lambda: figure(net.info())),
    }


def _cell(value: object) -> object:
    return {"number": show(value)} if isinstance(value, int | float) and not isinstance(value, bool) else show(value)


def result_view(result: Result) -> Json:
    view: Json = {"figure": figure(result)}
    if isinstance(result, Trip) and not isinstance(result, TimedTour):
        rows = [row for row in itinerary_rows(result) if row.kind]
        kept = rows if len(rows) <= MOST_ROWS else [*rows[: MOST_ROWS - 1], rows[-1]]
        stages = [{"kind": row.kind, "cells": [*map(show, row.cells)]} for row in kept]
        return {**view, "stages": stages, "left_out": len(rows) - len(kept)}
    table = result.to_arrow()
    names = [name for name in table.column_names if name not in _LEFT_TO_THE_PICTURE.get(type(result), ())]
    columns = [table[name][:MOST_ROWS].to_pylist() for name in names[:MOST_COLUMNS]]
    return {
        **view,
        "columns": [name.replace("_", " ") for name in names[:MOST_COLUMNS]],
        "rows": [[*map(_cell, row)] for row in zip(*columns, strict=True)],
        "left_out": max(len(table) - MOST_ROWS, 0),
        "has_trips": isinstance(result, Trips),
    }
