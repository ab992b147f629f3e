import wayfare
from wayfare.cli.answering import answer, read_network
from wayfare.cli.command import Given, command_on_network


@command_on_network()
def reach(given: Given) -> None:
    """Every place within a budget, with its cost and its nearest origin.

    \b
    Example:
      wayfare reach links.csv Depot Harbour --within 30 --two-way
    """
    answer(given, lambda: wayfare.reach(read_network(given), **given.arguments))
