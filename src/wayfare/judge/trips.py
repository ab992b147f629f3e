"""The network of the formats that travel (circuit, shipping and quests), and the explanation of a trip on it."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from wayfare.judge.reading import NO_WAY, Answer
from wayfare.kernels.paths.engine import Unreachable
from wayfare.kernels.paths.rules import Rules
from wayfare.kernels.paths.search import Search
from wayfare.kernels.paths.states import StateGraph
from wayfare.kernels.text.tokens import Vocabulary


@dataclass
class ContestNetwork:
    """Link k joins tail[k] and head[k] at cost[k], in mode[k] if there are modes."""

    names: Vocabulary
    tail: "array[int]"
    head: "array[int]"
    cost: "array[int]"
    two_way: bool = True
    modes: Vocabulary = field(default_factory=Vocabulary)
    mode: "array[int]" = field(default_factory=lambda: array("i"))
    change_cost: "array[int]" = field(default_factory=lambda: array("q"))  # by place; empty if changes are free

    def search(self) -> Search:
        any_mode = array("i", [-1]) * len(self.change_cost)
        priced = array("i", range(len(self.change_cost)))
        rules = Rules(
            place_count=len(self.names),
            mode_count=len(self.modes),
            place=priced,
            from_mode=any_mode,
            to_mode=any_mode,
            cost=self.change_cost,
        )
        graph = StateGraph(
            place_count=len(self.names),
            tail=self.tail,
            head=self.head,
            mode=self.mode,
            two_way=bytes([self.two_way]) * len(self.tail),
            weight=self.cost,
            rules=rules,
        )
        return Search(graph)

    def through(self, stops: Sequence[int], search: Search | None = None) -> Answer:
        if search is None:
            search = self.search()
        try:
            total, steps, steps_before = search.through(array("i", stops), free_change=False)
        except Unreachable as error:
            return self.no_way(stops[error.args[0] - 1], stops[error.args[0]])
        return Answer(total, lambda: self._describe(stops, steps, steps_before))

    def no_way(self, origin: int, destination: int) -> Answer:
        return Answer(NO_WAY, lambda: [f"{self.names[destination]} cannot be reached from {self.names[origin]}"])

    def _describe(self, stops: Sequence[int], steps: Sequence[int], steps_before: Sequence[int]) -> Iterator[str]:
        yield f"start at {self.names[stops[0]]}"
        for stop in range(1, len(stops)):
            for at in range(steps_before[stop - 1], steps_before[stop]):
                link, against = divmod(steps[at], 2)
                start, end = (self.head[link], self.tail[link]) if against else (self.tail[link], self.head[link])
                if self.mode and at and self.mode[link] != self.mode[steps[at - 1] // 2]:
                    yield f"change at {self.names[start]}: {self.change_cost[start]}"
                mode = f" by {self.modes[self.mode[link]]}" if self.mode else ""
                yield f"{self.names[start]} > {self.names[end]}{mode}: {self.cost[link]}"
            yield f"stop at {self.names[stops[stop]]}"
