"""Lets in only requests that are meant for this server, and of a size that it takes."""

import hmac
import ipaddress
import re
from collections.abc import Iterable

from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from wayfare.errors import InputError
from wayfare.options import spelled
from wayfare.web import bounds
from wayfare.web.refusals import refusal

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d+)?")
_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:{}; frame-ancestors 'none'"
_TAKING_FILES = ("/api/upload", "/page/upload", "/page/sort", "/page/table")
_TILE_SERVER = re.compile(r"(https?://[\w.:\[\]-]+)/\S*")


def reply_headers(tiles: str | None) -> list[tuple[bytes, bytes]]:
    """The page may load nothing from elsewhere, except pictures from the tile server that the user named."""
    found = None if tiles is None else _TILE_SERVER.fullmatch(tiles)
    if tiles is not None and not (found and tiles.isascii() and all(f"{{{part}}}" in tiles for part in "zxy")):
        example = "https://tiles.example.org/{z}/{x}/{y}.png"
        raise InputError(f"{spelled('tiles')} must be an address such as {example}", option="tiles")
    return [
        (b"content-security-policy", _POLICY.format(f" {found[1]}" if found else "").encode()),
        (b"x-content-type-options", b"nosniff"),
        (b"cache-control", b"no-cache"),
    ]


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def is_loopback(host: str) -> bool:
    return host == "localhost" or ((address := _address(host)) is not None and address.is_loopback)


class Guard:
    """The `Host` check keeps another site's name from pointing here; the `Origin` check, its scripts from posting."""

    def __init__(
        self, app: ASGIApp, hosts: Iterable[str], token: str | None, headers: list[tuple[bytes, bytes]]
    ) -> None:
        self.reply_headers = headers
        self.app, self.token = app, token
        self.hosts = {"localhost", "127.0.0.1", "::1", *(host.lower() for host in hosts)}

    def _check(self, scope: Scope, headers: dict[bytes, bytes]) -> Response | None:
        host = headers.get(b"host", b"").decode("latin-1").lower()
        found = _HOST.fullmatch(host)
        name = (found[1] or found[2]) if found else None
        own_address = scope["server"][0] if scope.get("server") else ""
        if name not in self.hosts and name != own_address:
            return refusal(403, f"this server does not go by that Host; {spelled('allow_host')} adds a name")
        origin = headers.get(b"origin")
        if origin is not None and origin.decode("latin-1").lower() not in (f"http://{host}", f"https://{host}"):
            return refusal(403, "requests from another Origin are refused")
        public = scope["path"] == "/" or scope["path"].startswith("/static/")
        given = headers.get(b"authorization", b"")
        if self.token and not public and not hmac.compare_digest(given, f"Bearer {self.token}".encode()):
            reply = refusal(
                401, "this server needs its token: send 'Authorization: Bearer TOKEN', or open /#token=TOKEN"
            )
            reply.headers["www-authenticate"] = "Bearer"
            return reply
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send) if scope["type"] == "lifespan" else None
        headers, received = dict(scope["headers"]), 0
        limit = bounds.UPLOAD_BYTES if scope["path"] in _TAKING_FILES else bounds.BODY_BYTES
        most, declared = limit.value, headers.get(b"content-length", b"0")

        async def counting() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > most:
                raise HTTPException(413, str(limit.exceeded("the request")))
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *self.reply_headers]
            await send(message)

        refused = self._check(scope, headers)
        if refused is None and declared.isdigit() and float(declared) > most:
            refused = refusal(413, str(limit.exceeded("the request")))
        return await (refused or self.app)(scope, counting, with_headers)
