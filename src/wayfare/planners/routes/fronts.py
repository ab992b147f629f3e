"""Runs the label search through stops, and turns what it finds into trips."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise
from operator import le

from wayfare import limits, progress
from wayfare.errors import LimitExceeded
from wayfare.kernels.paths.labels import LabelSearch
from wayfare.model.base.arrays import Units
from wayfare.planners.fewest_changes import with_fewest_changes
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.routes.budget import MOST_LABELS, SearchBudget
from wayfare.planners.routes.criteria import NO_CEILING, Criterion
from wayfare.results.trip import Trip

LABELS_AT_A_TIME = 4096
LABEL_OVERHEAD_WORDS = 5
"""A label takes about this many words of memory, and one more for each measure."""
BUDGETED_LABEL_WORDS = LABEL_OVERHEAD_WORDS + 2
"""A budget counts labels of two measures. Wider ones use it up sooner."""


@dataclass
class Front:
    """What a label search found."""

    trips: list[Trip]
    complete: bool  # the search ran to its end
    bound: int  # no trip that was not found costs less; UNREACHED if there is no such trip
    labels: int  # how many were settled


@dataclass(frozen=True)
class ImpliedLimit:
    """A ceiling that every trip within the real ceilings meets as well. It only serves to prune the search."""

    weights: Units
    ceiling: int


@dataclass
class _Measures:
    """The measures of one search, in order, and the part that each plays."""

    weights: list[Units]  # for each measure, the weight of each arc
    ceilings: list[int]
    objectives: int  # the first so many are minimised
    compared: int  # the first so many decide whether one label beats another; the rest only prune
    tolerance: float = 0


class FrontSearch:
    """Searches in several measures through the stops of `cheapest`, of which at least two must differ.

    The first of the `criteria` is the cost.
    """

    def __init__(self, restricted: RestrictedNetwork, cheapest: Trip, criteria: Sequence[Criterion]) -> None:
        self.restricted = restricted
        self.cheapest = cheapest
        self.positions = restricted.positions(cheapest.stop_places)
        self.criteria = criteria
        # The state graph merges the modes at a place where changing costs nothing. That would hide a change from
        # any other measure that counts it.
        changes_matter = bool(restricted.net.modes) and any(other.counts_at_changes for other in criteria[1:])
        self.merge_free = not changes_matter
        self.weights = [criterion.weights(restricted.net, self.merge_free) for criterion in criteria]

    def front(
        self, budget: SearchBudget, *, objectives: int = 1, tolerance: float = 0, implied: ImpliedLimit | None = None
    ) -> Front:
        """The trips within every ceiling that no other trip beats in the first `objectives` criteria."""
        measures = _Measures(
            weights=list(self.weights),
            ceilings=[criterion.ceiling for criterion in self.criteria],
            objectives=objectives,
            compared=len(self.criteria),
            tolerance=tolerance,
        )
        if implied is not None:
            measures.weights.append(implied.weights)
            measures.ceilings.append(implied.ceiling)
        found = self._search(measures, budget)
        return replace(found, trips=list(map(self._with_fewest_changes, found.trips)))

    def _with_fewest_changes(self, trip: Trip) -> Trip:
        """On other links along the same places, if that is no worse in any criterion."""
        if trip.changes == 0:
            return trip
        steps = with_fewest_changes(
            self.restricted.net,
            trip.steps,
            self.restricted.allowed,
            free_before=trip.steps_before if trip.free_change_at_stops else (),
            also_equal=[criterion.amounts for criterion in self.criteria[1:] if not criterion.counts_changes],
        )
        other = replace(trip, steps=steps)
        return other if all(criterion.total(other) <= criterion.total(trip) for criterion in self.criteria) else trip

    def lightest(self, weights: Units) -> Trip | None:
        """The best trip by these weights alone. No ceiling applies."""
        measures = _Measures([weights], [NO_CEILING], objectives=1, compared=1)
        trips = self._search(measures, SearchBudget(math.inf, MOST_LABELS)).trips
        return trips[0] if trips else None

    def _search(self, measures: _Measures, budget: SearchBudget) -> Front:
        stops = [stop for stop, _ in groupby(self.positions)]  # the kernel needs neighbours to differ
        states = (len(stops) - 1) * self.restricted.net.states(self.merge_free).node_count
        width = len(measures.weights)
        limits.MATRIX_CELLS.check(2 * states * (width + 1), "bounds for this many stops and measures")
        label_words = max(LABEL_OVERHEAD_WORDS + width, BUDGETED_LABEL_WORDS)
        try:
            with self.restricted.search(self.merge_free) as search:
                labels = LabelSearch(
                    search,
                    stops,
                    free_change=self.cheapest.free_change_at_stops,
                    weights=[*measures.weights],
                    ceilings=measures.ceilings,
                    objectives=measures.objectives,
                    compared=measures.compared,
                    tolerance=measures.tolerance,
                )
                while True:
                    complete = labels.advance(min(LABELS_AT_A_TIME, budget.labels))
                    if complete:
                        break
                    progress.report(f"Searching, with {labels.stored:,} labels")
                    if budget.is_spent(labels.stored * label_words // BUDGETED_LABEL_WORDS):
                        break
        except OverflowError as error:
            raise LimitExceeded(str(error)) from None
        trips = list(self._unbeaten_trips(labels, measures.objectives))
        return Front(trips, complete=complete, bound=labels.bound, labels=labels.settled)

    def _unbeaten_trips(self, labels: LabelSearch, objectives: int) -> Iterator[Trip]:
        """Only two measures order the kernel's queue. Of trips that tie in both, a later one may beat an earlier."""
        for _, group in groupby(labels.trips(), key=lambda found: found[0][:2]):
            tied = list(group)
            for position, (totals, steps, steps_before) in enumerate(tied):
                rivals = (later_totals[:objectives] for later_totals, _, _ in tied[position + 1 :])
                if not any(all(map(le, rival, totals)) for rival in rivals):
                    yield self._trip(steps, steps_before)

    def _trip(self, steps: Sequence[int], steps_before: Sequence[int]) -> Trip:
        """A trip of the same kind as `cheapest`, with the repeated stops that the kernel did not see."""
        cheapest = self.cheapest
        moves = (stop != following for stop, following in pairwise(self.positions))
        trip = type(cheapest)(
            cheapest.network,
            units=0,
            steps=steps,
            stop_places=cheapest.stop_places,
            steps_before=[steps_before[leg] for leg in accumulate(moves, initial=0)],
            free_change_at_stops=cheapest.free_change_at_stops,
            also_total=cheapest.also_total,
        )
        trip.units = self.criteria[0].total(trip)
        return trip
