"""The totals of a trip that are worth printing, each with its unit."""

import math
import re

import pyarrow as pa

from wayfare.model.base.spelling import counted, words
from wayfare.model.measures.amounts import Amounts, Number
from wayfare.model.measures.units import CURRENCY, Unit, unit_named
from wayfare.model.network import Network
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.writers.text.columns import show

SHORT_TOTALS = 5
_LONGEST_COST_NAME = 24
_DISTANCE_WORDS = {"length", "distance", "dist", "hops", "entfernung", "distancia", "distanza"}


def brief(value: Number, amounts: Amounts) -> Number:
    """Computed amounts, and thirds of an hour, have more digits than a reader wants. Written ones keep all."""
    if (not amounts.rounded and amounts.divisor == 1) or not math.isfinite(value):
        return value
    return round(value, 3) if value >= 100 else float(f"{value:.5g}")


def _unsaid_unit(name: str, unit: Unit | None) -> Unit | None:
    """The unit, unless the name says it already."""
    if unit is None:
        return None
    named = (unit_named(word, unit) for word in re.findall(rf"{CURRENCY}|[^\W\d_]+", f"{name} {name.upper()}"))
    return None if any(other and other.converts_to(unit) and other.size == unit.size for other in named) else unit


def titled(name: str, amounts: Amounts) -> str:
    """The name of a measure as a heading: `time (h)`."""
    unit = _unsaid_unit(name, amounts.unit)
    return name if unit is None else f"{name} ({unit})"


def _fact(name: str, value: Number, amounts: Amounts) -> str:
    return f"{name} {show(brief(value, amounts))} {_unsaid_unit(name, amounts.unit) or ''}".rstrip()


def _is_distance(net: Network) -> bool:
    """Whether the cost is one measure of how far a trip goes, to which a change adds nothing in truth."""
    if list(net.cost_terms.values()) != [1]:
        return False
    unit = net.cost.unit
    return unit.is_length if unit is not None else bool(_DISTANCE_WORDS.intersection(words(net.cost_name)))


def penalties(trip: Trip) -> int:
    """The units of the cost that are paid for changes, where the cost is a distance. Otherwise 0."""
    net = trip.network
    return sum(trip.change_units(net.cost).values()) if _is_distance(net) else 0


def cost_title(net: Network, has_penalties: bool = False) -> str:
    if has_penalties:
        return "cost"
    return titled(net.cost_name if len(net.cost_name) <= _LONGEST_COST_NAME else "cost", net.cost)


def is_telling(trip: Trip, name: str) -> bool:
    """Whether a measure's total means something: it is known to add up, or the question named it."""
    net = trip.network
    return name not in net.traits or name in net.cost_terms or name in trip.also_total


def other_totals(trip: Trip) -> dict[str, Number]:
    """The telling totals beside the cost, but for those of 0. Those that the question named come first."""
    net = trip.network
    named = (*trip.also_total, *net.cost_terms)
    totals = {
        name: total
        for name, total in trip.totals.items()
        if name != net.cost_name and is_telling(trip, name) and (total or name in trip.also_total)
    }
    return {
        name: totals[name] for name in sorted(totals, key=lambda name: (name not in trip.also_total, name not in named))
    }


def total_facts(trip: Trip, all_totals: bool) -> list[str]:
    """What stands beside the cost of an itinerary."""
    net = trip.network
    facts = [_fact(name, total, net.measure(name)[1]) for name, total in other_totals(trip).items()]
    if not all_totals and len(facts) > SHORT_TOTALS:
        facts[SHORT_TOTALS:] = [counted(len(facts) - SHORT_TOTALS, "more total")]
    if paid := penalties(trip):
        travelled = _fact(net.cost_name, net.cost.value(trip.units - paid), net.cost)
        facts.insert(0, f"{travelled} and {show(brief(net.cost.value(paid), net.cost))} for changes")
    return facts


def telling_table(trips: Trips, all_totals: bool = True) -> pa.Table:
    """`to_arrow` for a reader: only the telling totals, with their units and no more digits than are of use.

    Unless `all_totals`, where there are many, only those that the question named remain.
    """
    table = trips.to_arrow()
    net = trips.network
    measures = {name: net.measure(name)[1] for name in trips[0].totals if name not in ("route", "cost", "changes")}
    named = trips[0].also_total
    kept = [name for name in measures if name in named or (is_telling(trips[0], name) and any(trips.totals_in(name)))]
    if not all_totals and len(kept) > SHORT_TOTALS:
        kept = [name for name in kept if name in named]
    shown = {"cost": net.cost, **{name: measures[name] for name in kept}}
    columns = {}
    for name, values in zip(table.column_names, table.columns, strict=True):
        if name in shown:
            rounded = [value and brief(value, shown[name]) for value in values.to_pylist()]
            columns[titled(name, shown[name])] = pa.array(rounded, values.type)
        elif name not in measures:
            columns[name] = values
    return pa.table(columns)
