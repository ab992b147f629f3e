"""A longest trip, a project and a curriculum, each with a row for every step."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from wayfare.model.arrays import take
from wayfare.model.spelling import counted
from wayfare.results.curriculum import Curriculum
from wayfare.results.result import plain
from wayfare.results.schedule import Schedule
from wayfare.results.trip import LongestTrip
from wayfare.writers.columns import show
from wayfare.writers.figures.style import (
    BLUE,
    FAINT,
    VERMILION,
    Json,
    axis,
    evenly,
    label,
    named_axis,
    picture,
    scatter,
)

MOST_ROWS = 400


def _bars(name: str, colour: str, bars: Sequence[tuple[int, float, float, str]]) -> Json:
    """Each bar is its row, start, length and hover text."""
    parts = {key: [bar[at] for bar in bars] for at, key in enumerate(("y", "base", "x", "hovertext"))}
    look = {"orientation": "h", "marker": {"color": colour}, "hoverinfo": "text", "width": 0.5}
    return {"type": "bar", "name": name, **parts, **look}


def _part(shown: int, count: int) -> str:
    return f" ({shown:,} of {count:,} drawn)" * (shown < count)


def rising(trip: LongestTrip) -> Json:
    net, shown = trip.network, evenly(len(trip.path), MOST_ROWS)
    so_far = [*map(net.cost.value, np.append(0, net.cost.links[trip.links].cumsum())[shown].tolist())]
    names = net.places.show(trip.path[shown])
    x = so_far if trip.by is None else plain(take(net.places.attributes.columns[trip.by], trip.path[shown]).to_pylist())
    hovers = [
        f"{label(name)}<br>{label(net.cost_name)} so far: {label(cost)}"
        for name, cost in zip(names, so_far, strict=True)
    ]
    points = scatter(
        x, [*range(len(x))], "lines+markers", None, hovers, line={"color": BLUE, "width": 3}, customdata=names
    )
    if len(x) <= 30:
        texts = [f" {label(value).removesuffix(' 00:00:00')}" for value in x]
        points |= {"mode": "lines+markers+text", "text": texts, "textposition": "middle right", "cliponaxis": False}
    return picture(
        f"{trip.title}: {show(trip.cost)}{_part(len(shown), len(trip.path))}",
        [{**points, "marker": {"size": 11 if len(x) <= 60 else 4}}],
        xaxis=axis(trip.by or f"{net.cost_name} so far"),
        margin={"l": 12, "r": 40, "t": 48, "b": 16},
        yaxis=named_axis(names, autorange="reversed") | {"showgrid": True},
    )


def gantt(plan: Schedule) -> Json:
    tasks = [plan.tasks[at] for at in evenly(len(plan.tasks), MOST_ROWS)]
    work, slack = [], []
    for row, task in enumerate(tasks):
        starts = f"{label(task.earliest_start)} to {label(task.latest_start)}"
        hover = f"{label(task.task)}<br>takes {label(task.duration)}<br>starts {starts}<br>slack {label(task.slack)}"
        work.append((row, task.earliest_start, task.duration, hover))
        slack.append((row, task.earliest_start + task.duration, task.slack, hover))
    traces = [
        _bars("critical", VERMILION, [bar for bar in work if tasks[bar[0]].critical]),
        _bars("can wait", BLUE, [bar for bar in work if not tasks[bar[0]].critical]),
        _bars("slack", FAINT, [bar for bar in slack if bar[2]]) | {"width": 0.25},
    ]
    return picture(
        f"Critical path: {show(plan.cost)}{_part(len(tasks), len(plan.tasks))}",
        traces,
        barmode="overlay",
        xaxis=axis(plan.network.cost_name),
        yaxis=named_axis([task.task for task in tasks], autorange="reversed"),
    )


def study_tree(plan: Curriculum) -> Json:
    """On the left, each course hangs under the one that helps it. On the right is its time in the study order."""
    steps, unit = plan.steps[:MOST_ROWS], float(plan.per_day or 1)
    begun = [0, *accumulate(step.cost for step in steps)]
    position, helped = {step.course: at for at, step in enumerate(steps)}, dict[str | None, list[str]]()
    for step in steps:
        if step.after is not None and step.after not in position and step.after not in helped:
            helped.setdefault(None, []).append(step.after)
        helped.setdefault(step.after, []).append(step.course)
    names, depths, bars, x, y = list[str](), list[int](), [], list[int | None](), list[int | None]()
    waiting = [(name, 0, -1) for name in reversed(helped.get(None, []))]
    while waiting:
        (name, depth, above), row = waiting.pop(), len(names)
        waiting += [(other, depth + 1, row) for other in reversed(helped.get(name, []))]
        names.append(name if name in position else f"{name} (known)")
        depths.append(depth)
        if above >= 0:
            x, y = [*x, depth - 1, depth - 1, depth, None], [*y, above, row, row, None]
        if name in position:
            step = steps[position[name]]
            days = f"<br>days {step.first_day} to {step.last_day}" * bool(plan.per_day)
            hover = f"{label(name)}<br>{label(step.cost)} hours, after {label(step.after or 'nothing')}{days}"
            bars.append((row, begun[position[name]] / unit, step.cost / unit, hover))
    traces = [
        scatter(x, y, "lines", line={"color": FAINT, "width": 2}),
        scatter(
            depths, [*range(len(names))], "markers", None, [*map(label, names)], marker={"color": BLUE, "size": 11}
        ),
        _bars("study", BLUE, bars) | {"xaxis": "x2", "showlegend": False},
    ]
    days = "" if plan.days is None else f", {counted(plan.days, 'day')}"
    return picture(
        f"Study order: {show(plan.cost)} hours{days}{_part(len(steps), len(plan.steps))}",
        traces,
        xaxis=axis("what helps what", domain=[0, 0.28], showticklabels=False, showgrid=False),
        xaxis2=axis("days" if plan.per_day else "hours", domain=[0.32, 1]),
        yaxis=named_axis(names, autorange="reversed"),
    )
