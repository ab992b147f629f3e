from typing import TYPE_CHECKING, Any

import click

import wayfare
from wayfare.cli.answering import answer, answer_in_bulk, read_network, side_options
from wayfare.cli.options import FILE, Flags, bulk_flags, network_flags, output_flags, restriction_flags

if TYPE_CHECKING:
    from wayfare.results.result import Result


@click.command()
@click.argument("network", type=FILE)
@click.option("--origins", type=FILE, metavar="FILE", help="A table of places. Default: all.")
@click.option("--destinations", type=FILE, metavar="FILE", help="A table of places. Default: all.")
@click.option("--long/--wide", help="A row for each pair, or (the default) for each origin.")
@bulk_flags
@restriction_flags
@network_flags
@output_flags
def matrix(
    network: str,
    origins: str | None,
    destinations: str | None,
    long: bool,
    bulk: Flags,
    reading: Flags,
    asking: Flags,
    output: Flags,
) -> None:
    """The cost from each of many origins to each of many destinations.

    \b
    Example:
      wayfare matrix links.csv --origins depots.csv --destinations customers.csv -o costs.xlsx
    """
    from wayfare.readers.build.stops import read_place_list

    def ask(client: Any = None, file: str | None = None) -> "Result":
        net = read_network(network, reading)
        sides = [side and read_place_list(side, net.places, side_options(reading)) for side in (origins, destinations)]
        return wayfare.matrix(net, *sides, long=long, workers=bulk["workers"], client=client, output=file, **asking)

    if bulk["scheduler"]:
        answer_in_bulk(ask, bulk["scheduler"], output)
    else:
        answer(ask, output)
