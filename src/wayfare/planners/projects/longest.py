"""The longest trip through rising values, or on a network without cycles."""

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError, NoRoute
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.acyclic import Cycle, Dag, rising
from wayfare.model.arrays import Units, to_numpy
from wayfare.model.links import ONE_WAY, TWO_WAY
from wayfare.model.names import Name, Names
from wayfare.model.network import Network, need_network
from wayfare.model.project import Project
from wayfare.planners.cycles import show_cycle, show_links
from wayfare.planners.projects.schedule import schedule
from wayfare.planners.restrictions import find_places, mode_mask
from wayfare.results.schedule import Schedule
from wayfare.results.trip import LongestTrip, Trip


def _ranks(net: Network, attribute: str, weights: Units) -> Units:
    places, links = net.places, net.links
    values = places.attributes.ordered(attribute)
    if values.null_count:
        blank, usable = to_numpy(values.is_null()), weights < UNREACHED
        ends = np.concatenate([links.tail[usable], links.head[usable]])
        if blank[ends].any():
            place = int(ends[blank[ends]].min())
            row = int(places.rows[place]) if places.rows is not None else 0
            cause = f"{places[place]!r} has no {attribute}" + ("" if row else ": it is not in the places table")
            raise InputError(cause, places.file, row or None, attribute)
    if pa.types.is_floating(values.type):
        return np.unique(to_numpy(values), return_inverse=True)[1].astype(np.int64)
    return to_numpy(values.cast(pa.int64()))


def _dag(net: Network, by: str | None, weights: Units) -> Dag:
    links = net.links
    if by is not None:
        one_way = (links.direction == ONE_WAY).view(np.uint8)
        return Dag(len(net.places), *rising(links.tail, links.head, weights, _ranks(net, by, weights), one_way))
    try:
        if len(both_ways := np.flatnonzero((links.direction == TWO_WAY) & (weights < UNREACHED))) == 0:
            return Dag(len(net.places), links.tail, links.head, weights)
        link = both_ways[0]
        cycle = show_cycle(net.places.show(np.array([links.tail[link], links.head[link]])), [int(links.rows[link])])
    except Cycle as error:
        cycle = show_links(net, error)
    raise InputError(
        f"the links hold a cycle, so no trip is longest: {cycle}; --by ATTRIBUTE orders the places", links.file
    )


def longest(
    net: Network,
    by: str | None = None,
    origin: Name = None,
    destination: Name = None,
    *,
    avoid: Names = (),
    modes: Names = None,
) -> Trip | Schedule:
    """The trip of the greatest cost. `origin` and `destination` fix its ends. Changes of mode cost nothing here.

    With `by`, a place attribute, each link leads from the lower to the strictly higher value, whichever way it was
    written, unless it was stated to be one-way. Without it the links must hold no cycle. A network read from a task
    table or a PSPLIB file gives a `Schedule`: its critical path, and the slack of each task.

    >>> import wayfare
    >>> years = [{"place": "A", "year": 1990}, {"place": "B", "year": 2000}, {"place": "C", "year": 1995}]
    >>> net = wayfare.read([("A", "B", 5), ("B", "C", 10), ("A", "C", 1)], places=years)
    >>> wayfare.longest(net, by="year").places
    ['A', 'C', 'B']
    """
    need_network(net)
    links, weights = net.links, net.cost.links
    first, last = (-1 if name is None else net.places.find(name) for name in (origin, destination))
    avoided, allowed = find_places(net, avoid), np.frombuffer(mode_mask(net, modes), np.bool_)
    if isinstance(net, Project):
        if by is not None or avoided:
            raise InputError("tasks follow their predecessors, so --by and --avoid cannot apply")
        return schedule(net, net.durations, first, last)
    if by is not None:
        if not net.places.attributes.columns:
            raise InputError(f"the places have no attribute {by!r}: give a table that holds it with --places")
        by = net.places.attributes.find(by, "places")
    if avoided or len(allowed):
        closed = np.isin(links.tail, avoided) | np.isin(links.head, avoided)
        dag = _dag(net, by, np.where(closed | ~allowed[links.mode] if len(allowed) else closed, UNREACHED, weights))
    else:
        dag = net.derived(("dag", by), lambda: _dag(net, by, weights))
    found = dag.longest(first, last)
    if found is None:
        start, end = net.places[first], net.places[last]
        raise NoRoute(f"{end!r} cannot be reached from {start!r}{f' with {by} rising' if by else ''}", start, end)
    units, place, path = found
    chosen = np.asarray(path, np.int32)
    against = np.zeros(len(chosen), np.int32)
    if by is not None:
        values = net.places.attributes.ordered(by)
        order = to_numpy(values if pa.types.is_floating(values.type) else values.cast(pa.int64()))
        against[order[links.tail[chosen]] > order[links.head[chosen]]] = 1
    steps = 2 * chosen + against
    end_place = int(links.entered(steps[-1:])[0]) if len(steps) else place
    return LongestTrip(net, units, steps, [place, end_place], [0, len(steps)], by=by)
