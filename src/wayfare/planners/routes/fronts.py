"""Runs the label search through stops."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise

from wayfare import limits, progress
from wayfare.errors import LimitExceeded
from wayfare.kernels.paths.labels import LabelSearch
from wayfare.model.arrays import Units
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import NO_CEILING, Criterion
from wayfare.results.trip import Trip

LABELS_AT_A_TIME = 4096


@dataclass
class Front:
    trips: list[Trip]
    complete: bool
    bound: int  # on the cost of the trips that were not found
    labels: int


class Journey:
    """Stops in order, at least two of them different, and the measures to follow along them. The first is the cost."""

    def __init__(self, restricted: RestrictedNetwork, cheapest: Trip, criteria: Sequence[Criterion]) -> None:
        self.restricted, self.cheapest, self.criteria = restricted, cheapest, criteria
        self.merge_free = not (restricted.net.modes and any(one.counts_at_changes for one in criteria[1:]))
        self.weights = [one.weights(restricted.net, self.merge_free) for one in criteria]

    def _trip(self, steps: Sequence[int], steps_before: Sequence[int]) -> Trip:
        net, like = self.restricted.net, self.cheapest
        legs_done = accumulate((one != other for one, other in pairwise(like.stop_places)), initial=0)
        trip = type(like)(
            net, 0, steps, like.stop_places, [steps_before[leg] for leg in legs_done], like.free_change_at_stops
        )
        trip.units, trip.also_total = self.criteria[0].total(trip), like.also_total
        return trip

    def _search(
        self, weights: list[Units], ceilings: list[int], roles: tuple[int, int, int, float], budget: SearchBudget
    ) -> Front:
        stops = [stop for stop, _ in groupby(self.cheapest.stop_places)]
        states = (len(stops) - 1) * self.restricted.net.states(self.merge_free).node_count
        limits.MATRIX_CELLS.check(2 * states * (len(weights) + 1), "bounds for this many stops and measures")
        try:
            with self.restricted.search(self.merge_free) as search:
                labels = LabelSearch(search, stops, self.cheapest.free_change_at_stops, [*weights], ceilings, *roles)
                while not (complete := labels.advance(min(LABELS_AT_A_TIME, budget.labels))):
                    progress.report(f"Searching, with {labels.stored:,} labels")
                    if budget.spent(labels.stored * max(len(weights) + 5, 7) // 7):
                        break
        except OverflowError as error:
            raise LimitExceeded(str(error)) from None
        found, objectives = labels.trips(), roles[0]
        # Only two measures order the queue, so a tie in both may hide that the next trip is better in the rest.
        ties = (list(tie) for _, tie in groupby(found, lambda trip: trip[0][:2]))
        kept = [
            self._trip(*way)
            for tie in ties
            for at, (totals, *way) in enumerate(tie)
            if not any(all(map(int.__le__, later[0][:objectives], totals)) for later in tie[at + 1 :])
        ]
        return Front(kept, complete, labels.bound, labels.settled)

    def front(
        self, objectives: int, budget: SearchBudget, tolerance: float = 0, implied: tuple[Units, int] | None = None
    ) -> Front:
        """The trips within every ceiling that no other beats in the first measures. `implied` is a further ceiling."""
        weights, ceilings = self.weights, [one.ceiling for one in self.criteria]
        counter = next((at for at, one in enumerate(self.criteria) if one.counts_changes), -1)
        if implied is not None:
            weights, ceilings = [*weights, implied[0]], [*ceilings, implied[1]]
        return self._search(weights, ceilings, (objectives, len(self.criteria), counter, tolerance), budget)

    def least(self, weights: Units, counts_changes: bool = False) -> Trip | None:
        """The best trip by these weights alone, whatever the ceilings."""
        roles = 1, 1, 0 if counts_changes else -1, 0
        return next(iter(self._search([weights], [NO_CEILING], roles, SearchBudget(math.inf, 2**30)).trips), None)
