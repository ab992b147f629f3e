"""What a workbook says beside the rows of the answer: the question, the source, the assumptions and the stops."""

import os
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pyarrow as pa

from wayfare.model.links import ANY, TWO_WAY
from wayfare.model.network import Network
from wayfare.model.spelling import counted, free_name
from wayfare.results.result import Result, table_of
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.writers.itinerary import quality
from wayfare.writers.totals import is_telling, penalties, titled

Fact = tuple[str, object]
MOST_ROUTES_WITH_LEGS = 200


def _trip_figures(trip: Trip) -> list[Fact]:
    """Its summary with only the totals that mean something, and with changes apart from distance."""
    net = trip.network
    totals = trip.totals
    figures = {
        name: value
        for name, value in trip.summary().items()
        if name.removeprefix("total ") not in totals or name == "cost"
    }
    figures["optimal"] = trip.optimal
    facts: list[Fact] = [*figures.items(), ("proof", quality(trip.cost, trip.lower_bound, trip.optimal))]
    if paid := penalties(trip):
        totals[net.cost_name] = net.cost.value(trip.units - paid)
        facts.append(("paid for changes", net.cost.value(paid)))
    telling = [name for name in totals if is_telling(trip, name)]
    return facts + [(f"total {titled(name, net.measure(name)[1])}", totals[name]) for name in telling]


def figures(result: Result) -> list[Fact]:
    return _trip_figures(result) if isinstance(result, Trip) else list(result.summary().items())


def _title(result: Result) -> str:
    if isinstance(result, Trips):
        kind = f"Trade-off against {' and '.join(result.against)}" if result.against else "Alternatives"
        return f"{kind} from {result[0].stops[0]} to {result[0].stops[-1]}"
    return str(getattr(result, "title", type(result).__name__))


def question(result: Result) -> list[Fact]:
    asked = vars(result).get("asked", {})
    return [("question", _title(result)), *((name.replace("_", " "), value) for name, value in asked.items())]


def _without_folders(text: str, files: tuple[str, ...]) -> str:
    """Whoever gets the workbook has no use for the paths on the sender's computer."""
    for file in files:
        text = text.replace(file, os.path.basename(file))
    return text


def _network_facts(net: Network) -> Iterator[Fact]:
    both_ways = int(np.count_nonzero(net.links.direction == TWO_WAY))
    ways = {0: "each one way", len(net.links): "each both ways"}.get(both_ways, f"{both_ways:,} of them both ways")
    yield "network", f"{counted(len(net.places), net.places.noun)} and {counted(len(net.links), 'link')}, {ways}"
    yield "cost is", titled(net.cost_name, net.cost)
    if len(net.modes) > 1:
        rules = net.changes
        general = (rules.place == ANY) & (rules.from_mode == ANY) & (rules.to_mode == ANY)
        price = net.cost.floats(net.cost.changes[general]).sum()
        others = len(rules) - int(general.sum())
        yield "a change costs", f"{price:g}" + (f", but for {counted(others, 'rule')}" if others else "")
    if net.credit:
        yield "credit", net.credit


def source(result: Result) -> list[Fact]:
    files = result.sources
    facts: list[Fact] = [("source", ", ".join(map(os.path.basename, files)))] if files else []
    net = getattr(result, "network", None)
    if isinstance(net, Network):
        net = getattr(net, "whole", net)  # a trip between points holds only the links that it travels
        facts = facts or [("source", net.links.file)]
        facts += _network_facts(net)
    return facts


def assumptions(result: Result) -> list[Fact]:
    net = getattr(result, "network", None)
    notes = [_without_folders(note, result.sources) for note in getattr(net, "notes", ())]
    return [("" if position else "assumed", note) for position, note in enumerate(notes)]


def _stops(trip: Trip) -> pa.Table:
    cost = trip.network.cost
    units = cost.links[trip.links].tolist()
    for leg, paid in trip.change_units(cost).items():
        units[leg] += paid
    records = []
    so_far = 0
    for number, (place, (start, end)) in enumerate(zip(trip.stops, pairwise([0, *trip.steps_before]), strict=True)):
        since = sum(units[start:end])
        so_far += since
        records.append(
            {
                "stop": number,
                "place": place,
                "legs": end - start,
                "cost": cost.value(since),
                "cost so far": cost.value(so_far),
            }
        )
    return table_of(records, {"stop": int, "place": str, "legs": int, "cost": float, "cost so far": float})


def _legs_of_routes(trips: Trips) -> pa.Table:
    parts = []
    for number, trip in enumerate(trips[:MOST_ROUTES_WITH_LEGS], 1):
        legs = trip.to_arrow()
        parts.append(legs.add_column(0, free_name("route", legs.column_names), pa.repeat(number, len(legs))))
    return pa.concat_tables(parts, promote_options="permissive")


def further_tables(result: Result) -> dict[str, pa.Table]:
    """By the name of its sheet."""
    if isinstance(result, Trip):
        return {"Stops": _stops(result)}
    return {"Legs": _legs_of_routes(result)} if isinstance(result, Trips) else {}
