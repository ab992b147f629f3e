"""A matrix and a reach on a timetable. Each row is one search to everywhere."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from wayfare import progress
from wayfare.errors import InputError, NoRoute, concerning, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Ints, Units, texts
from wayfare.model.geometry.geography import degrees_of
from wayfare.model.joined import JoinedNetwork, with_more_places
from wayfare.model.measures.amounts import measured
from wayfare.model.network import Network
from wayfare.model.questions.names import Names
from wayfare.model.travel import in_minutes
from wayfare.options import spelled
from wayfare.planners.arguments import name_list
from wayfare.planners.many.matrix import check_matrix_size
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.threads import in_order
from wayfare.planners.timetables.asked import Times, instant_of
from wayfare.planners.timetables.choosing import Request
from wayfare.planners.timetables.plans import Goal, Spot, Targets
from wayfare.planners.timetables.searcher import Searcher
from wayfare.planners.timetables.trips import outside_the_dates
from wayfare.results.journeys import TimedReach
from wayfare.results.matrix import Matrix
from wayfare.results.result import plain

Ends = tuple[Sequence[Spot] | None, Sequence[Spot] | None]


def targets_named(searcher: Searcher, names: Names, option: str) -> Targets:
    if names is None:
        return searcher.everywhere()
    return Targets.of([searcher.spot(name, option) for name in name_list(names, option)])


def _shown_network(searcher: Searcher, *groups: Targets) -> tuple[Network, list[Ints]]:
    """The network of the answer, and the number that each spot has there. A point becomes a place after the others."""
    net = searcher.net
    extra = list(dict.fromkeys(spot for group in groups for spot in group.without_a_place))
    number_of = {spot: len(net.places) + position for position, spot in enumerate(extra)}
    numbers = [group.place.copy() for group in groups]
    for group, of_group in zip(groups, numbers, strict=True):
        of_group[of_group < 0] = [number_of[spot] for spot in group.without_a_place]
    if not searcher.has_price:
        in_time = {
            "cost": in_minutes(np.zeros(len(net.links), np.int64), len(net.changes)),
            "cost_terms": {"minutes": 1},
        }
        net = net.derived("in minutes", lambda: JoinedNetwork.of(searcher.net, **in_time))
    if extra:
        x, y = degrees_of(net.places)
        lon, lat = np.array(
            [(s.point.lon, s.point.lat) if s.point else (x[s.places[0]], y[s.places[0]]) for s in extra]
        ).T
        places = with_more_places(net.places, texts(spot.name for spot in extra), lat, lon)
        net = JoinedNetwork.of(searcher.net, places=places, cost=net.cost, cost_terms=net.cost_terms)
    return net, numbers


class Sweep:
    """Searches from one spot after another to the same targets: forward from a departure, or back from a deadline."""

    def __init__(self, searcher: Searcher, request: Request, targets: Targets, backward: bool) -> None:
        self.searcher = searcher
        self.times = Times.of(request.asked)
        self.targets = targets
        self.backward = backward
        self.row = searcher.rows_to(targets, Goal(request.asked.fastest or not searcher.has_price), backward)
        self.is_avoided = np.array([searcher.is_avoided(spot) for spot in targets.spots] if searcher.avoided else False)

    def _start_and_latest(self, spot: Spot, zone_number: int) -> tuple[int, int | None]:
        """Each time is read by the clock of its own place."""
        zone, net = self.targets.zones[zone_number], self.searcher.net
        if not self.backward:
            start, deadline, _ = self.times.between(net, spot.zone, zone)
            assert start is not None
            return start, deadline
        start, deadline, _ = self.times.between(net, zone, spot.zone)
        assert deadline is not None
        return -deadline, None if start is None else -start

    def of(self, spot: Spot, most_seconds: int | None = None) -> tuple[Units, Units]:
        """The cost of each target, and the instant of arriving there or of leaving it."""
        costs, instants = np.full((2, len(self.targets.spots)), UNREACHED, np.int64)
        if self.searcher.is_avoided(spot):
            return costs, instants
        by_times: dict[tuple[int, int | None], list[int]] = {}
        for number in range(len(self.targets.zones)):
            by_times.setdefault(self._start_and_latest(spot, number), []).append(number)
        for (start, latest), zones in by_times.items():
            if most_seconds is not None:
                latest = start + most_seconds if latest is None else min(latest, start + most_seconds)
            times, prices = self.row(spot, start, latest)
            is_reached = (times < UNREACHED) & ~self.is_avoided
            if len(by_times) > 1:
                is_reached &= np.isin(self.targets.zone, zones)
            np.copyto(costs, prices if self.searcher.has_price else times - start, where=is_reached)
            np.copyto(instants, -times if self.backward else times, where=is_reached)
        return costs, instants


def _check_dates(searcher: Searcher, request: Request, spots: Sequence[Spot], any_ride: bool) -> None:
    """A date outside the timetable is an error if it leaves nothing to answer, and else a doubt."""
    times = Times.of(request.asked)
    option, given = ("depart", times.depart) if times.depart else ("arrive_by", times.arrive_by)
    if given is None or not spots:
        return
    zone = spots[0].zone
    if outside := outside_the_dates(searcher.net, zone, instant_of(searcher.net, given, zone, option)):
        if not any_ride:
            raise NoRoute(f"nothing can be reached: {outside}", option=option)
        warn(outside, option)


@dataclass(frozen=True)
class MatrixQuestion:
    searcher: Searcher
    request: Request
    origins: Targets
    destinations: Targets

    @classmethod
    def of(cls, net: Network, request: Request, origins: Names, destinations: Names) -> "MatrixQuestion":
        searcher = request.searcher(net)
        ends = targets_named(searcher, origins, "origins"), targets_named(searcher, destinations, "destinations")
        return cls(searcher, request, *ends)

    @property
    def is_backward(self) -> bool:
        """With a deadline alone, each search runs back from a destination."""
        return self.request.asked.depart is None

    def _check_size(self) -> None:
        check_matrix_size(self.origins.place, self.destinations.place)

    def units(self, workers: int | None) -> Units:
        self._check_size()
        backward = self.is_backward
        rows, columns = (self.destinations, self.origins) if backward else (self.origins, self.destinations)
        sweep = Sweep(self.searcher, self.request, columns, backward)
        units = np.empty((len(rows.spots), len(columns.spots)), np.int64)
        for row, (costs, _) in enumerate(in_order(sweep.of, rows.spots, workers)):
            units[row] = costs
            progress.report("Costs between places", (row + 1) / len(units))
        return units.T if backward else units

    def matrix(self, units: Units, long: bool) -> Matrix:
        net, (origins, destinations) = _shown_network(self.searcher, self.origins, self.destinations)
        return Matrix(net, origins, destinations, units, long)

    def check_dates(self, units: Units | None = None) -> None:
        any_ride = units is None or bool(((units > 0) & (units < UNREACHED)).any())
        _check_dates(self.searcher, self.request, self.origins.spots[:1], any_ride)

    def answer(self, units: Units, long: bool) -> Matrix:
        self.check_dates(units)
        return self.matrix(units, long)

    def in_blocks(self, fewest: int, most_cells: int) -> list["MatrixQuestion"]:
        """Divides the side that the searches start from. There is at least one block, though it may be empty."""
        side, other = ("destinations", self.origins) if self.is_backward else ("origins", self.destinations)
        spots = getattr(self, side).spots
        size = max(min(most_cells // max(len(other.spots), 1), len(spots) // fewest), 1)
        blocks = (Targets.of(spots[start : start + size]) for start in range(0, max(len(spots), 1), size))
        return [
            replace(self, destinations=block) if self.is_backward else replace(self, origins=block) for block in blocks
        ]

    def task(self) -> Ends:
        """Its two sides, for a worker. None stands for all places, so that they need not be sent with every task."""
        everywhere = self.searcher.everywhere()
        origins, destinations = (
            None if side is everywhere else side.spots for side in (self.origins, self.destinations)
        )
        return origins, destinations

    def work(self) -> Callable[[RestrictedNetwork, Ends], Units]:
        return partial(_solve_block, request=self.request)

    def joined(self, blocks: Iterable[Units]) -> Units:
        self._check_size()
        return np.concatenate(list(blocks), axis=int(self.is_backward))


def _solve_block(whole: RestrictedNetwork, ends: Ends, request: Request) -> Units:
    searcher = request.searcher(whole.net)
    origins, destinations = (searcher.everywhere() if spots is None else Targets.of(spots) for spots in ends)
    return MatrixQuestion(searcher, request, origins, destinations).units(workers=1)


def timed_reach(net: Network, request: Request, origins: Names, within: object, reverse: bool) -> TimedReach:
    needed, given = ("arrive_by", request.asked.arrive_by) if reverse else ("depart", request.asked.depart)
    if given is None:
        way = f"with {spelled('reverse')}" if reverse else f"without {spelled('reverse')}"
        raise InputError(f"{way}, the time is that of the origins, so give {spelled(needed)}", option=needed)
    searcher = request.searcher(net)
    sources = targets_named(searcher, origins or (), "origins")
    if not sources.spots:
        raise InputError("name at least one origin", option="origins")
    searcher.check_stops(sources.spots)
    shown, (numbers,) = _shown_network(searcher, sources)
    with concerning("within"):
        budget = None if within is None else measured(within, shown.cost.unit, "the budget")
    most = shown.cost.units_within(budget)
    everywhere = searcher.everywhere()
    sweep = Sweep(searcher, request, everywhere, backward=reverse)
    most_seconds = None if searcher.has_price else min(most, searcher.horizon)

    least, instants = np.full((2, len(everywhere.spots)), UNREACHED, np.int64)
    nearest = np.zeros(len(least), np.int32)
    rows = in_order(lambda spot: sweep.of(spot, most_seconds), sources.spots, None if len(numbers) > 1 else 1)
    for number, (costs, times) in zip(numbers.tolist(), rows, strict=True):
        is_better = costs < least
        least[is_better], instants[is_better], nearest[is_better] = costs[is_better], times[is_better], number
    reached = np.flatnonzero(least <= most).astype(np.int32)
    reached = reached[np.argsort(least[reached], kind="stable")]
    _check_dates(searcher, request, sources.spots, any_ride=bool(least[reached].any()))
    limit = None if budget is None else plain(float(budget))
    zones = everywhere.zone_of_each
    return TimedReach(
        shown, reached, least[reached], nearest[reached], limit, reverse, instants=instants[reached], zones=zones
    )
