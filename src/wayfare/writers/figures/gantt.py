"""A project as a Gantt chart: work, slack, summaries, milestones and the arrows between them."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wayfare.model.kinds.project import FROM_START, TO_FINISH
from wayfare.model.measures.working_time import Calendar
from wayfare.model.times.clock import DAY
from wayfare.results.schedule import Schedule, Task
from wayfare.writers.figures.style import BLUE, FAINT, INK, VERMILION, Json, axis, label, picture, scatter
from wayfare.writers.gantt import Bar, bars_of, chart_title, extent
from wayfare.writers.text.plans import rounded

_MOST_ARROWS = 2000
_MOST_SHADED_DAYS = 400
_ROWS_WITHOUT_SCROLLING = 25
_ROW_HEIGHT, _FRAME_HEIGHT = 22, 160  # in pixels
_ELBOW = 0.012  # how far an arrow runs from a bar before it turns, as a share of the chart's width
_ARROW_GREY = "#6B7785"


@dataclass(frozen=True)
class _Axis:
    """Plotly counts dates in milliseconds."""

    scale: int

    def __call__(self, positions: Sequence[float | None]) -> list[float | None]:
        return [None if position is None else position * self.scale for position in positions]


def _hover(task: Task) -> str:
    lines = [f"<b>{label(task.task)}</b>", f"takes {label(rounded(task.duration))}"]
    if task.start_date is None:
        lines.append(f"starts {label(rounded(task.earliest_start))}, at the latest {label(rounded(task.latest_start))}")
    else:
        lines.append(f"{task.start_date} to {task.finish_date}, at the latest {task.latest_finish_date}")
    return "<br>".join([*lines, f"slack {label(rounded(task.slack))}, free {label(rounded(task.free_slack))}"])


def _spans(name: str, colour: str, width: float, rows: dict[int, Bar], x: _Axis) -> Json:
    ends = [(bar.finish, bar.latest_finish) if name == "slack" else (bar.start, bar.finish) for bar in rows.values()]
    return {
        "type": "bar",
        "name": name,
        "y": list(rows),
        "base": x([left for left, _ in ends]),
        "x": x([right - left for left, right in ends]),
        "hovertext": [_hover(bar.task) for bar in rows.values()],
        "orientation": "h",
        "marker": {"color": colour},
        "hoverinfo": "text",
        "width": width,
    }


def _marks(bars: list[Bar], x: _Axis) -> list[Json]:
    milestones = {row: bar for row, bar in enumerate(bars) if bar.task.milestone}
    colours = [VERMILION if bar.task.critical else BLUE for bar in milestones.values()]
    diamond = {"symbol": "diamond", "size": 13, "color": colours, "line": {"color": INK, "width": 1}}
    hovers = [_hover(bar.task) for bar in milestones.values()]
    ends = [(end, row + 0.1) for row, bar in enumerate(bars) if bar.task.summary for end in (bar.start, bar.finish)]
    tip = {"symbol": "triangle-down", "size": 10, "color": INK}
    return [
        scatter(x([end for end, _ in ends]), [row for _, row in ends], "markers", marker=tip),
        scatter(
            x([bar.start for bar in milestones.values()]),
            list(milestones),
            "markers",
            "milestone",
            hovers,
            marker=diamond,
        ),
    ]


def _elbows(start: tuple[float, int], end: tuple[float, int], kind: int, gap: float) -> list[tuple[float, float]]:
    """The corners of an arrow. It leaves and enters each bar from outside, at the ends that its kind joins."""
    (from_x, from_row), (to_x, to_row) = start, end
    out = from_x - gap if kind & FROM_START else from_x + gap
    back = to_x + gap if kind & TO_FINISH else to_x - gap
    if kind == FROM_START:
        out = back = min(out, back)
    elif kind == TO_FINISH:
        out = back = max(out, back)
    elif not kind and out <= back:
        back = out
    between = to_row - 0.5 if to_row > from_row else to_row + 0.5
    return [start, (out, from_row), (out, between), (back, between), (back, to_row), end]


def _arrows(plan: Schedule, bars: list[Bar], x: _Axis) -> list[Json]:
    links = plan.network.links
    row_of = np.full(len(plan.network.places), -1)
    row_of[[bar.place for bar in bars]] = np.arange(len(bars))
    drawn = np.flatnonzero((row_of[links.tail] >= 0) & (row_of[links.head] >= 0))[:_MOST_ARROWS]
    gap = _ELBOW * (max(bar.latest_finish for bar in bars) - min(bar.start for bar in bars))
    points: list[tuple[float | None, float | None]] = []
    tips, symbols = [], []
    rows = zip(row_of[links.tail[drawn]].tolist(), row_of[links.head[drawn]].tolist(), strict=True)
    for (before, after), kind in zip(rows, plan.network.link_kinds[drawn].tolist(), strict=True):
        start = bars[before].start if kind & FROM_START else bars[before].finish
        end = bars[after].finish if kind & TO_FINISH else bars[after].start
        points += [*_elbows((start, before), (end, after), kind, gap), (None, None)]
        tips.append((end, after))
        symbols.append("arrow-left" if kind & TO_FINISH else "arrow-right")
    line, marker = {"color": _ARROW_GREY, "width": 1}, {"symbol": symbols, "size": 7, "color": _ARROW_GREY}
    return [
        scatter(x([at for at, _ in points]), [row for _, row in points], "lines", "dependency", line=line),
        scatter(x([at for at, _ in tips]), [row for _, row in tips], "markers", marker=marker),
    ]


def _days_off(calendar: Calendar, bars: list[Bar]) -> list[Json]:
    first, last = extent(bars)
    if last - first > _MOST_SHADED_DAYS:
        return []
    days = np.arange(first, last).astype("datetime64[D]")
    shade = {
        "type": "rect",
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "fillcolor": "#F1F3F6",
        "layer": "below",
        "line": {"width": 0},
    }
    idle: list[datetime.date] = days[~np.is_busday(days, calendar.week, calendar.holidays)].tolist()
    return [{**shade, "x0": str(day), "x1": str(day + datetime.timedelta(1))} for day in idle]


def _name(bar: Bar) -> str:
    name = "· " * bar.depth + label(bar.task.task, 36)
    return f"<b>{name}</b>" if bar.task.summary else name


def gantt(plan: Schedule) -> Json:
    bars = bars_of(plan)
    x = _Axis(1 if plan.calendar is None else DAY * 1000)
    own = {row: bar for row, bar in enumerate(bars) if not bar.task.summary}
    work = {row: bar for row, bar in own.items() if not bar.task.milestone}
    traces = [
        _spans("critical", VERMILION, 0.5, {row: bar for row, bar in work.items() if bar.task.critical}, x),
        _spans("can wait", BLUE, 0.5, {row: bar for row, bar in work.items() if not bar.task.critical}, x),
        _spans("slack", FAINT, 0.25, {row: bar for row, bar in own.items() if not bar.task.critical}, x),
        _spans("summary", INK, 0.2, {row: bar for row, bar in enumerate(bars) if bar.task.summary}, x),
        *_arrows(plan, bars, x),
        *_marks(bars, x),
    ]
    names = {"tickvals": list(range(len(bars))), "ticktext": list(map(_name, bars)), "showgrid": False}
    is_tall = len(bars) > _ROWS_WITHOUT_SCROLLING
    return picture(
        chart_title(plan, bars),
        [trace for trace in traces if trace["y"]],
        barmode="overlay",
        xaxis=axis(plan.unit or plan.network.cost_name) if plan.calendar is None else axis("", type="date"),
        yaxis=axis("", range=[len(bars) - 0.4, -0.6], **names),
        shapes=[] if plan.calendar is None else _days_off(plan.calendar, bars),
        **({"height": _FRAME_HEIGHT + _ROW_HEIGHT * len(bars)} if is_tall else {}),
    )
