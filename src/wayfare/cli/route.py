from typing import TYPE_CHECKING

import click

import wayfare
from wayfare.cli.answering import answer, read_network
from wayfare.cli.options import FILE, Flags, asking_flags, limit_flags, network_flags, output_flags

if TYPE_CHECKING:
    from wayfare.results.result import Result


@click.command()
@click.argument("network", type=FILE)
@click.argument("origin", metavar="FROM")
@click.argument("destination", metavar="TO")
@click.option("--via", multiple=True, metavar="PLACE", help="Pass through this place. Repeat, in order.")
@click.option("--alternatives", "count", type=click.IntRange(1), metavar="K", help="List the K cheapest routes.")
@click.option(
    "--max-overlap",
    type=click.FloatRange(0, 1),
    metavar="SHARE",
    help="The most of one alternative that a later one may share.",
)
@click.option(
    "--trade-off",
    "against",
    multiple=True,
    metavar="MEASURE",
    help="List every route that no other beats on cost and this measure. Repeat.",
)
@click.option(
    "--tolerance", type=click.FloatRange(0, 1), metavar="SHARE", help="Thin a trade-off; 0.01 stays within 1%."
)
@limit_flags
@asking_flags
@network_flags
@output_flags
def route(
    network: str,
    origin: str,
    destination: str,
    via: tuple[str, ...],
    count: int | None,
    max_overlap: float | None,
    against: tuple[str, ...],
    tolerance: float | None,
    reading: Flags,
    asking: Flags,
    output: Flags,
) -> None:
    """The cheapest way from one place to another.

    \b
    Example:
      wayfare route links.csv Jacksonville Tampa --two-way --change-cost 5
      wayfare route links.csv Jacksonville Tampa --two-way --limit hours=72
      wayfare route links.csv Jacksonville Tampa --two-way --trade-off hours
    """
    if count and (via or against):
        raise click.UsageError("--alternatives cannot be combined with --via or --trade-off")
    if max_overlap is not None and not count:
        raise click.UsageError("--max-overlap needs --alternatives K")
    if tolerance is not None and not against:
        raise click.UsageError("--tolerance needs --trade-off MEASURE")

    def ask() -> "Result":
        net = read_network(network, reading)
        if count:
            del asking["free_change_at_stops"]
            return wayfare.alternatives(net, origin, destination, count, max_overlap=max_overlap, **asking)
        if against:
            return wayfare.trade_off(net, origin, destination, against, via=via, tolerance=tolerance or 0, **asking)
        return wayfare.route(net, origin, destination, via, **asking)

    answer(ask, output)
