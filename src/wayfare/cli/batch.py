from dataclasses import replace
from typing import TYPE_CHECKING, Any

from wayfare.cli.answering import answer_in_bulk, options_for_side_file, read_network
from wayfare.cli.command import Given, command_on_network

if TYPE_CHECKING:
    from wayfare.results.result import Result


@command_on_network()
def batch(given: Given) -> None:
    """The cheapest route for each from/to row of a table.

    The rows come out in the same order, with their other columns. With -o they stream, however many there are.

    \b
    Example:
      wayfare batch links.csv shipments.csv --two-way -o priced.csv
    """
    from wayfare.bulk import run_batch
    from wayfare.planners.points.finder import restrict

    def ask(client: Any, output: str | None) -> "Result":
        arguments = given.arguments
        restricted = restrict(
            read_network(given), arguments.get("avoid"), arguments.get("modes"), arguments.get("snap")
        )
        options = options_for_side_file(given)
        if given.own["query_columns"]:
            options = replace(options, columns=given.own["query_columns"], own_columns=True)
        return run_batch(
            restricted,
            arguments["queries"],
            options,
            arguments.get("paths", False),
            arguments.get("workers"),
            client,
            output,
            arguments.get("snap"),
        )

    answer_in_bulk(given, ask)
