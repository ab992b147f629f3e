import wayfare
from wayfare.cli.answering import answer
from wayfare.cli.command import Given, command


@command()
def curriculum(given: Given) -> None:
    """The cheapest order to learn courses when one speeds up or requires another.

    COURSES has the columns course, hours, and after or requires. A blank after gives the time from scratch.

    \b
    Examples:
      wayfare curriculum courses.csv --known Algebra --per-day 5
      wayfare curriculum degree.csv --goal Robotics --per-term 15
    """
    answer(given, lambda: wayfare.curriculum(**given.arguments))
