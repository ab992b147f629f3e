import random
from functools import cache

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare

COURSE = st.sampled_from("abcdefg")


def least_hours(rows, known):
    wanted = {course for course, _, _ in rows}

    @cache
    def rest(mastered):
        ways = [
            hours + rest(mastered | {course})
            for course, hours, after in rows
            if course not in mastered and (after is None or after in mastered)
        ]
        return 0 if wanted <= mastered else min(ways, default=float("inf"))

    return rest(frozenset(known))


@pytest.mark.filterwarnings("ignore:.*cannot be learned")
@given(st.lists(st.tuples(COURSE, st.integers(0, 20), st.none() | COURSE | COURSE), min_size=1, max_size=30), st.data())
def test_curriculum_equals_trying_every_order(rows, data):
    known = data.draw(st.sets(st.sampled_from([row[0] for row in rows]), max_size=2))
    expected = least_hours(rows, known)
    if expected == float("inf"):
        with pytest.raises(wayfare.NoRoute):
            wayfare.curriculum(rows, known)
        return
    plan, mastered = wayfare.curriculum(rows, known), {None, *known}
    for step in plan.steps:
        assert (step.course, step.cost, step.after) in rows
        assert step.after in mastered
        assert step.course not in mastered
        mastered.add(step.course)
    assert plan.cost == expected == sum(step.cost for step in plan.steps)
    assert mastered >= {row[0] for row in rows}


def test_dense_courses_agree_with_networkx():
    rng = random.Random(3)
    rows = [(course, rng.randrange(1, 500), after) for course in range(70) for after in range(70) if after != course]
    rows += [(course, 2000 + course, None) for course in range(70)]
    graph = nx.DiGraph((-1 if after is None else after, course, {"weight": hours}) for course, hours, after in rows)
    assert wayfare.curriculum(rows).cost == nx.minimum_spanning_arborescence(graph).size("weight")


@pytest.mark.parametrize(
    ("rows", "cost"),
    [
        ([("a", 10, None), ("b", 10, "a"), ("c", 10, "b"), ("a", 1, "b"), ("b", 1, "c")], 30),
        ([("a", 100, None), ("b", 1, "a"), ("a", 1, "b")], 101),
    ],
)
def test_courses_that_help_each_other(rows, cost):
    assert wayfare.curriculum(rows).cost == cost


def test_a_course_out_of_reach_is_named():
    with pytest.raises(wayfare.NoRoute, match=r"'[bc]' cannot be learned"):
        wayfare.curriculum([("a", 1, None), ("b", 1, "c"), ("c", 1, "b")])


def test_the_timetable_gives_each_step_its_days():
    plan = wayfare.curriculum([("a", 5, None), ("b", 7, "a"), ("b", 9, None), ("c", 0.5, "b")], per_day=5)
    assert [(step.first_day, step.last_day) for step in plan.steps] == [(1, 1), (2, 3), (3, 3)]
    assert (plan.cost, plan.days, plan.saved) == (12.5, 3, 2)


def test_an_unlisted_helper_counts_only_when_known():
    rows = [("a", 9, None), ("a", 2, "latin")]
    with pytest.warns(wayfare.WayfareWarning, match="'latin' would help"):
        assert wayfare.curriculum(rows).cost == 9
    assert wayfare.curriculum(rows, known=["Latin"]).cost == 2
