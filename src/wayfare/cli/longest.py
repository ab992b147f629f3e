import wayfare
from wayfare.cli.answering import answer, options_for_side_file, read_network
from wayfare.cli.command import Given, command_on_network
from wayfare.errors import concerning


def _ask(given: Given) -> "wayfare.Trip | wayfare.Schedule":
    from wayfare.readers.build.projects.holidays import read_holidays
    from wayfare.readers.tables.plans.shape import expecting_tasks

    with expecting_tasks():
        net = read_network(given)
    holidays = None
    if given.own["holidays_file"]:
        with concerning("holidays_file"):
            holidays = read_holidays(given.own["holidays_file"], options_for_side_file(given))
    return wayfare.longest(net, holidays=holidays, **given.arguments)


@command_on_network()
def longest(given: Given) -> None:
    """The longest trip through rising values, or on links without cycles.

    On a table of tasks or a PSPLIB .sm file: the critical paths, the slack of each task, and their dates.

    \b
    Examples:
      wayfare longest walks.csv --places sights.csv --by year
      wayfare longest tasks.xlsx --start-date 2027-03-01 --plot plan.html
    """
    answer(given, lambda: _ask(given))
