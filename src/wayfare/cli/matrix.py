from typing import TYPE_CHECKING, Any

import wayfare
from wayfare.cli.answering import answer, answer_in_bulk, options_for_side_file, read_network
from wayfare.cli.command import Given, command_on_network

if TYPE_CHECKING:
    from wayfare.results.result import Result


@command_on_network()
def matrix(given: Given) -> None:
    """The cost from each of many origins to each of many destinations.

    \b
    Example:
      wayfare matrix links.csv --origins depots.csv --destinations customers.csv -o costs.xlsx
    """
    from wayfare.readers.build.stops.table import read_place_list

    def ask(client: Any = None, output: str | None = None) -> "Result":
        net, arguments = read_network(given), dict(given.arguments)
        for side in ("origins", "destinations"):
            if file := given.own[f"{side}_file"]:
                arguments[side] = read_place_list(file, net.places, options_for_side_file(given))
        return wayfare.matrix(net, client=client, output=output, **arguments)

    if given.own["scheduler"]:
        answer_in_bulk(given, ask)
    else:
        answer(given, ask)
