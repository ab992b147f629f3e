"""Small random tours with hours and loads: their best cost by a plain search, and a replay of an answer."""

import heapq
import math
import random
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, count, pairwise

import pytest

from tests.support.cases import exact
from tests.support.junctions import Junctions, _moves, asked_as, is_forbidden, junctions
from tests.support.oracle import change_price


@dataclass(frozen=True)
class Row:
    position: object
    sequence: str = ""
    open: Fraction = Fraction(0)
    close: float = math.inf
    stay: Fraction = Fraction(0)
    load: int = 0

    def record(self, number):
        place = asked_as(self.position)
        return {
            "place": place if isinstance(place, str) else f"@{place.lat!r},{place.lon!r}",
            "sequence": self.sequence,
            "open": float(self.open),
            "close": None if self.close == math.inf else float(self.close),
            "stay": float(self.stay),
            "load": self.load,
            "number": number,
        }


@dataclass
class Round:
    """The links' `hours` are the travel time. The start is p0."""

    case: Junctions
    rows: list
    end: str | None
    arrive_by: float
    capacity: float
    free_change: bool
    before: list  # pairs of row numbers

    def jobs(self):
        by_name = {}
        for number, row in enumerate(self.rows):
            by_name.setdefault(row.sequence or number, []).append(number)
        return list(by_name.values())

    def pairs(self):
        """Of all rows that must come in order, where both are served."""
        pairs = {pair for job in self.jobs() for pair in pairwise(job)} | set(self.before)
        for _ in self.rows:
            pairs |= {(first, last) for first, middle in pairs for other, last in pairs if middle == other}
        return pairs

    def load(self, served, done):
        rows = self.rows
        carried = sum(rows[number].load for number in served - done if not rows[number].sequence)
        return carried + sum(rows[number].load for number in done if rows[number].sequence)

    def arguments(self):
        return {
            "start": "p0",
            "stops": [row.record(number) for number, row in enumerate(self.rows)],
            "end": self.end,
            "arrive_by": None if self.arrive_by == math.inf else self.arrive_by,
            "capacity": None if self.capacity == math.inf else self.capacity,
            "free_change_at_stops": self.free_change,
            "before": [[self.rows[number].record(number)["place"] for number in pair] for pair in self.before],
        }


def _random_rows(rng, positions, longest_sequence):
    rows = []
    while len(rows) < rng.randrange(2, 6):
        length, load = rng.choice([1, 1, 1, 2, longest_sequence]), rng.randrange(5)
        loads = [load] if length == 1 else [load, *[0] * (length - 2), -load]
        name = f"s{len(rows)}" if length > 1 else ""
        for load in loads:
            opens = Fraction(rng.choice([0, 0, rng.randrange(40)]), 2)
            closes = rng.choice([math.inf, opens + rng.randrange(25)])
            rows.append(Row(rng.choice(positions), name, opens, closes, Fraction(rng.randrange(5), 2), load))
    return rows


def random_round(seed, longest_sequence=3, points=False):
    rng = random.Random(seed)
    case = junctions(seed)
    if seed % 2:  # so that most tours exist
        case.closed, case.turns = set(), case.turns[:2]
    positions = case.places[1:4]
    if points:
        positions += [(rng.randrange(len(case.links)), Fraction(rng.randrange(1, 4), 4)) for _ in range(4)]
    rows = _random_rows(rng, positions, longest_sequence)
    alone = [number for number, row in enumerate(rows) if [one.position for one in rows].count(row.position) == 1]
    return Round(
        case,
        rows,
        end=rng.choice([None, "p0", "p4"]),
        arrive_by=rng.choice([math.inf, rng.randrange(15, 50)]),
        capacity=rng.choice([math.inf, 4, 5, 7]),
        free_change=rng.random() < 0.3,
        before=[tuple(alone[:2])] if len(alone) > 1 and rng.random() < 0.4 else [],
    )


def least_cost(question, served):
    """Of serving just these rows, by any walk. Infinite if none fits."""
    served, pairs, case = frozenset(served), question.pairs(), question.case
    if question.load(served, frozenset()) > question.capacity:
        return math.inf
    goals = {question.rows[number].position for number in served} | {"p0"}
    earliest, order = {}, count(1)
    waiting = [(0, 0, 0, "p0", None, (), frozenset(), True)]
    while waiting:
        cost, time, _, *state = heapq.heappop(waiting)
        position, mode, history, done, has_stopped = state
        if time > question.arrive_by or earliest.get(tuple(state), math.inf) <= time:
            continue
        earliest[tuple(state)] = time
        if done == served and question.end in (None, position):
            return cost
        for number in served - done:
            row, now_done = question.rows[number], done | {number}
            is_ready = not any((other, number) in pairs for other in served - done)
            fits = max(time, row.open) <= row.close and question.load(served, now_done) <= question.capacity
            if row.position == position and is_ready and fits:
                onward = position, None if question.free_change else mode, history, now_done, True
                heapq.heappush(waiting, (cost, max(time, row.open) + row.stay, next(order), *onward))
        if has_stopped or (isinstance(position, str) and position not in case.closed):
            for *reached, paid, hours, _ in {
                move for goal in goals for move in _moves(case, position, mode, history, goal)
            }:
                heapq.heappush(waiting, (cost + paid, time + hours, next(order), *reached, done, False))
    return math.inf


def subsets(jobs):
    return [
        [row for job in chosen for row in job] for size in range(len(jobs) + 1) for chosen in combinations(jobs, size)
    ]


def most_served(question):
    """The most rows that one vehicle can serve, and the least cost of that. None if not even an empty tour fits."""
    for size in range(len(question.rows), -1, -1):
        costs = [least_cost(question, rows) for rows in subsets(question.jobs()) if len(rows) == size]
        if min(costs, default=math.inf) < math.inf:
            return size, min(costs)
    return None


def _travel(question, trip):
    """The cost and the hours of the way to each visit, from the raw links and rules."""
    case = question.case
    steps = [int(step) for step in trip.steps]
    assert not any(is_forbidden(case, tuple(steps[:end])) for end in range(len(steps) + 1))
    position, mode = "p0", None
    yield 0, 0
    for (begin, end), visit in zip(pairwise(trip.steps_before), trip.visits[1:], strict=True):
        cost = hours = 0
        for index in range(begin, end):
            link = case.links[steps[index] // 2]
            assert case.ends(steps[index])[0] == position
            assert index == begin or position not in case.closed
            change = change_price(case, position, mode, link.mode)
            cost, hours = cost + change[0] + exact(link.cost), hours + change[1] + link.hours
            position, mode = case.ends(steps[index])[1], link.mode
        assert position == visit.place
        mode = None if question.free_change else mode
        yield cost, hours


def replay(question, trip):
    """Checks every visit against the raw rows, and returns the numbers of the rows that it serves."""
    numbers = [visit.columns.get("number") for visit in trip.visits]
    order = [int(number) for number in numbers if number is not None]
    assert len(order) == len(set(order))
    assert all(set(job) <= set(order) or set(job).isdisjoint(order) for job in question.jobs())
    assert not any((later, first) in question.pairs() for first, later in combinations(order, 2))
    assert (trip.visits[0].place, trip.visits[-1].place) == ("p0", question.end or trip.visits[-1].place)
    total, time, done = 0, 0, set()
    for visit, number, (cost, hours) in zip(trip.visits, numbers, _travel(question, trip), strict=True):
        row = Row(visit.place) if number is None else question.rows[int(number)]
        done |= set() if number is None else {int(number)}
        start = max(time + hours, row.open)
        assert (visit.place, visit.arrive, visit.start) == (row.position, time + hours, start)
        assert (visit.leave, visit.wait, visit.cost) == (start + row.stay, start - visit.arrive, cost)
        assert start <= row.close
        assert visit.load == question.load(set(order), done) <= question.capacity
        total, time = total + cost, start + row.stay
    assert time <= question.arrive_by
    assert trip.cost == pytest.approx(total)
    return order
