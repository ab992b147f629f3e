"""A trip as a short, aligned itinerary."""

import math
from collections import defaultdict
from itertools import pairwise

from wayfare.model.base.spelling import counted
from wayfare.model.measures.amounts import Number
from wayfare.model.network import Network
from wayfare.results.journey import Journey
from wayfare.results.streets import Street, street_names
from wayfare.results.trip import Trip
from wayfare.writers.text.columns import Line, Row, RowKind, aligned, show, without_midnight
from wayfare.writers.text.timed_itinerary import journey_rows, times_in_brief
from wayfare.writers.text.totals import brief, cost_title, penalties, total_facts

VIA_WIDTH = 48


def mode_name(net: Network, mode: str | None) -> str:
    """A bare number gets its column's name: `line 4`."""
    if not mode:
        return "no mode"
    return f"{net.columns.get('mode', 'mode')} {mode}" if mode.isdecimal() else mode


def via(places: list[str]) -> str:
    """As many of the places as fit, and at least one."""
    if not places:
        return ""
    kept = min(len(places), VIA_WIDTH // len("A, "))
    while kept > 1 and len(", ".join(places[:kept])) > VIA_WIDTH:
        kept -= 1
    text = f"via {', '.join(places[:kept])}"
    return text if kept == len(places) else f"{text} and {len(places) - kept:,} more"


def via_of(trip: Trip) -> str:
    """What tells a route from its alternatives: its places, or else its streets, the dearest first."""
    if not trip.streets:
        return via(trip.places[1:-1])
    costs: dict[str, Number] = defaultdict(int)
    for street in trip.streets:
        costs[street.name] += street.cost
    return via(sorted(costs, key=lambda name: (name.startswith("("), -costs[name])))


def quality(cost: float, lower_bound: float, optimal: bool) -> str:
    if optimal:
        return "proven best"
    if lower_bound <= 0:
        return "not proven best"
    gap = 100 * (cost - lower_bound) / lower_bound
    digits = 2 if gap < 1 else 1
    return f"at most {math.ceil(gap * 10**digits) / 10**digits:g}% above the best"


def _place_names(trip: Trip) -> list[str]:
    values = trip.rising_values
    if values is None:
        return trip.places
    return [f"{name} ({without_midnight(show(value))})" for name, value in zip(trip.places, values, strict=True)]


def _streets(trip: Trip, all_legs: bool) -> dict[int, Street]:
    """By their first legs. Empty if the itinerary goes from place to place."""
    return {} if all_legs or trip.rising_values else {street.legs.start: street for street in trip.streets}


def _headers(trip: Trip, all_legs: bool) -> list[str]:
    """The columns before the cost. A row that is no ride runs across them."""
    if _streets(trip, all_legs):
        return ["Street"]
    return ["From", "To", "Mode"] if trip.network.modes else ["From", "To"]


def _stop_rows(trip: Trip, span: int) -> dict[int, list[Row]]:
    """The stops that are served after each number of legs."""
    stops = list(zip(trip.steps_before, trip.stops, strict=True))
    served = stops[1:] if trip.ends_on_stop else stops[1:-1]
    rows: dict[int, list[Row]] = {}
    for number, (legs_before, name) in enumerate(served, 1):
        row = Row([f"* stop {number}: {name}"], strong=True, span=span, kind=RowKind.STOP)
        rows.setdefault(legs_before, []).append(row)
    return rows


def _change_row(trip: Trip, position: int, span: int) -> Row:
    before, leg = trip.legs[position - 1], trip.legs[position]
    text = f"  > change from {mode_name(trip.network, before.mode)} to {mode_name(trip.network, leg.mode)}"
    return Row([text, leg.change_cost], span=span, kind=RowKind.CHANGE)


def _ride_row(trip: Trip, names: list[str], start: int, end: int, with_mode: bool) -> Row:
    """The legs from `start` up to `end`, as one row."""
    net = trip.network
    cells: list[object] = [names[start], names[end]]
    if with_mode:
        mode = trip.legs[start].mode
        cells.append(mode_name(net, mode) if mode else None)
    units = sum(net.cost.links[trip.links[start:end]].tolist())
    streets = street_names(net, trip.links[start:end])
    remark = streets[0] if streets else via(names[start + 1 : end])
    return Row([*cells, brief(net.cost.value(units), net.cost), remark], kind=RowKind.RIDE)


def _about(amount: Number) -> Number:
    """Nobody follows a street to the hundredth of a second."""
    return amount if isinstance(amount, int) else round(amount, 2) or float(f"{amount:.1g}")


def _street_row(net: Network, street: Street) -> Row:
    cells: list[object] = [street.name, _about(street.cost)]
    if street.km is not None and net.cost_name != "km":
        cells.append(f"({street.km:.1f} km)" if street.km >= 1 else f"({1000 * street.km:.0f} m)")
    return Row(cells, kind=RowKind.STREET)


def _total_row(trip: Trip, span: int, all_totals: bool) -> Row:
    net = trip.network
    facts = [counted(len(trip.steps), "leg")]
    if net.modes:
        facts.append(counted(trip.changes, "change"))
    facts += total_facts(trip, all_totals)
    if trip.always_states_quality or not trip.optimal:
        facts.append(quality(trip.cost, trip.lower_bound, trip.optimal))
    cells = [f"Total {cost_title(net, bool(penalties(trip)))}", brief(trip.cost, net.cost), f"({', '.join(facts)})"]
    return Row(cells, strong=True, span=span, kind=RowKind.TOTAL)


def total_line(trip: Trip) -> Line:
    return Line("  ".join(map(show, _total_row(trip, span=1, all_totals=False).cells)), strong=True)


def itinerary_rows(trip: Trip, all_legs: bool = False) -> list[Row]:
    """Consecutive legs in one mode, or on one street, are folded, unless `all_legs`. The total comes last."""
    if isinstance(trip, Journey):
        return journey_rows(trip, all_legs)
    legs = trip.legs
    names = _place_names(trip)
    headers = _headers(trip, all_legs)
    streets = _streets(trip, all_legs)
    span = len(headers)
    stop_rows = _stop_rows(trip, span)
    changes = {position for position in range(1, len(legs)) if legs[position].mode != legs[position - 1].mode}
    if all_legs or (len(legs) <= trip.most_unfolded_legs and not streets):
        cuts = list(range(len(legs) + 1))
    else:
        cuts = sorted({0, len(legs), *stop_rows, *changes, *streets})
    rows = [Row([*headers, "Cost"])] if legs else []
    for start, end in pairwise(cuts):
        rows += stop_rows.get(start, [])
        if start in changes and trip.lists_changes:
            rows.append(_change_row(trip, start, span))
        if streets:
            rows.append(_street_row(trip.network, streets[start]))
        else:
            rows.append(_ride_row(trip, names, start, end, with_mode="Mode" in headers))
    rows += stop_rows.get(len(legs), [])
    rows.append(_total_row(trip, span, all_totals=all_legs))
    return rows


def itinerary_table(trip: Trip, all_legs: bool = False) -> list[Line]:
    left_aligned = "<<<" if isinstance(trip, Journey) else "<" * len(_headers(trip, all_legs))
    return aligned(itinerary_rows(trip, all_legs), left_aligned + "><")


def itinerary(trip: Trip, all_legs: bool = False) -> list[Line]:
    times = [Line(times_in_brief(trip))] if isinstance(trip, Journey) else []
    return [Line(show(trip.title), strong=True), *times, Line(), *itinerary_table(trip, all_legs)]
