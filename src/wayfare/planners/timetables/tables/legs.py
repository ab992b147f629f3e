"""Turns a way through the schedule of a table into a journey."""

from dataclasses import dataclass, replace

import numpy as np

from wayfare.model.base.arrays import Indices
from wayfare.model.network import Network
from wayfare.model.times.timetable import NO_TRIP, Departures
from wayfare.model.times.zones import PlaceZones, moment_at
from wayfare.model.travel import in_minutes
from wayfare.planners.timetables.plans import CHANGES, PRICE, Goal, Plan, Way
from wayfare.planners.timetables.searcher import Telling
from wayfare.planners.timetables.telling import Logbook
from wayfare.results.journey import Journey, TimedLeg, minutes_in

_NO_STOP = -1


@dataclass(frozen=True)
class TableTeller:
    net: Network
    departures: Departures
    zones: PlaceZones
    has_price: bool

    def _trip_name(self, link: int) -> str | None:
        cells = self.net.links.attributes.columns.get(self.net.columns.get("trip", ""))
        return None if cells is None or self.departures.trip[link] == NO_TRIP else str(cells[link].as_py())

    def _change_cost(self, place: int, before: int | None, link: int) -> int:
        modes = self.net.links.mode
        if before is None or not len(modes) or not self.has_price:
            return 0
        rule = self.net.rules.rule_at(place, modes[before], modes[link])
        return 0 if rule < 0 else int(self.net.cost.changes[rule])

    def _leg(self, step: int, leaves: int, arrives: int) -> TimedLeg:
        net, link = self.net, step >> 1
        tail, head = net.links.entered(np.array([step ^ 1, step])).tolist()
        return TimedLeg(
            origin=net.places[tail],
            destination=net.places[head],
            mode=(net.links.modes[net.links.mode[link]] or None) if net.links.modes else None,
            cost=net.cost.value(int(net.cost.links[link])) if self.has_price else minutes_in(arrives - leaves),
            change_cost=0,
            row=int(net.links.rows[link]),
            depart=moment_at(self.zones[tail], leaves),
            arrive=moment_at(self.zones[head], arrives),
            trip=self._trip_name(link),
        )

    def tell(self, plan: Plan, goal: Goal, way: Way, telling: Telling, step_of_service: Indices) -> Journey:
        book = Logbook(plan, way)
        steps: list[int] = []
        for stop, service, left, reached, is_aboard, stays_on in way.events:
            if stop != _NO_STOP:
                book.serve(stop)
                continue
            step = int(step_of_service[service])
            link, leaves, arrives = step >> 1, way.first + left, way.first + reached
            is_free = is_aboard or not steps or (goal.free_change_at_stops and book.legs_before[-1] == len(steps))
            place = int(self.net.links.entered(np.array([step ^ 1]))[0])
            leg = replace(
                self._leg(step, leaves, arrives),
                wait=book.wait_until(leaves, leaves - int(self.departures.cutoff[link])),
                change_cost=self.net.cost.value(self._change_cost(place, None if is_free else steps[-1] >> 1, link)),
                stays_aboard=bool(is_aboard),
            )
            book.add(leg, arrives if stays_on else arrives + int(self.departures.handling[link]))
            steps.append(step)

        net, units = self.net, way.totals[PRICE]
        if not self.has_price:
            net, steps = self._in_minutes(steps, book.legs), [2 * leg + step % 2 for leg, step in enumerate(steps)]
            units = int(net.cost.links.sum())
        return Journey(
            net,
            units,
            steps,
            [plan.spots[stop].places[0] for stop in way.stops],
            book.legs_before,
            goal.free_change_at_stops,
            also_total=[criterion.name for criterion in goal.criteria if criterion.name not in (PRICE, CHANGES)],
            timing=book.timing(telling, self.has_price),
        )

    def _in_minutes(self, steps: list[int], legs: list[TimedLeg]) -> Network:
        """The links that are travelled, each with the time that it takes as its cost."""
        seconds = np.array([(leg.arrive - leg.depart).total_seconds() for leg in legs], np.int64)
        travelled = self.net.with_only_links(np.array(steps, np.int64) >> 1, "the links of one journey")
        return replace(travelled, cost=in_minutes(seconds, len(self.net.changes)), cost_terms={"minutes": 1})
