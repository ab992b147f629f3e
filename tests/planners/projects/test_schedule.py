import json
import re
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare


@given(st.lists(st.tuples(st.integers(0, 9), st.sets(st.integers(0, 7))), min_size=1, max_size=8))
def test_starts_and_slack_equal_the_definition(drawn):
    time, after = [one[0] for one in drawn], [{other for other in one[1] if other < at} for at, one in enumerate(drawn)]
    earliest = cache(lambda task: max((earliest(other) + time[other] for other in after[task]), default=0))
    left = cache(lambda task: time[task] + max((left(at) for at in range(len(time)) if task in after[at]), default=0))
    rows = [
        {"task": task, "duration": time[task], "after": ", ".join(map(str, after[task]))} for task in range(len(time))
    ]
    plan, length = wayfare.longest(wayfare.read(rows[::-1])), max(map(left, range(len(time))))
    assert {int(one.task): (one.earliest_start, one.latest_start, one.slack) for one in plan.tasks} == {
        task: (earliest(task), length - left(task), length - left(task) - earliest(task)) for task in range(len(time))
    }
    path = [*map(int, plan.critical_path)]
    assert plan.cost == length == sum(time[task] for task in path)
    assert all(path[at - 1] in after[path[at]] for at in range(1, len(path)))


def test_every_psplib_file_gives_its_mpm_time(cli, data):
    files = list((data / "psplib").glob("*.sm"))
    stated = [int(re.search(r"MPM-Time\n.* (\d+)\s*\n", file.read_text())[1]) for file in files]
    assert [json.loads(cli("longest", file, "--json").out)["cost"] for file in files] == stated
    assert len(files) == 21


@pytest.mark.parametrize(
    "text",
    [
        'task,duration,after\nDig,2,\n"Buy, carry",4.5,-\nBuild,1,"Dig; Buy, carry"\n',
        'Plan\n\nTask,Duration (days),Predecessors\nDig,2,\n"Buy, carry",4.5,\nBuild,1,dig\nBuild,,"Buy, carry"\n',
        "id;name;start;end;duration;after;activity id\n1;Dig;;;2;;7\n2;Buy, carry;;;4,5;;8\n3;Build;;;1;1 2;9\n",
    ],
)
def test_ways_to_write_a_task_table(write, tmp_path, text):
    wayfare.read(write(text)).save(tmp_path / "plan.wayfare")
    plan = wayfare.longest(wayfare.read(tmp_path / "plan.wayfare"))
    assert (plan.cost, plan.critical_path, plan.tasks[0].slack) == (5.5, ["Buy, carry", "Build"], 2.5)


def test_ends_narrow_the_project(examples):
    net = wayfare.read(examples / "project/tasks.csv")
    assert wayfare.longest(net, origin="Foundation", destination="Wiring").critical_path == [
        "Foundation",
        "Walls",
        "Wiring",
    ]
    with pytest.raises(wayfare.NoRoute):
        wayfare.longest(net, origin="Garden", destination="Roof")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,1,B\nB,1,C\nC,1,A", "B > A > C > B (rows 2, 4, 3)"),
        ("Paint,1,\nB,1,Piant", "row 3, column 'after': no task is named 'Piant'; did you mean 'Paint'"),
        ("A,1,\nA,2,", "another duration"),
        ("A,,\nB,2,A", "row 2"),
        ("A,-1,", "0 or more"),
    ],
)
def test_bad_tasks(cli, write, rows, message):
    done = cli("longest", write(f"task,duration,after\n{rows}\n"))
    assert (done.code, message in done.err) == (2, True), done.err
