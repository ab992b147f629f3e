"""A list of courses, with the hours that each takes alone or after another."""

from dataclasses import dataclass

from wayfare.model.amounts import Amounts
from wayfare.model.arrays import Ints
from wayfare.model.places import Places

SCRATCH = -1
"""In `Courses.after`: the course is learned without the help of another."""


@dataclass(frozen=True, eq=False)
class Courses:
    """The courses that `wayfare.curriculum` plans. Made by `wayfare.read_courses`, and immutable.

    Attributes:
        names: Every course that the table mentions. It has a length, and iterating gives the names.
    """

    names: Places
    listed: int  # the names from this position on appear only in `after`
    # Row r says that course[r] takes hours[r] once after[r] is mastered.
    course: Ints
    after: Ints
    hours: Amounts
    sources: tuple[str, ...] = ()  # the files that it was read from
