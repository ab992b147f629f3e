"""The routes that programs use."""

from typing import Annotated

from fastapi import FastAPI, Query, Response

import wayfare
from wayfare.errors import WayfareError, collecting_warnings
from wayfare.options import Front
from wayfare.web.datasets import Datasets
from wayfare.web.jobs import Jobs
from wayfare.web.questions import QUESTIONS, Question
from wayfare.web.refusals import json_reply, refusal_for
from wayfare.web.uploads import Uploads
from wayfare.web.views import facts_of
from wayfare.writers.answers import served_json
from wayfare.writers.tables import to_json


def _add_question(app: FastAPI, name: str, body_type: type[Question], datasets: Datasets, jobs: Jobs) -> None:
    async def ask(question: Question) -> Response:
        def work() -> bytes:
            with collecting_warnings():
                return served_json(question.answer(question.dataset(datasets)))

        try:
            if not question.quick:
                return json_reply(await jobs.run_long(work, Front.PYTHON))
            return json_reply(await jobs.run_quick(work, on_index=question.uses_index(datasets)))
        except WayfareError as error:
            return refusal_for(error, field=error.option)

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

    app.post("/api/upload")(Uploads(datasets, jobs, Front.PYTHON).upload)

    @app.delete("/api/networks/{network}")
    def forget(network: str) -> Response:
        """Drops an upload."""
        datasets.remove(network)
        return json_reply("{}")
