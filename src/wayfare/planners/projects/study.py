"""What is left to learn, once the known courses are taken out and those that cannot be learned are named."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from wayfare.errors import InputError, NoRoute, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.spelling import listing, nearest
from wayfare.model.kinds.courses import SCRATCH, Courses
from wayfare.options import spelled
from wayfare.planners.cycles import show_cycle


class Way(NamedTuple):
    """A row of the table. The cheapest sorts first."""

    hours: int
    helper: int  # SCRATCH also for a course that is known
    row: int


class Pick(NamedTuple):
    """How a plan learns a course."""

    way: Way
    required: tuple[int, ...]  # the course that meets each of its choices

    @property
    def needs(self) -> tuple[int, ...]:
        return self.required if self.way.helper == SCRATCH else (*self.required, self.way.helper)


Picks = dict[int, Pick]


@dataclass
class Needs:
    ways: list[Way] = field(default_factory=list)  # the cheapest first
    choices: list[tuple[int, ...]] = field(default_factory=list)  # one course of each must come before

    @property
    def mentioned(self) -> list[int]:
        helpers = [way.helper for way in self.ways if way.helper != SCRATCH]
        return [*helpers, *(option for choice in self.choices for option in choice)]


Study = dict[int, Needs]
"""The courses that could serve a goal."""


def hours_of(picks: Picks) -> int:
    return sum(pick.way.hours for pick in picks.values())


def _needed_for(goals: Iterable[int], study: Study) -> Study:
    found = set(goals)
    waiting = list(found)
    while waiting:
        fresh = set(study[waiting.pop()].mentioned) - found
        found |= fresh
        waiting += fresh
    return {course: study[course] for course in sorted(found)}


def study_for(courses: Courses, goals: list[int], known: Container[int], most_hours: int) -> Study:
    """A course without a row has no way to be learned. Nor is a row of more than `most_hours` one."""
    study = {course: Needs() for course in range(len(courses.names))}
    rows = zip(courses.course.tolist(), courses.after.tolist(), courses.hours.links.tolist(), strict=True)
    for row, (course, helper, hours) in enumerate(rows):
        if hours <= most_hours and helper != course:
            study[course].ways.append(Way(hours, SCRATCH if helper in known else helper, row))
    for needs in study.values():
        needs.ways.sort()
        alone = next((at for at, way in enumerate(needs.ways) if way.helper == SCRATCH), len(needs.ways))
        del needs.ways[alone + 1 :]  # a help that saves nothing is no use
    for requirement in courses.requirements:
        if not any(option in known for option in requirement.options):
            study[requirement.course].choices.append(requirement.options)
    return _needed_for(goals, study)


def without(study: Study, learnable: Container[int]) -> Study:
    """Leaves out every mention of a course that cannot be learned."""
    return {
        course: Needs(
            [way for way in needs.ways if way.helper == SCRATCH or way.helper in learnable],
            [tuple(option for option in choice if option in learnable) for choice in needs.choices],
        )
        for course, needs in study.items()
        if course in learnable
    }


def warn_of_unlisted(courses: Courses, unlisted: list[str]) -> None:
    if unlisted:
        verb = "would help or meet a requirement" if courses.requirements else "would help"
        warn(
            f"{listing(unlisted, most=5)} {verb}, but cannot be learned: "
            f"give each a row of its own, or name it with {spelled('known')}",
            option="known",
        )


def stranded_error(name: str) -> NoRoute:
    cause = "it has no time from scratch, and no course that helps it can be learned first"
    return NoRoute(f"{name!r} cannot be learned: {cause}", destination=name)


def _requirement_row(courses: Courses, course: int, option: int) -> int:
    return next(one.row for one in courses.requirements if one.course == course and option in one.options)


def _unlisted_error(courses: Courses, course: int, option: int) -> InputError:
    name = courses.names[option]
    listed = courses.names.show(np.arange(courses.listed))
    close = nearest(name, listed)
    hint = f"did you mean {listing(close, 'or')}? Otherwise give" if close else "give"
    cause = f"{courses.names[course]!r} requires {name!r}, and no course is named so; {hint} it a row, or name it with "
    row = _requirement_row(courses, course, option)
    return InputError(cause + spelled("known"), courses.names.file, row, option="known")


def why_unlearnable(courses: Courses, study: Study, learnable: Container[int], goal: int, most_hours: int) -> Exception:
    """Follows what the goal lacks, to a course without a row, one without a way, or a cycle."""
    trail: dict[int, None] = {}
    course = goal
    while course not in trail:
        trail[course] = None
        unmet = [choice for choice in study[course].choices if not any(option in learnable for option in choice)]
        if unmet:
            if min(unmet[0]) >= courses.listed:
                return _unlisted_error(courses, course, unmet[0][0])
            course = min(unmet[0])
            continue
        name, own_hours = courses.names[course], courses.hours.links[courses.course == course]
        if ((own_hours > most_hours) & (own_hours < UNREACHED)).any():
            cause = f"{name!r} takes more than a term holds; raise {spelled('per_term')}"
            return NoRoute(cause, destination=name, option="per_term")
        return stranded_error(name)
    cycle = list(trail)[list(trail).index(course) :]
    rows = [_requirement_row(courses, one, other) for one, other in zip(cycle, [*cycle[1:], course], strict=True)]
    shown = show_cycle(courses.names.show(np.array(cycle[::-1])), sorted(rows))
    name = courses.names[course]
    return NoRoute(f"{name!r} cannot be learned: these courses require each other: {shown}", destination=name)
