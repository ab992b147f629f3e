"""The front of a trade-off, and a matrix."""

import numpy as np

from wayfare.results.matrix import Matrix
from wayfare.results.trips import Trips
from wayfare.writers.figures.style import (
    BLUE,
    FAINT,
    SCALE,
    Json,
    axis,
    evenly,
    label,
    named_axis,
    numbers,
    picture,
    scatter,
)

MOST_POINTS = 3000
MOST_SIDE = 200  # rows or columns of a heat map


def front(result: Trips) -> Json:
    """A click on a point gives the position of its trip as `customdata`."""
    cost_name = result.network.cost_name
    trips = evenly(len(result), MOST_POINTS).tolist()
    all_totals = {
        cost_name: [trip.cost for trip in result],
        **{name: result.totals_in(name) for name in result.against},
    }
    totals = {name: [values[trip] for trip in trips] for name, values in all_totals.items()}
    hovers = []
    for point, trip in enumerate(trips):
        facts = [f"{label(name)}: {label(values[point])}" for name, values in totals.items()]
        hovers.append("<br>".join([f"Route {trip + 1}", *facts]))
    marker: Json = {"color": BLUE, "size": 12 if len(trips) < 100 else 5}
    mode = "lines+markers"
    if len(result.against) > 1:  # the second measure is the colour
        bar = {"title": {"text": label(result.against[1], 20)}, "thickness": 12}
        marker |= {"color": totals[result.against[1]], "colorscale": SCALE, "colorbar": bar}
        mode = "markers"
    staircase = {"shape": "vh", "color": FAINT}
    points = scatter(totals[result.against[0]], totals[cost_name], mode, hover=hovers, marker=marker, line=staircase)
    title = f"{cost_name} against {' and '.join(result.against)}"
    if not result.complete:
        title += " (incomplete)"
    return picture(title, [{**points, "customdata": trips}], xaxis=axis(result.against[0]), yaxis=axis(cost_name))


def _cell_hovers(origins: list[str], destinations: list[str], costs: list[list[float | None]]) -> list[list[str]]:
    starts = [label(name, 30) for name in origins]
    ends = [label(name, 30) for name in destinations]
    hovers = []
    for start, row in zip(starts, costs, strict=True):
        texts = ["no route" if cost is None else label(cost) for cost in row]
        hovers.append([f"{start} to {end}: {text}" for end, text in zip(ends, texts, strict=True)])
    return hovers


def heat_map(result: Matrix) -> Json:
    net = result.network
    height, width = result.shape
    rows = evenly(height, MOST_SIDE)
    columns = evenly(width, MOST_SIDE)
    origins = net.places.show(result.origin_places[rows])
    destinations = net.places.show(result.destination_places[columns])
    costs = [numbers(row) for row in net.cost.floats(result.units[np.ix_(rows, columns)])]
    hovers = _cell_hovers(origins, destinations, costs)
    cells = {"type": "heatmap", "z": costs, "hovertext": hovers, "hoverinfo": "text", "colorscale": SCALE}
    title = f"{net.cost_name} between places"
    if len(rows) < height or len(columns) < width:
        title += f" (an even sample of {height:,} by {width:,})"
    return picture(
        title,
        [{**cells, "colorbar": {"thickness": 12}}],
        xaxis=named_axis(destinations, "to"),
        yaxis=named_axis(origins, "from", autorange="reversed"),
    )
