import wayfare
from wayfare.cli.answering import answer, read_network
from wayfare.cli.command import Given, command_on_network


@command_on_network()
def circuit(given: Given) -> None:
    """The cheapest round trip through stops in the given order.

    \b
    Example:
      wayfare circuit flights.csv Toronto Boston Miami --two-way
    """
    answer(given, lambda: wayfare.circuit(read_network(given), **given.arguments))
