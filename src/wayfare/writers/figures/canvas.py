"""A map in the making: the faint network, then lines, marks and names on top."""

from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

import numpy as np

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.arrays import Floats, Indices, Mask
from wayfare.model.network import Network
from wayfare.writers.figures.positions import place_all
from wayfare.writers.figures.style import FAINT, INK, Json, evenly, label, numbers, picture, scatter

MOST_LINKS, MOST_DOTS, MOST_NAMES = 9000, 4000, 45
PIXELS = np.array([640, 520])
"""The size that names are kept apart at."""


def _thinned(ends: Floats, cell: float) -> Floats:
    """Rows of x, y, x, y. Nearby ends merge, on an ever coarser grid, until few enough lines are left."""
    while len(ends) > MOST_LINKS:
        cell *= 1.4
        points = np.rint((ends - ends.min()) / cell).astype(np.int64).reshape(-1, 2, 2) % 2**15 @ [2**15, 1]
        lines, first = np.unique(points.min(1) << 30 | points.max(1), return_index=True)
        if np.count_nonzero(real := lines >> 30 != lines % 2**30) <= MOST_LINKS:
            _, example, merged = np.unique(points, return_index=True, return_inverse=True)
            return np.reshape(ends.reshape(-1, 2)[example[merged.reshape(-1, 2)[first[real]]]], (-1, 4))
    return ends


class Canvas:
    def __init__(self, net: Network, focus: Indices, gaps_allowed: bool = False) -> None:
        self.net, self.at = net, place_all(net, focus, gaps_allowed)
        self.traces: list[Json] = []
        self.extent = [np.array([self.at.x[focus], self.at.y[focus]])]
        self.names: dict[int, str] = {}
        if self.at.diagram:
            self.extent.append(np.array([self.at.x, self.at.y]))

    def lines(self, pairs: Iterable[tuple[int, int]], name: str, style: Json) -> None:
        points = np.hstack([self.at.line(start, end) for start, end in dict.fromkeys(pairs)])
        self.extent.append(points)
        self.traces.append(scatter(numbers(points[0]), numbers(points[1]), "lines", name, line=style))

    def dots(self, hovers: Mapping[int, str], marker: Json, name: str | None = None, **more: Any) -> Json:
        """A click on a dot gives its place's name as `customdata`."""
        places = np.array(list(hovers), np.int64)
        x, y, mode = (
            numbers(self.at.x[places]),
            numbers(self.at.y[places]),
            "markers+text" if "text" in more else "markers",
        )
        return scatter(
            x, y, mode, name, [*hovers.values()], marker=marker, customdata=self.net.places.show(places), **more
        )

    def name(self, places: Iterable[int], strong: bool = False) -> None:
        """Names are written in the order asked for, where there is room."""
        for place in places:
            if len(self.names) < 4 * MOST_NAMES and np.isfinite(self.at.x[place]):
                text = label(self.net.places[place], 28)
                self.names.setdefault(place, f"<b>{text}</b>" if strong else text)

    def _background(self, near: Mask, span: float) -> list[Json]:
        links, (x, y) = self.net.links, (self.at.x, self.at.y)
        seen = near[links.tail] & near[links.head] & (self.net.cost.links < UNREACHED)
        pairs = np.sort([links.tail[seen], links.head[seen]], axis=0).astype(np.int64)
        one, other = np.divmod(np.unique(pairs[0] << 32 | pairs[1]), 2**32)
        ends = np.column_stack([x[one], y[one], x[other], y[other]])
        ends = _thinned(ends[np.abs(ends[:, 0] - ends[:, 2]) <= (180 if self.at.globe else np.inf)], span / 500)
        ink = np.hypot(*(ends[:, :2] - ends[:, 2:]).T).sum() / span
        gaps, places = np.full(len(ends), np.nan), np.flatnonzero(near)
        path = [numbers(np.column_stack([ends[:, side], ends[:, side + 2], gaps]).ravel().round(6)) for side in (0, 1)]
        places = places[evenly(len(places), MOST_DOTS)]
        hovers = dict(zip(places.tolist(), map(label, self.net.places.show(places)), strict=True))
        size = 7 if len(places) < 150 else 4 if len(places) < 1000 else 2.5
        line = {"color": FAINT, "width": 1.2 if ink < 60 else 0.5}
        return [
            scatter(path[0], path[1], "lines", line=line, opacity=0.75 if ink < 300 else 0.25),
            self.dots(hovers, {"color": "#93A1AF", "size": size, "opacity": 0.5 if len(places) > 1000 else 1}),
        ]

    def _written_names(self, low: Floats, scale: Floats) -> list[Json]:
        """Each name goes on the side of its place where it covers the least."""
        drawn = np.hstack([np.empty((2, 0)), *(np.array([one["x"], one["y"]], np.float64) for one in self.traces)])
        between = [drawn[:, :-1] + share * np.diff(drawn) for share in (0, 0.25, 0.5, 0.75)]
        busy = (np.hstack(between).T[:: max(drawn.shape[1] // 2000, 1)] - low) * scale
        taken = [((np.array([self.at.x[at], self.at.y[at]]) - low) * scale, np.array([5.0, 5.0])) for at in self.names]
        written: list[Json] = []
        for (place, text), (point, _) in zip(self.names.items(), taken[:], strict=True):
            half, options = (
                np.array([3.5 * min(len(self.net.places[place]), 28) + 2, 8]),
                list[tuple[int, int, Floats]](),
            )
            for side in product((0, 1, -1), (1, -1, 0)):
                middle = point + np.multiply(side, half + (7 if all(side) else 12))
                if any(side) and not any((np.abs(middle - other) < half + size).all() for other, size in taken):
                    outside = not half[0] - 25 <= middle[0] <= PIXELS[0] + 25 - half[0]
                    options.append(
                        (100 * outside + (np.abs(busy - middle) < half + 3).all(1).sum(), len(options), middle)
                    )
            if options and len(written) < MOST_NAMES:
                taken.append((middle := min(options)[2], half))
                shift = dict(zip(("xshift", "yshift"), (middle - point).tolist(), strict=True))
                where = {"x": float(self.at.x[place]), "y": float(self.at.y[place]), **shift}
                look = {"font": {"size": 12, "color": INK}, "bgcolor": "rgba(255,255,255,0.7)", "borderpad": 0}
                written.append({"text": text, "showarrow": False, **where, **look})
        return written

    def finish(self, title: str) -> Json:
        points = np.hstack(self.extent)
        low, high = np.nanmin(points, axis=1), np.nanmax(points, axis=1)
        middle, stretch = (low + high) / 2, np.ones(2)
        if self.at.globe:
            stretch[1] = 1 / max(np.cos(np.radians(middle[1])), 0.5)
        scale = stretch / (1.25 * (((high - low) * stretch / PIXELS).max() or 1e-4))
        half = PIXELS / scale / 2
        near = (np.abs(self.at.x - middle[0]) < 2 * half[0]) & (np.abs(self.at.y - middle[1]) < 1.6 * half[1])
        reach = np.maximum(0.62 * (high - low), half / 4)
        x, y = (
            {"visible": False, "range": [float(at - far), float(at + far)]}
            for at, far in zip(middle, reach, strict=True)
        )
        if self.at.diagram:
            title += " (diagram, not a map)"
        return picture(
            title,
            [*self._background(near, 2 * half[0]), *self.traces],
            xaxis=x,
            yaxis={**y, "scaleanchor": "x", "scaleratio": float(stretch[1])},
            annotations=self._written_names(middle - half, scale),
            dragmode="pan",
        )
