"""Improves a plan of terms by moving courses between them, so that more of them come after their best helper.

It is simulated annealing. Requirements always hold. A term may be too full on the way, at a price for each hour too
many. It proves nothing: it gives the exact search a good plan to beat, or to return when the time is up.

Paper: Kirkpatrick, Gelatt and Vecchi, "Optimization by simulated annealing", 1983.
"""

import math
import random
import time
from collections.abc import Iterator

from wayfare.planners.projects.term_bounds import Syllabus, members

_PRICE_OF_OVERLOAD = 1.0  # of an hour too many in a term, in hours of study
_HOTTEST, _COLDEST = 0.4, 0.02  # as shares of an average course
_COOLINGS = (200, 800, 4000)  # the moves of each, for each course
_SHARE_OF_SWAPS = 0.5
_MOVES_BETWEEN_LOOKS = 500  # at the clock


class Annealing:
    """Spreads the courses of the set `taken` over so many terms, which count from 0."""

    def __init__(self, syllabus: Syllabus, taken: int, terms: int) -> None:
        self.syllabus = syllabus
        self.taken = taken
        self.courses = members(taken)
        self.terms = terms
        self.random = random.Random(0)
        self.dependants: dict[int, list[int]] = {course: [] for course in self.courses}
        for course in self.courses:
            mentioned = syllabus.all_of[course]
            for others in (*syllabus.any_of[course], *(helper for _, helper in syllabus.ways[course])):
                mentioned |= others
            for other in members(mentioned & taken):
                self.dependants[other].append(course)
        self.term: dict[int, int] = {}
        self.hours: dict[int, int] = {}
        self.loads = [0] * terms  # the hours in each term
        self.before = [0] * (terms + 1)  # the set of courses before each term

    def _start_early(self) -> bool:
        """Puts each course in the first term that its requirements allow. False if the terms are too few for that."""
        for term in range(self.terms):
            done = self.before[term]
            options = ((course, self.syllabus.hours(course, done)) for course in members(self.taken & ~done))
            ready = {course: hours for course, hours in options if hours is not None}
            self.hours |= ready
            self.term |= dict.fromkeys(ready, term)
            self.loads[term] = sum(ready.values())
            self.before[term + 1] = done | sum(1 << course for course in ready)
        return self.before[-1] == self.taken

    def _price(self, loads: list[int]) -> float:
        capacity = self.syllabus.capacity
        return sum(loads) + _PRICE_OF_OVERLOAD * sum(load - capacity for load in loads if load > capacity)

    def _try(self, moves: dict[int, int], most_price: float) -> bool:
        """Moves these courses to these terms, unless that breaks a requirement or is dearer than `most_price`."""
        before, loads = self.before.copy(), self.loads.copy()
        touched = dict(moves)
        for course, term in moves.items():
            first, last = sorted((self.term[course], term))
            for passed in range(first + 1, last + 1):
                before[passed] ^= 1 << course
            for other in self.dependants[course]:
                if first < self.term[other] <= last:
                    touched.setdefault(other, self.term[other])
        new_hours = {}
        for course, term in touched.items():
            hours = self.syllabus.hours(course, before[term])
            if hours is None:
                return False
            new_hours[course] = hours
            loads[self.term[course]] -= self.hours[course]
            loads[term] += hours
        if self._price(loads) > most_price:
            return False
        self.before, self.loads = before, loads
        self.term |= moves
        self.hours |= new_hours
        return True

    def _some_moves(self) -> dict[int, int]:
        """One course goes to another term, or two change places."""
        course = self.random.choice(self.courses)
        if self.random.random() < _SHARE_OF_SWAPS:
            other = self.random.choice(self.courses)
            return {course: self.term[other], other: self.term[course]}
        return {course: self.random.randrange(self.terms)}

    def _heats(self, deadline: float) -> Iterator[float]:
        """For each move, the rise in price that it may make on average. It cools several times, ever more slowly."""
        average = sum(self.loads) / len(self.courses)
        for moves_of_a_course in _COOLINGS:
            moves = moves_of_a_course * len(self.courses)
            for move in range(moves):
                if move % _MOVES_BETWEEN_LOOKS == 0 and time.monotonic() > deadline:
                    return
                yield average * _HOTTEST * (_COLDEST / _HOTTEST) ** (move / moves)

    def search(self, enough_hours: int, deadline: float) -> list[int] | None:
        """The set of courses in each term, for the fewest hours found. It stops early at `enough_hours`."""
        if not self._start_early():
            return None
        best, best_hours = None, math.inf
        price = self._price(self.loads)
        for heat in self._heats(deadline):
            if self._try(self._some_moves(), price + heat * self.random.expovariate(1)):
                price = self._price(self.loads)
                if sum(self.loads) < best_hours and max(self.loads) <= self.syllabus.capacity:
                    best_hours = sum(self.loads)
                    best = [self.before[term + 1] & ~self.before[term] for term in range(self.terms)]
                    if best_hours <= enough_hours:
                        break
        return best
