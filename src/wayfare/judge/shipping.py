"""shipping: the cheapest route when changing mode costs each city's own price.

Method: one search on the graph of (city, mode) states (`kernels.paths.states`).
"""

from collections.abc import Iterator

from wayfare.judge.reading import Answer, ContestInput
from wayfare.judge.trips import ContestNetwork
from wayfare.kernels.text.tokens import Vocabulary


def solve(text: ContestInput) -> Iterator[Answer]:
    for _ in text.cases():
        names = Vocabulary()
        modes = Vocabulary()
        cities, change_costs = text.records(text.count("the number of cities"), "0n", "the cities", names)
        text.check_distinct(names, cities)
        route_count = text.count("the number of routes")
        tail, head, mode, costs = text.records(route_count, "001n", "the routes", names, modes)
        text.check_listed(names, len(cities), tail, head)
        text.check_sum(4 * len(costs))  # a route may be taken both ways, each time with a change
        (ends,) = text.records(2, "0", "the origin and destination", names)
        text.check_listed(names, len(cities), ends)
        network = ContestNetwork(names, tail, head, costs, modes=modes, mode=mode, change_cost=change_costs)
        yield network.through(ends)
