"""The critical path method: longest paths where the durations are on the places."""

import numpy as np

from wayfare.errors import InputError, NoRoute
from wayfare.kernels.paths.acyclic import Cycle, Dag
from wayfare.model.amounts import Amounts
from wayfare.model.arrays import Indices, Ints
from wayfare.model.network import Network
from wayfare.planners.cycles import show_links
from wayfare.results.schedule import Schedule

FREE_END = -1
"""Stands for a first or a last place that was not given."""


def _end_tasks(given: int, linked: Ints, count: int) -> Indices:
    """The task that was given, or else every task that is not among `linked`."""
    if given != FREE_END:
        return np.array([given])
    return np.flatnonzero(np.bincount(linked, minlength=count) == 0)


def schedule(net: Network, durations: Amounts, first: int, last: int) -> Schedule:
    """The schedule of the tasks that lie on some chain from `first` to `last`. Either may be FREE_END."""
    links = net.links
    count = len(net.places)
    # Two more nodes, which take no time, come before and after all tasks.
    start, finish = count, count + 1
    time = np.append(durations.links, [0, 0])
    openers = _end_tasks(first, links.head, count)
    closers = _end_tasks(last, links.tail, count)
    tail = np.concatenate([links.tail, np.full(len(openers), start), closers]).astype(np.int32)
    head = np.concatenate([links.head, openers, np.full(len(closers), finish)]).astype(np.int32)
    try:
        forward = Dag(count + 2, tail, head, time[tail])
        backward = Dag(count + 2, head, tail, time[tail])
    except Cycle as error:
        raise InputError(f"these tasks wait for each other: {show_links(net, error)}", links.file) from None
    found = forward.longest(start, finish)
    if found is None:
        origin, destination = net.places[first], net.places[last]
        raise NoRoute(f"no chain of tasks leads from {origin!r} to {destination!r}", origin, destination)
    units, _, arcs = found
    earliest = np.asarray(forward.lengths(start))[:count]
    to_finish = np.asarray(backward.lengths(finish))[:count]
    tasks = np.flatnonzero((earliest >= 0) & (to_finish >= 0))
    tasks = tasks[np.argsort(earliest[tasks], kind="stable")]
    critical_path = head[np.asarray(arcs)[:-1]]
    latest = units - to_finish[tasks]
    return Schedule(net, durations, units, critical_path, tasks, earliest[tasks], latest)
