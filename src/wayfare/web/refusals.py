"""Every failure becomes a 4xx reply with its kind and its message."""

from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ValidationError
from starlette.exceptions import HTTPException

from wayfare.errors import LimitExceeded, NoRoute, WayfareError
from wayfare.writers.tables import to_json

_KINDS = {400: "InputError", 401: "Unauthorized", 403: "Forbidden", 404: "NotFound", 413: "LimitExceeded", 429: "Busy"}


class Refusal(BaseModel):
    """`field` is the argument at fault, where that is known."""

    kind: str
    message: str
    field: str | None = None


def json_reply(text: str | bytes, status: int = 200) -> Response:
    return Response(text, status, media_type="application/json")


def refusal(status: int, message: str, kind: str | None = None, **more: Any) -> Response:
    return json_reply(to_json({"kind": kind or _KINDS.get(status, "InputError"), "message": message, **more}), status)


def refusal_for(error: Exception, **more: Any) -> Response:
    if isinstance(error, MemoryError):
        return refusal(413, "there is not enough memory for this", **more)
    status = 400
    if isinstance(error, NoRoute):
        status = 422
    elif isinstance(error, LimitExceeded):
        status = 413
    kind = next(kind.__name__ for kind in type(error).__mro__ if kind.__module__ == "wayfare.errors")
    return refusal(status, str(error), kind, **more)


async def _refuse(_: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        reply = refusal(error.status_code, error.detail)
        reply.headers.update(error.headers or {})
        return reply
    if isinstance(error, RequestValidationError | ValidationError):
        first = error.errors()[0]
        field = next((part for part in first["loc"] if isinstance(part, str) and part not in ("body", "query")), None)
        return refusal(400, f"{field or 'the body'}: {first['msg']}", field=field)
    return refusal_for(error)


def handle_failures(app: FastAPI) -> None:
    for kind in (WayfareError, MemoryError, HTTPException, RequestValidationError, ValidationError):
        app.add_exception_handler(kind, _refuse)
