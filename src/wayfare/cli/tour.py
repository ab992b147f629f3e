import time
from typing import TYPE_CHECKING, Any

import click

import wayfare
from wayfare.cli.answering import answer, options_for_side_file, read_network
from wayfare.cli.command import Given, command_on_network

if TYPE_CHECKING:
    from wayfare.model.network import Network
    from wayfare.results.result import Result

MOST_ARROWS_IN_A_NAME = 3


def split_chain(text: str, net: "Network") -> list[str]:
    """The names in `A > B > C`. A name that has `>` in it is kept whole."""
    pieces, names = text.split(">"), []
    while pieces:
        count = min(len(pieces), MOST_ARROWS_IN_A_NAME + 1)
        while count > 1 and ">".join(pieces[:count]).strip() not in net.places:
            count -= 1
        names.append(">".join(pieces[:count]).strip())
        pieces = pieces[count:]
    if "" in names:
        raise wayfare.InputError(f'expected places in order, such as "A > B > C", not {text!r}')
    return names


def _any_stop(arguments: dict[str, Any], net: "Network") -> object:
    """A round through loose stops costs the same from each of them. None where the network states its own tour."""
    from wayfare.model.kinds.scatter import Scatter

    listed = arguments.get("stops_table")
    if arguments["sequences"] or arguments["before"] or (listed and listed.sequences):
        raise click.UsageError("--return needs --start where the stops have an order")
    if listed and any(stop.has_needs for stop in listed.loose):
        raise click.UsageError("--return needs --start where the stops have hours or loads")
    stops = [*(stop.place for stop in (listed.loose if listed else ())), *arguments.get("stops", ())]
    return next(iter(stops or (net.places if isinstance(net, Scatter) else ())), None)


def _arguments(given: Given, net: "Network") -> dict[str, Any]:
    """The arguments of `wayfare.tour`. The stops table is read here, under the flags that say how."""
    from wayfare.readers.build.stops.stop_list import read_stop_list

    arguments = dict(given.arguments)
    for name in ("sequences", "before"):
        arguments[name] = [split_chain(chain, net) for chain in arguments.get(name, ())]
    if "stops_table" in arguments:
        arguments["stops_table"] = read_stop_list(arguments["stops_table"], net.places, options_for_side_file(given))
    if given.own["returns"]:
        arguments["start"] = arguments["end"] = arguments.get("start") or _any_stop(arguments, net)
    return arguments


def _seconds_left(given: Given, spent: float) -> float | None:
    """The time limit covers the reading too, but the search keeps at least half of it."""
    from wayfare.planners.tours.ordering import DEFAULT_SECONDS

    seconds = given.arguments.get("time_limit", None if "iterations" in given.arguments else DEFAULT_SECONDS)
    return None if seconds is None else max(seconds - spent, seconds / 2)


@command_on_network()
def tour(given: Given) -> None:
    """The cheapest walk that serves several ordered lists of stops at once.

    NETWORK may also be a TSPLIB (.tsp, .atsp, .sop) or pickup-and-delivery file, which states its own tour.

    \b
    Example:
      wayfare tour links.csv --start Depot --sequence "Mill > Bakery" --stop Bank --return --two-way
      wayfare tour links.csv --start Depot --stops stops.csv --depart 08:00 --capacity 20 --return
    """
    started = time.monotonic()
    if given.own["returns"] and "end" in given.arguments:
        raise click.UsageError("give --end or --return, not both")

    def ask() -> "Result":
        net = read_network(given)
        arguments = _arguments(given, net)
        arguments["time_limit"] = _seconds_left(given, spent=time.monotonic() - started)
        return wayfare.tour(net, **arguments)

    answer(given, ask)
