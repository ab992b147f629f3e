"""curriculum: the least number of 5-hour days to learn the courses that are not yet mastered."""

from array import array
from collections.abc import Iterator

from wayfare.judge.reading import Answer, ContestInput
from wayfare.kernels.paths.arborescence import cheapest_arcs
from wayfare.kernels.text.tokens import Vocabulary

HOURS_PER_DAY = 5


def _case(text: ContestInput) -> Answer:
    names = Vocabulary()
    ways: list[tuple[int | None, int, int]] = []  # helper, course, hours
    for _ in range(text.count("the number of courses")):
        (course,), (alone,) = text.records(1, "0n", "a course", names)
        helpers, times = text.records(text.count("the number of prerequisites"), "0n", "the prerequisites", names)
        ways += [(None, course, alone), *((helper, course, time) for helper, time in zip(helpers, times, strict=True))]
    (mastered,) = text.records(text.count("the number of mastered courses"), "0", "the mastered courses", names)
    text.check_sum(len(ways))
    # Node 0 is the root: nothing, or any mastered course.
    node: dict[int | None, int] = dict.fromkeys([None, *mastered], 0)
    wanted = dict.fromkeys(course for _, course, _ in ways if course not in node)
    node.update((course, number) for number, course in enumerate(wanted, 1))
    ways = [way for way in ways if way[0] in node and way[1] in wanted]
    tail, head = (array("i", [node[way[side]] for way in ways]) for side in (0, 1))
    chosen = [ways[arc] for arc in cheapest_arcs(len(wanted) + 1, 0, tail, head, array("q", [way[2] for way in ways]))]
    total = sum(hours for _, _, hours in chosen)

    def explain() -> Iterator[str]:
        for helper, course, hours in chosen:
            yield f"{names[course]} {'from scratch' if helper is None else 'after ' + names[helper]}: {hours}"
        yield f"{total} hours at {HOURS_PER_DAY} a day"

    return Answer(-(-total // HOURS_PER_DAY), explain)


def solve(text: ContestInput) -> Iterator[Answer]:
    return (_case(text) for _ in text.cases())
