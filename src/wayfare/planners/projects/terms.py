"""The fewest terms, and among those the fewest hours: a search that fills one term after another.

It remembers each set of finished courses that led nowhere, and starts again in another order when it is stuck. A term
is filled until no more fits. It is passed over if swapping one of its courses for a longer one with more followers
would fit too.

Paper: Sewell and Jacobson, "A branch, bound, and remember algorithm for the simple assembly line balancing problem",
2012.
"""

import random
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.kinds.courses import SCRATCH
from wayfare.planners.projects.annealing import Annealing
from wayfare.planners.projects.study import Needs, Pick, Picks, Study, hours_of
from wayfare.planners.projects.term_bounds import Syllabus, members

_FIRST_EFFORT = 2000  # steps before the first new start
_EFFORT_GROWTH = 1.05
_STEPS_OF_A_TERM = 50  # the effort of its bound
_MOST_REMEMBERED = 2_000_000
# Shares of the time that is left.
_SHARE_FOR_THE_CHEAPEST = 0.4
_SHARE_FOR_A_QUICK_PROOF = 0.03
_SHARE_FOR_ANNEALING = 0.4


@dataclass(frozen=True)
class TermPlan:
    picks: Picks
    term: dict[int, int]  # of each course, from 1

    @property
    def count(self) -> int:
        return max(self.term.values(), default=0)

    @property
    def merit(self) -> tuple[int, int]:
        return self.count, hours_of(self.picks)


class _Tired(Exception):
    """The effort for one start is spent."""


class _TermSearch:
    def __init__(self, study: Study, goals: list[int], capacity: int) -> None:
        self.study = study
        self.goals = goals
        self.syllabus = Syllabus(study, goals, capacity)
        self.random = random.Random(0)
        self.rank = self._ranks(noise=0)
        self.patience = 10.0  # how many steps of a chain it is worth to wait for a help that saves all hours
        self.failed: dict[tuple[int, int], int] = {}  # by what is done and the terms left: the hours that were too few
        self.effort = self.deadline = 0.0  # of the present start

    def _ranks(self, noise: float) -> list[tuple[bool, float, float]]:
        """Courses with long chains go first, and then those with many hours and followers."""
        syllabus, uniform = self.syllabus, self.random.uniform
        return [
            (
                not syllabus.mandatory >> course & 1,
                -syllabus.chain[course] - uniform(0, noise),
                -syllabus.least[course] * (1 + syllabus.followers[course].bit_count()),
            )
            for course in range(len(syllabus.courses))
        ]

    def greedy(self) -> TermPlan:
        syllabus = self.syllabus
        loads: list[int] = []
        done = 0
        while syllabus.goals & ~done:
            room, load = syllabus.capacity, 0
            for course, hours in self._ready(done):
                if hours <= room:
                    room -= hours
                    load |= 1 << course
            loads.append(load)
            done |= load
        return self._plan(loads)

    def _ready(self, done: int) -> list[tuple[int, int]]:
        """The courses that can be taken, with their hours. One that a later help would shorten stands back."""
        syllabus = self.syllabus
        courses = syllabus.not_done(done)
        ready = [(course, hours) for course in courses if (hours := syllabus.hours(course, done)) is not None]

        def order(entry: tuple[int, int]) -> tuple[bool, float, float]:
            course, hours = entry
            is_optional, urgency, size = self.rank[course]
            return is_optional, urgency + self.patience * (hours - syllabus.least[course]) / max(hours, 1), size

        return sorted(ready, key=order)

    def _spend(self, steps: int) -> None:
        self.effort -= steps
        if self.effort < 0 or time.monotonic() > self.deadline:
            raise _Tired

    def _outranks(self, course: int, other: int) -> bool:
        """Whether a plan stays valid when `course` takes the earlier place of `other`, if it fits there."""
        syllabus = self.syllabus
        if not syllabus.plain >> course & syllabus.plain >> other & 1:
            return False
        own, others = syllabus.followers[course], syllabus.followers[other]
        if others & ~own or syllabus.least[course] < syllabus.least[other]:
            return False
        return own != others or syllabus.least[course] > syllabus.least[other] or course < other

    def _loads(self, done: int, terms: int, hours_count: bool) -> Iterator[tuple[int, int]]:
        """The sets of courses worth taking next, each with its hours. `terms` includes this one."""
        syllabus = self.syllabus
        ready = self._ready(done)
        least = syllabus.least
        rest = sum(least[course] for course in members(syllabus.mandatory & ~done))
        most_room = terms * syllabus.capacity - rest
        hours_from = [*accumulate((hours for _, hours in reversed(ready)), initial=0)][::-1]
        # Each entry: the next position, the load, its room, the room that it may leave, and the courses left out.
        stack: list[tuple[int, int, int, int, tuple[int, ...]]] = [(0, 0, syllabus.capacity, most_room, ())]
        while stack:
            self._spend(1)
            position, load, room, may_leave, left_out = stack.pop()
            if room - hours_from[position] > may_leave:
                continue
            if position == len(ready):
                if load and not self._is_outranked(load, room, left_out):
                    yield load, syllabus.capacity - room
                continue
            course, hours = ready[position]
            is_mandatory = syllabus.mandatory >> course & 1
            if not (is_mandatory and syllabus.chain[course] >= terms):
                may_pay_to_wait = hours_count and not (is_mandatory and hours == least[course])
                leave = may_leave if may_pay_to_wait else min(may_leave, hours - 1)
                stack.append((position + 1, load, room, leave, (*left_out, course)))
            has_equal_left_out = any(least[one] == hours and self._outranks(one, course) for one in left_out)
            if hours <= room and not has_equal_left_out:
                stack.append((position + 1, load | 1 << course, room - hours, may_leave, left_out))

    def _is_outranked(self, load: int, room: int, left_out: tuple[int, ...]) -> bool:
        least = self.syllabus.least
        pairs = ((course, taken) for taken in members(load) for course in left_out)
        return any(
            0 <= least[course] - least[taken] <= room and self._outranks(course, taken) for course, taken in pairs
        )

    def _is_hopeless(self, done: int, terms: int, hours: int) -> bool:
        syllabus = self.syllabus
        if self.failed.get((done, terms), -1) >= hours:
            return True
        self._spend(_STEPS_OF_A_TERM + len(syllabus.courses))
        rest = sum(syllabus.least[course] for course in members(syllabus.mandatory & ~done))
        return rest > hours or syllabus.least_terms(done) > terms

    def _descend(self, terms: int, hours: int) -> list[int] | None:
        hours_count = hours != UNREACHED
        stack = [(0, hours, self._loads(0, terms, hours_count))]
        while stack:
            done, hours_left, loads = stack[-1]
            terms_after = terms - len(stack)
            load, spent = next(loads, (0, 0))
            hours_after = hours_left - spent if hours_count else UNREACHED
            if not load:
                if len(self.failed) < _MOST_REMEMBERED:
                    self.failed[done, terms_after + 1] = hours_left
                stack.pop()
            elif not self._is_hopeless(done | load, terms_after, hours_after):
                if not self.syllabus.goals & ~(done | load):
                    states = [*(state for state, _, _ in stack), done | load]
                    return [after & ~before for before, after in pairwise(states)]
                stack.append((done | load, hours_after, self._loads(done | load, terms_after, hours_count)))
        return None

    def find(self, terms: int, hours: int, deadline: float) -> TermPlan | None:
        """A plan within these terms and hours, or None if there is none. Raises TimeoutError."""
        effort = float(_FIRST_EFFORT + terms * (_STEPS_OF_A_TERM + 2 * len(self.study)))
        while time.monotonic() < deadline:
            self.effort, self.deadline = effort, deadline
            try:
                loads = self._descend(terms, hours)
            except _Tired:
                effort *= _EFFORT_GROWTH
                self.rank = self._ranks(noise=self.random.choice([0.1, 1, 3]))
                self.patience = self.random.choice([3, 10, 30])
            else:
                return None if loads is None else self._plan(loads)
        raise TimeoutError

    def _plan(self, loads: list[int]) -> TermPlan:
        """Keeps only the courses that serve a goal."""
        term = {self.syllabus.courses[at]: number for number, load in enumerate(loads, 1) for at in members(load)}
        wanted = {self.syllabus.courses[at] for at in members(self.syllabus.mandatory)}
        picks = {}
        for course in sorted(term, key=term.__getitem__, reverse=True):
            if course in wanted:
                needs = self.study[course]
                earlier = {one for one in needs.mentioned if term.get(one, len(loads)) < term[course]} | {SCRATCH}
                way = next(way for way in needs.ways if way.helper in earlier)
                options = ([one for one in choice if one in earlier] for choice in needs.choices)
                picks[course] = Pick(way, tuple(max(choice, key=wanted.__contains__) for choice in options))
                wanted.update(picks[course].needs)
        number = {old: new for new, old in enumerate(sorted({term[course] for course in picks}), 1)}
        return TermPlan(picks, {course: number[term[course]] for course in picks})

    def fewest_terms(self, best: TermPlan, least: int, deadline: float) -> tuple[TermPlan, int]:
        """Improves on `best`. Also returns a lower bound on the terms."""
        least = max(least, self.syllabus.least_terms(0))
        try:
            while best.count > least:
                better = self.find(best.count - 1, UNREACHED, deadline)
                if better is None:
                    return best, best.count
                best = better
        except TimeoutError:
            pass
        return best, least

    def fewest_hours(self, best: TermPlan, least: int, deadline: float) -> tuple[TermPlan, int]:
        """Improves on `best` within its terms. Also returns a lower bound on the hours of such plans."""
        try:
            while hours_of(best.picks) > least:
                better = self.find(best.count, hours_of(best.picks) - 1, deadline)
                if better is None:
                    return best, hours_of(best.picks)
                best = better
        except TimeoutError:
            pass
        return best, least

    def annealed(self, best: TermPlan, terms: int, enough_hours: int, deadline: float) -> TermPlan:
        """The better of `best` and what annealing makes of its courses in so many terms."""
        taken = sum(1 << at for at, course in enumerate(self.syllabus.courses) if course in best.picks)
        loads = Annealing(self.syllabus, taken, terms).search(enough_hours, deadline)
        return best if loads is None else min(best, self._plan(loads), key=lambda plan: plan.merit)

    def improved(self, best: TermPlan, least_terms: int, least_hours: int, deadline: float) -> TermPlan:
        """Anneals for fewer hours, and for fewer terms as long as that succeeds."""
        best = self.annealed(best, best.count, least_hours, _after_share(_SHARE_FOR_ANNEALING, deadline))
        while (terms := best.count - 1) >= least_terms:
            best = self.annealed(best, terms, least_hours, _after_share(_SHARE_FOR_ANNEALING, deadline))
            if best.count > terms:
                break
        return best


def _after_share(share: float, deadline: float) -> float:
    """The moment at which this share of the time until the deadline has passed."""
    now = time.monotonic()
    return now + share * (deadline - now)


def plan_terms(
    study: Study, goals: list[int], capacity: int, cheapest: Picks, least_hours: int, deadline: float
) -> tuple[TermPlan, int, int]:
    """The best plan that is found in time, and lower bounds on its terms and on its hours."""
    search = _TermSearch(study, goals, capacity)
    best = search.greedy()
    least_terms = max(-(-least_hours // search.syllabus.capacity), search.syllabus.least_terms(0))
    has_help = any(len(needs.ways) > 1 for needs in study.values())
    fixed = {course: Needs([pick.way], [(one,) for one in pick.required]) for course, pick in sorted(cheapest.items())}
    if fixed != study:
        # The plan of the fewest hours often fits the fewest terms too, and it leaves far less to try.
        narrow = _TermSearch(fixed, goals, capacity)
        share = _SHARE_FOR_A_QUICK_PROOF if has_help else _SHARE_FOR_THE_CHEAPEST
        found, _ = narrow.fewest_terms(narrow.greedy(), least_terms, _after_share(share, deadline))
        best = min(found, best, key=lambda plan: plan.merit)
    if has_help:
        soon = _after_share(_SHARE_FOR_A_QUICK_PROOF, deadline)
        best, least_terms = search.fewest_terms(best, least_terms, soon)
        best, hours_bound = search.fewest_hours(best, least_hours, soon)
        if best.merit == (least_terms, hours_bound):
            return best, least_terms, hours_bound
        best = search.improved(best, least_terms, least_hours, deadline)
    best, least_terms = search.fewest_terms(best, least_terms, deadline)
    best, least_hours = search.fewest_hours(best, least_hours, deadline)
    return best, least_terms, least_hours
