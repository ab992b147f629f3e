"""The cheapest trip within limits.

A short label search settles most questions. Where it does not, Lagrangian relaxation puts a price on each limited
measure. That gives a good trip to beat, and a blend of the measures by which a second search prunes.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from wayfare.errors import LimitExceeded, NoRoute, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Floats, Mask, Units
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import NO_CEILING, Criterion
from wayfare.planners.routes.fronts import Front, FrontSearch, ImpliedLimit
from wayfare.results.trip import Circuit, Trip

LABELS_BEFORE_PRICING = 300_000
TIME_SHARE_BEFORE_PRICING = 0.25
PRICING_ROUNDS = 14
FIRST_COST_WEIGHT = 4
"""In the first blend, the cost counts this many times as much as each limited measure."""
FIRST_PRICE_FACTOR = 2.0
LARGEST_PRICE_FACTOR = 1e4
BLEND_TOTAL = 2.0**40
"""About what a trip at its limits weighs in a blend of measures: fine enough to prune by, and far from overflow."""
HEAVIEST_BLENDED_ARC = 16 * BLEND_TOTAL
ROUNDING_MARGIN = 1 + 1e-9
"""Widens a ceiling that was computed in floats, so that it never excludes a trip that meets the limits."""


def _best_in(restricted: RestrictedNetwork, cheapest: Trip, cost: Criterion, criterion: Criterion) -> Trip | None:
    """The trip with the least total of this one criterion."""
    if len(cheapest.steps) == 0:
        return cheapest
    search = FrontSearch(restricted, cheapest, [cost, criterion])
    return search.lightest(search.weights[1])


def _readable(amount: float | Fraction) -> str:
    return str(int(amount)) if math.isfinite(amount) and amount % 1 == 0 else f"{float(amount):.12g}"


def beyond_limits(restricted: RestrictedNetwork, cheapest: Trip, criteria: Sequence[Criterion]) -> NoRoute:
    """The error for limits that no trip meets. It gives the least that each limited measure can be."""
    limited = [criterion for criterion in criteria if criterion.ceiling < NO_CEILING]
    facts = []
    each_can_be_met = True
    for criterion in limited or criteria[1:]:
        best = _best_in(restricted, cheapest, criteria[0], criterion)
        if best is None or not criterion.allows(best):
            each_can_be_met = False
        least = math.inf if best is None else criterion.amounts.value(criterion.total(best))
        fact = f"{criterion.name} is {_readable(least)}"
        if criterion.limit is not None:
            fact += f" (the limit is {_readable(criterion.limit)})"
        facts.append(fact)

    if each_can_be_met:
        unmet = "all limits together"
    elif len(limited) > 1:
        unmet = "the limits"
    else:
        unmet = "the limit"
    start, end = cheapest.stops[0], cheapest.stops[-1]
    what = f"round trip from {start!r}" if isinstance(cheapest, Circuit) else f"route from {start!r} to {end!r}"
    message = f"no {what} meets {unmet}: the least possible total of {', and of '.join(facts)}"
    # Without a limit, it is a measure of a trade-off that is infinite on every trip.
    return NoRoute(message, start, end, option="limits" if limited else "against")


def _blend(search: FrontSearch, prices: Floats) -> Units:
    """The priced sum of the measures on each arc. Rounded down, so that no trip weighs more than its priced totals."""
    blend = sum((price * weights for price, weights in zip(prices, search.weights, strict=True)), np.zeros(1))
    closed = np.logical_or.reduce([weights >= UNREACHED for weights in search.weights])
    return np.where(closed, UNREACHED, np.minimum(blend, HEAVIEST_BLENDED_ARC).astype(np.int64))


class _PriceSteps:
    """Raises the price of each measure that is over its limit, and lowers the others.

    A price moves by a factor that is squared each round until the price first overshoots. From then on, each
    overshoot takes the factor's square root.
    """

    def __init__(self, count: int) -> None:
        self.factors: Floats = np.full(count, FIRST_PRICE_FACTOR)
        self.has_overshot: Mask = np.zeros(count, np.bool_)
        self.was_over: Mask | None = None

    def next_prices(self, prices: Floats, over: Mask) -> Floats:
        if self.was_over is not None:
            overshot = over != self.was_over
            self.has_overshot |= overshot
            powers = np.select([overshot, self.has_overshot], [0.5, 1], default=2)
            self.factors = np.minimum(self.factors**powers, LARGEST_PRICE_FACTOR)
        self.was_over = over
        moved = np.where(over, prices * self.factors, prices / self.factors)
        moved[0] = prices[0]  # the other prices are relative to that of the cost
        return moved


def _price_limits(search: FrontSearch, budget: SearchBudget) -> tuple[Trip | None, Floats]:
    """A good trip within the limits, if one turns up, and the prices that give the highest bound."""
    criteria = search.criteria
    ceilings = np.array([0, *(criterion.ceiling for criterion in criteria[1:])], np.float64)
    typical_totals = np.maximum([search.cheapest.units, *ceilings[1:]], 1)
    prices = np.append(FIRST_COST_WEIGHT, np.ones(len(criteria) - 1)) / typical_totals
    steps = _PriceSteps(len(criteria))
    best_trip = None
    best_prices = prices
    best_bound = -np.inf
    for _ in range(PRICING_ROUNDS):
        prices = prices * (BLEND_TOTAL / (prices @ typical_totals))
        trip = search.lightest(_blend(search, prices))
        if trip is None:
            break
        is_allowed = all(criterion.allows(trip) for criterion in criteria)
        if is_allowed and (best_trip is None or trip.units < best_trip.units):
            best_trip = trip
        excess = np.array([criterion.total(trip) for criterion in criteria], np.float64) - ceilings
        bound = float(prices @ excess / prices[0])
        if bound > best_bound:
            best_prices = prices
            best_bound = bound
        if best_trip is not None and budget.out_of_time:
            break
        prices = steps.next_prices(prices, over=excess > 0)
    return best_trip, best_prices


def best_within(
    restricted: RestrictedNetwork, cheapest: Trip, criteria: Sequence[Criterion], budget: SearchBudget
) -> Front:
    """A front of at most one trip. If it is not complete, its trip is the best that was met, and has a bound."""
    cost, *others = criteria
    if all(criterion.allows(cheapest) for criterion in criteria):
        return Front([cheapest], complete=True, bound=cheapest.units, labels=0)
    if not cost.allows(cheapest):
        return Front([], complete=True, bound=UNREACHED, labels=0)

    search = FrontSearch(restricted, cheapest, criteria)
    first = search.front(budget.part(time_share=TIME_SHARE_BEFORE_PRICING, labels=LABELS_BEFORE_PRICING))
    if first.complete:
        return first
    to_beat, prices = _price_limits(search, budget)
    if to_beat is None:
        return search.front(budget)

    search.criteria = [replace(cost, ceiling=to_beat.units), *others]
    ceilings = np.array([criterion.ceiling for criterion in search.criteria], np.float64)
    blended_ceiling = min(int(float(prices @ ceilings) * ROUNDING_MARGIN) + 1, NO_CEILING)
    second = search.front(budget, implied=ImpliedLimit(_blend(search, prices), blended_ceiling))
    if second.trips:
        return second
    if second.bound >= UNREACHED:
        # The search ran out of labels to try and met nothing cheaper. That is a proof, and not a bound.
        return replace(second, trips=[to_beat], complete=True)
    trip = replace(to_beat, bound_units=max(first.bound, second.bound))
    return replace(second, trips=[trip], complete=trip.optimal)


def within_limits(
    restricted: RestrictedNetwork, cheapest: Trip, criteria: Sequence[Criterion], budget: SearchBudget
) -> Trip:
    """The trip of `best_within`. Raises if there is none, and warns if it is not proven best."""
    found = best_within(restricted, cheapest, criteria, budget)
    if found.complete:
        if not found.trips:
            raise beyond_limits(restricted, cheapest, criteria)
        return found.trips[0]
    stopped = f"the search stopped at {budget.stopping_cause}"
    if not found.trips:
        raise LimitExceeded(f"{stopped}, before it met a trip within the limits", option=budget.stopping_option)
    warn(f"{stopped}: the trip is within the limits, but not proven the cheapest", option=budget.stopping_option)
    return found.trips[0]
