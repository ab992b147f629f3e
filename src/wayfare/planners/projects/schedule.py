"""The critical path method: longest paths where the durations are on the places."""

import numpy as np

from wayfare.errors import InputError, NoRoute
from wayfare.kernels.paths.acyclic import Cycle, Dag
from wayfare.model.amounts import Amounts
from wayfare.model.network import Network
from wayfare.planners.cycles import show_links
from wayfare.results.schedule import Schedule


def schedule(net: Network, durations: Amounts, first: int, last: int) -> Schedule:
    """Of the tasks on some chain from `first` to `last`, where -1 leaves that end free."""
    links, count = net.links, len(net.places)
    start, finish, time = count, count + 1, np.append(durations.links, [0, 0])
    openers, closers = (
        np.array([end]) if end >= 0 else np.flatnonzero(np.bincount(linked, minlength=count) == 0)
        for end, linked in ((first, links.head), (last, links.tail))
    )
    tail = np.concatenate([links.tail, np.full(len(openers), start), closers]).astype(np.int32)
    head = np.concatenate([links.head, openers, np.full(len(closers), finish)]).astype(np.int32)
    try:
        forward, backward = Dag(count + 2, tail, head, time[tail]), Dag(count + 2, head, tail, time[tail])
    except Cycle as error:
        raise InputError(f"these tasks wait for each other: {show_links(net, error)}", links.file) from None
    found = forward.longest(start, finish)
    if found is None:
        origin, destination = net.places[first], net.places[last]
        raise NoRoute(f"no chain of tasks leads from {origin!r} to {destination!r}", origin, destination)
    units, _, arcs = found
    earliest, to_finish = np.asarray(forward.lengths(start))[:count], np.asarray(backward.lengths(finish))[:count]
    tasks = np.flatnonzero((earliest >= 0) & (to_finish >= 0))
    tasks = tasks[np.argsort(earliest[tasks], kind="stable")]
    return Schedule(
        net, durations, units, head[np.asarray(arcs)[:-1]], tasks, earliest[tasks], units - to_finish[tasks]
    )
