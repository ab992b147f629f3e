import click

import wayfare
from wayfare.cli.answering import answer, read_network
from wayfare.cli.command import Given, command_on_network
from wayfare.options import options_of, spelled
from wayfare.options.commands import CHOSEN_BY_A_FLAG


def _chosen_function(given: Given) -> str:
    """`route`, unless a flag asks for several routes. Refuses the flags that this function does not take."""
    function = next((name for name, flag in CHOSEN_BY_A_FLAG.items() if flag in given.arguments), "route")
    if function == "alternatives":
        given.arguments.pop("free_change_at_stops", None)  # it has no stops, so the flag changes nothing
    for option in options_of("route", *CHOSEN_BY_A_FLAG):
        if option.name not in given.arguments or function in option.taken_by:
            continue
        if function == "route":
            raise click.UsageError(f"{spelled(option.name)} needs {spelled(CHOSEN_BY_A_FLAG[option.taken_by[0]])}")
        raise click.UsageError(f"{spelled(CHOSEN_BY_A_FLAG[function])} cannot be combined with {spelled(option.name)}")
    return function


@command_on_network(*CHOSEN_BY_A_FLAG)
def route(given: Given) -> None:
    """The cheapest way from one place to another.

    \b
    Example:
      wayfare route links.csv Jacksonville Tampa --two-way --change-cost 5
      wayfare route links.csv Jacksonville Tampa --two-way --limit hours=72
      wayfare route links.csv Jacksonville Tampa --two-way --trade-off hours
    """
    function = _chosen_function(given)
    answer(given, lambda: getattr(wayfare, function)(read_network(given), **given.arguments))
