"""A map in the making: the faint network, then lines, marks and names on top."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Floats, Indices, Mask
from wayfare.model.geometry.shapes import Shapes
from wayfare.model.joined import whole_of
from wayfare.model.network import Network
from wayfare.writers.figures import coasts, roads
from wayfare.writers.figures.lettering import Lettering
from wayfare.writers.figures.positions import place_all
from wayfare.writers.figures.style import COAST, FAINT, INK, Json, evenly, label, numbers, picture, scatter
from wayfare.writers.text.columns import show

MOST_LINKS = 9000
MOST_DOTS = 4000
MOST_NAMES = 45
_MOST_JUNCTIONS = 500
_WIDEST_NAME = 24
_MOST_ROWS = 5  # of a name
_MOST_PLACES_ALL_IN_VIEW = 120  # of a diagram
COASTS, FAINT_LINKS = "coasts", "links"
"""The `meta` of the traces that the page leaves out, to draw them itself."""
_GRID_SIDE = 2**15  # cells, when lines are merged
_INK_SAMPLES = 2000
PIXELS = np.array([640, 520])
"""The width and height of the picture that names are laid out for."""


def _thinned(ends: Floats, cell: float) -> Floats:
    """Rows of x, y, x, y. Nearby ends merge, on an ever coarser grid, until few enough lines are left."""
    while len(ends) > MOST_LINKS:
        cell *= 1.4
        grid_positions = np.rint((ends - ends.min()) / cell).astype(np.int64).reshape(-1, 2, 2) % _GRID_SIDE
        cells = grid_positions @ [_GRID_SIDE, 1]  # for each line, the number of the cell at each end
        cell_pairs, first_lines = np.unique(cells.min(1) * _GRID_SIDE**2 + cells.max(1), return_index=True)
        lower_cell, higher_cell = np.divmod(cell_pairs, _GRID_SIDE**2)
        kept_lines = first_lines[lower_cell != higher_cell]
        if len(kept_lines) <= MOST_LINKS:
            # Every end moves to the first end that fell in its cell.
            _, first_ends, cell_of_end = np.unique(cells, return_index=True, return_inverse=True)
            kept_ends = first_ends[cell_of_end.reshape(-1, 2)[kept_lines]]
            return np.reshape(ends.reshape(-1, 2)[kept_ends], (-1, 4))
    return ends


def _dot_size(count: int) -> float:
    if count < 150:
        return 7
    return 4 if count < 1000 else 2.5


def _path(points: Floats, name: str | None = None, **more: Any) -> Json:
    """Lines through rows of x and y, broken at each NaN."""
    return scatter(numbers(points[0]), numbers(points[1]), "lines", name, **more)


class Canvas:
    def __init__(self, net: Network, focus: Indices, gaps_allowed: bool = False) -> None:
        self.net = net
        self.positions = place_all(net, focus, gaps_allowed)
        self.traces: list[Json] = []
        self.extent = [np.array([self.positions.x[focus], self.positions.y[focus]])]
        self.names: dict[int, bool] = {}  # whether each is written in bold
        if self.positions.diagram and np.isfinite(self.positions.x).sum() <= _MOST_PLACES_ALL_IN_VIEW:
            self.extent.append(np.array([self.positions.x, self.positions.y]))

    def lines(self, pairs: Iterable[tuple[int, int]], name: str, style: Json) -> None:
        points = np.hstack([self.positions.line(start, end) for start, end in dict.fromkeys(pairs)])
        self.extent.append(points)
        self.traces.append(_path(points, name, line=style))

    @property
    def follows_shapes(self) -> bool:
        return self.net.links.shapes is not None and not self.positions.diagram

    def follow(self, shapes: Shapes, name: str, style: Json, hovers: Sequence[str] | None = None) -> None:
        """Draws these lines, each with its own text to show under the pointer."""
        points, line_of_point = roads.path_of(shapes, self.positions)
        self.extent.append(points)
        hover = None if hovers is None else [hovers[line] for line in line_of_point.tolist()]
        self.traces.append(_path(points.round(7), name, hover=hover, line=style))

    def fill(self, polygons: Sequence[Sequence[Floats]], name: str, colour: str) -> None:
        """Each polygon is its rings, as rows of x and y. A ring within another is a hole."""
        rings = [np.vstack([ring, [np.nan, np.nan]]) for polygon in polygons for ring in polygon]
        x, y = np.vstack(rings).T
        points = np.array([self.positions.across(x), y]).round(6)
        self.extent.append(points)
        line = {"color": colour, "width": 1.5}
        self.traces.append(_path(points, name, line=line, fill="toself", fillcolor=f"{colour}22"))

    def dots(self, hovers: Mapping[int, str], marker: Json, name: str | None = None, **more: Any) -> Json:
        """A click on a dot gives its place's name as `customdata`."""
        places = np.array(list(hovers), np.int64)
        x, y = numbers(self.positions.x[places]), numbers(self.positions.y[places])
        mode = "markers+text" if "text" in more else "markers"
        names = self.net.places.show(places)
        return scatter(x, y, mode, name, hover=list(hovers.values()), marker=marker, customdata=names, **more)

    def name(self, places: Iterable[int], strong: bool = False) -> None:
        """Names are written in the order asked for, where there is room."""
        for place in places:
            if len(self.names) < 4 * MOST_NAMES and np.isfinite(self.positions.x[place]):
                self.names.setdefault(place, strong)

    def _faint_links(self, near: Mask, span: float) -> Json:
        net = whole_of(self.net)
        links = net.links
        x, y = self.positions.x, self.positions.y
        seen = near[links.tail] & near[links.head] & (net.cost.links < UNREACHED)
        pairs = np.sort([links.tail[seen], links.head[seen]], axis=0).astype(np.int64)
        starts, finishes = np.divmod(np.unique(pairs[0] << 32 | pairs[1]), 2**32)  # each pair of places once
        ends = np.column_stack([x[starts], y[starts], x[finishes], y[finishes]])
        if self.positions.globe:  # a link that crosses the edge would be drawn across the whole picture
            ends = ends[np.abs(ends[:, 0] - ends[:, 2]) <= 180]
        ends = _thinned(ends, cell=span / 500)
        gaps = np.full(len(ends), np.nan)
        path_x = numbers(np.column_stack([ends[:, 0], ends[:, 2], gaps]).ravel().round(6))
        path_y = numbers(np.column_stack([ends[:, 1], ends[:, 3], gaps]).ravel().round(6))
        # The more line there is, measured in widths of the picture, the lighter it is drawn.
        ink = np.hypot(*(ends[:, :2] - ends[:, 2:]).T).sum() / span
        line = {"color": FAINT, "width": 1.2 if ink < 60 else 0.5}
        return scatter(path_x, path_y, "lines", line=line, opacity=0.75 if ink < 300 else 0.25, meta=FAINT_LINKS)

    def _faint_roads(self, middle: Floats, half: Floats) -> Json:
        points = roads.backdrop(whole_of(self.net), self.positions, middle, half, drawn=np.hstack(self.extent))
        line = {"color": FAINT, "width": 1.5 if points.size < 5000 else 0.7}
        return _path(points.round(6), line=line, meta=FAINT_LINKS)

    def _coasts(self, half: Floats) -> list[Json]:
        rings = coasts.coasts(detailed=False) if self.positions.globe and 2 * half[0] >= coasts.LEAST_DEGREES else None
        if rings is None:
            return []
        points = roads.path_of(rings, self.positions)[0].round(2)
        return [_path(points, line={"color": COAST, "width": 0.8}, meta=COASTS)]

    def _backdrop(self, middle: Floats, half: Floats) -> list[Json]:
        """It reaches beyond the view, so that it can be dragged. The many junctions of streets would only hide them."""
        half = half * [2, 1.6]
        near = (np.abs(self.positions.x - middle[0]) < half[0]) & (np.abs(self.positions.y - middle[1]) < half[1])
        if not self.follows_shapes:
            return [self._faint_links(near, span=half[0]), self._faint_places(near)]
        return [self._faint_roads(middle, half), self._faint_places(near & (near.sum() <= _MOST_JUNCTIONS))]

    def _faint_places(self, near: Mask) -> Json:
        places = np.flatnonzero(near)
        places = places[evenly(len(places), MOST_DOTS)]
        hovers = dict(zip(places.tolist(), map(label, self.net.places.show(places)), strict=True))
        marker = {"color": "#93A1AF", "size": _dot_size(len(places)), "opacity": 0.5 if len(places) > 1000 else 1}
        return self.dots(hovers, marker)

    def _inked_points(self) -> Floats:
        """A sample of points along all that is drawn, as rows of x and y."""
        traces = [np.array([trace["x"], trace["y"]], np.float64) for trace in self.traces]
        drawn = np.hstack([np.empty((2, 0)), *traces])
        between = [drawn[:, :-1] + share * np.diff(drawn) for share in (0, 0.25, 0.5, 0.75)]
        return np.hstack(between).T[:: max(drawn.shape[1] // _INK_SAMPLES, 1)]

    def _written_names(self, corner: Floats, scale: Floats) -> list[Json]:
        """Each name goes on the side of its place where it covers the least. `scale` is in pixels for each unit."""
        points = [
            (np.array([self.positions.x[place], self.positions.y[place]]) - corner) * scale for place in self.names
        ]
        lettering = Lettering(points, inked=(self._inked_points() - corner) * scale, width=PIXELS[0])
        written: list[Json] = []
        for (place, strong), point in zip(self.names.items(), points, strict=True):
            if len(written) == MOST_NAMES:
                break
            rows = textwrap.wrap(show(self.net.places[place]), _WIDEST_NAME, max_lines=_MOST_ROWS, placeholder="…")
            shift = lettering.place(point, rows or [""])
            if shift is not None:
                text = "<br>".join(f"<b>{label(row)}</b>" if strong else label(row) for row in rows)
                anchor = {"x": float(self.positions.x[place]), "y": float(self.positions.y[place])}
                offset = {"xshift": float(shift[0]), "yshift": float(shift[1])}
                look = {"font": {"size": 12, "color": INK}, "bgcolor": "rgba(255,255,255,0.7)", "borderpad": 0}
                written.append({"text": text, "showarrow": False, **anchor, **offset, **look})
        return written

    def finish(self, title: str) -> Json:
        points = np.hstack(self.extent)
        low, high = np.nanmin(points, axis=1), np.nanmax(points, axis=1)
        middle = (low + high) / 2
        stretch = np.ones(2)
        if self.positions.globe:  # away from the equator, a degree of latitude is longer than one of longitude
            stretch[1] = 1 / max(np.cos(np.radians(middle[1])), 0.5)
        units_in_a_pixel = ((high - low) * stretch / PIXELS).max() or 1e-4  # a single place has no extent
        scale = stretch / (1.25 * units_in_a_pixel)
        half = PIXELS / scale / 2
        reach = np.maximum(0.62 * (high - low), half / 4)
        x_range, y_range = np.column_stack([middle - reach, middle + reach]).tolist()
        if self.positions.diagram:
            title += " (diagram, not a map)"
        where = {"globe": self.positions.globe, "shift": -180 - self.positions.edge % 360}
        return picture(
            title,
            [*self._coasts(half), *self._backdrop(middle, half), *self.traces],
            xaxis={"visible": False, "range": x_range},
            yaxis={"visible": False, "range": y_range, "scaleanchor": "x", "scaleratio": float(stretch[1])},
            annotations=self._written_names(middle - half, scale),
            dragmode="pan",
            meta={"has_names": True, "map": None if self.positions.diagram else where},
        )
