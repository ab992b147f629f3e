"""The page, and the routes that only it uses."""

import io
import secrets
import shlex
from collections import OrderedDict
from functools import cache
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Response
from starlette.exceptions import HTTPException

from wayfare.errors import WayfareError, collecting_warnings
from wayfare.examples import EXAMPLES
from wayfare.options import Front, speaking_to
from wayfare.options.commands import command_for
from wayfare.results.result import Result
from wayfare.results.trips import Trips
from wayfare.web.datasets import SERVED, Datasets
from wayfare.web.forms import reading_fields
from wayfare.web.jobs import Jobs
from wayfare.web.questions import QUESTIONS
from wayfare.web.refusals import json_reply, refusal_for
from wayfare.web.uploads import Uploads
from wayfare.web.views import dataset_view, result_view
from wayfare.writers.figures.page import plotly_script
from wayfare.writers.files import format_of, write
from wayfare.writers.tables import to_json

STATIC = Path(__file__).parent / "static"
KEPT_RESULTS = 32
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


@cache
def _files() -> dict[str, bytes]:
    own = {path.name: path.read_bytes() for path in STATIC.iterdir() if path.suffix in _TYPES}
    return {**own, "plotly.js": plotly_script().encode()}


def _file(name: str) -> Response:
    if name not in _files():
        raise HTTPException(404, "there is no such file")
    return Response(_files()[name], media_type=_TYPES[Path(name).suffix])


def page_routes(datasets: Datasets, jobs: Jobs) -> APIRouter:
    router, results = APIRouter(include_in_schema=False), OrderedDict[str, Result]()

    def kept(name: str) -> Result:
        if (result := results.get(name)) is None:
            raise HTTPException(404, "that answer is no longer kept; ask again")
        return result

    def shown(result: Result, **more: Any) -> Response:
        name = secrets.token_urlsafe(16)
        results[name] = result
        if len(results) > KEPT_RESULTS:
            results.popitem(last=False)
        return json_reply(to_json({"result": name, **result_view(result), **more}))

    router.get("/")(lambda: _file("index.html"))
    router.get("/static/{name}")(_file)
    router.post("/page/upload")(Uploads(datasets, jobs, Front.PAGE).upload)

    @router.get("/page/start")
    def start() -> Response:
        examples = {
            name: {"title": example.title, "question": example.question, "arguments": example.arguments}
            for name, example in EXAMPLES.items()
        }
        return json_reply(
            to_json({"served": SERVED in datasets.shared, "examples": examples, "reading": reading_fields()})
        )

    @router.get("/page/network")
    def network(network: str) -> Response:
        return json_reply(to_json(dataset_view(datasets.get(network))))

    @router.post("/page/ask/{name}")
    async def ask(name: str, body: dict[str, Any]) -> Response:
        if name not in QUESTIONS:
            raise HTTPException(404, "there is no such question")
        question = QUESTIONS[name].model_validate(body)

        def work() -> Response:
            dataset = question.dataset(datasets)
            with collecting_warnings() as warnings, speaking_to(Front.PAGE):
                result = question.answer(dataset)
            command = shlex.join(["wayfare", *command_for(name, dataset.source, dataset.reading, question.given())])
            # The doubt about directions already stands beside the data.
            messages = [str(warning) for warning in warnings if warning.option != "two_way"]
            return shown(result, command=command, warnings=messages)

        try:
            return await (jobs.run_quick(work) if question.quick else jobs.run_long(work, Front.PAGE))
        except WayfareError as error:
            return refusal_for(error, field=error.option)

    @router.get("/page/results/{name}/trips/{position}")
    def trip(name: str, position: int) -> Response:
        if not isinstance(trips := kept(name), Trips) or not 0 <= position < len(trips):
            raise HTTPException(404, "there is no such route")
        results.move_to_end(name)
        return json_reply(to_json(result_view(trips[position])))

    @router.get("/page/results/{name}/file/{extension}")
    def download(name: str, extension: str) -> Response:
        write(kept(name), stream := io.BytesIO(), format_of(f"result.{extension}"))
        return Response(stream.getvalue(), media_type="application/octet-stream")

    return router
