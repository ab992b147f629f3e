"""quests: the cheapest walk that completes every quest.

Method: each step of a quest is a task that must follow the step before it. The tour search orders the tasks, and
proves that order best (`kernels.tours.search`).
"""

from array import array
from collections.abc import Iterator
from itertools import chain

from wayfare.errors import LimitExceeded
from wayfare.judge.reading import Answer, ContestInput
from wayfare.judge.trips import ContestNetwork
from wayfare.kernels.paths.sites import Sites
from wayfare.kernels.text.tokens import Vocabulary
from wayfare.kernels.tours.problem import NoWayBetween
from wayfare.kernels.tours.search import TourSearch
from wayfare.kernels.tours.tasks import ANYWHERE, Groups, Tasks, ordering_problem


def _read_quests(text: ContestInput, names: Vocabulary) -> list[list[int]]:
    """One quest on each remaining line. There must be at least one."""
    quests: list[list[int]] = []
    while not quests or not text.scanner.at_end():
        quests.append([])
        while not quests[-1] or not text.scanner.at_line_end():
            quests[-1] += text.records(1, "0", "the quests", names)[0]
    return quests


def solve(text: ContestInput, one_way: bool = False, any_order: bool = False) -> Iterator[Answer]:
    names = Vocabulary()
    place_count = text.count("the number of places")
    path_count = text.count("the number of paths")
    text.records(place_count, "0", "the places", names)
    tail, head, costs = text.records(path_count, "00n", "the paths", names)
    ((start,),) = text.records(1, "0", "the start", names)
    quests = _read_quests(text, names)
    text.check_sum(len(names))
    network = ContestNetwork(names, tail, head, costs, two_way=not one_way)
    if any_order:
        tasks = Tasks.of(start, sequences=[], stops=chain(*quests), end=ANYWHERE)
    else:
        tasks = Tasks.of(start, sequences=quests, stops=[], end=ANYWHERE)
    search = network.search()

    def table(sources: Groups, targets: Groups, costs: "array[int]") -> None:
        search.table(*sources, search.aim(*targets), costs)

    try:
        best = TourSearch(ordering_problem(Sites(search.graph), table, tasks, free_change=False))
    except NoWayBetween as error:
        yield network.no_way(*(tasks.places[task] for task in error.args))
        return
    except OverflowError as error:
        raise text.error(str(error)) from None
    best.run()
    if best.interrupted:
        raise KeyboardInterrupt
    if best.bound < best.cost:
        raise LimitExceeded(f"too many stops to prove the answer, which lies from {best.bound} to {best.cost}")
    yield network.through(tasks.visits(best.order), search)
