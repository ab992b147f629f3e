"""The longest trip through rising values, or on a network without cycles."""

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError, NoRoute, concerning
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.acyclic import Cycle, Dag, rising
from wayfare.model.base.arrays import Ints, Mask, Units, to_numpy
from wayfare.model.kinds.project import Project
from wayfare.model.kinds.scatter import Scatter
from wayfare.model.links import ONE_WAY, TWO_WAY
from wayfare.model.measures.working_time import Calendar
from wayfare.model.network import Network, need_network
from wayfare.model.questions.names import Name, Names
from wayfare.options import spelled
from wayfare.planners.arguments import mode_mask, name_list
from wayfare.planners.cycles import show_cycle, show_links
from wayfare.planners.points.finder import nearest_places
from wayfare.planners.projects.schedule import FREE_END, schedule
from wayfare.results.schedule import Schedule
from wayfare.results.trip import LongestTrip, Trip


def _refuse_blanks(net: Network, attribute: str, blank: Mask, weights: Units) -> None:
    """A place may lack a value only if no usable link touches it."""
    places, links = net.places, net.links
    usable = weights < UNREACHED
    ends = np.concatenate([links.tail[usable], links.head[usable]])
    lacking = ends[blank[ends]]
    if len(lacking) == 0:
        return
    place = int(lacking.min())
    cause = f"{places[place]!r} has no {attribute}"
    if places.rows is None or places.rows[place] == 0:
        raise InputError(f"{cause}: it is not in the places table", places.file, column=attribute)
    raise InputError(cause, places.file, int(places.rows[place]), attribute)


def _ranks(net: Network, attribute: str, weights: Units) -> Units:
    """A whole number for each place, in the order of the attribute."""
    values = net.places.attributes.ordered(attribute)
    if values.null_count:
        _refuse_blanks(net, attribute, to_numpy(values.is_null()), weights)
    if pa.types.is_floating(values.type):
        return np.unique(to_numpy(values), return_inverse=True)[1].astype(np.int64)
    return to_numpy(values.cast(pa.int64()))


def _cycle_error(net: Network, cycle: str) -> InputError:
    advice = f"{spelled('by', 'ATTRIBUTE')} orders the places"
    return InputError(f"the links hold a cycle, so no trip is longest: {cycle}; {advice}", net.links.file, option="by")


def _entry(net: Network, places: Ints) -> Ints:
    """The node on which a trip arrives at each place. Where it may not pass, that is a second node with no way out."""
    through = net.places.through
    return places if through is None else np.where(through[places], places, places + len(through)).astype(np.int32)


def _dag(net: Network, by: str | None, weights: Units) -> Dag:
    """The links as a graph without cycles. Arc i is link i, and a weight of UNREACHED closes it."""
    links = net.links
    nodes = len(net.places) * (1 if net.places.through is None else 2)
    if by is not None:
        with concerning("by"):
            ranks = _ranks(net, by, weights)
        one_way = (links.direction == ONE_WAY).view(np.uint8)
        tail, head, uphill = rising(links.tail, links.head, weights, ranks, one_way)
        return Dag(nodes, tail, _entry(net, np.asarray(head)), uphill)
    two_way = np.flatnonzero((links.direction == TWO_WAY) & (weights < UNREACHED))
    if len(two_way):
        link = two_way[0]
        ends = net.places.show(np.array([links.tail[link], links.head[link]]))
        raise _cycle_error(net, show_cycle(ends, [int(links.rows[link])]))
    try:
        return Dag(nodes, links.tail, _entry(net, links.head), weights)
    except Cycle as cycle:
        raise _cycle_error(net, show_links(net, cycle)) from None


def _restricted_dag(net: Network, by: str | None, avoided: list[int], allowed_modes: bytes) -> Dag:
    if not avoided and not allowed_modes:
        return net.derived(("dag", by), lambda: _dag(net, by, net.cost.links))
    links = net.links
    closed = np.isin(links.tail, avoided) | np.isin(links.head, avoided)
    if allowed_modes:
        closed |= ~np.frombuffer(allowed_modes, np.bool_)[links.mode]
    return _dag(net, by, np.where(closed, UNREACHED, net.cost.links))


def _find_attribute(net: Network, name: str) -> str:
    with concerning("by"):
        if not net.places.attributes.columns:
            advice = f"give a table that holds it with {spelled('places')}"
            raise InputError(f"the places have no attribute {name!r}: {advice}")
        return net.places.attributes.find(name, "places")


def _steps(net: Network, by: str | None, links: Ints) -> Ints:
    """The steps along these links. With `by`, a link that is written downhill is travelled in reverse."""
    steps = 2 * links
    if by is not None:
        values = net.places.attributes.ordered(by)
        heights = to_numpy(values if pa.types.is_floating(values.type) else values.cast(pa.int64()))
        steps[heights[net.links.tail[links]] > heights[net.links.head[links]]] += 1
    return steps


def find_longest(
    net: Network,
    by: str | None,
    origin: Name | None,
    destination: Name | None,
    *,
    avoid: Names,
    modes: Names,
    calendar: Calendar | None,
) -> Trip | Schedule:
    need_network(net)
    if isinstance(net, Scatter) or len(net.links.turns):
        what = "points alone, which have no links" if isinstance(net, Scatter) else "a network with turn restrictions"
        raise InputError(f"the longest trip cannot be found on {what}")
    (first,) = [FREE_END] if origin is None else nearest_places(net, [origin], "origin")
    (last,) = [FREE_END] if destination is None else nearest_places(net, [destination], "destination")
    avoided = nearest_places(net, name_list(avoid, "avoid", net.places), "avoid")
    allowed_modes = mode_mask(net, modes)
    if isinstance(net, Project):
        if by is not None or avoided:
            option = "by" if by is not None else "avoid"
            raise InputError(f"tasks follow their predecessors, so {spelled(option)} cannot apply", option=option)
        return schedule(net, first, last, calendar)
    if calendar is not None:
        raise InputError(
            f"{spelled('start_date')} applies to a table of tasks, and these are links", option="start_date"
        )

    if by is not None:
        by = _find_attribute(net, by)
    goal = last if last in (FREE_END, first) else int(_entry(net, np.array([last], np.int32))[0])
    found = _restricted_dag(net, by, avoided, allowed_modes).longest(first, goal)
    if found is None:
        start, end = net.places[first], net.places[last]
        condition = f" with {by} rising" if by else ""
        raise NoRoute(f"{end!r} cannot be reached from {start!r}{condition}", start, end)
    units, start_place, links = found
    steps = _steps(net, by, np.asarray(links, np.int32))
    end_place = int(net.links.entered(steps[-1:])[0]) if len(steps) else start_place
    return LongestTrip(net, units, steps, stop_places=[start_place, end_place], steps_before=[0, len(steps)], by=by)
