"""memory-trip: the greatest total time of a trip whose years rise at every step.

Method: each link is turned toward its later year. That leaves no cycle, and the trip is a longest path
(`kernels.paths.acyclic`).
"""

from collections.abc import Iterator

from wayfare.judge.reading import Answer, ContestInput
from wayfare.kernels.paths.acyclic import Dag, rising
from wayfare.kernels.text.tokens import Vocabulary


def _case(text: ContestInput) -> Answer:
    names = Vocabulary()
    place_count = text.count("the number of places")
    link_count = text.count("the number of links")
    listed, years = text.records(place_count, "0i", "the places", names)
    text.check_distinct(names, listed)
    tail, head, times = text.records(link_count, "00n", "the links", names)
    text.check_listed(names, place_count, tail, head)
    text.check_sum(link_count)
    earlier, later, weights = rising(tail, head, weight=times, rank=years, one_way=b"")
    longest = Dag(place_count, earlier, later, weights).longest()
    if longest is None:  # there are no places
        return Answer(0, lambda: ())
    total, _, path = longest

    def explain() -> Iterator[str]:
        for link in path:
            start = earlier[link]
            end = later[link]
            yield f"{names[start]} ({years[start]}) > {names[end]} ({years[end]}): {times[link]}"

    return Answer(total, explain)


def solve(text: ContestInput) -> Iterator[Answer]:
    return (_case(text) for _ in text.cases())
