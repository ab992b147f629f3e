from wayfare.cli.answering import answer
from wayfare.cli.command import Given, command_on_network


@command_on_network()
def info(given: Given) -> None:
    """What was read and assumed: columns, counts, modes, islands, skipped rows.

    \b
    Example:
      wayfare info links.csv --places places.csv
    """
    from wayfare.api import describe

    answer(given, lambda: describe(given.own["network"], **given.reading))
