"""The cheapest order to learn courses: a minimum arborescence, rooted in what is known."""

import numpy as np

from wayfare.errors import InputError, NoRoute, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.arborescence import Stranded, cheapest_arcs
from wayfare.model.amounts import amount_of
from wayfare.model.courses import Courses
from wayfare.model.names import Names, as_list
from wayfare.model.spelling import listing
from wayfare.results.curriculum import Curriculum


def plan_courses(courses: Courses, known: Names = (), per_day: object = None) -> Curriculum:
    daily = None if per_day is None else amount_of(per_day, "the hours per day")
    if daily is not None and (daily == 0 or daily.is_infinite()):
        raise InputError(f"the hours per day must be more than 0 and finite, not {per_day!r}")
    mastered = np.array([courses.names.find(name) for name in as_list(known)], np.int32)
    # Node 0 is the root: nothing, or any known course. The last slot answers for a blank `after`.
    wanted = np.arange(len(courses.names) + 1) < courses.listed
    wanted[mastered] = False
    node = np.where(wanted, np.cumsum(wanted), -1).astype(np.int32)
    node[mastered] = node[-1] = 0
    tail, head, hours = node[courses.after], node[courses.course], courses.hours.links
    if len(unlisted := np.flatnonzero(node < 0)):
        warn(
            f"{listing(courses.names.show(unlisted), most=5)} would help, but cannot be learned: "
            "give each a row of its own, or name it with --known"
        )
    if len(unlisted) or len(mastered):
        hours, tail = np.where((tail < 0) | (head == 0), UNREACHED, hours), np.maximum(tail, 0)
    try:
        chosen = cheapest_arcs(int(wanted.sum()) + 1, 0, tail, head, hours)
    except Stranded as error:
        name = courses.names[int(np.argmax(node == error.args[0]))]
        raise NoRoute(
            f"{name!r} cannot be learned: it has no time from scratch, and no course that helps it can be "
            "learned first",
            destination=name,
        ) from None
    return Curriculum(courses, np.asarray(chosen, np.int32), courses.names.show(mastered), daily)
