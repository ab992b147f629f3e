"""What the search for terms knows of the courses, as bit sets, and the fewest terms that the rest of them can take.

Papers: Dell'Amico, Díaz and Iori, "The bin packing problem with precedence constraints", 2012; Fekete and Schepers,
"New classes of fast lower bounds for bin packing problems", 2001.
"""

from collections.abc import Iterable
from functools import reduce
from graphlib import TopologicalSorter
from operator import and_, or_

import numpy as np

from wayfare.kernels.core.constants import MAX_TOTAL
from wayfare.model.base.arrays import Units
from wayfare.model.kinds.courses import SCRATCH
from wayfare.planners.projects.study import Study

_ROUNDINGS = 8  # the functions of Fekete and Schepers that are tried
_LONGEST_TOLD_CHAIN = 24  # longer chains count as this long in the bound on loads
_LARGEST_EXAMINED_TERM = 10**6


def members(bits: int) -> list[int]:
    found = []
    while bits:
        lowest = bits & -bits
        found.append(lowest.bit_length() - 1)
        bits ^= lowest
    return found


def _fullest_term(study: Study, capacity: int) -> int:
    """The most hours within the capacity that any courses add up to."""
    if capacity > _LARGEST_EXAMINED_TERM:
        return capacity
    sums = 1  # a bit for each sum
    for needs in study.values():
        sums = reduce(or_, (sums << way.hours for way in needs.ways), sums) & ((2 << capacity) - 1)
    return max(sums.bit_length() - 1, 1)


class Syllabus:
    """Courses are numbered from 0 here, and a set of them is a bit for each. Every course must be learnable."""

    def __init__(self, study: Study, goals: Iterable[int], capacity: int) -> None:
        self.courses = list(study)
        bit = {SCRATCH: 0} | {course: 1 << at for at, course in enumerate(study)}
        self.capacity = _fullest_term(study, capacity)
        self.goals = reduce(or_, (bit[goal] for goal in goals), 0)
        self.ways = [[(way.hours, bit[way.helper]) for way in needs.ways] for needs in study.values()]
        self.least = [ways[0][0] for ways in self.ways]
        choices = [[sum(bit[option] for option in choice) for choice in needs.choices] for needs in study.values()]
        self.any_of = [[choice for choice in own if choice.bit_count() > 1] for own in choices]
        self.all_of = [
            reduce(or_, (choice for choice in own if choice.bit_count() == 1), reduce(and_, (one for _, one in ways)))
            for own, ways in zip(choices, self.ways, strict=True)
        ]
        self._follow_chains()
        # A course is plain if it must be taken, always takes the same hours, and is nobody's option or helper.
        alternatives = [one for own in self.any_of for one in own]
        alternatives += [one for ways in self.ways if len(ways) > 1 for _, one in ways]
        varying = sum(1 << at for at, ways in enumerate(self.ways) if len(ways) > 1)
        self.plain = self.mandatory & ~reduce(or_, alternatives, varying)
        self._sizes, self._capacities = self._rounded_sizes()

    def _follow_chains(self) -> None:
        """Finds the courses that every plan has, which of them follow each, and the longest chain from each."""
        self.mandatory = self.goals
        self.chain = [1] * len(self.courses)
        self.followers = [0] * len(self.courses)
        order = TopologicalSorter({course: members(bits) for course, bits in enumerate(self.all_of)}).static_order()
        for course in reversed(list(order)):
            if self.mandatory >> course & 1:
                self.mandatory |= self.all_of[course]
            for earlier in members(self.all_of[course]):
                self.followers[earlier] |= self.followers[course] | 1 << course
                if self.mandatory >> course & 1:
                    self.chain[earlier] = max(self.chain[earlier], self.chain[course] + 1)

    def _rounded_sizes(self) -> tuple[Units, Units]:
        """Other sizes for the courses, a column for each rounding, under which every term that fits still fits."""
        least, capacity = np.array(self.least, np.int64), min(self.capacity, MAX_TOTAL)
        fits = capacity * (_ROUNDINGS + 1) * len(least) < MAX_TOTAL
        sizes, capacities = [least], [capacity]
        for parts in range(1, _ROUNDINGS + 1) if fits else ():
            whole, rest = np.divmod((parts + 1) * least, capacity)
            sizes.append(np.where(rest == 0, parts * least, whole * capacity))
            capacities.append(parts * capacity)
        return np.column_stack(sizes), np.array(capacities)

    def hours(self, course: int, done: int) -> int | None:
        """What the course takes after these, or None if it cannot be taken yet."""
        if self.all_of[course] & ~done:
            return None
        for choice in self.any_of[course]:
            if not choice & done:
                return None
        for hours, helper in self.ways[course]:
            if not helper & ~done:
                return hours
        return None

    def not_done(self, done: int) -> list[int]:
        return members(~done & ((1 << len(self.courses)) - 1))

    def least_terms(self, done: int) -> int:
        """The courses that must wait h terms, and have chains of c, share all but h + c - 1 of the terms."""
        waits = {}
        waiting, reached, wait = self.not_done(done), done, 0
        while self.mandatory & ~reached:
            ready = [course for course in waiting if self.hours(course, reached) is not None]
            waits.update(dict.fromkeys(ready, wait))
            reached |= sum(1 << course for course in ready)
            waiting = [course for course in waiting if course not in waits]
            wait += 1
        courses = members(self.mandatory & ~done)
        if not courses:
            return 0
        ends = np.minimum([[waits[course], self.chain[course] - 1] for course in courses], _LONGEST_TOLD_CHAIN)
        loads = np.zeros((*(ends.max(axis=0) + 1), len(self._capacities)), np.int64)
        np.add.at(loads, (ends[:, 0], ends[:, 1]), self._sizes[courses])
        loads = loads[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1]
        terms = (-(-loads // self._capacities)).max(axis=2)
        before, after = np.nonzero(terms)
        return max(wait, int((terms[before, after] + before + after).max(initial=0)))
