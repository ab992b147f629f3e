"""The fewest hours under help and requirements: branch and bound on the landmarks of `kernels.paths.landmarks`.

A fact is a course, or a choice among several courses. An action is a way to learn a course, or one option of a choice.
A branch either forbids an action, or makes it the only one for its fact and that fact a goal. The branch with the least
bound goes first, so the bound of the whole is always at hand.

Paper: Pommerening and Helmert, "Optimal planning for delete-free tasks with incremental LM-cut", 2012.
"""

import heapq
import time
from itertools import count
from typing import NamedTuple

import numpy as np

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.landmarks import Actions, Ascent
from wayfare.model.base.arrays import Indices, Ints, Mask, Units
from wayfare.model.kinds.courses import SCRATCH
from wayfare.planners.projects.study import Pick, Picks, Study, Way

_MOST_BYTES_WAITING = 2**29
_BYTES_OF_A_BRANCH = 400  # besides its flags
_CLIMBS = (Ascent.climb, Ascent.climb_by_distance)  # the first suits many goals, and the second a few


class _Branch(NamedTuple):
    bound: int
    number: int  # negative, so that of equal bounds the newest goes first
    allowed: bytes  # a bit for each action
    goals: Ints


class HoursSearch:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.courses = list(study)
        # A course is the same fact as a choice with no other option.
        self.fact_of: dict[tuple[int, ...], int] = {(course,): fact for fact, course in enumerate(study)}
        self.meanings: list[Way | int] = []  # of each action: a way, or the option that it takes
        gives: list[int] = []
        needs: list[set[int]] = []
        for course, own in study.items():
            required = {self.fact_of.setdefault(choice, len(self.fact_of)) for choice in own.choices}
            for way in own.ways:
                self.meanings.append(way)
                gives.append(self.fact_of[course,])
                needs.append(required if way.helper == SCRATCH else required | {self.fact_of[way.helper,]})
        for choice, fact in list(self.fact_of.items())[len(study) :]:
            self.meanings += choice
            gives += [fact] * len(choice)
            needs += [{self.fact_of[option,]} for option in choice]
        self.gives = np.array(gives, np.int32)
        self.price = np.array([meaning.hours if isinstance(meaning, Way) else 0 for meaning in self.meanings], np.int64)
        first_need = np.cumsum([0, *map(len, needs)], dtype=np.int32)
        flat_needs = np.array([fact for facts in needs for fact in sorted(facts)], np.int32)
        self.actions = Actions(len(self.fact_of), self.gives, first_need, flat_needs)
        self.best_plan: Indices = np.empty(0, np.int32)
        self.best_hours = UNREACHED
        self.final_goals: Ints = np.empty(0, np.int32)  # those that were asked for; a branch may add more

    def learnable(self) -> set[int]:
        reached_by = Ascent(self.actions, self.price.copy()).reach_the_rest()
        return {course for course, action in zip(self.courses, reached_by, strict=False) if action >= 0}

    def solve(self, goal_courses: list[int], deadline: float) -> tuple[Picks, int]:
        """The best plan that is found in time, and a lower bound on the hours. Every goal must be learnable."""
        goals = np.array([self.fact_of[course,] for course in goal_courses], np.int32)
        self.final_goals = goals
        self._keep_if_better(Ascent(self.actions, self.price.copy()), goals)
        least_prices = np.full(len(self.fact_of), UNREACHED)
        np.minimum.at(least_prices, self.gives, self.price)
        numbers = count(0, -1)
        everything = np.packbits(np.ones(len(self.price), np.bool_)).tobytes()
        waiting = [_Branch(int(least_prices[goals].sum()), next(numbers), everything, goals)]
        most_waiting = _MOST_BYTES_WAITING // (len(everything) + goals.nbytes + _BYTES_OF_A_BRANCH)
        while waiting and waiting[0].bound < self.best_hours:
            if time.monotonic() > deadline or len(waiting) > most_waiting:
                return self._picks(), waiting[0].bound
            for bound, allowed, branch_goals in self._split(heapq.heappop(waiting), deadline):
                heapq.heappush(waiting, _Branch(bound, next(numbers), np.packbits(allowed).tobytes(), branch_goals))
        return self._picks(), self.best_hours

    def _keep_if_better(self, ascent: Ascent, goals: Ints) -> bool:
        """Completes the ascent's plan. False if it cannot reach the goals."""
        if (np.asarray(ascent.reach_the_rest())[goals] < 0).any():
            return False
        plan = np.asarray(ascent.plan(self.final_goals), np.int32)
        if (hours := int(self.price[plan].sum())) < self.best_hours:
            self.best_plan, self.best_hours = plan, hours
        return True

    def _split(self, branch: _Branch, deadline: float) -> list[tuple[int, Mask, Ints]]:
        """The two halves of a branch, or none if it holds no better plan."""
        allowed = np.unpackbits(np.frombuffer(branch.allowed, np.uint8), count=len(self.price)).view(np.bool_)
        bound, goals = branch.bound, branch.goals
        for climb in _CLIMBS:
            left: Units = np.where(allowed, self.price, UNREACHED)
            ascent = Ascent(self.actions, left)
            climb(ascent, goals, self.best_hours, deadline)
            if ascent.bound >= self.best_hours or not self._keep_if_better(ascent, goals):
                return []
            bound = max(bound, ascent.bound)
            if bound >= self.best_hours:
                return []
            allowed &= left < self.best_hours - ascent.bound
        plan = np.asarray(ascent.plan(goals), np.int32)
        rivals = np.bincount(self.gives[allowed], minlength=len(self.fact_of))[self.gives[plan]] - allowed[plan]
        if not rivals.any():
            # Each fact of this plan has no other action left, so the branch holds no other plan.
            return []
        in_plan = np.zeros(len(allowed), np.uint8)
        in_plan[plan] = True
        overpaid = np.asarray(ascent.overpaid(in_plan))[plan]
        action = plan[np.lexsort((self.price[plan], overpaid, rivals > 0))[-1]]
        fact = self.gives[action]
        only_it = allowed & (self.gives != fact)
        only_it[action] = allowed[action]
        allowed[action] = False
        return [(bound, allowed, goals), (bound, only_it, np.union1d(goals, [fact]).astype(np.int32))]

    def _picks(self) -> Picks:
        taken = {int(self.gives[action]): self.meanings[action] for action in self.best_plan.tolist()}

        def option_for(choice: tuple[int, ...]) -> int:
            option = choice[0] if len(choice) == 1 else taken[self.fact_of[choice]]
            assert isinstance(option, int)
            return option

        return {
            self.courses[fact]: Pick(way, tuple(map(option_for, self.study[self.courses[fact]].choices)))
            for fact, way in taken.items()
            if isinstance(way, Way)
        }
