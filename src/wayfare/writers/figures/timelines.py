"""A longest trip and a curriculum of help alone, each with a row for every step."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from wayfare.model.base.arrays import take
from wayfare.model.base.spelling import counted
from wayfare.results.curriculum import Curriculum, Step
from wayfare.results.result import plain
from wayfare.results.trip import LongestTrip
from wayfare.writers.figures.style import (
    BLUE,
    FAINT,
    Json,
    axis,
    evenly,
    label,
    named_axis,
    picture,
    scatter,
)
from wayfare.writers.text.columns import show, without_midnight

MOST_ROWS = 400
_MOST_LABELLED_POINTS = 30


class _Bar(NamedTuple):
    row: int
    start: float
    length: float
    hover: str


class _Branch(NamedTuple):
    """A row of the study tree."""

    course: str
    depth: int
    parent_row: int | None


def _bars(name: str, colour: str, bars: Sequence[_Bar]) -> Json:
    return {
        "type": "bar",
        "name": name,
        "y": [bar.row for bar in bars],
        "base": [bar.start for bar in bars],
        "x": [bar.length for bar in bars],
        "hovertext": [bar.hover for bar in bars],
        "orientation": "h",
        "marker": {"color": colour},
        "hoverinfo": "text",
        "width": 0.5,
    }


def _part(shown: int, count: int) -> str:
    return f" ({shown:,} of {count:,} drawn)" if shown < count else ""


def rising(trip: LongestTrip) -> Json:
    net = trip.network
    shown = evenly(len(trip.path), MOST_ROWS)
    units_so_far = np.append(0, net.cost.links[trip.links].cumsum())
    costs = [net.cost.value(units) for units in units_so_far[shown].tolist()]
    names = net.places.show(trip.path[shown])
    x = costs if trip.by is None else plain(take(net.places.attributes.columns[trip.by], trip.path[shown]).to_pylist())
    hovers = [
        f"{label(name)}<br>{label(net.cost_name)} so far: {label(cost)}"
        for name, cost in zip(names, costs, strict=True)
    ]
    line = {"color": BLUE, "width": 3}
    points = scatter(x, list(range(len(x))), "lines+markers", hover=hovers, line=line, customdata=names)
    if len(x) <= _MOST_LABELLED_POINTS:
        texts = [f" {without_midnight(label(value))}" for value in x]
        points |= {"mode": "lines+markers+text", "text": texts, "textposition": "middle right", "cliponaxis": False}
    return picture(
        f"{trip.title}: {show(trip.cost)}{_part(len(shown), len(trip.path))}",
        [{**points, "marker": {"size": 11 if len(x) <= 60 else 4}}],
        xaxis=axis(trip.by or f"{net.cost_name} so far"),
        margin={"l": 12, "r": 40, "t": 48, "b": 16},
        yaxis=named_axis(names, autorange="reversed") | {"showgrid": True},
    )


def _branches(steps: Sequence[Step]) -> list[_Branch]:
    """Depth first, each course under the one that helps it. A known course that helps is a root."""
    studied = {step.course for step in steps}
    helped_by: dict[str | None, list[str]] = {None: []}
    for step in steps:
        if step.after is not None and step.after not in studied and step.after not in helped_by:
            helped_by[None].append(step.after)
        helped_by.setdefault(step.after, []).append(step.course)
    branches: list[_Branch] = []
    waiting = [_Branch(course, 0, None) for course in reversed(helped_by[None])]
    while waiting:
        branch = waiting.pop()
        for course in reversed(helped_by.get(branch.course, [])):
            waiting.append(_Branch(course, branch.depth + 1, parent_row=len(branches)))
        branches.append(branch)
    return branches


def _connectors(branches: Sequence[_Branch]) -> Json:
    """From each parent a line runs down, then across to the child."""
    x: list[int | None] = []
    y: list[int | None] = []
    for row, branch in enumerate(branches):
        if branch.parent_row is not None:
            x += [branch.depth - 1, branch.depth - 1, branch.depth, None]
            y += [branch.parent_row, row, row, None]
    return scatter(x, y, "lines", line={"color": FAINT, "width": 2})


def _study_bars(plan: Curriculum, steps: Sequence[Step], branches: Sequence[_Branch]) -> list[_Bar]:
    hours_in_a_unit = float(plan.per_day or 1)
    hours_before = [0, *accumulate(step.cost for step in steps)]
    position_of = {step.course: position for position, step in enumerate(steps)}
    bars = []
    for row, branch in enumerate(branches):
        if branch.course not in position_of:
            continue
        position = position_of[branch.course]
        step = steps[position]
        hover = f"{label(step.course)}<br>{label(step.cost)} hours, after {label(step.after or 'nothing')}"
        if plan.per_day:
            hover += f"<br>days {step.first_day} to {step.last_day}"
        bars.append(_Bar(row, hours_before[position] / hours_in_a_unit, step.cost / hours_in_a_unit, hover))
    return bars


def study_tree(plan: Curriculum) -> Json:
    """On the left, each course hangs under the one that helps it. On the right is its time in the study order."""
    steps = plan.steps[:MOST_ROWS]
    branches = _branches(steps)
    studied = {step.course for step in steps}
    names = [branch.course if branch.course in studied else f"{branch.course} (known)" for branch in branches]
    depths = [branch.depth for branch in branches]
    hovers = [label(name) for name in names]
    traces = [
        _connectors(branches),
        scatter(depths, list(range(len(names))), "markers", hover=hovers, marker={"color": BLUE, "size": 11}),
        _bars("study", BLUE, _study_bars(plan, steps, branches)) | {"xaxis": "x2", "showlegend": False},
    ]
    days = "" if plan.days is None else f", {counted(plan.days, 'day')}"
    return picture(
        f"Study order: {show(plan.cost)} hours{days}{_part(len(steps), len(plan.steps))}",
        traces,
        xaxis=axis("what helps what", domain=[0, 0.28], showticklabels=False, showgrid=False),
        xaxis2=axis("days" if plan.per_day else "hours", domain=[0.32, 1]),
        yaxis=named_axis(names, autorange="reversed"),
    )
