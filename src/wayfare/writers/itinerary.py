"""A trip as a short, aligned itinerary."""

import math
from itertools import pairwise

from wayfare.model.amounts import Amounts, Number
from wayfare.model.arrays import take
from wayfare.model.network import Network
from wayfare.model.spelling import counted
from wayfare.results.trip import LongestTrip, Tour, Trip
from wayfare.writers.columns import Line, Row, aligned, show

VIA_WIDTH, SHORT_TOTALS = 48, 5


def brief(value: Number, amounts: Amounts) -> Number:
    """Computed amounts, such as great-circle lengths, have more digits than a reader wants. Exact ones keep all."""
    if not amounts.rounded or not math.isfinite(value):
        return value
    return round(value, 3) if value >= 100 else float(f"{value:.5g}")


def mode_name(net: Network, mode: str | None) -> str:
    """A bare number gets its column's name: `line 4`."""
    return f"{net.columns.get('mode', 'mode')} {mode}" if mode and mode.isdecimal() else mode or "no mode"


def via(places: list[str]) -> str:
    for kept in range(min(len(places), VIA_WIDTH // 3), 0, -1):
        if len(text := ", ".join(places[:kept])) <= VIA_WIDTH or kept == 1:
            return "via " + text + (f" and {len(places) - kept:,} more" if kept < len(places) else "")
    return ""


def quality(cost: float, lower_bound: float, optimal: bool) -> str:
    if optimal:
        return "proven best"
    if lower_bound <= 0:
        return "not proven best"
    gap = 100 * (cost - lower_bound) / lower_bound
    digits = 2 if gap < 1 else 1
    return f"at most {math.ceil(gap * 10**digits) / 10**digits:g}% above the best"


def _names(trip: Trip) -> list[str]:
    if not isinstance(trip, LongestTrip) or trip.by is None:
        return trip.places
    values = take(trip.network.places.attributes.columns[trip.by], trip.path).to_pylist()
    return [
        f"{name} ({show(value).removesuffix(' 00:00:00')})" for name, value in zip(trip.places, values, strict=True)
    ]


def itinerary_rows(trip: Trip, all_legs: bool = False) -> list[Row]:
    """Consecutive legs in one mode are folded, unless `all_legs`. The total comes last."""
    net, legs, names = trip.network, trip.legs, _names(trip)
    served: dict[int, list[str]] = {}
    inner = list(zip(trip.steps_before, trip.stops, strict=True))[1 : None if trip.ends_on_stop else -1]
    for number, (position, name) in enumerate(inner, 1):
        served.setdefault(position, []).append(f"* stop {number}: {name}")
    changes = {at for at in range(1, len(legs)) if legs[at].mode != legs[at - 1].mode}
    unfolded = all_legs or (isinstance(trip, LongestTrip) and len(legs) <= 30)
    cuts = range(len(legs) + 1) if unfolded else sorted({0, len(legs), *served, *changes})
    span = 3 if net.modes else 2
    rows = [Row([*["From", "To", "Mode"][:span], "Cost"])] if legs else []
    for start, end in pairwise([*cuts, None]):
        assert start is not None
        rows += [Row([stop], strong=True, span=span, kind="stop") for stop in served.get(start, ())]
        if end is None:
            break
        if start in changes and not isinstance(trip, LongestTrip):
            before, leg = legs[start - 1], legs[start]
            change = f"  > change from {mode_name(net, before.mode)} to {mode_name(net, leg.mode)}"
            rows.append(Row([change, leg.change_cost], span=span, kind="change"))
        cost = brief(net.cost.value(sum(net.cost.links[trip.links[start:end]].tolist())), net.cost)
        ride = [names[start], names[end], legs[start].mode and mode_name(net, legs[start].mode)][:span]
        rows.append(Row([*ride, cost, via(names[start + 1 : end])], kind="ride"))
    facts = [counted(len(legs), "leg"), *[counted(trip.changes, "change")] * bool(net.modes)]
    totals = {name: brief(total, net.measure(name)[1]) for name, total in trip.totals.items() if name != net.cost_name}
    asked_first = sorted(totals, key=lambda name: name not in (*net.cost_terms, *trip.also_total))
    listed = asked_first[: None if all_legs else SHORT_TOTALS]
    facts += [f"{name} {show(totals[name])}" for name in listed]
    facts += [counted(len(totals) - len(listed), "more total")] * (len(listed) < len(totals))
    if isinstance(trip, Tour) or not trip.optimal:
        facts.append(quality(trip.cost, trip.lower_bound, trip.optimal))
    label = net.cost_name if len(net.cost_name) <= 24 else "cost"
    return [
        *rows,
        Row(
            [f"Total {label}", brief(trip.cost, net.cost), f"({', '.join(facts)})"],
            strong=True,
            span=span,
            kind="total",
        ),
    ]


def itinerary(trip: Trip, all_legs: bool = False) -> list[Line]:
    rows = itinerary_rows(trip, all_legs)
    return [Line(show(trip.title), strong=True), Line(), *aligned(rows, "<" * rows[-1].span + "><")]
