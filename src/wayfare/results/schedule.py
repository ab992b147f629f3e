"""The critical path of a project, and the time that each task has."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import pyarrow as pa

from wayfare.model.amounts import Amounts, Number
from wayfare.model.arrays import Indices, Units
from wayfare.model.network import Network
from wayfare.model.spelling import counted
from wayfare.results.result import Result, table_of


@dataclass(frozen=True, slots=True)
class Task:
    """One task of a `Schedule`. Times count from the start of the project, in the unit of the durations.

    Attributes:
        task: Its name.
        duration: How long it takes.
        earliest_start: When all that it waits for can be done.
        latest_start: The last start that does not delay the end of the project.
        slack: The latest start less the earliest.
        critical: Whether it has no slack.
    """

    task: str
    duration: Number
    earliest_start: Number
    latest_start: Number
    slack: Number
    critical: bool


@dataclass(eq=False, repr=False)
class Schedule(Result):
    """The critical path of a project, and the time that each task has.

    `to_dict()` has the keys `cost`, `optimal`, `lower_bound`, `critical_path` and `tasks`. Each task there has the
    attributes of a `Task` as its keys.

    Attributes:
        cost: The length of the project.
        optimal: Always true.
        lower_bound: The same as `cost`.
        critical_path: One longest chain of tasks. Where chains tie, the tasks of the others are `critical` too.
        places: Another name for `critical_path`.
        tasks: Every `Task`, in order of earliest start.
    """

    network: Network
    durations: Amounts
    units: int
    path: Indices
    task_places: Indices
    earliest: Units
    latest: Units
    optimal = True

    def __repr__(self) -> str:
        return f"<Schedule of {counted(len(self.task_places), 'task')}: length {self.cost}>"

    @property
    def cost(self) -> Number:
        return self.durations.value(self.units)

    @property
    def lower_bound(self) -> Number:
        return self.cost

    @property
    def critical_path(self) -> list[str]:
        return self.network.places.show(self.path)

    places = critical_path

    @cached_property
    def tasks(self) -> list[Task]:
        value = self.durations.value
        names = self.network.places.show(self.task_places)
        durations = self.durations.links[self.task_places].tolist()
        rows = zip(names, durations, self.earliest.tolist(), self.latest.tolist(), strict=True)
        return [
            Task(
                task=name,
                duration=value(duration),
                earliest_start=value(earliest),
                latest_start=value(latest),
                slack=value(latest - earliest),
                critical=latest == earliest,
            )
            for name, duration, earliest, latest in rows
        ]

    def to_dict(self) -> dict[str, Any]:
        facts = {"cost": self.cost, "optimal": True, "lower_bound": self.cost, "critical_path": self.critical_path}
        return {**facts, "tasks": [asdict(task) for task in self.tasks]}

    def summary(self) -> dict[str, object]:
        return {"length": self.cost, "critical tasks": sum(task.critical for task in self.tasks)}

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            A row for each task, with a column for each attribute of a `Task`.
        """
        times = dict.fromkeys(("duration", "earliest_start", "latest_start", "slack"), float)
        return table_of([asdict(task) for task in self.tasks], {"task": str, **times, "critical": bool})
