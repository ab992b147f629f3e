"""Runs the parts of a matrix or a batch on Dask distributed."""

import io
import secrets
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from wayfare.errors import InputError, WayfareError
from wayfare.extras import require
from wayfare.model.network import Network
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.readers.files.source import Source
from wayfare.readers.formats.saved import read_saved
from wayfare.writers.saved import write_network

distributed = require("distributed")
Part = TypeVar("Part")
Done = TypeVar("Done")
WAIT_FOR_WORKERS = 60  # seconds


class _Resident(distributed.WorkerPlugin):  # type: ignore[name-defined,misc]
    """The scheduler sends a plugin once to each worker, also to one that joins later."""

    def __init__(self, net: Network) -> None:
        packed = io.BytesIO()
        write_network(net, packed)
        self.packed = packed.getvalue()

    def setup(self, worker: object) -> None:
        self.net = read_saved(Source("the network", self.packed))
        self.net.derived("direction", bool)  # the client has warned already
        self.packed = b""


def _run(
    name: str, restrictions: tuple[Any, bytes], work: Callable[[RestrictedNetwork, Part], Done], part: Part
) -> Done:
    restricted = RestrictedNetwork(distributed.get_worker().plugins[name].net)
    restricted.avoided, restricted.allowed = restrictions
    return work(restricted, part)


@contextmanager
def connected(address: str) -> Iterator[Any]:
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        yield client


def _wait_for(client: Any, future: Any) -> Any:
    idle = 0
    while not future.done():
        with suppress(TimeoutError):
            return future.result(timeout=1)
        idle = 0 if client.nthreads() else idle + 1
        if idle > WAIT_FOR_WORKERS:
            raise WayfareError(f"the Dask cluster has had no worker for {WAIT_FOR_WORKERS} seconds")
    return future.result()


def on_cluster(
    client: Any, restricted: RestrictedNetwork, work: Callable[[RestrictedNetwork, Part], Done], parts: Iterable[Part]
) -> Iterator[Done]:
    """`work` on each part, in order. Dask repeats what a lost worker held, which is safe: a part has no side effect."""
    name, running = f"wayfare-{secrets.token_hex(8)}", deque[Any]()
    try:
        client.register_plugin(_Resident(restricted.net), name=name)
        for number, part in enumerate(parts):
            arguments = name, (restricted.avoided, restricted.allowed), work, part
            running.append(client.submit(_run, *arguments, key=f"{name}-{number}", priority=-number))
            while len(running) > 3 * max(sum(client.nthreads().values()), 1):
                yield _wait_for(client, running.popleft())
        while running:
            yield _wait_for(client, running.popleft())
    except (distributed.KilledWorker, distributed.CancelledError, distributed.comm.CommClosedError) as error:
        raise WayfareError(f"the Dask cluster failed: {error}") from None
    finally:
        with suppress(Exception):  # the scheduler may be gone
            client.cancel(list(running))
            client.unregister_worker_plugin(name)
