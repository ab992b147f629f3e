"""The fields that the page shows, from the table of options and what the data allows."""

import datetime
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from wayfare.model.kinds.benchmark import Benchmark
from wayfare.model.kinds.courses import Courses
from wayfare.model.kinds.feed import Feed
from wayfare.model.kinds.project import Project
from wayfare.model.kinds.scatter import Scatter
from wayfare.model.network import Network
from wayfare.model.pricing.built_in import built_in_measures
from wayfare.model.times.clock import date_of
from wayfare.model.times.timetable import Departures
from wayfare.model.travel import time_measures
from wayfare.options import Front, Kind, Option, options_of
from wayfare.options.spelling import help_for
from wayfare.options.table import HOW_TO_READ_A_TABLE

Json = dict[str, Any]

_TITLES = {
    "route": "Cheapest route",
    "alternatives": "Alternative routes",
    "trade_off": "Trade-off: what does less cost?",
    "circuit": "Round trip through stops in order",
    "tour": "Tour: stops in the best order",
    "reach": "Places within a budget",
    "matrix": "Table of costs between places",
    "batch": "Many routes, from a table",
    "longest": "Longest trip",
}
_OF_PROJECTS = ("start_date", "workdays", "holidays")
_OF_LINKS = ("two_way", "change_cost", "where")
_OF_LAYERS = ("layer", "crs", "join_within")
_SET_IN_THE_TABLE = ("cost", "travel_time", "columns")
_NOT_ON_A_FEED = ("alternatives", "longest")
_EXAMPLE_TABLES = {"stops_table": "place,open,close,stay,load", "queries": "from,to"}


@dataclass(frozen=True)
class _Form:
    function: str
    title: str
    left_out: tuple[str, ...] = ()


def _forms_for(content: Network | Courses) -> list[_Form]:
    """The likeliest question comes first."""
    if isinstance(content, Courses):
        return [_Form("curriculum", "Order to learn courses")]
    if isinstance(content, Project):
        return [_Form("longest", "Critical path", left_out=("by", "avoid"))]
    if isinstance(content, Benchmark):
        given = ("start", "sequences", "stops", "stops_table", "end", "returns", "avoid", "snap")
        return [_Form("tour", "The file's own tour", left_out=given)]
    functions = [name for name in _TITLES if not (isinstance(content.timetable, Feed) and name in _NOT_ON_A_FEED)]
    if isinstance(content, Scatter):
        functions = ["tour", "route", "circuit", "reach", "matrix", "batch"]
    left_out: tuple[str, ...] = _OF_PROJECTS if content.places.geographic else (*_OF_PROJECTS, "snap")
    if isinstance(content.timetable, Feed):
        left_out += ("fastest",)
    return [_Form(function, _TITLES[function], left_out) for function in functions]


def is_street_map(net: Network) -> bool:
    return {"highway", "way"} <= net.links.attributes.columns.keys()


def settings_for(content: Network | Courses) -> list[str]:
    """The options of reading that apply to this data."""
    names = [option.name for option in HOW_TO_READ_A_TABLE]
    if type(content) is not Network:
        return names
    if is_street_map(content):
        return ["profile", "where"]
    if isinstance(content.timetable, Feed):
        return ["where", "skip_bad_rows"]
    names += [name for name in _OF_LINKS if name != "change_cost" or len(content.modes) > 1]
    return names if content.links.shapes is None else [*names, *_OF_LAYERS]


def measures_of(net: Network) -> list[str]:
    return list(dict.fromkeys([*net.measures, *built_in_measures(net.places)]))


def _choices(option: Option, content: Network | Courses | None) -> list[str]:
    if not isinstance(content, Network):
        return list(option.choices)
    match option.kind:
        case Kind.MODES:
            return content.modes
        case Kind.MEASURES | Kind.LIMITS:
            others = [name for name in measures_of(content) if [name] != list(content.cost_terms)]
            others.sort(key=lambda name: name not in time_measures(content))
            if option.kind is Kind.MEASURES and isinstance(content.timetable, Departures):
                others.insert(0, "arrival")
            if isinstance(content.timetable, Feed):
                return ["changes"]
            return [*others, "changes"] if len(content.modes) > 1 or content.timetable else others
        case Kind.ATTRIBUTE:
            attributes = content.places.attributes.columns
            return [name for name, values in attributes.items() if not pa.types.is_string(values.type)]
    return list(option.choices)


def _placeholder(option: Option) -> str:
    if option.kind is Kind.COUNT and isinstance(option.default, int):
        return str(option.default)
    return _EXAMPLE_TABLES.get(option.name, option.otherwise)


def _example_time(content: Network | Courses | None) -> str:
    """One that the timetable covers."""
    if not isinstance(content, Network) or content.timetable is None:
        return "such as 08:30"
    first, last = content.derived("days", content.timetable.days_covered)
    return f"such as {min(max(datetime.date.today(), date_of(first)), date_of(last))} 08:30"


def _field(option: Option, content: Network | Courses | None) -> Json:
    return {
        "name": option.name,
        "kind": option.kind.name.lower(),
        "label": option.label,
        "help": help_for(option, Front.PAGE),
        "placeholder": _example_time(content) if option.name == "depart" else _placeholder(option),
        "choices": _choices(option, content),
        "needed": option.needed,
        "tucked_away": option.tucked_away,
    }


def _suits_timetable(option: Option, content: Network | Courses) -> bool:
    timetable = content.timetable if isinstance(content, Network) else None
    return isinstance(timetable, Feed) if option.name == "walk" else timetable is not None


def _fields(form: _Form, content: Network | Courses) -> list[Json]:
    has_modes = isinstance(content, Network) and len(content.modes) > 1
    return [
        _field(option, content)
        for option in options_of(form.function)
        if option.label
        and "read" not in option.taken_by
        and option.name not in form.left_out
        and (has_modes or not option.needs_modes)
        and (not option.needs_timetable or _suits_timetable(option, content))
    ]


def question_forms(content: Network | Courses) -> list[Json]:
    """The questions that can be asked of this data, each with its fields."""
    return [
        {"name": form.function.replace("_", "-"), "title": form.title, "fields": _fields(form, content)}
        for form in _forms_for(content)
    ]


def reading_fields() -> list[Json]:
    return [
        _field(option, None) for option in options_of("read") if option.label and option.name not in _SET_IN_THE_TABLE
    ]
