"""memory-trip: the greatest total time of a trip whose years rise at every step."""

from collections.abc import Iterator

from wayfare.judge.reading import Answer, ContestInput
from wayfare.kernels.paths.acyclic import Dag, rising
from wayfare.kernels.text.tokens import Vocabulary


def _case(text: ContestInput) -> Answer:
    names = Vocabulary()
    place_count, link_count = text.count("the number of places"), text.count("the number of links")
    listed, years = text.records(place_count, "0i", "the places", names)
    text.check_distinct(names, listed)
    one, other, times = text.records(link_count, "00n", "the links", names)
    text.check_listed(names, place_count, one, other)
    text.check_sum(link_count)
    earlier, later, usable = rising(one, other, times, years, b"")
    total, _, path = Dag(place_count, earlier, later, usable).longest() or (0, 0, ())

    def explain() -> Iterator[str]:
        for link in path:
            start, end = earlier[link], later[link]
            yield f"{names[start]} ({years[start]}) > {names[end]} ({years[end]}): {times[link]}"

    return Answer(total, explain)


def solve(text: ContestInput) -> Iterator[Answer]:
    return (_case(text) for _ in text.cases())
