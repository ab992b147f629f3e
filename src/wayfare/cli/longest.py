import wayfare
from wayfare.cli.answering import answer, read_network
from wayfare.cli.command import Given, command_on_network


@command_on_network()
def longest(given: Given) -> None:
    """The longest trip through rising values, or on links without cycles.

    On a task table (task, duration, after) or a PSPLIB .sm file: the critical path, and the slack of each task.

    \b
    Example:
      wayfare longest walks.csv --places sights.csv --by year
    """
    answer(given, lambda: wayfare.longest(read_network(given), **given.arguments))
