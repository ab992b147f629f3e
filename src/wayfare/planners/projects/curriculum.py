"""The cheapest order to learn courses. With help alone it is a minimum arborescence, rooted in what is known."""

import heapq
import time
from decimal import Decimal

import numpy as np

from wayfare import limits
from wayfare.errors import InputError, concerning
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.arborescence import Stranded, cheapest_arcs
from wayfare.model.base.arrays import Ints
from wayfare.model.kinds.courses import Courses
from wayfare.model.questions.names import Names
from wayfare.planners.arguments import amount, find_places
from wayfare.planners.projects.fewest_hours import HoursSearch
from wayfare.planners.projects.study import (
    Picks,
    Study,
    stranded_error,
    study_for,
    warn_of_unlisted,
    why_unlearnable,
    without,
)
from wayfare.planners.projects.terms import TermPlan, plan_terms
from wayfare.results.curriculum import Curriculum, Terms

DEFAULT_SECONDS = 10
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


def _arborescence(courses: Courses, mastered: Ints) -> Ints:
    """The chosen rows, in an order that can be followed."""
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
    warn_of_unlisted(courses, courses.names.show(unlisted))
    if len(unlisted) or len(mastered):
        useless = (tail == NO_NODE) | (head == ROOT)
        hours = np.where(useless, UNREACHED, hours)
        tail = np.maximum(tail, ROOT)
    try:
        chosen = cheapest_arcs(int(wanted.sum()) + 1, ROOT, tail, head, hours)
    except Stranded as error:
        raise stranded_error(courses.names[int(np.argmax(node == error.args[0]))]) from None
    return np.asarray(chosen, np.int32)


def _term_capacity(courses: Courses, per_term: object) -> int:
    """The most hours in a term, in the units of the table."""
    if per_term is None:
        return UNREACHED - 1
    with concerning("per_term"):
        capacity = courses.hours.at_most(per_term, "the amount per term")
    if str(per_term).strip("0.") == "":
        raise InputError("the amount per term must be more than 0", option="per_term")
    return capacity


def _learnable_study(courses: Courses, goals: list[int], known: set[int], capacity: int) -> Study:
    study = study_for(courses, goals, known, capacity)
    learnable = HoursSearch(study).learnable()
    for goal in goals:
        if goal not in learnable:
            raise why_unlearnable(courses, study, learnable, goal, capacity)
    warn_of_unlisted(courses, [courses.names[course] for course in study if course >= courses.listed])
    return without(study, learnable)


def _in_order(picks: Picks, term: dict[int, int]) -> list[int]:
    """Term by term, and as near to the order of the table as the needs allow."""
    waits_for = {course: set(pick.needs) for course, pick in picks.items()}
    followers: dict[int, list[int]] = {course: [] for course in picks}
    for course, needs in waits_for.items():
        for need in needs:
            followers[need].append(course)
    ready = sorted(course for course, needs in waits_for.items() if not needs)
    order = []
    while ready:
        order.append(heapq.heappop(ready))
        for follower in followers[order[-1]]:
            waits_for[follower].remove(order[-1])
            if not waits_for[follower]:
                heapq.heappush(ready, follower)
    return sorted(order, key=lambda course: term.get(course, 0))


def plan_courses(
    courses: Courses,
    known: Names = (),
    per_day: object = None,
    goal: Names = (),
    per_term: object = None,
    time_limit: float | None = None,
) -> Curriculum:
    daily = _hours_a_day(per_day)
    mastered = find_places(courses.names, known, "known")
    asked = find_places(courses.names, goal, "goal")
    capacity = _term_capacity(courses, per_term)
    seconds = (
        DEFAULT_SECONDS if time_limit is None else float(amount(time_limit, "the time limit", option="time_limit"))
    )
    known_names = courses.names.show(np.array(mastered, np.int32))
    if not (courses.requirements or asked or per_term is not None):
        return Curriculum(courses, _arborescence(courses, np.array(mastered, np.int32)), known_names, daily)

    deadline = time.monotonic() + seconds
    goals = sorted(set(asked or range(courses.listed)) - set(mastered))
    study = _learnable_study(courses, goals, set(mastered), capacity)
    if per_term is not None:
        limits.TERM_COURSES.check(len(study), "the plan of terms")
    share_for_terms = 0 if per_term is None else seconds / 2
    picks, least_hours = HoursSearch(study).solve(goals, deadline - share_for_terms)
    plan, least_terms = TermPlan(picks, {}), 0
    if per_term is not None and goals:
        plan, least_terms, least_hours = plan_terms(study, goals, capacity, picks, least_hours, deadline)
    order = _in_order(plan.picks, plan.term)
    return Curriculum(
        courses,
        np.array([plan.picks[course].way.row for course in order], np.int32),
        known_names,
        daily,
        least_units=least_hours,
        in_terms=None if per_term is None else Terms([plan.term[course] for course in order], least_terms),
        goals=courses.names.show(np.array(asked, np.int32)),
    )
