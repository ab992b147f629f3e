"""A question from the page: one of the API, which may also return to its start, and be asked without some links."""

import shlex
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from pydantic import TypeAdapter
from starlette.exceptions import HTTPException

from wayfare.errors import InputError, WayfareError, collecting_warnings
from wayfare.model.network import Network
from wayfare.model.questions.names import as_list
from wayfare.options.commands import command_for
from wayfare.results.result import Result
from wayfare.results.trip import Trip
from wayfare.web import bounds
from wayfare.web.datasets import Dataset, Datasets
from wayfare.web.questions import QUESTIONS
from wayfare.writers.text.columns import show
from wayfare.writers.text.totals import brief

_CONDITIONS = TypeAdapter(list[str])
_FILE_FOR_TABLE = {"stops_table": "stops.csv", "queries": "queries.csv"}


@dataclass(frozen=True)
class Answer:
    result: Result
    network: Network | None
    command: str
    warnings: list[str]


class PageQuestion:
    def __init__(self, name: str, body: dict[str, Any]) -> None:
        if name not in QUESTIONS:
            raise HTTPException(404, "there is no such question")
        self.name = name
        self.without = _CONDITIONS.validate_python(body.pop("without", []))
        bounds.STOPS.check(len(self.without), "the closed links")
        if body.pop("returns", False):
            if "start" not in body:
                raise InputError("to return to the start, say where it is", option="start")
            body["end"] = body["start"]
        self.question = QUESTIONS[name].model_validate(body)

    def _command(self, dataset: Dataset) -> str:
        """A table that was typed in is named as a file."""
        given = {name: _FILE_FOR_TABLE.get(name, value) for name, value in self.question.given().items()}
        for side in ("origins", "destinations") if self.name == "matrix" else ():
            if given.pop(side, None):
                given[f"{side}_file"] = f"{side}.csv"
        reading = {**dataset.reading, "where": [*as_list(dataset.reading.get("where")), *self.without]}
        return shlex.join(["wayfare", *command_for(self.name, dataset.source, reading, given)])

    def _comparison(self, dataset: Dataset, trip: Trip) -> list[str]:
        """What closing the links has cost. A tour is not planned twice, since that takes long."""
        with suppress(WayfareError), collecting_warnings():
            before = None if self.name == "tour" else self.question.answer(dataset)
            if isinstance(before, Trip):
                then, now = (show(brief(one.cost, one.network.cost)) for one in (before, trip))
                comparison = f"With every link open it costs {then}, and now {now}."
                if list(before.points) != list(trip.points):
                    comparison += " A point now joins another link, so the two are not the same trip."
                return [comparison]
        return []

    def answer(self, datasets: Datasets) -> Answer:
        dataset = self.question.dataset(datasets)
        with collecting_warnings() as caught:
            asked_of = replace(dataset, content=dataset.network.where(*self.without)) if self.without else dataset
            result = self.question.answer(asked_of)
        # The doubt about directions already stands beside the data.
        warnings = [str(warning) for warning in caught if warning.option != "two_way"]
        if self.without and isinstance(result, Trip):
            warnings += self._comparison(dataset, result)
        net = dataset.content if isinstance(dataset.content, Network) else None
        return Answer(result, net, self._command(dataset), warnings)
