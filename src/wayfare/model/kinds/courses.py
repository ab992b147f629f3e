"""A list of courses: what each requires, and the hours that it takes alone or after another."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from wayfare.model.base.arrays import Ints
from wayfare.model.measures.amounts import Amounts
from wayfare.model.places import Places

SCRATCH = -1
"""In `Courses.after`: the course is learned without the help of another."""


@dataclass(frozen=True, slots=True)
class Requirement:
    """One of the `options` must be learned before the `course`."""

    course: int
    options: tuple[int, ...]
    row: int


@dataclass(frozen=True, eq=False)
class Courses:
    """The courses that `wayfare.curriculum` plans. Made by `wayfare.read_courses`, and immutable.

    Attributes:
        names: Every course that the table mentions. It has a length, and iterating gives the names.
    """

    names: Places
    listed: int  # the names from this position on appear only as a help or a requirement
    # Row r says that course[r] takes hours[r] once after[r] is mastered.
    course: Ints
    after: Ints
    hours: Amounts
    sources: tuple[str, ...] = ()  # the files that it was read from
    requirements: tuple[Requirement, ...] = ()
    measure: str = "Hours"  # what `hours` counts, as a heading
    has_help_column: bool = True
    assumptions: tuple[str, ...] = ()  # how the table was read, which every plan repeats
    columns: Mapping[str, str] = field(default_factory=dict)  # the header that was read for each role
