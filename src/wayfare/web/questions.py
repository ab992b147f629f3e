"""The body of each question: the Python function's arguments, and `network`."""

from typing import Annotated, Any, ClassVar

from pydantic import BaseModel, ConfigDict, Field

import wayfare
from wayfare.errors import InputError, UnknownPlace
from wayfare.model.courses import Courses
from wayfare.model.spelling import as_name
from wayfare.planners.threads import thread_count
from wayfare.planners.tours.ordering import DEFAULT_SECONDS
from wayfare.results.result import Result
from wayfare.web import bounds
from wayfare.web.datasets import Dataset, Datasets

Name = str | int | float
Amount = int | float | str
Count = Annotated[int, Field(ge=0, lt=2**53)]
Seconds = Annotated[float, Field(ge=0)]
_FIELD_FOR_WORDS = {
    "time limit": "time_limit",
    "time_limit": "time_limit",
    "limit": "limits",
    "avoided": "avoid",
    "the mode": "modes",
    "attribute": "by",
    "per day": "per_day",
    "budget": "within",
    "overlap": "max_overlap",
    "trade-off": "against",
}


def _flat(value: Any) -> list[Any]:
    return [one for part in value for one in _flat(part)] if isinstance(value, list) else [value]


class Question(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)
    function: ClassVar[str]

    network: str | None = Field(None, description="The name that an upload was given. Default: the served network.")

    def given(self) -> dict[str, Any]:
        given = self.model_fields_set - {"network"}
        return {name: value for name, value in vars(self).items() if name in given}

    @property
    def quick(self) -> bool:
        return False

    def indexed(self, datasets: Datasets) -> bool:
        return False

    def dataset(self, datasets: Datasets) -> Dataset:
        return datasets.get(self.network)

    def arguments(self, dataset: Dataset) -> dict[str, Any]:
        given = self.given()
        stops = [one for name in given.keys() & {"via", "stops", "sequences", "before"} for one in _flat(given[name])]
        for limit, amount, what in (
            (bounds.STOPS, len(stops), "the question"),
            (bounds.SECONDS, given.get("time_limit"), "time_limit"),
            (bounds.LABELS, given.get("max_labels"), "max_labels"),
            (bounds.ROUTES, given.get("k"), "k"),
        ):
            if amount:
                limit.check(amount, what)
        if "time_limit" in type(self).model_fields and given.get("time_limit") is None and not self.quick:
            usual = DEFAULT_SECONDS if self.function == "tour" and given.get("iterations") is None else 60
            given["time_limit"] = min(usual, bounds.SECONDS.value)
        if given.get("workers"):
            given["workers"] = min(given["workers"], thread_count(None))
        return given

    def answer(self, dataset: Dataset) -> Result:
        result: Result = getattr(wayfare, self.function)(dataset.network, **self.arguments(dataset))
        return result

    def field_at_fault(self, error: Exception) -> str | None:
        given = self.given()
        if isinstance(error, UnknownPlace):
            return next((name for name, value in given.items() if error.name in map(as_name, _flat(value))), None)
        return next((name for words, name in _FIELD_FOR_WORDS.items() if words in str(error) and name in given), None)


class Restricted(Question):
    avoid: list[Name] | Name | None = None
    modes: list[Name] | Name | None = None


class Limited(Restricted):
    limits: dict[str, Amount] | None = None
    time_limit: Seconds | None = None
    max_labels: Count | None = None


class Between(Limited):
    origin: Name
    destination: Name


class Through(Between):
    via: list[Name] | Name | None = None
    free_change_at_stops: bool = False


class Route(Through):
    function = "route"

    @property
    def quick(self) -> bool:
        return not self.limits and len(_flat(self.via)) < 5

    def indexed(self, datasets: Datasets) -> bool:
        return not self.avoid and not self.modes and datasets.has_index(self.network)


class TradeOff(Through):
    function = "trade_off"
    against: list[str] | str
    tolerance: Amount = 0


class Alternatives(Between):
    function = "alternatives"
    k: Count = 5
    max_overlap: Amount | None = None


class Circuit(Limited):
    function = "circuit"
    home: Name
    stops: list[Name]
    free_change_at_stops: bool = False


class Tour(Restricted):
    function = "tour"
    start: Name | None = None
    sequences: list[list[Name]] | None = None
    stops: list[Name] | None = None
    end: Name | None = None
    before: list[list[Name]] | None = None
    free_change_at_stops: bool = False
    time_limit: Seconds | None = None
    seed: Count = 0
    iterations: Count | None = None
    workers: Count | None = None
    cp_sat: bool = False


class Longest(Restricted):
    function = "longest"
    by: str | None = None
    origin: Name | None = None
    destination: Name | None = None


class Reach(Restricted):
    function = "reach"
    origins: list[Name] | Name
    within: Amount | None = None
    reverse: bool = False


class Matrix(Restricted):
    function = "matrix"
    origins: list[Name] | None = None
    destinations: list[Name] | None = None
    long: bool = False
    workers: Count | None = None

    def arguments(self, dataset: Dataset) -> dict[str, Any]:
        rows, columns = (len(dataset.places if side is None else side) for side in (self.origins, self.destinations))
        bounds.CELLS.check(rows * columns, f"{rows:,} by {columns:,} places")
        return super().arguments(dataset)


class Curriculum(Question):
    function = "curriculum"
    courses: list[dict[str, Name | None]] | None = Field(None, description="Rows of course, hours and after.")
    known: list[Name] | Name | None = None
    per_day: Amount | None = None

    def dataset(self, datasets: Datasets) -> Dataset:
        if self.courses is None:
            return datasets.get(self.network)
        return Dataset(wayfare.read_courses(self.courses), "courses.csv", {}, [])

    def answer(self, dataset: Dataset) -> Result:
        if not isinstance(dataset.content, Courses):
            raise InputError("this is no table of course, hours and after; upload one, or send its rows as 'courses'")
        return wayfare.curriculum(dataset.content, self.known, self.per_day)  # type: ignore[arg-type]


QUESTIONS: dict[str, type[Question]] = {
    kind.function.replace("_", "-"): kind
    for kind in (Route, Circuit, Tour, Longest, Curriculum, Matrix, Reach, Alternatives, TradeOff)
}
