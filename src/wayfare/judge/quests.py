"""quests: the cheapest walk that completes every quest."""

from array import array
from collections.abc import Iterator
from itertools import chain

from wayfare.errors import LimitExceeded
from wayfare.judge.reading import Answer, ContestInput
from wayfare.judge.trips import Map
from wayfare.kernels.text.tokens import Vocabulary
from wayfare.kernels.tours.problem import NoWayBetween
from wayfare.kernels.tours.search import TourSearch
from wayfare.kernels.tours.tasks import ANYWHERE, Groups, Tasks, ordering_problem


def _read_quests(text: ContestInput, names: Vocabulary) -> list[list[int]]:
    quests: list[list[int]] = []
    while not quests or not text.scanner.at_end():
        quests.append([])
        while not quests[-1] or not text.scanner.at_line_end():
            quests[-1] += text.records(1, "0", "the quests", names)[0]
    return quests


def solve(text: ContestInput, one_way: bool = False, any_order: bool = False) -> Iterator[Answer]:
    names = Vocabulary()
    place_count, path_count = text.count("the number of places"), text.count("the number of paths")
    text.records(place_count, "0", "the places", names)
    one, other, costs = text.records(path_count, "00n", "the paths", names)
    ((start,),) = text.records(1, "0", "the start", names)
    quests = _read_quests(text, names)
    text.check_sum(len(names))
    world = Map(names, one, other, costs, two_way=not one_way)
    tasks = Tasks.of(start, [], chain(*quests), ANYWHERE) if any_order else Tasks.of(start, quests, [], ANYWHERE)
    search = world.search()

    def table(sources: Groups, targets: Groups, costs: "array[int]") -> None:
        search.table(*sources, search.aim(*targets), costs)

    try:
        best = TourSearch(ordering_problem(search.graph, table, tasks, False))
    except NoWayBetween as error:
        yield world.no_way(*(tasks.places[task] for task in error.args))
        return
    except OverflowError as error:
        raise text.error(str(error)) from None
    best.run()
    if best.interrupted:
        raise KeyboardInterrupt
    if best.bound < best.cost:
        raise LimitExceeded(f"too many stops to prove the answer, which lies from {best.bound} to {best.cost}")
    yield world.through(tasks.visits(best.order), search)
