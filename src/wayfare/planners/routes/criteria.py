"""The measures that a question limits or trades against the cost, as the label search takes them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from wayfare.errors import InputError, concerning
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Units
from wayfare.model.base.spelling import find_header, loose
from wayfare.model.measures.amounts import Amounts, measured
from wayfare.model.network import Network
from wayfare.results.trip import Trip

Limits = Mapping[str, object] | None
"""The most that each of some measures may total, as a number or as its text."""
NO_CEILING = UNREACHED - 1
STAYING = -1
"""The step of an arc that keeps its mode at a place. Lower steps are changes, and higher ones are links."""


@dataclass(frozen=True)
class Criterion:
    """A measure that a search follows, and the most units that it may total."""

    name: str
    amounts: Amounts
    ceiling: int = NO_CEILING
    counts_changes: bool = False  # it is the number of changes, and `amounts` is empty
    cache_weights: bool = True  # false for a measure that is made up for one question
    limit: Fraction | None = None  # as the user gave it, in the measure's unit; the ceiling is that rounded down

    @property
    def counts_at_changes(self) -> bool:
        """Whether a change of mode can add to it."""
        return self.counts_changes or bool(self.amounts.changes.any())

    @property
    def identity(self) -> Amounts | str:
        """The same for all criteria of one measure, whatever their names and ceilings."""
        return "changes" if self.counts_changes else self.amounts

    def total(self, trip: Trip) -> int:
        if self.counts_changes:
            return trip.changes
        return sum(self.amounts.links[trip.links].tolist()) + sum(trip.change_units(self.amounts).values())

    def allows(self, trip: Trip) -> bool:
        return self.total(trip) <= self.ceiling

    def weights(self, net: Network, merge_free: bool) -> Units:
        """The weight of each arc of the state graph, and then that of each step inside a place, from STAYING down."""

        def make() -> Units:
            inside = STAYING - np.arange(len(net.changes) + 2, dtype=np.int32)
            steps = np.append(np.asarray(net.states(merge_free).arc_steps(), np.int32), inside)
            if self.counts_changes:
                return (steps < STAYING).astype(np.int64)
            # Negative steps count from the end: staying, a change without a rule, then the rules.
            by_step: Units = np.concatenate([np.repeat(self.amounts.links, 2), self.amounts.changes[::-1], [0, 0]])
            return by_step[steps]

        if self.cache_weights:
            return net.derived(("weights", self.identity, merge_free), make)
        return make()


def find_criterion(net: Network, name: object) -> Criterion:
    """The measure of that name. `cost` and `changes` are measures too, unless a column has that name."""
    name = str(name)
    if find_header(name, net.measures) is None:
        if loose(name) == "cost":
            return Criterion("cost", net.cost)
        if loose(name) == "changes":
            return Criterion("changes", Amounts(np.zeros(0, np.int64), np.zeros(0, np.int64)), counts_changes=True)
    proper_name, amounts = net.measure(name, also=["cost", "changes"])
    return Criterion(proper_name, amounts)


def read_limits(net: Network, limits: Limits) -> list[Criterion]:
    if limits is None:
        return []
    if not isinstance(limits, Mapping):
        cause = f"limits must map measures to amounts, such as {{'hours': 72}}, not {limits!r}"
        raise InputError(cause, option="limits")
    criteria = []
    with concerning("limits"):
        for name, most in limits.items():
            criterion = find_criterion(net, name)
            limit = measured(most, criterion.amounts.unit, f"the limit on {criterion.name}")
            criteria.append(replace(criterion, ceiling=criterion.amounts.units_within(limit), limit=limit))
    return criteria


def cost_and(net: Network, others: list[Criterion]) -> list[Criterion]:
    """The cost, then each other measure once, under its lowest ceiling."""
    by_measure: dict[Amounts | str, Criterion] = {}
    for criterion in [Criterion("cost", net.cost), *others]:
        earlier = by_measure.get(criterion.identity, criterion)
        lowest = min(criterion, earlier, key=lambda each: each.ceiling)
        by_measure[criterion.identity] = replace(criterion, ceiling=lowest.ceiling, limit=lowest.limit)
    return list(by_measure.values())
