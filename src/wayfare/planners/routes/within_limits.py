"""The cheapest trip within limits."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wayfare.errors import LimitExceeded, NoRoute, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.arrays import Floats, Units
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import NO_CEILING, Criterion
from wayfare.planners.routes.fronts import Front, Journey
from wayfare.results.trip import Circuit, Trip

LABELS_BEFORE_PRICING = 300_000
PRICING_ROUNDS = 14
BLEND_TOTAL = 2.0**40
"""About what a trip at its limits weighs in a blend of measures: fine enough to prune by, and far from overflow."""


def beyond_limits(restricted: RestrictedNetwork, cheapest: Trip, criteria: Sequence[Criterion]) -> NoRoute:
    """Says the least that each limited measure can be."""
    limited, facts, each_possible = [one for one in criteria if one.ceiling < NO_CEILING], [], True
    for one in limited or criteria[1:]:
        best: Trip | None = cheapest
        if len(cheapest.steps):
            journey = Journey(restricted, cheapest, [criteria[0], one])
            best = journey.least(journey.weights[1], one.counts_changes)
        each_possible &= best is not None and one.allows(best)
        least = "inf" if best is None else one.amounts.value(one.total(best))
        limit = f" (the limit is {one.amounts.value(one.ceiling)})" if limited else ""
        facts.append(f"{one.name} is {least}{limit}")
    start, end = cheapest.stops[0], cheapest.stops[-1]
    what = f"round trip from {start!r}" if isinstance(cheapest, Circuit) else f"route from {start!r} to {end!r}"
    return NoRoute(
        f"no {what} meets {'all limits together' if each_possible else 'the limit' + 's' * (len(limited) > 1)}: "
        f"the least possible total of {', and of '.join(facts)}",
        start,
        end,
    )


def _blend(journey: Journey, prices: Floats) -> Units:
    """Rounded down, so that a trip never weighs more than its priced totals."""
    blend = sum((price * weights for price, weights in zip(prices, journey.weights, strict=True)), np.zeros(1))
    closed = np.logical_or.reduce([weights >= UNREACHED for weights in journey.weights])
    return np.where(closed, UNREACHED, np.minimum(blend, 16 * BLEND_TOTAL).astype(np.int64))


def _price_limits(journey: Journey, budget: SearchBudget) -> tuple[Trip | None, Floats]:
    """Lagrangian relaxation: a good trip within the limits, if one turns up, and the prices that bound best."""
    criteria = journey.criteria
    ceilings = np.array([0, *(one.ceiling for one in criteria[1:])], np.float64)
    sizes = np.maximum([journey.cheapest.units, *ceilings[1:]], 1)
    prices = np.append(4, np.ones(len(sizes) - 1)) / sizes
    strides, turned, last_over = np.full(len(criteria), 2.0), np.zeros(len(criteria), np.bool_), None
    best, best_prices, best_bound = None, prices, -np.inf
    for _ in range(PRICING_ROUNDS):
        prices = prices * (BLEND_TOTAL / (prices @ sizes))
        trip = journey.least(_blend(journey, prices))
        if trip is None:
            break
        excess = np.array([one.total(trip) for one in criteria], np.float64) - ceilings
        if all(one.allows(trip) for one in criteria) and (best is None or trip.units < best.units):
            best = trip
        if (bound := float(prices @ excess / prices[0])) > best_bound:
            best_prices, best_bound = prices, bound
        if best is not None and budget.late:
            break
        over = excess > 0
        if last_over is not None:  # ever longer strides until a price overshoots, then shorter ones
            turned |= over != last_over
            strides = np.minimum(strides ** np.where(over != last_over, 0.5, np.where(turned, 1, 2)), 1e4)
        last_over = over
        prices = np.append(prices[0], np.where(over, prices * strides, prices / strides)[1:])
    return best, best_prices


def best_within(
    restricted: RestrictedNetwork, cheapest: Trip, criteria: Sequence[Criterion], budget: SearchBudget
) -> Front:
    """At most one trip. If the search is not complete, that is the best one met, with a bound."""
    if all(one.allows(cheapest) for one in criteria):
        return Front([cheapest], True, cheapest.units, 0)
    if not criteria[0].allows(cheapest):
        return Front([], True, UNREACHED, 0)
    journey = Journey(restricted, cheapest, criteria)
    first = journey.front(1, budget.part(0.25, LABELS_BEFORE_PRICING))
    if first.complete:
        return first
    known, prices = _price_limits(journey, budget)
    if known is None:
        return journey.front(1, budget)
    ceilings = np.array([known.units, *(one.ceiling for one in criteria[1:])], np.float64)
    implied = min(int(float(prices @ ceilings) * (1 + 1e-9)) + 1, NO_CEILING)
    journey.criteria = [replace(criteria[0], ceiling=known.units), *criteria[1:]]
    second = journey.front(1, budget, implied=(_blend(journey, prices), implied))
    if not second.trips:
        second.trips = [replace(known, bound_units=max(first.bound, second.bound))]
        second.complete = second.trips[0].optimal
    return second


def within_limits(
    restricted: RestrictedNetwork, cheapest: Trip, criteria: Sequence[Criterion], budget: SearchBudget
) -> Trip:
    found = best_within(restricted, cheapest, criteria, budget)
    if not found.trips and found.complete:
        raise beyond_limits(restricted, cheapest, criteria)
    if not found.trips:
        raise LimitExceeded(f"the search stopped at {budget.cause}, before it met a trip within the limits")
    if not found.complete:
        warn(f"the search stopped at {budget.cause}: the trip is within the limits, but not proven the cheapest")
    return found.trips[0]
