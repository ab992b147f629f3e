"""The page, and the routes that only it uses."""

import io
import secrets
from collections import OrderedDict
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, File, Form, Response, UploadFile
from starlette.exceptions import HTTPException

from wayfare.errors import WayfareError
from wayfare.examples import EXAMPLES
from wayfare.model.network import Network
from wayfare.options import Front
from wayfare.results.result import Result
from wayfare.results.trips import Trips
from wayfare.web import backdrop
from wayfare.web.asking import PageQuestion
from wayfare.web.datasets import SERVED, Datasets
from wayfare.web.forms import reading_fields
from wayfare.web.jobs import Jobs
from wayfare.web.previews import ROLE_TITLES
from wayfare.web.refusals import json_reply, refusal_for
from wayfare.web.sorting import as_csv, sort_files
from wayfare.web.uploads import Uploads, received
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


def _bytes_reply(content: bytes) -> Response:
    return Response(content, media_type="application/octet-stream")


def _add_data_routes(router: APIRouter, datasets: Datasets, jobs: Jobs) -> None:
    router.post("/page/upload")(Uploads(datasets, jobs, Front.PAGE).upload)

    @router.post("/page/sort")
    async def sort(file: Annotated[list[UploadFile], File()], beside_streets: Annotated[bool, Form()]) -> Response:
        def work() -> Response:
            files = [received(upload) for upload in file]
            uses = sort_files(files, beside_streets)
            stops = as_csv(files[uses.pop("stops")[0]]) if "stops" in uses else None
            return json_reply(to_json({"uses": uses, "stops": stops}))

        return await jobs.run_long(work, Front.PAGE)

    @router.post("/page/table")
    async def table(file: Annotated[UploadFile, File()]) -> Response:
        return json_reply(to_json({"text": await jobs.run_long(lambda: as_csv(received(file)), Front.PAGE)}))

    @router.get("/page/network")
    def network(network: str) -> Response:
        return json_reply(to_json(dataset_view(datasets.get(network))))

    @router.get("/page/lines")
    def links(network: str) -> Response:
        net = datasets.get(network).network
        if not backdrop.has_fine_lines(net):
            raise HTTPException(404, "the picture holds the links of this network")
        return _bytes_reply(backdrop.packed_links(net))

    router.get("/page/coasts")(lambda: _bytes_reply(backdrop.packed_coasts()))


def _add_answer_routes(router: APIRouter, datasets: Datasets, jobs: Jobs) -> None:
    results = OrderedDict[str, tuple[Result, Network | None]]()

    def kept(name: str) -> tuple[Result, Network | None]:
        if (found := results.get(name)) is None:
            raise HTTPException(404, "that answer is no longer kept; ask again")
        return found

    @router.post("/page/ask/{name}")
    async def ask(name: str, body: dict[str, Any]) -> Response:
        def work() -> Response:
            answer = question.answer(datasets)
            key = secrets.token_urlsafe(16)
            results[key] = answer.result, answer.network
            if len(results) > KEPT_RESULTS:
                results.popitem(last=False)
            view = result_view(answer.result, answer.network)
            return json_reply(to_json({"result": key, **view, "command": answer.command, "warnings": answer.warnings}))

        try:
            question = PageQuestion(name, body)
            return await jobs.run_long(work, Front.PAGE)
        except WayfareError as error:
            return refusal_for(error, field=error.option)

    @router.get("/page/results/{name}/trips/{position}")
    def trip(name: str, position: int) -> Response:
        trips, net = kept(name)
        if not isinstance(trips, Trips) or not 0 <= position < len(trips):
            raise HTTPException(404, "there is no such route")
        results.move_to_end(name)
        return json_reply(to_json(result_view(trips[position], net)))

    @router.get("/page/results/{name}/file/{extension}")
    def download(name: str, extension: str) -> Response:
        write(kept(name)[0], stream := io.BytesIO(), format_of(f"result.{extension}"))
        return _bytes_reply(stream.getvalue())


def page_routes(datasets: Datasets, jobs: Jobs, tiles: str | None) -> APIRouter:
    router = APIRouter(include_in_schema=False)
    router.get("/")(lambda: _file("index.html"))
    router.get("/static/{name}")(_file)

    @router.get("/page/start")
    def start() -> Response:
        examples = {
            name: {"title": example.title, "question": example.question, "arguments": example.arguments}
            for name, example in EXAMPLES.items()
        }
        known = {"examples": examples, "reading": reading_fields(), "roles": ROLE_TITLES, "tiles": tiles}
        return json_reply(to_json({"served": SERVED in datasets.shared, **known}))

    _add_data_routes(router, datasets, jobs)
    _add_answer_routes(router, datasets, jobs)
    return router
