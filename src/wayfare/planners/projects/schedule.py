"""The critical path method, for the four kinds of dependency with leads and lags, and for summaries.

Paper: Elmaghraby and Kamburowski, "The analysis of activity networks under generalized precedence relations", 1992.
"""

from dataclasses import replace

import numpy as np

from wayfare.errors import NoRoute, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.acyclic import Cycle, Dag
from wayfare.model.base.arrays import Ints, Mask, Units
from wayfare.model.base.spelling import counted
from wayfare.model.kinds.project import TOP_LEVEL, Project
from wayfare.model.measures.units import DAY
from wayfare.model.measures.working_time import Calendar, working_days
from wayfare.planners.projects.events import Events, cycle_error, events_of
from wayfare.results.critical_paths import CriticalArcs
from wayfare.results.schedule import Schedule

FREE_END = -1
"""Stands for a first or a last place that was not given."""
_SHARE_OF_HOLIDAYS = 0.1  # by which a table's own dates may be longer than its tasks, and still agree with them
_NO_FLAGS = np.empty(0, np.uint8)
_NOT_HELD = np.empty(0, np.int64)


def _over_parts(project: Project, values: Units) -> Units:
    """For each task the greatest value among itself and its parts, at any depth. -UNREACHED is no value."""
    if project.parents is not None:
        parts = np.flatnonzero(project.parents != TOP_LEVEL).astype(np.int32)
        Dag(len(values), parts, project.parents[parts], np.zeros(len(parts), np.int64)).earliest(values, _NO_FLAGS)
    return values


def _between(project: Project, events: Events, first: int, last: int) -> Mask:
    """The nodes that lie on some chain from `first` to `last`."""
    dag = replace(events, weight=np.zeros_like(events.weight)).dag()
    after = np.full(len(events.task), 0 if first == FREE_END else -UNREACHED, np.int64)
    before = np.full(len(events.task), 0 if last == FREE_END else UNREACHED, np.int64)
    after[first] = before[last if last == FREE_END else events.finish[last]] = 0
    dag.earliest(after, _NO_FLAGS)
    dag.latest(before, _NOT_HELD)
    between: Mask = (after == 0) & (before == 0)
    if not (between & events.is_work).any():
        origin, destination = project.places[first], project.places[last]
        raise NoRoute(f"no chain of tasks leads from {origin!r} to {destination!r}", origin, destination)
    return between


def _with_first_parts(events: Events, earliest: Units) -> Events:
    """A summary's start now follows only the part that starts first, so that every arc binds."""
    gathers = events.is_first_start[events.head]
    firsts = np.flatnonzero(gathers & (earliest[events.tail] == earliest[events.head]))
    kept = ~gathers
    kept[firsts[np.unique(events.head[firsts], return_index=True)[1]]] = True
    return events.with_arcs(kept)


def _critical_arcs(events: Events, earliest: Units, critical: Mask) -> CriticalArcs:
    arcs = np.flatnonzero(critical[events.tail] & critical[events.head])
    tail, head = events.tail[arcs], events.head[arcs]
    binding = earliest[tail] + events.weight[arcs] == earliest[head]
    return CriticalArcs(tail[binding], head[binding], critical & events.is_work)


def _longest_chain(arcs: CriticalArcs) -> Ints:
    """The critical path with the most tasks."""
    source = len(arcs.is_task)
    tasks = np.flatnonzero(arcs.is_task).astype(np.int32)
    tail = np.concatenate([np.full(len(tasks), source, np.int32), arcs.tail])
    head = np.concatenate([tasks, arcs.head])
    found = Dag(source + 1, tail, head, arcs.is_task[head].astype(np.int64)).longest(source)
    assert found is not None
    nodes: Ints = head[np.asarray(found[2])]
    return nodes[arcs.is_task[nodes]]


def _compare_with_own_dates(project: Project, length: int) -> None:
    """Dates that disagree show fixed starts, levelled resources or summaries that the table does not mark."""
    if project.dated_days is None:
        return
    weekdays, all_days = project.dated_days
    days = length * project.durations.exact_step * working_days(project.durations.unit or DAY)
    if not weekdays * (1 - _SHARE_OF_HOLIDAYS) - 1 <= days <= all_days:
        warn(
            f"{project.links.file}: the table's own dates span {counted(weekdays, 'weekday')}, which its durations "
            "and dependencies do not explain; the dates were not used"
        )


def schedule(project: Project, first: int, last: int, calendar: Calendar | None) -> Schedule:
    """The schedule of the tasks that lie on some chain from `first` to `last`. Either may be FREE_END."""
    events = events_of(project)
    try:
        dag = events.dag()
    except Cycle as cycle:
        raise cycle_error(project, events, cycle) from None
    is_work = events.is_work
    if (first, last) != (FREE_END, FREE_END):
        between = _between(project, events, first, last)
        events = events.with_arcs(between[events.tail] & between[events.head])
        dag = events.dag()
        is_work = is_work & between

    earliest = np.where(events.is_first_start, -UNREACHED, 0)
    dag.earliest(earliest, events.is_first_start.view(np.uint8))
    if project.parents is not None:
        events = _with_first_parts(events, earliest)
        dag = events.dag()
    time = project.durations.links[events.task]
    length = int((earliest + time)[is_work].max())
    if (first, last) == (FREE_END, FREE_END):
        _compare_with_own_dates(project, length)
    latest = np.where(is_work, length - time, UNREACHED)
    undisturbing = latest.copy()
    dag.latest(latest, _NOT_HELD)
    dag.latest(undisturbing, np.where(is_work, earliest, UNREACHED))
    arcs = _critical_arcs(replace(events, is_work=is_work), earliest, latest == earliest)

    def greatest(values: Units) -> Units:
        return _over_parts(project, np.where(is_work, values, -UNREACHED)[: len(project.places)])

    start, finish = -greatest(-earliest), greatest(earliest + time)
    tasks = np.flatnonzero(finish >= 0)
    if project.parents is None:
        tasks = tasks[np.argsort(start[tasks], kind="stable")]
    return Schedule(
        network=project,
        units=length,
        path=_longest_chain(arcs),
        critical_arcs=arcs,
        task_places=tasks,
        earliest=start[tasks],
        finish=finish[tasks],
        slack=-greatest(earliest - latest)[tasks],
        free_slack=-greatest(earliest - undisturbing)[tasks],
        calendar=calendar,
    )
