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

MOST_POINTS, MOST_SIDE = 3000, 200


def front(result: Trips) -> Json:
    """A click on a point gives the position of its trip as `customdata`."""
    shown, cost_name = evenly(len(result), MOST_POINTS).tolist(), result.network.cost_name
    every = {cost_name: [trip.cost for trip in result], **{name: result.totals_in(name) for name in result.against}}
    totals = {name: [values[at] for at in shown] for name, values in every.items()}
    hovers = [
        "<br>".join([f"Route {at + 1}", *(f"{label(name)}: {label(every[name][at])}" for name in every)])
        for at in shown
    ]
    marker: Json = {"color": BLUE, "size": 12 if len(shown) < 100 else 5}
    if len(result.against) > 1:
        bar = {"title": {"text": label(result.against[1], 20)}, "thickness": 12}
        marker |= {"color": totals[result.against[1]], "colorscale": SCALE, "colorbar": bar}
    mode, steps = "markers" if len(result.against) > 1 else "lines+markers", {"shape": "vh", "color": FAINT}
    points = scatter(totals[result.against[0]], totals[cost_name], mode, None, hovers, marker=marker, line=steps)
    return picture(
        f"{cost_name} against {' and '.join(result.against)}{'' if result.complete else ' (incomplete)'}",
        [{**points, "customdata": shown}],
        xaxis=axis(result.against[0]),
        yaxis=axis(cost_name),
    )


def heat_map(result: Matrix) -> Json:
    net, (rows, columns) = result.network, (evenly(size, MOST_SIDE) for size in result.shape)
    origins, destinations = (
        net.places.show(result.origin_places[rows]),
        net.places.show(result.destination_places[columns]),
    )
    costs = [numbers(row) for row in net.cost.floats(result.units[np.ix_(rows, columns)])]
    starts, ends = ([label(name, 30) for name in side] for side in (origins, destinations))
    hovers = [
        [
            f"{start} to {end}: {'no route' if cost is None else label(cost)}"
            for end, cost in zip(ends, row, strict=True)
        ]
        for start, row in zip(starts, costs, strict=True)
    ]
    cells = {"type": "heatmap", "z": costs, "hovertext": hovers, "hoverinfo": "text", "colorscale": SCALE}
    thinned = (len(rows), len(columns)) != result.shape
    return picture(
        f"{net.cost_name} between places"
        + f" (an even sample of {result.shape[0]:,} by {result.shape[1]:,})" * thinned,
        [{**cells, "colorbar": {"thickness": 12}}],
        xaxis=named_axis(destinations, "to"),
        yaxis=named_axis(origins, "from", autorange="reversed"),
    )
