import socket
from urllib.parse import quote

import click

from wayfare.cli.command import Given, command
from wayfare.cli.display import showing_progress
from wayfare.cli.parameters import FILE
from wayfare.errors import warn
from wayfare.extras import require

_LOOPBACK_FOR_ANY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def _page_address(host: str, port: int, token: str | None) -> str:
    host = _LOOPBACK_FOR_ANY_ADDRESS.get(host, host)
    address = f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
    return f"{address}#token={quote(token)}" if token else address


@command("read", arguments=[click.Argument(["network"], type=FILE, required=False)])
def serve(given: Given) -> None:
    """Start the local web page and its HTTP API.

    \b
    Example:
      wayfare serve links.csv --places places.csv --two-way
    """
    for module in ("fastapi", "uvicorn", "python_multipart", "plotly"):
        require(module, "web")
    from wayfare.web import server
    from wayfare.web.datasets import Dataset
    from wayfare.web.guard import is_loopback

    network, host, token = given.own["network"], given.own["host"], given.own["token"]
    if not token and not is_loopback(host):
        raise click.UsageError("listening beyond loopback needs --token SECRET, or WAYFARE_TOKEN")
    if network is None and given.reading:
        raise click.UsageError("the reading flags need a NETWORK")
    names = [host, *given.own["allow_host"]]
    if not is_loopback(host):
        names.append(socket.gethostname())
    with server.listen(host, given.own["port"]) as listener:
        served = None
        if network is not None:
            with showing_progress():
                served = Dataset.load(network, given.reading)
            for message in served.warnings:
                warn(message)
        app = server.create_app(served, names, token, given.own["tiles"])
        print(f"Wayfare is at {_page_address(host, listener.getsockname()[1], token)} (Ctrl-C stops it)", flush=True)
        server.serve(app, listener)
