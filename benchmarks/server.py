"""32 clients on loopback, asking a server that holds prepared New York."""

import asyncio
import json
import random
import re
import tempfile
import time
from itertools import cycle
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import wayfare
from benchmarks.measuring import megabytes
from benchmarks.networks import ROADS
from benchmarks.report import header, row
from tests.support.serving import serving

CLIENTS = 32
SECONDS = 4
ROUNDS = 3
HEALTH_EXCHANGE = (b"GET /api/health HTTP/1.1\r\nHost: localhost\r\n\r\n", b"{")


class Throughput(NamedTuple):
    replies_a_second: float
    faults: int  # replies that were not a 200 that begins as expected


async def load(port, exchanges):
    """Keeps every client busy. An exchange is a request and the start of its right reply."""
    deadline = time.monotonic() + SECONDS
    pending = cycle(exchanges)
    replies = 0
    faults = 0

    async def client():
        nonlocal replies, faults
        reader, writer = await asyncio.open_connection("127.0.0.1", port, limit=2**20)
        while time.monotonic() < deadline:
            request, expected = next(pending)
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            length = int(re.search(rb"content-length: (\d+)", head)[1])
            body = await reader.readexactly(length)
            if head.startswith(b"HTTP/1.1 200") and body.startswith(expected):
                replies += 1
            else:
                faults += 1
        writer.close()

    await asyncio.gather(*(client() for _ in range(CLIENTS)))
    return Throughput(replies / SECONDS, faults)


def route_exchanges(net):
    """Random pairs, each with the whole reply that the library gives."""
    rng = random.Random(1)
    for _ in range(1000):
        ends = {side: rng.randint(1, len(net.places)) for side in ("origin", "destination")}
        body = json.dumps(ends)
        head = "POST /api/route HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
        reply = json.dumps(wayfare.route(net, **ends).to_dict())
        yield f"{head}{len(body)}\r\n\r\n{body}".encode(), reply.encode()


def run():
    net = wayfare.prepare(wayfare.read(ROADS["New York"]))
    exchanges = list(route_exchanges(net))
    route_rounds = []
    health_rounds = []
    memory = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "roads.wayfare")
        net.save(path)
        with serving(path) as server:
            port = urlsplit(server.address).port
            for _ in range(ROUNDS):
                health_rounds.append(asyncio.run(load(port, [HEALTH_EXCHANGE])))
                route_rounds.append(asyncio.run(load(port, exchanges)))
                memory.append(megabytes("VmRSS", server.process.pid))
    kilobytes = sum(len(reply) for _, reply in exchanges) / len(exchanges) / 1000
    header(f"With {CLIENTS} clients", "Result")
    row(f"Routes a second, of {kilobytes:.0f} kB each", f"{max(route_rounds).replies_a_second:,.0f}")
    row("Health checks a second", f"{max(health_rounds).replies_a_second:,.0f}")
    row("Errors or wrong answers", sum(throughput.faults for throughput in route_rounds + health_rounds))
    row("Memory after the first round, and after the last", f"{memory[0]:.0f} MB, {memory[-1]:.0f} MB")
