"""Runs the parts of a matrix or a batch on Dask distributed."""

import io
import pickle
import secrets
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from wayfare.errors import InputError, WayfareError
from wayfare.extras import require
from wayfare.model.network import Network
from wayfare.planners.many.client import DaskClient, DaskFuture
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.readers.files.source import Source
from wayfare.readers.formats.saved import read_saved
from wayfare.writers.saved import write_network

distributed = require("distributed")
Part = TypeVar("Part")
Done = TypeVar("Done")
SECONDS_TO_CONNECT = 10
SECONDS_WITHOUT_WORKERS = 60
PARTS_AHEAD_FOR_EACH_THREAD = 3


class _NetworkPlugin(distributed.WorkerPlugin):  # type: ignore[name-defined,misc]
    """Keeps the network on a worker. The scheduler sends a plugin once to each, also to one that joins later."""

    def __init__(self, net: Network) -> None:
        packed = io.BytesIO()
        write_network(net, packed)
        self.packed = packed.getvalue()

    def setup(self, worker: object) -> None:
        self.net = read_saved(Source("the network", self.packed))
        self.net.lasting("direction", bool)  # the client has warned already
        self.packed = b""


@dataclass(frozen=True)
class _NetworkReference:
    """A `RestrictedNetwork` without its network, and so small enough to send with every part."""

    plugin_name: str
    pickled: bytes  # as one piece, so that its arrays arrive aligned


def _run_on_worker(reference: _NetworkReference, work: Callable[[RestrictedNetwork, Part], Done], part: Part) -> Done:
    restricted: RestrictedNetwork = pickle.loads(reference.pickled)
    return work(restricted.on(distributed.get_worker().plugins[reference.plugin_name].net), part)


@contextmanager
def connected(address: str) -> Iterator[DaskClient]:
    try:
        client = distributed.Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}", option="scheduler") from None
    with client:
        yield client


def _wait_for(client: DaskClient, future: DaskFuture) -> Any:
    """The result of `future`. Dask itself would wait for ever on a cluster that has no worker."""
    seconds_idle = 0
    while not future.done():
        with suppress(TimeoutError):
            return future.result(timeout=1)
        seconds_idle = 0 if client.nthreads() else seconds_idle + 1
        if seconds_idle > SECONDS_WITHOUT_WORKERS:
            raise WayfareError(
                f"the Dask cluster has had no worker for {SECONDS_WITHOUT_WORKERS} seconds", option="client"
            )
    return future.result()


def on_cluster(
    client: DaskClient,
    restricted: RestrictedNetwork,
    work: Callable[[RestrictedNetwork, Part], Done],
    parts: Iterable[Part],
) -> Iterator[Done]:
    """`work` on each part, in order. Dask repeats what a lost worker held, which is safe: a part has no side effect."""
    name = f"wayfare-{secrets.token_hex(8)}"
    reference = _NetworkReference(name, pickle.dumps(restricted.on(cast(Network, None))))
    running: deque[DaskFuture] = deque()
    try:
        client.register_plugin(_NetworkPlugin(restricted.net), name=name)
        for number, part in enumerate(parts):
            running.append(
                client.submit(_run_on_worker, reference, work, part, key=f"{name}-{number}", priority=-number)
            )
            while len(running) > PARTS_AHEAD_FOR_EACH_THREAD * max(sum(client.nthreads().values()), 1):
                yield _wait_for(client, running.popleft())
        while running:
            yield _wait_for(client, running.popleft())
    except (distributed.KilledWorker, distributed.CancelledError, distributed.comm.CommClosedError) as error:
        raise WayfareError(f"the Dask cluster failed: {error}", option="client") from None
    finally:
        with suppress(Exception):  # the scheduler may be gone
            client.cancel(list(running))
            client.unregister_worker_plugin(name)
