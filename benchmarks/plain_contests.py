"""Straightforward pure-Python solutions: `python plain_contests.py PROBLEM < FILE`."""

import heapq
import math
import sys
from collections import defaultdict

HOURS_A_DAY = 5


def _rows(stream, count):
    return [stream.readline().split() for _ in range(count)]


def _two_way(rows):
    near = defaultdict(list)
    for tail, head, *mode, cost in rows:
        near[tail].append((head, int(cost), *mode))
        near[head].append((tail, int(cost), *mode))
    return near


def _cheapest(start, moves, is_goal):
    """Dijkstra's search over states; -1 where no goal can be reached."""
    waiting = [(0, start)]
    seen = set()
    while waiting:
        cost, state = heapq.heappop(waiting)
        if is_goal(state):
            return cost
        if state not in seen:
            seen.add(state)
            for price, following in moves(*state):
                if following not in seen:
                    heapq.heappush(waiting, (cost + price, following))
    return -1


def _serving(near, start, lists, end=None):
    """The cheapest walk that serves the stops of each list in order."""

    def arrive(place, progress):
        progress = list(progress)
        for at, stops in enumerate(lists):
            while progress[at] < len(stops) and stops[progress[at]] == place:
                progress[at] += 1
        return place, tuple(progress)

    def moves(place, progress):
        return [(cost, arrive(neighbour, progress)) for neighbour, cost in near[place]]

    def is_goal(state):
        place, progress = state
        return progress == tuple(map(len, lists)) and end in (None, place)

    return _cheapest(arrive(start, [0] * len(lists)), moves, is_goal)


def _memory_trip(stream):
    places, links = map(int, stream.readline().split())
    year = {name: int(value) for name, value in _rows(stream, places)}
    later = defaultdict(list)
    for _ in range(links):
        tail, head, time = stream.readline().split()
        if year[tail] < year[head]:
            later[tail].append((head, int(time)))
        elif year[head] < year[tail]:
            later[head].append((tail, int(time)))
    best = dict.fromkeys(year, 0)
    for place in sorted(year, key=year.get):
        for following, time in later[place]:
            best[following] = max(best[following], best[place] + time)
    return max(best.values())


def _circuit(stream):
    host_count, flights = map(int, stream.readline().split())
    hosts = [host for (host,) in _rows(stream, host_count)]
    return _serving(_two_way(_rows(stream, flights)), "Toronto", [hosts], end="Toronto")


def _arborescence(arcs):
    """Chu and Liu's contraction, one cycle at a time. The root is None."""
    cheapest = {}
    for tail, head, cost in arcs:
        if head not in cheapest or cost < cheapest[head][1]:
            cheapest[head] = (tail, cost)
    for node in cheapest:
        path = []
        while node is not None and node not in path:
            path.append(node)
            node = cheapest[node][0]
        if node is not None:
            cycle = set(path[path.index(node) :])
            merged = []
            for tail, head, cost in arcs:
                if tail in cycle and head in cycle:
                    continue
                if head in cycle:
                    merged.append((tail, node, cost - cheapest[head][1]))
                elif tail in cycle:
                    merged.append((node, head, cost))
                else:
                    merged.append((tail, head, cost))
            return sum(cheapest[member][1] for member in cycle) + _arborescence(merged)
    return sum(cost for _, cost in cheapest.values())


def _curriculum(stream):
    arcs = []
    for _ in range(int(stream.readline())):
        course, hours, helpful_count = stream.readline().split()
        arcs.append((None, course, int(hours)))
        arcs += [(earlier, course, int(time)) for earlier, time in _rows(stream, int(helpful_count))]
    _, mastered = _rows(stream, 2)
    hours = _arborescence(
        [(None if tail in mastered else tail, head, cost) for tail, head, cost in arcs if head not in mastered]
    )
    return math.ceil(hours / HOURS_A_DAY)


def _shipping(stream):
    change = {name: int(cost) for name, cost in _rows(stream, int(stream.readline()))}
    near = _two_way(_rows(stream, int(stream.readline())))
    origin, destination = stream.readline().split()

    def moves(city, arrived_by):
        for neighbour, cost, mode in near[city]:
            if arrived_by not in ("", mode):
                cost += change[city]
            yield cost, (neighbour, mode)

    return _cheapest((origin, ""), moves, is_goal=lambda state: state[0] == destination)


def solve(problem, stream):
    if problem == "quests":
        places, paths = map(int, stream.readline().split())
        near = _two_way(_rows(stream, places + paths)[places:])
        return [_serving(near, stream.readline().strip(), [line.split() for line in stream])]
    case = {"memory-trip": _memory_trip, "circuit": _circuit, "curriculum": _curriculum, "shipping": _shipping}[problem]
    return [case(stream) for _ in range(int(stream.readline()))]


if __name__ == "__main__":
    print(*solve(sys.argv[1], sys.stdin), sep="\n")
