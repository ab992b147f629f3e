"""Sets up the ordering problem of a tour on a state graph. Plain Python, so that `judge` can use it."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain, groupby, pairwise

from wayfare.kernels.paths.sites import Sites
from wayfare.kernels.tours.problem import TourProblem

ANYWHERE = -1
_FREE_START = -2  # a site apart from a free end, so that no way leads from the end back to the start
Groups = tuple["array[int]", "array[int]"]
"""Group g is nodes[first[g]:first[g + 1]]."""
Table = Callable[[Groups, Groups, "array[int]"], None]
"""Fills in the cost from each group of sources to each group of targets."""


@dataclass
class Tasks:
    """The place of each task, from the start to the end (either may be ANYWHERE), and pairs that must keep order."""

    places: list[int]
    pairs: list[tuple[int, int]] = field(default_factory=list)

    @classmethod
    def of(cls, start: int, sequences: Iterable[Sequence[int]], stops: Iterable[int], end: int) -> "Tasks":
        """A loose stop that a sequence already visits gets no task of its own."""
        tasks = cls([start])
        for sequence in sequences:
            tasks.pairs += pairwise(range(len(tasks.places), len(tasks.places) + len(sequence)))
            tasks.places += sequence
        listed = set(tasks.places[1:])
        tasks.places += [stop for stop in dict.fromkeys(stops) if stop not in listed]
        tasks.places.append(end)
        return tasks

    def only_task_at(self, place: int) -> int | None:
        """The one task at a place, or None if there are several. If there is none, a loose stop is added there."""
        found = [task for task in range(1, len(self.places) - 1) if self.places[task] == place]
        if not found:
            self.places.insert(-1, place)
            return len(self.places) - 2
        return found[0] if len(found) == 1 else None

    def visits(self, order: Iterable[int]) -> list[int]:
        """The places of the tasks in that order. Tasks in a row at one place are one visit."""
        return [place for place, _ in groupby(self.places[task] for task in order) if place != ANYWHERE]

    def precedences(self) -> tuple["array[int]", "array[int]"]:
        return array("i", [first for first, _ in self.pairs]), array("i", [then for _, then in self.pairs])


def _grouped(groups: Sequence[Sequence[int]]) -> Groups:
    return array("i", [0, *accumulate(map(len, groups))]), array("i", chain.from_iterable(groups))


def ordering_problem(stops: Sites, table: Table, tasks: Tasks, free_change: bool, joint: bool = True) -> TourProblem:
    """Each way to arrive at a stop is a node of its own, unless a free change makes them alike. See `TourProblem`."""
    places = [_FREE_START, *tasks.places[1:]] if tasks.places[0] == ANYWHERE else tasks.places
    sites = {place: site for site, place in enumerate(dict.fromkeys(places))}
    sources: list[Sequence[int]] = []
    targets: list[Sequence[int]] = []
    first_node = array("i", [0])
    for place in sites:
        for arriving, leaving in [((), ())] if place < 0 else stops.ways_to_stop(place, free_change):
            sources.append(leaving)
            targets.append(arriving)
        first_node.append(len(sources))
    count = len(sources)
    costs = array("q", [0]) * count**2
    table(_grouped(sources), _grouped(targets), costs)
    zeros = array("q", [0]) * count
    costs[:: count + 1] = zeros  # the diagonal: staying is free
    if _FREE_START in sites:
        costs[:count] = zeros  # the first row: so is starting anywhere
    if ANYWHERE in sites:
        costs[count - 1 :: count] = zeros  # the last column: and ending anywhere
    site = array("i", [sites[place] for place in places])
    before, after = tasks.precedences()
    return TourProblem(site=site, first_node=first_node, cost=costs, before=before, after=after, joint=joint)
