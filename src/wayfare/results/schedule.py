"""The critical paths of a project, and the time that each task has."""

import datetime
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.model.base.arrays import Indices, Units, take
from wayfare.model.base.spelling import counted
from wayfare.model.kinds.project import Project
from wayfare.model.measures.amounts import Amounts, Number
from wayfare.model.measures.units import DAY
from wayfare.model.measures.working_time import HOURS_A_DAY, Calendar, days_spanned, working_days
from wayfare.results.critical_paths import CriticalArcs
from wayfare.results.result import Result, table_of

MOST_PATHS = 10_000
MOST_TASKS_IN_PATHS = 1_000_000
_TIMES = ("duration", "earliest_start", "latest_start", "slack")
_MORE_TIMES = ("earliest_finish", "latest_finish", "free_slack")
_DATES = ("start_date", "finish_date", "latest_start_date", "latest_finish_date")


@dataclass(frozen=True, slots=True)
class Task:
    """One task of a `Schedule`. Times count from the start of the project, in the unit of the durations.

    Attributes:
        task: Its name.
        duration: How long it takes. For a summary, the time from its parts' first start to their last finish.
        earliest_start: When all that it waits for can be done.
        latest_start: The last start that does not delay the end of the project.
        slack: The total slack: the latest start less the earliest. A summary has the least of its parts.
        critical: Whether it has no slack.
        earliest_finish: The earliest start plus the duration.
        latest_finish: The latest start plus the duration.
        free_slack: How long it can wait without delaying any other task, or the end.
        milestone: Whether it takes no time.
        summary: Whether it only spans other tasks.
        part_of: The summary that it belongs to, or None.
        start_date: Its first working day, at the earliest. This and the other dates are None without a start date.
        finish_date: Its last working day, at the earliest.
        latest_start_date: Its first working day, at the latest.
        latest_finish_date: Its last working day, at the latest.
    """

    task: str
    duration: Number
    earliest_start: Number
    latest_start: Number
    slack: Number
    critical: bool
    earliest_finish: Number = 0
    latest_finish: Number = 0
    free_slack: Number = 0
    milestone: bool = False
    summary: bool = False
    part_of: str | None = None
    start_date: datetime.date | None = None
    finish_date: datetime.date | None = None
    latest_start_date: datetime.date | None = None
    latest_finish_date: datetime.date | None = None


@dataclass(eq=False, repr=False)
class Schedule(Result):
    """The critical paths of a project, and the time that each task has.

    `to_dict()` has the keys `cost`, `optimal`, `lower_bound`, `unit`, `critical_path`, `critical_paths`,
    `all_paths_listed`, `assumptions` and `tasks`. Each task there has the attributes of a `Task` as its keys. The
    dates, there and as `start_date` and `finish_date` of the whole, are present only with a start date.

    Attributes:
        cost: The length of the project.
        optimal: Always true.
        lower_bound: The same as `cost`.
        unit: The unit of the times, such as `days`, or None if the table names none.
        critical_path: The critical path with the most tasks.
        places: Another name for `critical_path`.
        critical_paths: `critical_path`, and then every path that ties with it. The list ends at 10,000 paths, or at a
            million tasks in all.
        all_paths_listed: False if `critical_paths` had to end early.
        tasks: Every `Task`, in order of earliest start. With summaries, they keep the order of the table.
        start_date: The first working day. None without a start date.
        finish_date: The last working day. None without a start date.
        assumptions: What the answer takes for granted, such as the hours in a working day.
    """

    network: Project
    units: int
    path: Indices
    critical_arcs: CriticalArcs
    # The arrays from here on have an entry for each of `tasks`.
    task_places: Indices
    earliest: Units
    finish: Units
    slack: Units
    free_slack: Units
    calendar: Calendar | None = None
    optimal = True

    def __post_init__(self) -> None:
        self._project_dates = self._dates(np.zeros(1, np.int64), np.array([self.units]))

    def __repr__(self) -> str:
        return f"<Schedule of {counted(len(self.task_places), 'task')}: length {self.cost}>"

    @property
    def durations(self) -> Amounts:
        return self.network.durations

    @property
    def cost(self) -> Number:
        return self.durations.value(self.units)

    @property
    def lower_bound(self) -> Number:
        return self.cost

    @property
    def unit(self) -> str | None:
        return None if self.durations.unit is None else str(self.durations.unit)

    @property
    def critical_path(self) -> list[str]:
        return self.network.places.show(self.path)

    places = critical_path

    @cached_property
    def _listed_paths(self) -> tuple[list[list[str]], bool]:
        paths = [self.critical_path]
        if len(self.critical_arcs.tail) < len(self.path) == self.critical_arcs.is_task.sum():
            return paths, True
        first, listed = self.path.tolist(), len(self.path)
        for path in self.critical_arcs.paths():
            if path != first:
                listed += len(path)
                if len(paths) == MOST_PATHS or listed > MOST_TASKS_IN_PATHS:
                    return paths, False
                paths.append(self.network.places.show(np.array(path)))
        return paths, True

    @property
    def critical_paths(self) -> list[list[str]]:
        return self._listed_paths[0]

    @property
    def all_paths_listed(self) -> bool:
        return self._listed_paths[1]

    @property
    def days_in_a_unit(self) -> Fraction:
        """The working days of the calendar that a time of 1 is."""
        assert self.calendar is not None
        return working_days(self.durations.unit or DAY, sum(self.calendar.week))

    def _dates(self, starts: Units, finishes: Units) -> tuple[list[Any], list[Any]]:
        """The first and the last day of each span of time."""
        if self.calendar is None:
            return [None] * len(starts), [None] * len(starts)
        spans = list(zip(starts.tolist(), finishes.tolist(), strict=True))
        step = self.durations.exact_step * self.days_in_a_unit
        days = {span: days_spanned(span[0] * step, span[1] * step) for span in set(spans)}
        first, last = (self.calendar.dates([days[span][end] for span in spans]) for end in (0, 1))
        return first, last

    @property
    def start_date(self) -> datetime.date | None:
        return next(iter(self._project_dates[0]), None)

    @property
    def finish_date(self) -> datetime.date | None:
        return next(iter(self._project_dates[1]), None)

    @property
    def assumptions(self) -> list[str]:
        said = list(self.network.assumptions)
        if self.calendar is not None:
            if self.unit is None:
                said.append("for the dates, the durations are taken to be working days")
            elif self.days_in_a_unit < 1:
                said.append(f"for the dates, a working day has {HOURS_A_DAY} hours")
            elif self.days_in_a_unit > 1:
                said.append(f"for the dates, {self.unit} have {self.days_in_a_unit} working days")
        return said

    def _columns(self, rows: slice | Indices) -> dict[str, list[Any]]:
        """A list for each attribute of a `Task`, in their order."""
        project, tasks = self.network, self.task_places[rows]
        start, finish, slack = self.earliest[rows], self.finish[rows], self.slack[rows]
        is_summary = project.is_summary[tasks]
        parents = np.full(len(tasks), -1) if project.parents is None else project.parents[tasks]

        def values(units: Units) -> list[Number]:
            return list(map(self.durations.value, units.tolist()))

        times = map(values, (finish - start, start, start + slack, slack))
        more_times = map(values, (finish, finish + slack, self.free_slack[rows]))
        dates = (*self._dates(start, finish), *self._dates(start + slack, finish + slack))
        return {
            "task": project.places.show(tasks),
            **dict(zip(_TIMES, times, strict=True)),
            "critical": (slack == 0).tolist(),
            **dict(zip(_MORE_TIMES, more_times, strict=True)),
            "milestone": ((start == finish) & ~is_summary).tolist(),
            "summary": is_summary.tolist(),
            "part_of": take(project.places.shown, parents).to_pylist(),
            **dict(zip(_DATES, dates, strict=True)),
        }

    def tasks_at(self, rows: slice | Indices) -> list[Task]:
        """Some of `tasks`, without making the others."""
        return list(map(Task, *self._columns(rows).values()))

    @cached_property
    def tasks(self) -> list[Task]:
        return self.tasks_at(slice(None))

    def _records(self) -> list[dict[str, Any]]:
        columns = self._columns(slice(None))
        for name in _DATES:
            dates = columns.pop(name)
            if self.calendar is not None:
                columns[name] = list(map(str, dates))
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def to_dict(self) -> dict[str, Any]:
        dates = {"start_date": str(self.start_date), "finish_date": str(self.finish_date)} if self.calendar else {}
        return {
            "cost": self.cost,
            "optimal": True,
            "lower_bound": self.cost,
            "unit": self.unit,
            **dates,
            "critical_path": self.critical_path,
            "critical_paths": self.critical_paths,
            "all_paths_listed": self.all_paths_listed,
            "assumptions": self.assumptions,
            "tasks": self._records(),
        }

    def summary(self) -> dict[str, object]:
        dates = {"start date": self.start_date, "finish date": self.finish_date} if self.calendar else {}
        critical = int(self.critical_arcs.is_task.sum())
        return {"length": self.cost, "critical tasks": critical, **dates}

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            A row for each task, with a column for each attribute of a `Task`. Dates are there only with a start date.
        """
        kinds = {"task": str, **dict.fromkeys(_TIMES, float), "critical": bool, **dict.fromkeys(_MORE_TIMES, float)}
        table = table_of(self._records(), {**kinds, "milestone": bool, "summary": bool, "part_of": str})
        if self.calendar is not None:
            for name in _DATES:
                table = table.append_column(name, pa.array([getattr(task, name) for task in self.tasks], pa.date32()))
        return table
