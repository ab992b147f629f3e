"""The fields that the page shows, from the table of options and what the data allows."""

from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from wayfare.model.benchmark import Benchmark
from wayfare.model.courses import Courses
from wayfare.model.feed import Feed
from wayfare.model.network import Network, built_in_measures
from wayfare.model.project import Project
from wayfare.model.timetable import Departures
from wayfare.options import Front, Kind, Option, options_of
from wayfare.options.spelling import help_for

Json = dict[str, Any]

_TITLES = {
    "route": "Cheapest route",
    "alternatives": "Alternative routes",
    "trade_off": "Trade-off: what does less cost?",
    "circuit": "Round trip through stops in order",
    "tour": "Tour that serves several lists",
    "reach": "Places within a budget",
    "longest": "Longest trip",
}
_OF_PROJECTS = ("start_date", "workdays", "holidays")


@dataclass(frozen=True)
class _Form:
    function: str
    title: str
    left_out: tuple[str, ...] = ()
    also_needed: tuple[str, ...] = ()


def _forms_for(content: Network | Courses) -> list[_Form]:
    if isinstance(content, Courses):
        return [_Form("curriculum", "Order to learn courses")]
    if isinstance(content, Project):
        return [_Form("longest", "Critical path", left_out=("by", "avoid"))]
    if isinstance(content, Benchmark):
        return [_Form("tour", "The file's own tour", left_out=("start", "sequences", "stops", "end", "avoid"))]
    return [_Form(function, title, _OF_PROJECTS, also_needed=("start",)) for function, title in _TITLES.items()]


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
    return option.otherwise


def _field(option: Option, content: Network | Courses | None, needed: bool = False) -> Json:
    return {
        "name": option.name,
        "kind": option.kind.name.lower(),
        "label": option.label,
        "help": help_for(option, Front.PAGE),
        "placeholder": _placeholder(option),
        "choices": _choices(option, content),
        "needed": needed or option.needed,
        "tucked_away": option.tucked_away,
        "needs_modes": option.needs_modes,
    }


def _suits_timetable(option: Option, content: Network | Courses) -> bool:
    timetable = content.timetable if isinstance(content, Network) else None
    return isinstance(timetable, Feed) if option.name == "walk" else timetable is not None


def _fields(form: _Form, content: Network | Courses) -> list[Json]:
    has_modes = isinstance(content, Network) and len(content.modes) > 1
    return [
        _field(option, content, needed=option.name in form.also_needed)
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
    return [_field(option, None) for option in options_of("read") if option.label]
