"""The cheapest order to learn courses: a minimum arborescence, rooted in what is known."""

from decimal import Decimal

import numpy as np

from wayfare.errors import InputError, NoRoute, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.arborescence import Stranded, cheapest_arcs
from wayfare.model.courses import Courses
from wayfare.model.names import Names
from wayfare.model.spelling import listing
from wayfare.options import spelled
from wayfare.planners.arguments import amount, find_places
from wayfare.results.curriculum import Curriculum

ROOT = 0
"""The node that stands for starting from scratch, and for every course that is known."""
NO_NODE = -1
"""For a course that is named only as a help to another, and so cannot be learned."""


def _hours_a_day(per_day: object) -> Decimal | None:
    if per_day is None:
        return None
    hours = amount(per_day, "the hours per day", option="per_day")
    if hours == 0 or hours.is_infinite():
        raise InputError(f"the hours per day must be more than 0 and finite, not {per_day!r}", option="per_day")
    return hours


def plan_courses(courses: Courses, known: Names = (), per_day: object = None) -> Curriculum:
    daily = _hours_a_day(per_day)
    mastered = np.array(find_places(courses.names, known, "known"), np.int32)
    # These arrays have a slot for each course, and a last one that answers for the -1 of a blank `after`.
    wanted = np.arange(len(courses.names) + 1) < courses.listed
    wanted[mastered] = False
    node = np.where(wanted, np.cumsum(wanted), NO_NODE).astype(np.int32)
    node[mastered] = ROOT
    node[-1] = ROOT

    tail = node[courses.after]
    head = node[courses.course]
    hours = courses.hours.links
    unlisted = np.flatnonzero(node == NO_NODE)
    if len(unlisted):
        warn(
            f"{listing(courses.names.show(unlisted), most=5)} would help, but cannot be learned: "
            f"give each a row of its own, or name it with {spelled('known')}",
            option="known",
        )
    if len(unlisted) or len(mastered):
        useless = (tail == NO_NODE) | (head == ROOT)
        hours = np.where(useless, UNREACHED, hours)
        tail = np.maximum(tail, ROOT)
    try:
        chosen = cheapest_arcs(int(wanted.sum()) + 1, ROOT, tail, head, hours)
    except Stranded as error:
        name = courses.names[int(np.argmax(node == error.args[0]))]
        raise NoRoute(
            f"{name!r} cannot be learned: it has no time from scratch, and no course that helps it can be "
            "learned first",
            destination=name,
        ) from None
    return Curriculum(courses, np.asarray(chosen, np.int32), courses.names.show(mastered), daily)
