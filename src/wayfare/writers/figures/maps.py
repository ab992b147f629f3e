"""Trips, alternatives, reach and whole networks, on a map or a diagram."""

from itertools import pairwise

import numpy as np

from wayfare.model.network import Network
from wayfare.model.spelling import counted
from wayfare.results.reach import Reach
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.writers.columns import show
from wayfare.writers.figures.canvas import MOST_DOTS, MOST_NAMES, Canvas
from wayfare.writers.figures.positions import DIAGRAM_PLACES
from wayfare.writers.figures.style import COLOURS, INK, SCALE, Json, evenly, label, stroke
from wayfare.writers.itinerary import brief, mode_name

MOST_LEGS = 5000


def _hovers(canvas: Canvas, places: list[int]) -> dict[int, str]:
    return {place: label(canvas.net.places[place]) for place in places}


def _mark_stops(canvas: Canvas, trip: Trip) -> None:
    """A and B are the ends; the stops between have the numbers of the itinerary."""
    stops, marks = [int(stop) for stop in trip.stop_places], dict[int, list[str]]()
    for number, stop in enumerate(stops):
        ends_here = number == len(stops) - 1 and not trip.ends_on_stop
        if not (ends_here and stop == stops[0]):
            marks.setdefault(stop, []).append("A" if number == 0 else "B" if ends_here else str(number))
    texts = [",".join(listed[:2]) + "…" * (len(listed) > 2) for listed in marks.values()]
    size = 20 if len(marks) <= 40 else 13
    marker = {"color": INK, "size": [size + 3 * max(len(text) - 2, 0) for text in texts], "opacity": 1}
    hovers = {stop: f"{label(trip.network.places[stop])}<br>stop {', '.join(marks[stop])}" for stop in marks}
    canvas.traces.append(canvas.dots(hovers, marker, text=texts, textfont={"color": "white", "size": 0.6 * size}))
    canvas.name(list(marks)[: None if len(marks) <= MOST_NAMES else 1], strong=True)


def _name_the_rest(canvas: Canvas, passed: list[int]) -> None:
    canvas.name(passed if len(set(passed)) <= 20 else [])
    canvas.name(range(len(canvas.net.places)) if len(canvas.net.places) <= 25 else [])


def trip_map(trip: Trip) -> Json:
    net, path, canvas = trip.network, trip.path.tolist(), Canvas(trip.network, trip.path)
    modes = net.links.mode[trip.links].tolist() if net.modes else [0] * len(trip.links)
    changes = [at for at in range(1, len(modes)) if modes[at] != modes[at - 1]]
    cuts = sorted({*evenly(len(path), MOST_LEGS).tolist(), *changes[:MOST_LEGS], *trip.steps_before})
    for number, mode in enumerate(dict.fromkeys(modes)):
        pairs = [(path[start], path[end]) for start, end in pairwise(cuts) if modes[start] == mode]
        style = stroke(mode if len(net.links.modes) <= len(COLOURS) else number, 4 if len(trip.stop_places) < 60 else 2)
        if pairs:
            canvas.lines(pairs, label(mode_name(net, net.links.modes[mode]), 30) if net.modes else "route", style)
    dot = {"color": "white", "size": 6, "line": {"color": INK, "width": 1}}
    canvas.traces.append(canvas.dots(_hovers(canvas, path if len(path) <= 120 else []), dot))
    if changes:
        hovers = _hovers(canvas, [path[at] for at in changes[:MOST_DOTS]])
        for at in changes[:MOST_DOTS]:
            before, leg = trip.legs[at - 1], trip.legs[at]
            hovers[path[at]] += f"<br>change from {label(before.mode)} to {label(leg.mode)}: {label(leg.change_cost)}"
        diamond = {"symbol": "diamond", "color": "white", "size": 13, "line": {"color": INK, "width": 2}}
        canvas.traces.append(canvas.dots(hovers, diamond, "change"))
    _mark_stops(canvas, trip)
    canvas.name(path[at] for at in changes)
    _name_the_rest(canvas, path)
    return canvas.finish(f"{trip.title}: {show(brief(trip.cost, net.cost))}")


def alternatives_map(result: Trips) -> Json:
    """Cheaper routes are thinner and on top, so that shared stretches show every colour."""
    trips = result.trips[: len(COLOURS)]
    passed = np.concatenate([trip.path for trip in trips])
    canvas = Canvas(result.network, passed)
    for number, trip in reversed(list(enumerate(trips))):
        if len(path := trip.path[evenly(len(trip.path), MOST_LEGS)].tolist()) > 1:
            canvas.lines(pairwise(path), f"{number + 1}: {label(trip.cost)}", stroke(number, 2.5 + 2.2 * number))
            canvas.traces[-1]["legendrank"] = number + 1
    _mark_stops(canvas, trips[0])
    _name_the_rest(canvas, passed.tolist())
    part = f"The first {len(trips)} of " * (len(trips) < len(result))
    return canvas.finish(f"{part}{counted(len(result), 'route')} from {' to '.join(trips[0].stops)}")


def reach_map(result: Reach) -> Json:
    net = result.network
    shown = evenly(len(result), MOST_DOTS) if net.places.x is not None else np.arange(min(len(result), DIAGRAM_PLACES))
    places, origins = result.reached[shown], np.unique(result.nearest)[:MOST_NAMES].tolist()
    canvas, costs = Canvas(net, places, gaps_allowed=True), [*map(net.cost.value, result.units[shown].tolist())]
    hovers = {
        place: f"{name}: {label(cost)}"
        for (place, name), cost in zip(_hovers(canvas, places.tolist()).items(), costs, strict=True)
    }
    bar = {"title": {"text": label(net.cost_name, 20)}, "thickness": 12, "len": 0.7}
    marker = {"color": costs, "colorscale": SCALE, "colorbar": bar, "size": 12 if len(places) < 300 else 6}
    ring = {"symbol": "circle-open", "size": 20, "color": INK, "line": {"width": 2.5}}
    canvas.traces += [canvas.dots(hovers, marker), canvas.dots(_hovers(canvas, origins), ring, "origin")]
    canvas.name(origins, strong=True)
    _name_the_rest(canvas, places.tolist())
    budget = "" if result.within is None else f" within {show(result.within)}"
    return canvas.finish(
        counted(len(result), "place") + budget + f", {len(places):,} drawn" * (len(places) < len(result))
    )


def network_map(net: Network) -> Json:
    """Without coordinates, a large network is drawn around its best-connected place."""
    degrees = np.bincount(np.concatenate([net.links.tail, net.links.head]), minlength=len(net.places))
    busiest = np.argsort(-degrees, kind="stable")
    whole = net.places.x is not None or len(net.places) <= DIAGRAM_PLACES
    canvas = Canvas(net, busiest[: max(np.count_nonzero(degrees), 1) if whole else 1], gaps_allowed=True)
    canvas.name(busiest[: MOST_NAMES if len(net.places) <= MOST_NAMES else 14].tolist())
    return canvas.finish(
        f"{'' if whole else 'Part of '}{counted(len(net.places), 'place')}, {counted(len(net.links), 'link')}"
    )
