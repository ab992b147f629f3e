"""Plain answers from the raw rows, with no code of the product."""

import heapq
import math
from itertools import count, product
from operator import le

from tests.support.cases import exact


def change_price(case, place, start, end):
    """The cost and hours of arriving by `start` and leaving by `end`."""
    if start is not None and start != end:
        for key in product((place, None), (start, None), (end, None)):
            if key[1:] != (None, None) and key in case.rules:
                return exact(case.rules[key][0]), case.rules[key][1]
        for key in ((place, None, None), (None, None, None)):
            if key in case.rules:
                return exact(case.rules[key][0]), case.rules[key][1]
    return 0, 0


def moves(case, place, arrived_by, avoid=(), modes=None):
    """Each way on: row, next place, mode, cost, hours."""
    for row, link in enumerate(case.links, 1):
        directions = [(link.tail, link.head)]
        if link.two_way and link.head != link.tail:
            directions.append((link.head, link.tail))
        for tail, head in directions:
            if tail == place and head not in avoid and (not modes or link.mode in modes):
                cost, hours = change_price(case, place, arrived_by, link.mode)
                if cost + exact(link.cost) < math.inf:
                    yield row, head, link.mode, cost + exact(link.cost), hours + link.hours


def serve(tasks, before, done, place):
    """All that a visit to `place` gets done."""
    while ready := {
        task
        for task, at in enumerate(tasks)
        if at == place and task not in done and all(first in done for first, then in before if then == task)
    }:
        done = done | ready
    return done


def least_cost(case, start, tasks, before, avoid=(), modes=None, free_change=False):
    """Searches every (place, mode, tasks done). None if the tasks cannot all be done."""
    order, seen = count(1), set()
    waiting = [(0, 0, start, None, serve(tasks, before, frozenset(), start))]
    while waiting:
        cost, _, *state = heapq.heappop(waiting)
        place, mode, done = state
        if len(done) == len(tasks):
            return cost
        if tuple(state) not in seen:
            seen.add(tuple(state))
            more = serve(tasks, before, done, place)
            if more != done:
                heapq.heappush(waiting, (cost, next(order), place, None if free_change else mode, more))
            for _, head, link_mode, price, _ in moves(case, place, mode, avoid, modes):
                heapq.heappush(waiting, (cost + price, next(order), head, link_mode, done))
    return None


def least_through(case, stops, **options):
    return least_cost(case, stops[0], stops[1:], [(at, at + 1) for at in range(len(stops) - 2)], **options)


def reprice(case, trip, avoid=(), modes=None):
    """Checks a trip leg by leg against the raw rows, and returns its cost and hours."""
    place, mode, cost, hours = trip.stops[0], None, 0, 0
    for position, leg in enumerate(trip.legs):
        assert leg.origin == place
        free = trip.free_change_at_stops and position in trip.steps_before
        ways = {way[:3]: way[3:] for way in moves(case, place, None if free else mode, avoid, modes)}
        price, time = ways[leg.row, leg.destination, leg.mode]
        assert exact(leg.cost) == exact(case.links[leg.row - 1].cost)
        assert exact(leg.cost) + exact(leg.change_cost) == price
        place, mode, cost, hours = leg.destination, leg.mode, cost + price, hours + time
    assert list(trip.steps_before) == sorted(trip.steps_before)
    assert [trip.places[position] for position in trip.steps_before] == trip.stops
    assert (place, exact(trip.cost), trip.totals["hours"]) == (trip.stops[-1], cost, hours)
    return cost, hours


def simple_routes(case, origin, destination, avoid=(), modes=None):
    """Every route that passes no place twice: its rows, and its cost, hours and changes."""
    found, waiting = {}, [([origin], None, (), (0, 0, 0))]
    while waiting:
        places, mode, rows, (cost, hours, changes) = waiting.pop()
        if places[-1] == destination:
            found[rows] = cost, hours, changes
            continue
        for row, head, link_mode, price, time in moves(case, places[-1], mode, avoid, modes):
            if head not in places:
                totals = cost + price, hours + time, changes + (mode not in (None, link_mode))
                waiting.append(([*places, head], link_mode, (*rows, row), totals))
    return found


def unbeaten(points):
    def is_beaten(point):
        return any(rival != point and all(map(le, rival, point)) for rival in points)

    return sorted(point for point in set(points) if not is_beaten(point))


def all_totals(case, stops, avoid=(), modes=None, free_change=False):
    """The cost, hours and changes of every walk through the stops, but for those that another beats in all three."""
    known, waiting = {}, [(stops[0], None, False, 1, (0, 0, 0))]
    while waiting:
        *state, totals = waiting.pop(0)
        place, mode, free, served = state
        if any(all(map(le, other, totals)) for other in known.setdefault(tuple(state), [])):
            continue
        known[tuple(state)].append(totals)
        if served < len(stops):
            if place == stops[served]:
                waiting.append((place, mode, free_change, served + 1, totals))
            for _, head, link_mode, price, time in moves(case, place, None if free else mode, avoid, modes):
                further = totals[0] + price, totals[1] + time, totals[2] + (mode not in (None, link_mode))
                waiting.append((head, link_mode, False, served, further))
    return unbeaten([totals for state, listed in known.items() if state[3] == len(stops) for totals in listed])
