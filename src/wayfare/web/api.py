"""The routes that programs use."""

from typing import Annotated, Any, Literal

from fastapi import FastAPI, File, Form, Query, Response, UploadFile
from pydantic import BaseModel, ConfigDict, Field

import wayfare
from wayfare.errors import InputError, WayfareError, collecting_warnings
from wayfare.readers.files.source import Source, from_bytes
from wayfare.terminal import printable
from wayfare.web.datasets import Dataset, Datasets, layout_of
from wayfare.web.jobs import Jobs
from wayfare.web.questions import QUESTIONS, Amount, Question
from wayfare.web.refusals import json_reply, refusal_for
from wayfare.web.views import facts_of
from wayfare.writers.answers import served_json
from wayfare.writers.tables import to_json


class ReadingOptions(BaseModel):
    """The arguments of `wayfare.read` that name no file."""

    model_config = ConfigDict(extra="forbid", strict=True)

    cost: list[str] | dict[str, Amount] | str | None = None
    change_cost: Amount | None = None
    two_way: bool | None = None
    one_way: bool = False
    where: list[str] | str | None = None
    blanks: Literal["keep", "drop"] | None = None
    columns: dict[str, str | int] | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header_row: int | None = Field(None, ge=0, le=10_000)
    day_first: bool | None = None
    skip_bad_rows: bool = False


def _received(upload: UploadFile) -> Source:
    """Its name is only ever shown: the bytes have no path, so no reader looks beside them."""
    return from_bytes(
        upload.file.read(), printable((upload.filename or "upload").replace("\\", "/").split("/")[-1][-100:])
    )


def _add_question(app: FastAPI, name: str, body_type: type[Question], datasets: Datasets, jobs: Jobs) -> None:
    async def ask(question: Question) -> Response:
        def work() -> bytes:
            with collecting_warnings():
                return served_json(question.answer(question.dataset(datasets)))

        try:
            return json_reply(await jobs.run(work, question.quick, question.indexed(datasets)))
        except WayfareError as error:
            return refusal_for(error, field=question.field_at_fault(error))

    ask.__annotations__["question"] = body_type
    summary = " ".join(getattr(wayfare, body_type.function).__doc__.split("\n\n")[0].split())
    app.post(f"/api/{name}", name=name, description=f"{summary} The reply is what `--json` prints.")(ask)


def add_api(app: FastAPI, datasets: Datasets, jobs: Jobs) -> None:
    @app.get("/api/health")
    async def health() -> Response:
        return json_reply(to_json({"status": "ok", "version": wayfare.__version__}))

    for name, body_type in QUESTIONS.items():
        _add_question(app, name, body_type, datasets, jobs)

    @app.get("/api/info")
    def info(network: str | None = None) -> Response:
        """What was read and assumed."""
        return json_reply(to_json(facts_of(datasets.get(network))) + "\n")

    @app.get("/api/places")
    def places(
        q: Annotated[str, Query(max_length=200)] = "",
        limit: Annotated[int, Query(ge=1, le=1000)] = 12,
        network: str | None = None,
    ) -> Response:
        """The places whose names or labels hold `q`, those that begin with it first."""
        return json_reply(to_json({"places": datasets.get(network).places.completions(q, limit)}))

    @app.post("/api/upload")
    async def upload(
        file: Annotated[UploadFile | None, File(description="Links, tasks or courses, in any format.")] = None,
        places: Annotated[UploadFile | None, File()] = None,
        changes: Annotated[UploadFile | None, File()] = None,
        options: Annotated[str, Form(description="A JSON object of `wayfare.read`'s other arguments.")] = "{}",
        base: Annotated[str | None, Form(description="In place of a file: `served` or an example, read anew.")] = None,
        replaces: Annotated[str | None, Form(description="An earlier upload of yours, to be dropped.")] = None,
    ) -> Response:
        """Reads a network. The reply's `network` names it in later requests."""
        reading: dict[str, Any] = ReadingOptions.model_validate_json(options).model_dump(exclude_unset=True)
        datasets.check_room(replaces)

        def work() -> Response:
            reading.update({role: _received(one) for role, one in (("places", places), ("changes", changes)) if one})
            if file is not None:
                source, given = _received(file), reading
            elif base is not None and base not in datasets.uploads:
                source, given = datasets.get(base).opened_again(), {**datasets.get(base).reading, **reading}
            else:
                raise InputError("send the network as the form field 'file'")
            try:
                dataset = Dataset.load(source, given)
            except WayfareError as error:
                return refusal_for(error, field="file", **layout_of(source, given))
            facts = {
                "network": datasets.add(dataset, replaces),
                "info": facts_of(dataset),
                "warnings": dataset.warnings,
            }
            return json_reply(to_json({**facts, **layout_of(source, given)}))

        return await jobs.run(work)

    @app.delete("/api/networks/{network}")
    def forget(network: str) -> Response:
        """Drops an upload."""
        datasets.remove(network)
        return json_reply("{}")
