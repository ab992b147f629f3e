"""What a workbook says beside the rows of the answer: the question, the source, the assumptions and the stops."""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np
import pyarrow as pa

from wayfare.model.base.spelling import counted, free_name
from wayfare.model.joined import whole_of
from wayfare.model.links import ANY, TWO_WAY
from wayfare.model.network import Network
from wayfare.results.fleet import Fleet
from wayfare.results.result import Result, table_of
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.results.visits import TimedTour
from wayfare.writers.text.itinerary import mode_name, quality
from wayfare.writers.text.totals import is_telling, penalties, titled

Fact = tuple[str, object]
MOST_ROUTES_WITH_LEGS = 200
_MOST_PLACES_LISTED = 40
_TITLES = {
    "Batch": "The cheapest route for each row of a table",
    "Curriculum": "The order in which to learn the courses",
    "Info": "What was read and assumed",
    "Matrix": "The cost between each two places",
    "Reach": "The places within reach",
    "Schedule": "The schedule and its critical path",
}


def _way(trip: Trip) -> Iterator[Fact]:
    if 2 < len(trip.stop_places) < _MOST_PLACES_LISTED:
        yield "stops in order", " > ".join(trip.stops)
    if len(trip.steps) < _MOST_PLACES_LISTED:
        yield "way", " > ".join(trip.places)
    modes = [mode for mode, _ in groupby(leg.mode for leg in trip.legs)]
    if any(modes) and len(modes) < _MOST_PLACES_LISTED:
        yield "modes", " > ".join(mode_name(trip.network, mode) for mode in modes)


def _trip_figures(trip: Trip) -> list[Fact]:
    """Its summary with only the totals that mean something, and with changes apart from distance."""
    net = trip.network
    totals = trip.totals
    all_totals = {f"total {name}" for name in totals}
    cost, *others = (fact for fact in trip.summary().items() if fact[0] not in all_totals)
    facts = [cost, *_way(trip), *others]
    if not trip.optimal:
        facts.append(("quality", quality(trip.cost, trip.lower_bound, trip.optimal)))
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
    return str(getattr(result, "title", None) or _TITLES.get(type(result).__name__, ""))


def question(result: Result) -> list[Fact]:
    asked = vars(result).get("asked", {})
    return [("question", _title(result)), *((name.replace("_", " "), value) for name, value in asked.items())]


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
        net = whole_of(net)
        facts = facts or [("source", net.links.file)]
        facts += _network_facts(net)
    return facts


def assumptions(result: Result) -> list[Fact]:
    """Without folders: whoever gets the workbook has no use for the paths on the sender's computer."""
    facts: list[Fact] = []
    for note in getattr(getattr(result, "network", None), "notes", ()):
        for name in map(os.path.basename, result.sources):
            note = re.sub(rf"^.*?[/\\](?={re.escape(name)}[:,])", "", note)
        facts.append(("" if facts else "assumed", note))
    return facts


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


def _legs_of_each(trips: Sequence[Trip], header: str) -> pa.Table:
    parts = []
    for number, trip in enumerate(trips[:MOST_ROUTES_WITH_LEGS], 1):
        legs = Trip.to_arrow(trip) if isinstance(trip, TimedTour) else trip.to_arrow()
        parts.append(legs.add_column(0, free_name(header, legs.column_names), pa.repeat(number, len(legs))))
    return pa.concat_tables(parts, promote_options="permissive")


def further_tables(result: Result) -> dict[str, pa.Table]:
    """By the name of its sheet."""
    if isinstance(result, TimedTour):  # its own table has the stops
        return {"Legs": Trip.to_arrow(result)}
    if isinstance(result, Trip):
        return {"Stops": _stops(result)}
    if isinstance(result, Trips | Fleet) and result.trips:
        return {"Legs": _legs_of_each(result.trips, "route" if isinstance(result, Trips) else "vehicle")}
    return {}
