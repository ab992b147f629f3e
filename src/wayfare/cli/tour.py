import time
from typing import TYPE_CHECKING, Any

import click

import wayfare
from wayfare.cli.answering import answer, read_network, side_options
from wayfare.cli.options import FILE, Flags, asking_flags, network_flags, output_flags, worker_flag

if TYPE_CHECKING:
    from wayfare.model.network import Network
    from wayfare.results.trip import Trip


def split_chain(text: str, net: "Network") -> list[str]:
    """The names in `A > B > C`. A name that has `>` in it is kept whole."""
    pieces, names = text.split(">"), []
    while pieces:
        joins = range(min(len(pieces), 4), 1, -1)
        count = next((count for count in joins if ">".join(pieces[:count]).strip() in net.places), 1)
        names.append(">".join(pieces[:count]).strip())
        pieces = pieces[count:]
    if "" in names:
        raise wayfare.InputError(f'expected places in order, such as "A > B > C", not {text!r}')
    return names


@click.command()
@click.argument("network", type=FILE)
@click.option("--start", metavar="PLACE", help="Where the tour starts. A benchmark file needs none.")
@click.option("--sequence", "sequences", multiple=True, metavar='"A > B > C"', help="Stops to serve in order. Repeat.")
@click.option("--stop", "stops", multiple=True, metavar="PLACE", help="A stop to serve at any time. Repeat.")
@click.option("--stops", "stops_file", type=FILE, metavar="FILE", help="A table of stops: place, and sequence.")
@click.option("--before", multiple=True, metavar='"A > B"', help="Order two stops that are each served once. Repeat.")
@click.option("--end", metavar="PLACE", help="Where the tour ends. Default: at its last stop.")
@click.option("--return", "returns", is_flag=True, help="End at the start.")
@click.option("--time-limit", type=click.FloatRange(0), metavar="SECONDS", help="Default: 10.")
@click.option("--seed", type=click.IntRange(0), default=0, metavar="N", help="Seeds the search.")
@click.option(
    "--iterations", type=click.IntRange(0), metavar="N", help="A fixed effort, so that a run repeats exactly."
)
@click.option("--cp-sat", is_flag=True, help="Let OR-Tools attempt the proof (the proof extra).")
@worker_flag
@asking_flags
@network_flags
@output_flags
def tour(
    network: str,
    start: str | None,
    sequences: tuple[str, ...],
    stops: tuple[str, ...],
    stops_file: str | None,
    before: tuple[str, ...],
    end: str | None,
    returns: bool,
    time_limit: float | None,
    reading: Flags,
    asking: Flags,
    output: Flags,
    **effort: Any,
) -> None:
    """The cheapest walk that serves several ordered lists of stops at once.

    NETWORK may also be a TSPLIB (.tsp, .atsp, .sop) or pickup-and-delivery file, which states its own tour.

    \b
    Example:
      wayfare tour links.csv --start Depot --sequence "Mill > Bakery" --stop Bank --return --two-way
    """
    started = time.monotonic()
    if returns and end is not None:
        raise click.UsageError("give --end or --return, not both")

    def ask() -> "Trip":
        from wayfare.planners.tours.ordering import DEFAULT_SECONDS
        from wayfare.readers.build.stops import read_stops

        net = read_network(network, reading)
        loose, listed = read_stops(stops_file, net.places, side_options(reading)) if stops_file else ([], [])
        seconds = DEFAULT_SECONDS if time_limit is None and effort["iterations"] is None else time_limit
        return wayfare.tour(
            net,
            start,
            [*(split_chain(one, net) for one in sequences), *listed],
            [*stops, *loose],
            end=start if returns else end,
            before=[split_chain(one, net) for one in before],
            time_limit=seconds and max(seconds - (time.monotonic() - started), seconds / 2),
            **effort,
            **asking,
        )

    answer(ask, output)
