"""Requirements, goals and terms, against trying every order."""

import random
from functools import cache
from itertools import combinations

import pytest

import wayfare
from wayfare.planners.projects.annealing import Annealing
from wayfare.planners.projects.study import study_for
from wayfare.planners.projects.term_bounds import Syllabus, members

NEVER = float("inf")


def drawn_courses(seed, count, helps=2, cyclic=True):
    """The ways to learn each course, as hours by helper; and its choices."""
    rng = random.Random(seed)
    names = [f"c{number}" for number in range(count)]
    ways, choices = {}, {}
    for at, name in enumerate(names):
        others = [other for other in names if other != name]
        alone = rng.randint(3, 9)
        ways[name] = {helper: rng.randint(1, alone) for helper in rng.sample(others, rng.randint(0, helps))}
        if not (cyclic and ways[name] and rng.random() < 0.15):
            ways[name][None] = alone
        pool = others if cyclic and rng.random() < 0.15 else names[:at]
        sizes = [rng.choice([1, 1, 2]) for _ in range(rng.randint(0, 2))]
        choices[name] = [rng.sample(pool, size) for size in sizes if size <= len(pool)]
    return ways, choices


def table_of(ways, choices):
    return [
        {"course": name, "hours": hours, "after": helper, "requires": "; ".join(map(" or ".join, choices[name]))}
        for name, own in ways.items()
        for helper, hours in own.items()
    ]


def hours_after(ways, choices, name, done):
    if not all(set(choice) & done for choice in choices[name]):
        return NEVER
    return min((hours for helper, hours in ways[name].items() if helper is None or helper in done), default=NEVER)


def best_plan(ways, choices, known, goals, capacity):
    """The terms and the hours. Without a capacity, a term is one course and does not count."""

    @cache
    def rest(done):
        if goals <= done:
            return 0, 0
        hours = {name: hours_after(ways, choices, name, done) for name in ways if name not in done}
        ready = [name for name in hours if hours[name] < NEVER]
        best = NEVER, NEVER
        for size in range(1, len(ready) + 1 if capacity else 2):
            for term in combinations(ready, size):
                if (load := sum(map(hours.get, term))) <= (capacity or NEVER):
                    terms, later = rest(done | set(term))
                    best = min(best, (terms + bool(capacity), later + load))
        return best

    return rest(frozenset(known))


def check_steps(plan, ways, choices, known, goals, capacity=None):
    for at, step in enumerate(plan.steps):
        done = {*known, *(one.course for one in plan.steps[:at] if not capacity or one.term < step.term)}
        assert step.course not in done
        assert step.after is None or step.after in done
        assert step.cost == ways[step.course][step.after]
        assert set(step.requires) <= done
        assert all(set(choice) & set(step.requires) for choice in choices[step.course])
        assert not capacity or sum(one.cost for one in plan.steps if one.term == step.term) <= capacity
    assert goals <= {*known, *(step.course for step in plan.steps)}
    assert plan.lower_bound <= plan.cost == sum(step.cost for step in plan.steps)


@pytest.mark.parametrize("with_terms", [False, True])
@pytest.mark.parametrize("with_goal", [False, True])
def test_plans_equal_trying_every_order(with_goal, with_terms):
    for seed in range(40):
        rng = random.Random(-seed)
        ways, choices = drawn_courses(seed, rng.randint(3, 8), helps=rng.choice([0, 2, 2]))
        known = rng.sample(list(ways), rng.choice([0, 0, 1]))
        goal = rng.sample(list(ways), rng.randint(1, 2)) if with_goal else []
        capacity = rng.randint(8, 16) if with_terms else None
        goals = frozenset(goal or ways)
        terms, hours = best_plan(ways, choices, known, goals, capacity)
        if hours == NEVER:
            with pytest.raises(wayfare.NoRoute):
                wayfare.curriculum(table_of(ways, choices), known, goal=goal, per_term=capacity)
            continue
        plan = wayfare.curriculum(table_of(ways, choices), known, goal=goal, per_term=capacity)
        assert (plan.terms or 0, plan.cost, plan.lower_bound, plan.optimal) == (terms, hours, hours, True), seed
        check_steps(plan, ways, choices, known, goals, capacity)


@pytest.mark.parametrize("capacity", [None, 20])
def test_without_time_the_plan_is_valid_and_its_bounds_are_honest(capacity):
    ways, choices = drawn_courses(1, 40, helps=5, cyclic=False)
    courses = wayfare.read_courses(table_of(ways, choices))
    hasty = wayfare.curriculum(courses, per_term=capacity, time_limit=0)
    check_steps(hasty, ways, choices, [], set(ways), capacity)
    assert not hasty.optimal
    assert "Not proven best" in str(hasty)
    assert hasty.lower_bound <= wayfare.curriculum(courses).cost <= hasty.cost


@pytest.mark.parametrize("seed", range(12))
def test_annealing_reaches_the_fewest_hours_of_small_lists(seed):
    ways, choices = drawn_courses(seed, 7, helps=3, cyclic=False)
    capacity, everything = 14, list(range(7))
    terms, hours = best_plan(ways, choices, [], frozenset(ways), capacity)
    courses = wayfare.read_courses(table_of(ways, choices), columns={"requires": "requires"})
    syllabus = Syllabus(study_for(courses, everything, (), capacity), everything, capacity)
    done, total = set(), 0
    for load in Annealing(syllabus, syllabus.goals, terms).search(hours, deadline=NEVER):
        names = {courses.names[course] for course in members(load)}
        spent = sum(hours_after(ways, choices, name, done) for name in names)
        assert spent <= capacity
        done, total = done | names, total + spent
    assert (done, total) == (set(ways), hours)


def test_sixty_courses_with_help_and_requirements_are_proven():
    ways, choices = drawn_courses(2, 60, helps=5, cyclic=False)
    plan = wayfare.curriculum(table_of(ways, choices))
    check_steps(plan, ways, choices, [], set(ways))
    assert plan.optimal


def test_a_goal_takes_a_help_only_where_it_pays():
    rows = [("a", 3, None), ("b", 9, None), ("b", 4, "a"), ("c", 9, None), ("c", 8, "a")]
    assert [step.course for step in wayfare.curriculum(rows, goal="b").steps] == ["a", "b"]
    assert [step.course for step in wayfare.curriculum(rows, goal="c").steps] == ["c"]
    assert wayfare.curriculum(rows, known="c", goal="c", per_term=5).terms == 0


@pytest.mark.parametrize(
    ("rows", "flags", "code", "message"),
    [
        ("A,1,C\nB,1,A\nC,1,B", [], 1, "require each other: B > C > A > B (rows 2, 3, 4)"),
        ("Logic,1,\nB,1,Logik", [], 2, "row 3: 'B' requires 'Logik', and no course is named so; did you mean 'Logic'"),
        ("A,1,\nB,7,A", ["--per-term", "5"], 1, "'B' takes more than a term holds"),
        ("A,1,", ["--per-term", "0"], 2, "more than 0"),
        ("A,1,", ["--goal", "Z"], 2, "no course is named 'Z'"),
        ("A,1,\nB,1,Latin", ["--known", "Latin"], 0, "B       Latin"),
        ("A,1,\nB,1,Latin", ["--goal", "A"], 0, "1 course, to reach A"),
    ],
)
def test_what_stands_in_the_way_is_named(cli, write, rows, flags, code, message):
    done = cli("curriculum", write(f"course,credits,requires\n{rows}\n"), *flags)
    assert (done.code, message in done.out + done.err) == (code, True), done.out + done.err
