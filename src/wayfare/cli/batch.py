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
    from wayfare.bulk.batches import run_batch
    from wayfare.planners.timetables.asked import Asked

    def ask(client: Any, output: str | None) -> "Result":
        arguments = given.arguments
        net = read_network(given)
        options = options_for_side_file(given)
        if given.own["query_columns"]:
            options = replace(options, columns=given.own["query_columns"], own_columns=True)
        return run_batch(
            net,
            arguments["queries"],
            options,
            Asked(**{name: arguments[name] for name in Asked._fields if name in arguments}),
            client=client,
            output=output,
            **{name: arguments[name] for name in ("paths", "avoid", "modes", "snap", "workers") if name in arguments},
        )

    answer_in_bulk(given, ask)
