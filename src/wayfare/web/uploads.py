"""Reads the files that a visitor sends."""

from contextlib import suppress
from typing import Annotated, Any

from fastapi import File, Form, Response, UploadFile
from pydantic import create_model

from wayfare.errors import InputError, WayfareError
from wayfare.options import Front
from wayfare.readers.build.prices.costs import CostNotChosen
from wayfare.readers.files.source import Source, from_bytes
from wayfare.terminal import printable
from wayfare.web.datasets import Dataset, Datasets
from wayfare.web.jobs import Jobs
from wayfare.web.previews import layout_of
from wayfare.web.refusals import json_reply, refusal_for
from wayfare.web.schema import Body, fields_of
from wayfare.web.sorting import are_parts_of_one, zipped
from wayfare.web.views import facts_of
from wayfare.writers.tables import to_json

LONGEST_FILE_NAME = 100
_ABOUT_THE_FILE = "Links, tasks or courses, in any format. Repeat it for several feeds, or the files of a shapefile."
ReadingBody = create_model("ReadingOptions", __base__=Body, **fields_of("read", reading=True))


def received(upload: UploadFile) -> Source:
    """Its name is only ever shown: the bytes have no path, so no reader looks beside them."""
    name = (upload.filename or "upload").replace("\\", "/").split("/")[-1]
    return from_bytes(upload.file.read(), printable(name[-LONGEST_FILE_NAME:]))


def _roles_so_far(source: Any, reading: dict[str, Any]) -> dict[str, Any]:
    """The columns that were found in a table whose cost is still to be chosen."""
    with suppress(WayfareError):
        return {"undecided": True, "columns": dict(Dataset.load(source, {**reading, "cost": "hops"}).network.columns)}
    return {"undecided": True}


class Uploads:
    """The upload route, whose messages are for one front."""

    def __init__(self, datasets: Datasets, jobs: Jobs, front: Front) -> None:
        self.datasets = datasets
        self.jobs = jobs
        self.front = front

    async def upload(
        self,
        file: Annotated[list[UploadFile] | None, File(description=_ABOUT_THE_FILE)] = None,
        places: Annotated[UploadFile | None, File()] = None,
        changes: Annotated[UploadFile | None, File()] = None,
        mode_names: Annotated[UploadFile | None, File()] = None,
        streets: Annotated[UploadFile | None, File()] = None,
        options: Annotated[str, Form(description="A JSON object of `wayfare.read`'s other arguments.")] = "{}",
        base: Annotated[str | None, Form(description="In place of a file: `served` or an example, read anew.")] = None,
        replaces: Annotated[str | None, Form(description="An earlier upload of yours, to be dropped.")] = None,
    ) -> Response:
        """Reads a network. The reply's `network` names it in later requests."""
        reading: dict[str, Any] = ReadingBody.model_validate_json(options).model_dump(exclude_unset=True)
        self.datasets.check_room(replaces)

        def work() -> Response:
            beside = {"places": places, "changes": changes, "mode_names": mode_names, "streets": streets}
            reading.update({name: received(upload) for name, upload in beside.items() if upload is not None})
            if file:
                files = [received(upload) for upload in file]
                source, *feeds = [zipped(files)] if are_parts_of_one(files) else files
                return self._read(source, {**reading, "feeds": feeds}, replaces)
            if base is None or base in self.datasets.uploads:
                raise InputError("send the network as the form field 'file'")
            earlier = self.datasets.get(base)
            return self._read(earlier.opened_again(), {**earlier.reading, **reading}, replaces)

        return await self.jobs.run_long(work, self.front)

    def _read(self, source: Any, reading: dict[str, Any], replaces: str | None) -> Response:
        try:
            dataset = Dataset.load(source, reading)
        except WayfareError as error:
            found = _roles_so_far(source, reading) if isinstance(error, CostNotChosen) else {}
            return refusal_for(error, field="file", option=error.option, **layout_of(source, reading), **found)
        facts = {
            "network": self.datasets.add(dataset, replaces),
            "info": facts_of(dataset),
            "warnings": dataset.warnings,
        }
        return json_reply(to_json({**facts, **layout_of(source, reading)}))
