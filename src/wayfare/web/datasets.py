"""The networks and course lists that a server holds."""

import os
import secrets
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from starlette.exceptions import HTTPException

from wayfare.api import read
from wayfare.errors import InputError, collecting_warnings
from wayfare.examples import EXAMPLES
from wayfare.model.kinds.courses import Courses
from wayfare.model.kinds.project import Project
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.plans import read_courses
from wayfare.readers.files.source import Source
from wayfare.readers.registry import opened
from wayfare.readers.tables.plans.headers import heads_courses
from wayfare.readers.tables.roles import COURSES, LINKS
from wayfare.web import bounds
from wayfare.web.previews import layout_of, table_reading

SERVED = "served"
IDLE_SECONDS = 3600
"""An upload that nobody has asked about for this long may make room for another."""


def shown_name(source: Any) -> Any:
    if isinstance(source, list) and all(isinstance(part, Source) for part in source):
        return [part.name for part in source]
    return source.name if isinstance(source, Source) else source


def _holds_courses(source: Any, reading: Mapping[str, Any]) -> bool:
    headers = layout_of(source, reading)["headers"]
    roles = set(reading.get("columns", ()))
    if roles & {"task", "duration", "from", "to"}:
        return False
    if roles & {"course", "hours", "requires"} or heads_courses(headers):
        return True
    return COURSES.recognises(headers) and not LINKS.recognises(headers)


@dataclass
class Dataset:
    content: Network | Courses
    source: str
    reading: dict[str, Any]  # with names in place of files
    warnings: list[str]
    on_disk: bool = False
    last_used: float = field(default_factory=time.monotonic)

    @classmethod
    def load(cls, source: Any, reading: Mapping[str, Any]) -> "Dataset":
        """A network, or else a course list."""
        on_disk = isinstance(source, str) and (os.path.isfile(source) or os.path.isdir(source))
        source = opened(source)
        given = {name: value for name, value in reading.items() if value not in (None, (), [], {})}
        content: Network | Courses | None
        with collecting_warnings() as warnings:
            try:
                content = read(source, **given)
            except InputError:
                if not _holds_courses(source, given):
                    raise
                content = None
            if content is None or (isinstance(content, Project) and _holds_courses(source, given)):
                warnings.clear()
                given = table_reading(given)
                content = read_courses(source, **given)
        shown_reading = {name: shown_name(value) for name, value in given.items()}
        return cls(content, shown_name(source), shown_reading, [str(warning) for warning in warnings], on_disk)

    def layout(self) -> dict[str, Any]:
        """As `layout_of`, for a source that the server itself can open."""
        return layout_of(self.opened_again(), self.reading) if self.on_disk else {}

    def opened_again(self) -> Any:
        if not self.on_disk:
            raise InputError("this network came from a stream, and cannot be read again with other settings")
        return opened(self.source)

    @property
    def network(self) -> Network:
        if isinstance(self.content, Courses):
            raise InputError("this is a list of courses, and the question needs a network of links", self.source)
        return self.content

    @property
    def places(self) -> Places:
        return self.content.names if isinstance(self.content, Courses) else self.content.places


class Datasets:
    """An upload goes by a random name that only its visitor knows, and never takes the place of another."""

    def __init__(self, served: Dataset | None) -> None:
        self.shared = {} if served is None else {SERVED: served}
        self.uploads: dict[str, Dataset] = {}
        self.lock = threading.Lock()

    def get(self, name: str | None) -> Dataset:
        name = SERVED if name is None else name
        if name in EXAMPLES and name not in self.shared:
            self.shared[name] = Dataset.load(EXAMPLES[name].path, EXAMPLES[name].reading)
        found = self.shared.get(name) or self.uploads.get(name)
        if found is None:
            cause = "the server was started without a network" if name == SERVED else "there is no such network here"
            raise HTTPException(404, f"{cause}; POST one to /api/upload, and pass its name as 'network'")
        found.last_used = time.monotonic()
        return found

    def has_index(self, name: str | None) -> bool:
        found = self.shared.get(name or SERVED) or self.uploads.get(name or SERVED)
        return found is not None and isinstance(found.content, Network) and found.content.index is not None

    def _make_room(self, replaces: str | None) -> None:
        for name, dataset in list(self.uploads.items()):
            if len(self.uploads) >= bounds.NETWORKS.value and time.monotonic() - dataset.last_used > IDLE_SECONDS:
                del self.uploads[name]
        needed = len(self.uploads) if replaces in self.uploads else len(self.uploads) + 1
        bounds.NETWORKS.check(needed, "the server is full")

    def check_room(self, replaces: str | None) -> None:
        with self.lock:
            self._make_room(replaces)

    def add(self, dataset: Dataset, replaces: str | None) -> str:
        with self.lock:
            self._make_room(replaces)
            self.uploads.pop(replaces or "", None)
            name = secrets.token_urlsafe(16)
            self.uploads[name] = dataset
        return name

    def remove(self, name: str) -> None:
        with self.lock:
            if self.uploads.pop(name, None) is None:
                raise HTTPException(404, "there is no such upload")
