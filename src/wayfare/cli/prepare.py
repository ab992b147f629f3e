import os
import shlex
from typing import TYPE_CHECKING

import wayfare
from wayfare.cli.answering import print_result, read_network
from wayfare.cli.command import Given, command_on_network
from wayfare.cli.display import showing_progress
from wayfare.terminal import printable

if TYPE_CHECKING:
    from wayfare.model.network import Network


def _size(file: str) -> str:
    size = os.path.getsize(file)
    return f"{size / 1e6:,.1f} MB" if size >= 1e6 else f"{size / 1e3:,.0f} kB"


def _next_command(net: "Network", file: str) -> str:
    """A question that the file can answer."""
    from wayfare.model.kinds.benchmark import Benchmark
    from wayfare.model.kinds.project import Project

    if isinstance(net, Project | Benchmark):
        return shlex.join(["wayfare", "longest" if isinstance(net, Project) else "tour", file])
    ends = [net.places[int(end[0])] for end in (net.links.tail, net.links.head)] if len(net.links) else ["FROM", "TO"]
    guard = ["--"] if any(name.startswith("-") for name in ends) else []
    return shlex.join(["wayfare", "route", file, *guard, *ends])


@command_on_network()
def prepare(given: Given) -> None:
    """Index a network and save it, for quick answers from every command.

    \b
    Example:
      wayfare prepare roads.csv --two-way -o roads.wayfare
    """
    from wayfare.writers.atomic import check_destination
    from wayfare.writers.files import format_of

    file = given.own["file"]
    check_destination(file, [given.own["network"]])
    format_of(file, [".wayfare"])
    with showing_progress():
        net = wayfare.prepare(read_network(given), **given.arguments)
        net.save(file)
    print_result(net.info(), given.own["as_json"], full=False)
    if not given.own["as_json"]:
        print()
        contents = "the network and its index" if net.index is not None else "the network"
        print(printable(f"Wrote {file} ({_size(file)}): {contents}. Every command takes it in place of the source:"))
        print(printable(f"  {_next_command(net, file)}"))
