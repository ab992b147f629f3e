from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from wayfare.cli.answering import answer_in_bulk, read_network, side_options
from wayfare.cli.options import FILE, Flags, bulk_flags, network_flags, output_flags, pairs, restriction_flags

if TYPE_CHECKING:
    from wayfare.results.result import Result


@click.command()
@click.argument("network", type=FILE)
@click.argument("queries", type=FILE)
@click.option("--paths", "--path", is_flag=True, help="Add the places that each route passes.")
@click.option(
    "--query-column",
    "query_columns",
    multiple=True,
    metavar="ROLE=NAME",
    callback=pairs("ROLE=NAME, such as from=Shipper"),
    help="The from or to column of the queries. Repeat.",
)
@bulk_flags
@restriction_flags
@network_flags
@output_flags
def batch(
    network: str,
    queries: str,
    paths: bool,
    query_columns: Flags,
    bulk: Flags,
    reading: Flags,
    asking: Flags,
    output: Flags,
) -> None:
    """The cheapest route for each from/to row of a table.

    The rows come out in the same order, with their other columns. With -o they stream, however many there are.

    \b
    Example:
      wayfare batch links.csv shipments.csv --two-way -o priced.csv
    """
    from wayfare.bulk import run_batch
    from wayfare.planners.restrictions import RestrictedNetwork

    def ask(client: Any, file: str | None) -> "Result":
        restricted = RestrictedNetwork(read_network(network, reading), **asking)
        options = side_options(reading)
        if query_columns:
            options = replace(options, columns=query_columns, own_columns=True)
        return run_batch(restricted, queries, options, paths, bulk["workers"], client, file)

    answer_in_bulk(ask, bulk["scheduler"], output)
