"""Small random networks with turn restrictions, places that may not be passed, and points; and plain answers on them.

A position is a place's name, or (link, share) for a point part-way along a link.
"""

import heapq
import math
import random
from dataclasses import dataclass, replace
from itertools import count, groupby, permutations
from operator import le

import numpy as np

import wayfare
from tests.support.cases import MODES, Case, Link
from tests.support.oracle import change_price, unbeaten
from wayfare.model.geometry.shapes import Shapes
from wayfare.model.turns import Turns

LONGEST_TURN = 4
DEGREE = 0.001


@dataclass
class Junctions(Case):
    turns: list  # of tuples of steps
    closed: set  # the places that may not be passed

    def ends(self, step):
        link = self.links[step // 2]
        return (link.head, link.tail) if step % 2 else (link.tail, link.head)

    def steps(self):
        return [2 * number + back for number, link in enumerate(self.links) for back in range(1 + link.two_way)]

    def read(self):
        """Each link's shape is a stretch of a meridian of its own, so that a point on it is near no other."""
        net = super().read()
        numbers = np.arange(len(self.links))
        lon = np.repeat(numbers * DEGREE, 2)
        shapes = Shapes(2 * np.arange(len(numbers) + 1), lon, np.tile([0, DEGREE], len(numbers)))
        away = np.full(len(self.places), -DEGREE)
        through = np.array([place not in self.closed for place in self.places])
        places = replace(net.places, x=away, y=away, geographic=True, through=through, rows=None)
        return replace(net, places=places, links=replace(net.links, turns=Turns.of(self.turns), shapes=shapes))


def asked_as(position):
    if isinstance(position, str):
        return position
    link, share = position
    return wayfare.Point(float(share) * DEGREE, link * DEGREE)


def junctions(seed, size=5):
    rng = random.Random(seed)
    places = [f"p{number}" for number in range(size)]
    modes = MODES[: rng.choice([1, 1, 2, 3])]
    links = [
        Link(*rng.choices(places, k=2), rng.choice(modes), rng.choice("01123589"), rng.randrange(7), rng.random() < 0.6)
        for _ in range(rng.randrange(size, 2 * size + 2))
    ]
    case = Junctions(places, links, {}, [], set(rng.sample(places, rng.choice([0, 0, 1, 2]))))
    for _ in range(rng.randrange(4)):
        pair = rng.sample(case.modes, 2) if len(case.modes) > 1 and rng.random() < 0.5 else (None, None)
        case.rules[rng.choice([None, *places]), *pair] = rng.choice(["0", "2", "7", "inf"]), rng.randrange(3)
    for _ in range(rng.randrange(3 * size)):
        turn = [rng.choice(case.steps())]
        for _ in range(rng.choice([1, 1, 2, LONGEST_TURN - 1])):
            onward = [step for step in case.steps() if case.ends(step)[0] == case.ends(turn[-1])[1]]
            turn += rng.sample(onward, min(len(onward), 1))
        if len(turn) > 1:
            case.turns.append(tuple(turn))
    return case


def is_forbidden(case, history):
    return any(history[-len(turn) :] == turn for turn in case.turns)


def _what_matters(case, history):
    """Its last step, or as many as a restriction may still be about."""
    while len(history) > 1 and not any(turn[: len(history)] == history for turn in case.turns):
        history = history[1:]
    return history


def _stretches(case, position, history):
    """Each step that leaves a position, with the share of its link at which it begins and the history that follows."""
    for step in case.steps():
        if position == case.ends(step)[0]:
            if not is_forbidden(case, (*history, step)):
                yield step, step % 2, _what_matters(case, (*history, step))
        elif position[0] == step // 2:
            yield step, position[1], history if history[-1:] == (step,) else (step,)


def _moves(case, position, mode, history, goal, origin="no point"):
    """To the end of each link, and to `goal` if it lies on the way.

    Each is the position, mode, history, cost and hours, and whether it runs past `goal` or `origin`.
    """
    for step, begin, following in _stretches(case, position, history):
        link = case.links[step // 2]
        cost, hours = change_price(case, position if isinstance(position, str) else None, mode, link.mode)
        ends = [(case.ends(step)[1], 1 - step % 2)]
        if goal[0] == step // 2 and (goal[1] < begin if step % 2 else goal[1] > begin):
            ends.append((goal, goal[1]))
        for end, share in ends if cost + float(link.cost) < math.inf else ():
            part = abs(share - begin)
            passes = any(at[0] == step // 2 and min(begin, share) < at[1] < max(begin, share) for at in (goal, origin))
            yield end, link.mode, following, cost + part * int(link.cost), hours + part * link.hours, passes


def front(case, stops, free_change=False, hours_count=True):
    """The unbeaten (cost, hours) of the trips through the positions in order. A stop that is repeated counts once."""
    stops = [stop for stop, _ in groupby(stops)]
    known, order, found = {}, count(1), []
    waiting = [((0, 0), 0, stops[0], None, (), 1, True)]
    while waiting:
        totals, _, *state = heapq.heappop(waiting)
        position, mode, history, served, has_stopped = state
        if any(all(map(le, other, totals)) for other in known.setdefault(tuple(state), [])):
            continue
        known[tuple(state)].append(totals)
        if served == len(stops):
            found.append(totals)
            if not hours_count:
                break
            continue
        if position == stops[served]:
            onward = None if free_change else mode
            heapq.heappush(waiting, (totals, next(order), position, onward, history, served + 1, True))
        if has_stopped or (isinstance(position, str) and position not in case.closed):
            for *reached, cost, hours, _ in _moves(case, position, mode, history, stops[served]):
                heapq.heappush(
                    waiting, ((totals[0] + cost, totals[1] + hours_count * hours), next(order), *reached, served, False)
                )
    return unbeaten(found)


def cheapest(case, stops, free_change=False):
    """Infinite if there is no trip."""
    return min((cost for cost, _ in front(case, stops, free_change, hours_count=False)), default=math.inf)


def best_tour(case, start, stops, end, free_change=False):
    """`start` and `end` are lists of one position or of none."""
    return min(cheapest(case, [*start, *order, *end], free_change) for order in permutations(stops))


def simple_costs(case, origin, destination):
    """The cost of every route that passes no place twice, in order."""
    costs, waiting = [], [([origin], None, (), 0)]
    while waiting:
        path, mode, history, paid = waiting.pop()
        if path[-1] == destination:
            costs.append(paid)
        elif len(path) == 1 or path[-1] not in case.closed:
            for end, *state, cost, _, passes_an_end in _moves(case, path[-1], mode, history, destination, origin):
                if end not in path and not passes_an_end:
                    waiting.append(([*path, end], *state, paid + cost))
    return sorted(costs)
