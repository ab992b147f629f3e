"""circuit: the cheapest round trip from Toronto through the host cities in order.

Method: one search from both ends for each leg (`kernels.paths.search`).
"""

from array import array
from collections.abc import Iterator

from wayfare.judge.reading import Answer, ContestInput
from wayfare.judge.trips import ContestNetwork
from wayfare.kernels.text.tokens import Vocabulary

HOME = b"Toronto"


def solve(text: ContestInput) -> Iterator[Answer]:
    for _ in text.cases():
        names = Vocabulary()
        (home,) = names.numbers(array("i", [0, len(HOME)]), HOME, add=True)
        host_count = text.count("the number of hosts")
        flight_count = text.count("the number of flights")
        (hosts,) = text.records(host_count, "0", "the hosts", names)
        tail, head, costs = text.records(flight_count, "00n", "the flights", names)
        text.check_sum(len(names))
        yield ContestNetwork(names, tail, head, costs).through([home, *hosts, home])
