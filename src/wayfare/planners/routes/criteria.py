"""The measures that a question limits or trades against the cost, as the label search takes them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from wayfare.errors import InputError
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.amounts import Amounts
from wayfare.model.arrays import Units
from wayfare.model.network import Network
from wayfare.model.spelling import find_header, loose
from wayfare.results.trip import Trip

Limits = Mapping[str, object] | None
NO_CEILING = UNREACHED - 1


@dataclass(frozen=True)
class Criterion:
    name: str
    amounts: Amounts
    ceiling: int = NO_CEILING
    counts_changes: bool = False
    lasting: bool = True  # it belongs to the network, so its weights are worth keeping

    @property
    def counts_at_changes(self) -> bool:
        return self.counts_changes or bool(self.amounts.changes.any())

    def total(self, trip: Trip) -> int:
        if self.counts_changes:
            return trip.changes
        return sum(self.amounts.links[trip.links].tolist()) + sum(trip.change_units(self.amounts).values())

    def allows(self, trip: Trip) -> bool:
        return self.total(trip) <= self.ceiling

    def weights(self, net: Network, merge_free: bool) -> Units:
        """Of each arc of the state graph."""

        def make() -> Units:
            steps, changes = np.asarray(net.states(merge_free).arc_steps(), np.int32), self.amounts.changes
            if self.counts_changes:
                return (steps < -1).astype(np.int64)
            # Negative steps count from the end: staying, a change without a rule, then the rules.
            by_step: Units = np.concatenate([np.repeat(self.amounts.links, 2), changes[::-1], [0, 0]])
            return by_step[steps]

        key = "weights", self.counts_changes or self.amounts, merge_free
        return net.derived(key, make) if self.lasting else make()


def criterion(net: Network, name: object) -> Criterion:
    """A measure; or `cost` or `changes`, unless a column has that name."""
    name = str(name)
    if find_header(name, net.measures) is None:
        if loose(name) == "cost":
            return Criterion("cost", net.cost)
        if loose(name) == "changes":
            return Criterion("changes", Amounts(np.zeros(0, np.int64), np.zeros(0, np.int64)), counts_changes=True)
    return Criterion(*net.measure(name, also=["cost", "changes"]))


def read_limits(net: Network, limits: Limits) -> list[Criterion]:
    if limits is not None and not isinstance(limits, Mapping):
        raise InputError(f"limits must map measures to amounts, such as {{'hours': 72}}, not {limits!r}")
    found = [(criterion(net, name), amount) for name, amount in (limits or {}).items()]
    return [replace(one, ceiling=one.amounts.at_most(amount, f"the limit on {one.name}")) for one, amount in found]


def combined(net: Network, others: list[Criterion]) -> list[Criterion]:
    """The cost, then each other measure once, under its lowest ceiling."""
    known: dict[object, Criterion] = {}
    for one in [Criterion("cost", net.cost), *others]:
        key = one.counts_changes or one.amounts
        known[key] = replace(one, ceiling=min(one.ceiling, known.get(key, one).ceiling))
    return list(known.values())
