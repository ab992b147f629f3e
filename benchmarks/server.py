"""32 clients on loopback, asking a server that holds prepared New York."""

import asyncio
import json
import random
import re
import tempfile
import time
from itertools import cycle
from pathlib import Path
from urllib.parse import urlsplit

import wayfare
from benchmarks.measuring import line, megabytes
from benchmarks.networks import ROADS
from tests.support.serving import serving

CLIENTS, SECONDS, ROUNDS = 32, 4, 3


async def load(port, exchanges):
    """Replies per second, and how many were not a 200 that begins as expected."""
    deadline, pending, counts = time.monotonic() + SECONDS, cycle(exchanges), [0, 0]

    async def client():
        reader, writer = await asyncio.open_connection("127.0.0.1", port, limit=2**20)
        while time.monotonic() < deadline:
            request, expected = next(pending)
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            body = await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
            counts[not (head.startswith(b"HTTP/1.1 200") and body.startswith(expected))] += 1
        writer.close()

    await asyncio.gather(*(client() for _ in range(CLIENTS)))
    return counts[0] / SECONDS, counts[1]


def route_exchanges(net):
    """Random pairs, each with the whole reply that the library gives."""
    rng = random.Random(1)
    for _ in range(1000):
        ends = {side: rng.randint(1, len(net.places)) for side in ("origin", "destination")}
        body = json.dumps(ends)
        head = "POST /api/route HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
        yield f"{head}{len(body)}\r\n\r\n{body}".encode(), json.dumps(wayfare.route(net, **ends).to_dict()).encode()


def run():
    net = wayfare.prepare(wayfare.read(ROADS["New York"]))
    questions, checking = list(route_exchanges(net)), [(b"GET /api/health HTTP/1.1\r\nHost: localhost\r\n\r\n", b"{")]
    with tempfile.TemporaryDirectory() as folder:
        net.save(path := Path(folder, "roads.wayfare"))
        with serving(path) as server:
            port, routes, healths, memory = urlsplit(server.address).port, [], [], []
            for _ in range(ROUNDS):
                healths.append(asyncio.run(load(port, checking)))
                routes.append(asyncio.run(load(port, questions)))
                memory.append(megabytes("VmRSS", server.process.pid))
    route, health, faults = max(routes)[0], max(healths)[0], sum(bad for _, bad in routes + healths)
    kilobytes = sum(len(reply) for _, reply in questions) / len(questions) / 1000
    ours = f"{route:,.0f} routes a second, of {kilobytes:.0f} kB each"
    line(
        f"Server, {CLIENTS} clients",
        ours,
        f"health {health:,.0f} a second",
        f"{route / health:.2f}",
        "0.33",
        3 * route >= health,
    )
    level = f"{faults} errors or wrong answers; {memory[0]:.0f} MB, then {memory[-1]:.0f} MB"
    line("The same", level, target="none; level", met=not faults and memory[-1] < 1.05 * memory[0])
