"""The four kinds of dependency and summaries, against a linear programme."""

import random
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import linprog

import wayfare

KINDS = ("FS", "SS", "FF", "SF")


def drawn_project(seed):
    rng = random.Random(seed)
    time = [rng.randrange(6) for _ in range(rng.randint(2, 7))]
    pairs = [(one, other) for other in range(len(time)) for one in range(other) if rng.random() < 0.4]
    return time, [(one, other, rng.choice(KINDS), rng.choice([0, 0, 1, 3, -1, -4])) for one, other in pairs]


def scheduled(time, links, **columns):
    def cell(task):
        return ", ".join(f"{one + 1}{kind}{lag:+}d" for one, other, kind, lag in links if other == task)

    cells = [cell(task) for task in range(len(time))]
    table = {"id": range(1, len(time) + 1), "duration": time, "predecessors": cells, **columns}
    plan = wayfare.longest(wayfare.read(table))
    return plan, {int(task.task) - 1: task for task in plan.tasks}


def least_gap(time, one, other, kind, lag):
    """Between the two starts."""
    return lag + time[one] * (kind[0] == "F") - time[other] * (kind[1] == "F")


def solved(time, links, objective, bounds):
    """The variables are the starts, and then the end of the project."""
    unit = np.eye(len(time) + 1)
    rows = [unit[one] - unit[other] for one, other, _, _ in links] + [
        unit[task] - unit[-1] for task in range(len(time))
    ]
    limits = [-least_gap(time, *link) for link in links] + [-duration for duration in time]
    return linprog(objective, rows, limits, bounds=bounds).x.round().astype(int).tolist()


@pytest.mark.parametrize("seed", range(40))
def test_times_and_slack_equal_a_linear_programme(seed):
    time, links = drawn_project(seed)
    count = len(time)
    plan, tasks = scheduled(time, links)
    *earliest, length = solved(time, links, [1] * (count + 1), (0, None))
    latest = solved(time, links, [-1] * (count + 1), (0, length))
    assert plan.cost == length
    for task in range(count):
        others_held = [
            (0, None) if other == task else (start, start) for other, start in enumerate([*earliest, length])
        ]
        free = solved(time, links, [-1] * (count + 1), others_held)[task] - earliest[task]
        found = tasks[task]
        assert (found.earliest_start, found.latest_start, found.free_slack) == (earliest[task], latest[task], free)
        assert found.milestone == (time[task] == 0)

    critical = [task for task in range(count) if earliest[task] == latest[task]]
    binding = {
        link[:2]
        for link in links
        if set(link[:2]) <= set(critical) and earliest[link[1]] - earliest[link[0]] == least_gap(time, *link)
    }
    paths = [[task] for task in critical]
    for path in paths:
        paths += [[*path, other] for one, other in binding if one == path[-1]]
    whole = [path for path in paths if not any(other == path[0] or one == path[-1] for one, other in binding)]
    assert sorted([int(task) - 1 for task in path] for path in plan.critical_paths) == sorted(whole)


def parts_of(levels, task):
    """The rows of work under a row, or the row itself."""
    end = next((row for row in range(task + 1, len(levels)) if levels[row] <= levels[task]), len(levels))
    return [row for row in range(task, end) if row + 1 == len(levels) or levels[row + 1] <= levels[row]]


@pytest.mark.parametrize("seed", range(60))
def test_the_links_of_a_summary_bind_its_parts(seed):
    rng = random.Random(seed)
    time, links = drawn_project(seed)
    levels = [1]
    while len(levels) < len(time):
        levels.append(rng.randint(1, levels[-1] + 1))
    parts = [parts_of(levels, task) for task in range(len(time))]
    links = [link for link in links if not set(parts[link[0]]) & set(parts[link[1]])]

    def starts_with(floors):
        starts = list(floors)
        for _ in time:
            for one, other, kind, lag in links:
                first, last = min(starts[at] for at in parts[one]), max(starts[at] + time[at] for at in parts[one])
                for part in parts[other]:
                    moment = (last if kind[0] == "F" else first) + lag
                    starts[part] = max(starts[part], moment - time[part] * (kind[1] == "F"))
        return starts

    starts = starts_with([0] * len(time))
    plan, tasks = scheduled(time, links, **{"outline level": levels})
    work = [task for task in tasks if parts[task] == [task]]
    assert plan.cost == max(starts[task] + time[task] for task in work)
    for task, found in tasks.items():
        assert found.summary == (task not in work)
        assert found.earliest_start == min(starts[part] for part in parts[task])
        assert found.earliest_finish == max(starts[part] + time[part] for part in parts[task])
    latest = [tasks[task].latest_start if task in work else 0 for task in range(len(time))]
    assert starts_with(latest) == latest
    assert all(latest[task] + time[task] <= plan.cost for task in work)
    assert {int(task) - 1 for path in plan.critical_paths for task in path} == {at for at in work if tasks[at].critical}


def test_too_many_tied_paths_are_cut_short_and_say_so():
    layers = [(f"{layer}a", f"{layer}b") for layer in range(30)]
    rows = [(task, 1, "; ".join(before)) for before, tasks in pairwise([(), *layers]) for task in tasks]
    plan = wayfare.longest(wayfare.read([("task", "days", "after"), *rows]))
    assert (len(plan.critical_paths), plan.all_paths_listed) == (10_000, False)
    assert "More critical paths tie than are listed" in str(plan)


def test_kinds_lags_and_summaries_survive_saving_and_filtering(tmp_path):
    rows = [("A", 5, "", 1), ("B", 0, "A SS+2", 1), ("C", 1, "", 2), ("D", 9, "C FF+10", 2)]
    wayfare.read([("task", "days", "after", "outline level"), *rows]).save(tmp_path / "plan.wayfare")
    net = wayfare.read(tmp_path / "plan.wayfare")
    assert wayfare.longest(net).cost == 13
    assert wayfare.longest(net.where("from != A")).cost == 11
    assert wayfare.longest(net, origin="B", destination="B").cost == 11
    assert wayfare.longest(net, origin="A", destination="C").critical_path == ["A"]
