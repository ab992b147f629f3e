"""shipping: the cheapest route when changing mode costs each city's own price."""

from collections.abc import Iterator

from wayfare.judge.reading import Answer, ContestInput
from wayfare.judge.trips import Map
from wayfare.kernels.text.tokens import Vocabulary


def solve(text: ContestInput) -> Iterator[Answer]:
    for _ in text.cases():
        names, modes = Vocabulary(), Vocabulary()
        cities, change_costs = text.records(text.count("the number of cities"), "0n", "the cities", names)
        text.check_distinct(names, cities)
        one, other, mode, costs = text.records(text.count("the number of routes"), "001n", "the routes", names, modes)
        text.check_listed(names, len(cities), one, other)
        text.check_sum(4 * len(costs))
        (ends,) = text.records(2, "0", "the origin and destination", names)
        text.check_listed(names, len(cities), ends)
        yield Map(names, one, other, costs, True, modes, mode, change_costs).through(ends)
