"""The body of each question: the Python function's arguments, and `network`."""

from typing import Any, ClassVar

from pydantic import Field, create_model

import wayfare
from wayfare.errors import InputError, concerning
from wayfare.model.kinds.courses import Courses
from wayfare.model.questions.names import as_list
from wayfare.planners.projects import curriculum
from wayfare.planners.routes import budget
from wayfare.planners.threads import thread_count
from wayfare.planners.tours import ordering
from wayfare.readers.build.stops.stop_list import read_stop_list
from wayfare.readers.files.source import from_bytes
from wayfare.readers.options import TableOptions
from wayfare.results.result import Result
from wayfare.web import bounds
from wayfare.web.datasets import Dataset, Datasets
from wayfare.web.schema import Body, Name, Position, fields_of

MOST_STOPS_OF_A_QUICK_ROUTE = 4
_LISTS_OF_STOPS = ("via", "stops", "sequences", "before")
_BOUND_OF_OPTION = {"time_limit": bounds.SECONDS, "max_labels": bounds.LABELS, "k": bounds.ROUTES}


def _count_names(value: object) -> int:
    if isinstance(value, list):
        return sum(map(_count_names, value))
    return 0 if value is None else 1


def _with_points(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_with_points, value))
    return wayfare.Point(value.lat, value.lon, value.name) if isinstance(value, Position) else value


def _table_of(given: object, name: str) -> object:
    """A text is the table itself, and never the name of a file."""
    return from_bytes(given.encode(errors="replace"), name) if isinstance(given, str) else given


class Question(Body):
    """How the server treats a question. Its fields come from the table of options."""

    function: ClassVar[str]

    network: str | None = Field(None, description="The name that an upload was given. Default: the served network.")

    def given(self) -> dict[str, Any]:
        """The arguments that the request holds."""
        names = self.model_fields_set - {"network"}
        given = {}
        for name, value in vars(self).items():
            if name in names:
                with concerning(name):
                    given[name] = _with_points(value)
        return given

    @property
    def quick(self) -> bool:
        """Whether it is sure to take only a moment."""
        return False

    def uses_index(self, datasets: Datasets) -> bool:
        return False

    def dataset(self, datasets: Datasets) -> Dataset:
        return datasets.get(self.network)

    def usual_seconds(self) -> float:
        return budget.DEFAULT_SECONDS

    def arguments(self, dataset: Dataset) -> dict[str, Any]:
        """The arguments for the function, within the server's limits."""
        given = self.given()
        stops = sum(_count_names(given[name]) for name in _LISTS_OF_STOPS if name in given)
        if stops:
            bounds.STOPS.check(stops, "the question")
        for name, bound in _BOUND_OF_OPTION.items():
            if given.get(name):
                with concerning(name):
                    bound.check(given[name], name)
        if not self.quick and "time_limit" in type(self).model_fields and given.get("time_limit") is None:
            given["time_limit"] = min(self.usual_seconds(), bounds.SECONDS.value)
        if given.get("workers"):
            given["workers"] = min(given["workers"], thread_count(None))
        return given

    def answer(self, dataset: Dataset) -> Result:
        result: Result = getattr(wayfare, self.function)(dataset.network, **self.arguments(dataset))
        return result


class _Route(Question):
    @property
    def quick(self) -> bool:
        values = vars(self)
        has_time = values["depart"] is not None or values["arrive_by"] is not None
        return not values["limits"] and not has_time and _count_names(values["via"]) <= MOST_STOPS_OF_A_QUICK_ROUTE

    def uses_index(self, datasets: Datasets) -> bool:
        values = vars(self)
        return not values["avoid"] and not values["modes"] and datasets.has_index(self.network)


class _Tour(Question):
    def usual_seconds(self) -> float:
        return ordering.DEFAULT_SECONDS if vars(self)["iterations"] is None else super().usual_seconds()

    def arguments(self, dataset: Dataset) -> dict[str, Any]:
        given = super().arguments(dataset)
        table = given.get("stops_table")
        if table is not None:
            source = _table_of(table, "stops")
            with concerning("stops_table"):
                given["stops_table"] = listed = read_stop_list(source, dataset.network.places, TableOptions())
                bounds.STOPS.check(len(listed.loose) + sum(map(len, listed.sequences)), "the table of stops")
        return given


class _Matrix(Question):
    def arguments(self, dataset: Dataset) -> dict[str, Any]:
        sides = (vars(self)[side] for side in ("origins", "destinations"))
        rows, columns = (len(dataset.places if side is None else as_list(side)) for side in sides)
        bounds.CELLS.check(rows * columns, f"{rows:,} by {columns:,} places")
        return super().arguments(dataset)


class _Batch(Question):
    def arguments(self, dataset: Dataset) -> dict[str, Any]:
        given = super().arguments(dataset)
        return {**given, "queries": _table_of(given["queries"], "queries")}


class _Longest(Question):
    def arguments(self, dataset: Dataset) -> dict[str, Any]:
        given = super().arguments(dataset)
        if isinstance(given.get("holidays"), str):  # in Python a text may be a path, which no request may name
            given["holidays"] = given["holidays"].replace(",", " ").replace(";", " ").split()
        return given


class _Curriculum(Question):
    courses: list[dict[str, Name | None]] | None = Field(None, description="Rows of course, hours, after and requires.")

    def usual_seconds(self) -> float:
        return curriculum.DEFAULT_SECONDS

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in super().given().items() if name != "courses"}

    def dataset(self, datasets: Datasets) -> Dataset:
        if self.courses is None:
            return datasets.get(self.network)
        return Dataset(wayfare.read_courses(self.courses), "courses.csv", {}, [])

    def answer(self, dataset: Dataset) -> Result:
        if not isinstance(dataset.content, Courses):
            raise InputError("this is no table of course, hours and after; upload one, or send its rows as 'courses'")
        return wayfare.curriculum(dataset.content, **self.arguments(dataset))


def _body_of(function: str, base: type[Question]) -> type[Question]:
    title = function.title().replace("_", "")
    body = create_model(title, __base__=base, **fields_of(function, reading=False))
    body.function = function
    return body


_TREATMENT: dict[str, type[Question]] = {
    "route": _Route,
    "circuit": Question,
    "tour": _Tour,
    "longest": _Longest,
    "curriculum": _Curriculum,
    "matrix": _Matrix,
    "batch": _Batch,
    "reach": Question,
    "alternatives": Question,
    "trade_off": Question,
}
QUESTIONS = {function.replace("_", "-"): _body_of(function, base) for function, base in _TREATMENT.items()}
"""The body of each question, by the last part of its route."""
