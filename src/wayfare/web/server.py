"""Puts the routes together, and listens."""

import os
import socket
from collections.abc import Iterable
from contextlib import suppress
from types import FrameType

import uvicorn
from fastapi import FastAPI

from wayfare import __version__
from wayfare.errors import InputError
from wayfare.options import spelled
from wayfare.web.api import add_api
from wayfare.web.datasets import Dataset, Datasets
from wayfare.web.guard import Guard, reply_headers
from wayfare.web.jobs import Jobs
from wayfare.web.page import page_routes
from wayfare.web.refusals import Refusal, handle_failures


def create_app(
    served: Dataset | None = None, hosts: Iterable[str] = (), token: str | None = None, tiles: str | None = None
) -> FastAPI:
    app = FastAPI(
        title="Wayfare",
        version=__version__,
        docs_url=None,  # these pages would load scripts from the internet
        redoc_url=None,
        telemetry={"auto_configure": False},  # no environment variable makes it send data away
        responses={"4XX": {"model": Refusal, "description": "A refusal"}},
    )
    datasets, app.state.jobs = Datasets(served), Jobs()
    add_api(app, datasets, app.state.jobs)
    app.include_router(page_routes(datasets, app.state.jobs, tiles))
    handle_failures(app)
    app.add_middleware(Guard, hosts=hosts, token=token, headers=reply_headers(tiles))
    return app


def listen(host: str, port: int) -> socket.socket:
    try:
        family, _, protocol, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        # With its protocol named, asyncio turns off the delay on small replies.
        return socket.socket(
            family, socket.SOCK_STREAM, protocol, socket.create_server(address, family=family).detach()
        )
    except (OSError, UnicodeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else error
        advice = f"choose with {spelled('host')} and {spelled('port')}"
        raise InputError(f"cannot listen on {host}, port {port}: {cause}; {advice}") from None


def serve(app: FastAPI, listener: socket.socket) -> None:
    """Until Ctrl-C, which also ends the searches that are running."""

    class Server(uvicorn.Server):
        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            app.state.jobs.closing.set()
            super().handle_exit(sig, frame)

    settings = uvicorn.Config(
        app, log_level="warning", access_log=False, lifespan="off", ws="none", proxy_headers=False
    )
    with suppress(KeyboardInterrupt):
        Server(settings).run([listener])
