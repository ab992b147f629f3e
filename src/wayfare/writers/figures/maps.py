"""Trips, alternatives, reach and whole networks, on a map or a diagram."""

from contextlib import suppress
from itertools import pairwise

import numpy as np

from wayfare.errors import MissingExtra
from wayfare.model.base.arrays import Indices
from wayfare.model.base.spelling import counted
from wayfare.model.network import Network
from wayfare.results.fleet import Fleet
from wayfare.results.reach import Reach
from wayfare.results.streets import street_names
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.writers.figures.canvas import MOST_DOTS, MOST_NAMES, Canvas
from wayfare.writers.figures.positions import DIAGRAM_PLACES
from wayfare.writers.figures.style import BLUE, COLOURS, INK, SCALE, Json, evenly, label, stroke
from wayfare.writers.maps.areas import area_of
from wayfare.writers.maps.tracks import leg_shapes
from wayfare.writers.text.columns import show
from wayfare.writers.text.itinerary import mode_name
from wayfare.writers.text.totals import brief

MOST_LEGS = 5000
_MOST_DOTTED_PLACES = 120  # along a trip
_MOST_NAMED_ON_THE_WAY = 20
_MOST_PLACES_ALL_NAMED = 25
_NAMED_HUBS = 14


def _hovers(canvas: Canvas, places: list[int]) -> dict[int, str]:
    return {place: label(canvas.net.places[place]) for place in places}


def _stop_marks(trip: Trip) -> dict[int, list[str]]:
    """A and B are the ends; the stops between have the numbers of the itinerary."""
    stops = [int(stop) for stop in trip.stop_places]
    marks: dict[int, list[str]] = {}
    for number, stop in enumerate(stops):
        is_end = number == len(stops) - 1 and not trip.ends_on_stop
        if not is_end:
            marks.setdefault(stop, []).append("A" if number == 0 else str(number))
        elif stop != stops[0]:
            marks.setdefault(stop, []).append("B")
    return marks


def _first_two(marks: list[str]) -> str:
    text = ",".join(marks[:2])
    return text if len(marks) <= 2 else f"{text}…"


def _mark_stops(canvas: Canvas, trip: Trip, colour: str = INK, stops_in_all: int = 0) -> None:
    """`stops_in_all` counts those of the other trips in the picture too."""
    marks = _stop_marks(trip)
    count = max(len(marks), stops_in_all)
    texts = [_first_two(listed) for listed in marks.values()]
    size = 20 if count <= 40 else 13
    colours = [INK if listed[0] in ("A", "B") else colour for listed in marks.values()]
    marker = {"color": colours, "size": [size + 3 * max(len(text) - 2, 0) for text in texts], "opacity": 1}
    hovers = {stop: f"{label(trip.network.places[stop])}<br>stop {', '.join(marks[stop])}" for stop in marks}
    canvas.traces.append(canvas.dots(hovers, marker, text=texts, textfont={"color": "white", "size": 0.6 * size}))
    stops = list(marks)
    canvas.name(stops if count <= MOST_NAMES else stops[:1], strong=True)


def _name_the_rest(canvas: Canvas, passed: list[int]) -> None:
    if canvas.follows_shapes and canvas.net.places.labels is None:
        return  # the junctions have only numbers
    if len(set(passed)) <= _MOST_NAMED_ON_THE_WAY:
        canvas.name(passed)
    if len(canvas.net.places) <= _MOST_PLACES_ALL_NAMED:
        canvas.name(range(len(canvas.net.places)))


def _follow_legs(canvas: Canvas, trip: Trip, legs: Indices, name: str, style: Json) -> None:
    """Draws these legs along their shapes, which the canvas must have."""
    shapes = leg_shapes(trip)
    assert shapes is not None
    streets = street_names(trip.network, trip.links[legs])
    canvas.follow(shapes.take(legs), name, style, None if streets is None else list(map(label, streets)))


def draw_whole(canvas: Canvas, trip: Trip, name: str, style: Json) -> None:
    """A trip of one leg or more, in one colour."""
    if canvas.follows_shapes:
        _follow_legs(canvas, trip, np.arange(len(trip.links)), name, style)
    else:
        canvas.lines(pairwise(trip.path[evenly(len(trip.path), MOST_LEGS)].tolist()), name, style)


def _draw_legs(canvas: Canvas, trip: Trip, modes: list[int], changes: list[int]) -> None:
    """A line for each mode. A long trip is drawn through a sample of its places."""
    net = trip.network
    path = trip.path.tolist()
    cuts = sorted({*evenly(len(path), MOST_LEGS).tolist(), *changes[:MOST_LEGS], *trip.steps_before})
    width = 4 if len(trip.stop_places) < 60 else 2
    for number, mode in enumerate(dict.fromkeys(modes)):
        pairs = [(path[start], path[end]) for start, end in pairwise(cuts) if modes[start] == mode]
        if pairs:
            # While the colours suffice, a mode has the same one in every picture.
            colour = mode if len(net.links.modes) <= len(COLOURS) else number
            name = label(mode_name(net, net.links.modes[mode]), 30) if net.modes else "route"
            if canvas.follows_shapes:
                _follow_legs(canvas, trip, np.flatnonzero(np.equal(modes, mode)), name, stroke(colour, width))
            else:
                canvas.lines(pairs, name, stroke(colour, width))


def _mark_changes(canvas: Canvas, trip: Trip, changes: list[int]) -> None:
    places = trip.path[changes].tolist()
    hovers = _hovers(canvas, places)
    for place, position in zip(places, changes, strict=True):
        before, leg = trip.legs[position - 1], trip.legs[position]
        hovers[place] += f"<br>change from {label(before.mode)} to {label(leg.mode)}: {label(leg.change_cost)}"
    diamond = {"symbol": "diamond", "color": "white", "size": 13, "line": {"color": INK, "width": 2}}
    canvas.traces.append(canvas.dots(hovers, diamond, "change"))


def trip_map(trip: Trip) -> Json:
    net = trip.network
    path = trip.path.tolist()
    canvas = Canvas(net, trip.path)
    modes = net.links.mode[trip.links].tolist() if net.modes else [0] * len(trip.links)
    changes = [leg for leg in range(1, len(modes)) if modes[leg] != modes[leg - 1]]
    _draw_legs(canvas, trip, modes, changes)
    dot = {"color": "white", "size": 6, "line": {"color": INK, "width": 1}}
    is_dotted = len(path) <= _MOST_DOTTED_PLACES and not trip.streets
    canvas.traces.append(canvas.dots(_hovers(canvas, path if is_dotted else []), dot))
    if changes:
        _mark_changes(canvas, trip, changes[:MOST_DOTS])
    _mark_stops(canvas, trip)
    canvas.name(path[leg] for leg in changes)
    _name_the_rest(canvas, path)
    return canvas.finish(f"{trip.title}: {show(brief(trip.cost, net.cost))}")


def fleet_map(fleet: Fleet) -> Json:
    """Each vehicle has a colour, for its way and for its numbered stops."""
    if not fleet.trips:
        return network_map(fleet.network)
    canvas = Canvas(fleet.network, np.concatenate([trip.path for trip in fleet]))
    styles = [stroke(number, 3) for number in range(len(fleet))]
    for number, (trip, style) in enumerate(zip(fleet, styles, strict=True), 1):
        if len(trip.links):
            draw_whole(canvas, trip, f"vehicle {number}: {label(brief(trip.cost, trip.network.cost))}", style)
    stop_count = sum(len(trip.stop_places) for trip in fleet)
    for trip, style in zip(fleet, styles, strict=True):
        _mark_stops(canvas, trip, style["color"], stop_count)
    return canvas.finish(f"{fleet.title}: {show(brief(fleet.cost, fleet.network.cost))}")


def alternatives_map(result: Trips) -> Json:
    """Cheaper routes are thinner and on top, so that shared stretches show every colour."""
    trips = result.trips[: len(COLOURS)]
    passed = np.concatenate([trip.path for trip in trips])
    canvas = Canvas(result.network, passed)
    for number, trip in reversed(list(enumerate(trips))):
        if len(trip.links):
            name = f"{number + 1}: {label(brief(trip.cost, trip.network.cost))}"
            draw_whole(canvas, trip, name, stroke(number, 2.5 + 2.2 * number))
            canvas.traces[-1]["legendrank"] = number + 1
    _mark_stops(canvas, trips[0])
    _name_the_rest(canvas, passed.tolist())
    part = f"The first {len(trips)} of " if len(trips) < len(result) else ""
    return canvas.finish(f"{part}{counted(len(result), 'route')} from {' to '.join(trips[0].stops)}")


def reach_map(result: Reach) -> Json:
    net = result.network
    shown = evenly(len(result), MOST_DOTS) if net.places.x is not None else np.arange(min(len(result), DIAGRAM_PLACES))
    places = result.reached[shown]
    origins = np.unique(result.nearest)[:MOST_NAMES].tolist()
    costs = [net.cost.value(units) for units in result.units[shown].tolist()]
    canvas = Canvas(net, places, gaps_allowed=True)
    with suppress(MissingExtra):  # the places alone still make a picture
        if polygons := area_of(result):
            canvas.fill(polygons, "area", BLUE)
    hovers = {
        place: f"{label(net.places[place])}: {label(cost)}" for place, cost in zip(places.tolist(), costs, strict=True)
    }
    bar = {"title": {"text": label(net.cost_name, 20)}, "thickness": 12, "len": 0.7}
    size = (12 if len(places) < 300 else 6) / (1.5 if canvas.follows_shapes else 1)
    marker = {"color": costs, "colorscale": SCALE, "colorbar": bar, "size": size}
    ring = {"symbol": "circle-open", "size": 20, "color": INK, "line": {"width": 2.5}}
    canvas.traces += [canvas.dots(hovers, marker), canvas.dots(_hovers(canvas, origins), ring, "origin")]
    canvas.name(origins, strong=True)
    _name_the_rest(canvas, places.tolist())
    title = counted(len(result), "place")
    if result.within is not None:
        title += f" within {show(result.within)}"
    if len(places) < len(result):
        title += f", {len(places):,} drawn"
    return canvas.finish(title)


def network_map(net: Network) -> Json:
    """Without coordinates, a large network is drawn around its best-connected place."""
    degrees = np.bincount(np.concatenate([net.links.tail, net.links.head]), minlength=len(net.places))
    busiest = np.argsort(-degrees, kind="stable")
    whole = net.places.x is not None or len(net.places) <= DIAGRAM_PLACES
    focus_size = max(np.count_nonzero(degrees), 1) if whole else 1
    canvas = Canvas(net, busiest[:focus_size], gaps_allowed=True)
    named = busiest if len(net.places) <= MOST_NAMES else busiest[:_NAMED_HUBS]
    if not canvas.follows_shapes or net.places.labels is not None:
        canvas.name(named.tolist())
    title = f"{counted(len(net.places), 'place')}, {counted(len(net.links), 'link')}"
    return canvas.finish(title if whole else f"Part of {title}")
