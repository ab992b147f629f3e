"""The public functions for projects and studies, which join their readers to their planners."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Unpack

from wayfare.api import Amount, ReadingOptions, TableSource, table_options
from wayfare.errors import concerning
from wayfare.model.kinds.courses import Courses
from wayfare.model.network import Network
from wayfare.model.questions.names import Name, Names
from wayfare.model.times.clock import Time, parse_time
from wayfare.options import documented
from wayfare.options.asked import remembering
from wayfare.planners.projects.calendars import working_calendar
from wayfare.planners.projects.curriculum import plan_courses
from wayfare.planners.projects.longest import find_longest
from wayfare.readers.build.projects import courses as course_reader
from wayfare.readers.build.projects.holidays import read_holidays
from wayfare.readers.files.source import tracking_files
from wayfare.readers.options import TableOptions
from wayfare.results.curriculum import Curriculum
from wayfare.results.schedule import Schedule
from wayfare.results.trip import Trip


def _names_a_file(holidays: object) -> bool:
    return isinstance(holidays, os.PathLike) or (isinstance(holidays, str) and parse_time(holidays) is None)


@remembering
@documented
def longest(
    net: Network,
    by: str | None = None,
    origin: Name | None = None,
    destination: Name | None = None,
    *,
    avoid: Names = (),
    modes: Names = None,
    start_date: Time | None = None,
    workdays: str | Iterable[str] | None = None,
    holidays: str | os.PathLike[str] | Iterable[Time] | None = None,
) -> Trip | Schedule:
    """The trip of the greatest cost, or the critical path of a project.

    With `by`, each link leads from the lower to the strictly higher value, whichever way it was written, unless it
    was stated to be one-way. Without `by`, the links must hold no cycle. Changes of mode cost nothing here.

    Returns:
        The trip. A network that was read from a task table or a PSPLIB file gives a `Schedule`, with the critical
        paths and the slack of each task, and with `start_date` its dates.

    Raises:
        NoRoute: No trip leads from `origin` to `destination`.
        UnknownPlace: A name matches no place, or several.
        InputError: The links hold a cycle, a place has no value for `by`, a mode is unknown, a date is none, or a
            project is given `by` or `avoid`.

    Example:
        >>> import wayfare
        >>> years = [{"place": "A", "year": 1990}, {"place": "B", "year": 2000}, {"place": "C", "year": 1995}]
        >>> net = wayfare.read([("A", "B", 5), ("B", "C", 10), ("A", "C", 1)], places=years)
        >>> wayfare.longest(net, by="year").places
        ['A', 'C', 'B']
    """
    if _names_a_file(holidays):
        with concerning("holidays"):
            holidays = read_holidays(holidays, TableOptions())
    calendar = working_calendar(start_date, workdays, holidays)
    return find_longest(net, by, origin, destination, avoid=avoid, modes=modes, calendar=calendar)


@documented
def read_courses(source: TableSource, **reading: Unpack[ReadingOptions]) -> Courses:
    """Reads a table of courses once, for many calls of `curriculum`.

    Returns:
        The courses, to give to `curriculum` in place of the table.

    Raises:
        InputError: The table cannot be read. The error names the file, row and cause.
        LimitExceeded: The table is beyond a stated limit.

    Example:
        >>> courses = read_courses([("Algebra", 10, None), ("Logic", 8, None), ("Logic", 3, "Algebra")])
        >>> curriculum(courses, known="Algebra").cost
        3
    """
    with tracking_files() as paths:
        courses = course_reader.read_courses(source, table_options(reading))
    return replace(courses, sources=tuple(paths))


@remembering
@documented
def curriculum(
    courses: Courses | TableSource,
    known: Names = (),
    per_day: Amount | None = None,
    *,
    goal: Names = (),
    per_term: Amount | None = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingOptions],
) -> Curriculum:
    """The least time to learn every course that is not `known`, and an order that takes it.

    Each row of `courses` gives the `hours` that a `course` takes `after` another; a blank `after` is the time from
    scratch. The courses in `requires` must come first, as must those of a prerequisite column on which no hours depend.

    Returns:
        The courses in order, each with its hours. With `per_day` the plan also has days, and with `per_term` terms.
        `optimal` says whether it was proven best within `time_limit`.

    Raises:
        InputError: The table cannot be read, a required course has no row, or an amount is no positive number.
        UnknownPlace: A course in `known` or `goal` is not in the table.
        NoRoute: A course can be learnt neither from scratch nor after another that can, or courses require each other.

    Example:
        >>> plan = curriculum([("Algebra", 10, None), ("Logic", 8, None), ("Logic", 3, "Algebra")], per_day=5)
        >>> plan.cost, plan.days, plan.saved
        (13, 3, 5)
    """
    if not isinstance(courses, Courses):
        courses = read_courses(courses, **reading)
    return plan_courses(courses, known, per_day, goal, per_term, time_limit)
