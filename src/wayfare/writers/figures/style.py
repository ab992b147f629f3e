"""What all pictures share."""

import textwrap
from html import escape
from typing import Any

import numpy as np

from wayfare.model.base.arrays import Floats, Units
from wayfare.writers.text.columns import show

Json = dict[str, Any]

# Okabe and Ito's colours, and a scale that is ordered by lightness: both suit colour-blind readers.
BLUE = "#0072B2"
VERMILION = "#D55E00"
COLOURS = (BLUE, VERMILION, "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#333333")
DASHES = ("solid", "dash", "dot", "dashdot")
SCALE = "Viridis"
INK = "#1C2733"
FAINT = "#B4BFCA"
COAST = "#A9C4D8"
GRID = "#E8ECF0"
_MOST_TICKS = 45
_MOST_WRAPPED_TICKS = 12
_WIDEST_TICK = 30


def label(value: object, most: int = 200) -> str:
    """Shortened and escaped, because Plotly reads tags in any text, and a notebook reads mathematics."""
    text = show(value)
    return escape(text if len(text) <= most else text[: most - 1] + "…", quote=False).replace("$", "&#36;")


def stroke(number: int, width: float) -> Json:
    dash = DASHES[number // len(COLOURS) % len(DASHES)]
    return {"color": COLOURS[number % len(COLOURS)], "dash": dash, "width": width}


def numbers(values: Floats) -> list[float | None]:
    """None, which breaks a line, for what is not finite."""
    return [value if finite else None for value, finite in zip(values.tolist(), np.isfinite(values), strict=True)]


def evenly(count: int, most: int) -> Units:
    """At most `most` positions, the first and the last among them."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.int64)


def scatter(x: Any, y: Any, mode: str, name: str | None = None, hover: list[str] | None = None, **more: Any) -> Json:
    trace = {"type": "scatter", "x": x, "y": y, "mode": mode, "name": name, "showlegend": name is not None}
    return {**trace, "hovertext": hover, "hoverinfo": "skip" if hover is None else "text", **more}


def axis(title: str, **more: Any) -> Json:
    return {
        "title": {"text": label(title, 60), "standoff": 12},
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        **more,
    }


def _tick(name: str, count: int) -> str:
    """Among few ticks there is room for a long name on several rows."""
    if count > _MOST_WRAPPED_TICKS:
        return label(name, _WIDEST_TICK)
    return "<br>".join(map(label, textwrap.wrap(show(name), _WIDEST_TICK, max_lines=3, placeholder="…")))


def named_axis(names: list[str], title: str = "", **more: Any) -> Json:
    """Positions from 0 that show names, so that Plotly never takes a name for a number or a date."""
    shown = evenly(len(names), _MOST_TICKS).tolist()
    return axis(
        title,
        tickvals=shown,
        ticktext=[_tick(names[position], len(shown)) for position in shown],
        showgrid=False,
        **more,
    )


def corner_note(text: str) -> Json:
    """An annotation in small print."""
    corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 0, "xanchor": "right", "yanchor": "bottom"}
    return {"text": label(text), "showarrow": False, "font": {"size": 10}, "bgcolor": "rgba(255,255,255,0.8)", **corner}


def picture(title: str, traces: list[Json], **layout: Any) -> Json:
    shared = {
        "title": {"text": label(title, 120), "x": 0.01, "font": {"size": 17}},
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": INK},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 12, "r": 12, "t": 48, "b": 16},
        "legend": {"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom"},
        "hovermode": "closest",
    }
    return {"data": traces, "layout": {**shared, **layout}}
