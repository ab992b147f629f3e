"""Where the bars of a Gantt chart lie, for the picture and for the workbook."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from wayfare.model.base.arrays import Indices
from wayfare.model.measures.working_time import days_spanned
from wayfare.model.times.clock import day_number
from wayfare.results.schedule import Schedule, Task
from wayfare.writers.text.columns import show
from wayfare.writers.text.plans import depths, rounded

MOST_BARS = 400


@dataclass(frozen=True)
class Bar:
    """Positions are times of the schedule, or with a calendar days since 1970."""

    task: Task
    place: int  # in the network
    depth: int  # under summaries
    start: float
    finish: float
    latest_finish: float


def _drawn_rows(plan: Schedule) -> Indices:
    """Of too many tasks, those with the least slack."""
    return np.sort(np.argsort(plan.slack, kind="stable")[:MOST_BARS])


def _span(plan: Schedule, start: int, finish: int) -> tuple[float, float]:
    """On a calendar, a bar begins on the morning of a working day and ends on the evening of one."""
    if plan.calendar is None:
        return plan.durations.value(start), plan.durations.value(finish)
    step = plan.durations.exact_step * plan.days_in_a_unit
    times: list[Fraction] = [start * step, finish * step]
    days = days_spanned(*times)
    dates = plan.calendar.dates(list(days))
    left, right = (float(day_number(date) + time - day) for date, time, day in zip(dates, times, days, strict=True))
    return left, right


def bars_of(plan: Schedule) -> list[Bar]:
    rows = _drawn_rows(plan)
    tasks = plan.tasks_at(rows)
    bars = []
    for row, task, depth in zip(rows.tolist(), tasks, depths(tasks), strict=True):
        start, finish, slack = (int(times[row]) for times in (plan.earliest, plan.finish, plan.slack))
        _, latest_finish = _span(plan, start + slack, finish + slack)
        bars.append(Bar(task, int(plan.task_places[row]), depth, *_span(plan, start, finish), latest_finish))
    return bars


def extent(bars: list[Bar]) -> tuple[int, int]:
    return math.floor(min(bar.start for bar in bars)), math.ceil(max(bar.latest_finish for bar in bars))


def chart_title(plan: Schedule, bars: list[Bar]) -> str:
    count = len(plan.task_places)
    part = f" (the {len(bars):,} of {count:,} tasks with the least slack)" if len(bars) < count else ""
    dates = f", {plan.start_date} to {plan.finish_date}" if plan.calendar else ""
    unit = f" {plan.unit}" if plan.unit else ""
    return f"Critical path: {show(rounded(plan.cost))}{unit}{dates}{part}"
