"""curriculum: the least number of 5-hour days to learn the courses that are not yet mastered.

Method: each way to learn a course is an arc into it, from the course that helps, or from a root that stands for all
that is known already. The best plan is a minimum arborescence (`kernels.paths.arborescence`).
"""

from array import array
from collections.abc import Iterator

from wayfare.judge.reading import Answer, ContestInput
from wayfare.kernels.paths.arborescence import cheapest_arcs
from wayfare.kernels.text.tokens import Vocabulary

HOURS_PER_DAY = 5
ROOT = 0

Way = tuple[int | None, int, int]
"""A way to learn a course: the prerequisite (None for from scratch), the course, and the hours."""


def _read_ways(text: ContestInput, names: Vocabulary) -> list[Way]:
    ways: list[Way] = []
    for _ in range(text.count("the number of courses")):
        (course,), (hours_alone,) = text.records(1, "0n", "a course", names)
        ways.append((None, course, hours_alone))
        count = text.count("the number of prerequisites")
        prerequisites, times = text.records(count, "0n", "the prerequisites", names)
        ways += [(prerequisite, course, hours) for prerequisite, hours in zip(prerequisites, times, strict=True)]
    return ways


def _case(text: ContestInput) -> Answer:
    names = Vocabulary()
    ways = _read_ways(text, names)
    (mastered,) = text.records(text.count("the number of mastered courses"), "0", "the mastered courses", names)
    text.check_sum(len(ways))
    node: dict[int | None, int] = dict.fromkeys([None, *mastered], ROOT)
    wanted = dict.fromkeys(course for _, course, _ in ways if course not in node)
    node.update((course, number) for number, course in enumerate(wanted, ROOT + 1))
    usable = [
        (prerequisite, course, hours)
        for prerequisite, course, hours in ways
        if prerequisite in node and course in wanted
    ]
    arcs = cheapest_arcs(
        node_count=len(wanted) + 1,
        root=ROOT,
        tail=array("i", [node[prerequisite] for prerequisite, _, _ in usable]),
        head=array("i", [node[course] for _, course, _ in usable]),
        weight=array("q", [hours for _, _, hours in usable]),
    )
    chosen = [usable[arc] for arc in arcs]
    total = sum(hours for _, _, hours in chosen)

    def explain() -> Iterator[str]:
        for prerequisite, course, hours in chosen:
            how = "from scratch" if prerequisite is None else f"after {names[prerequisite]}"
            yield f"{names[course]} {how}: {hours}"
        yield f"{total} hours at {HOURS_PER_DAY} a day"

    days = (total + HOURS_PER_DAY - 1) // HOURS_PER_DAY
    return Answer(days, explain)


def solve(text: ContestInput) -> Iterator[Answer]:
    return (_case(text) for _ in text.cases())
