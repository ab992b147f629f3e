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
    """A task can start `slack` later than its earliest start without delaying the end."""

    task: str
    duration: Number
    earliest_start: Number
    latest_start: Number
    slack: Number
    critical: bool


@dataclass(eq=False, repr=False)
class Schedule(Result):
    """`cost` is the length of the project. `tasks` is in order of earliest start."""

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
        """One longest chain of tasks. Where chains tie, the others' tasks are `critical` too."""
        return self.network.places.show(self.path)

    places = critical_path

    @cached_property
    def tasks(self) -> list[Task]:
        value, names = self.durations.value, self.network.places.show(self.task_places)
        columns = (part.tolist() for part in (self.durations.links[self.task_places], self.earliest, self.latest))
        return [
            Task(name, value(duration), value(earliest), value(latest), value(latest - earliest), latest == earliest)
            for name, duration, earliest, latest in zip(names, *columns, strict=True)
        ]

    def to_dict(self) -> dict[str, Any]:
        facts = {"cost": self.cost, "optimal": True, "lower_bound": self.cost, "critical_path": self.critical_path}
        return {**facts, "tasks": [asdict(task) for task in self.tasks]}

    def summary(self) -> dict[str, object]:
        return {"length": self.cost, "critical tasks": sum(task.critical for task in self.tasks)}

    def to_arrow(self) -> pa.Table:
        """A row for each task."""
        times = dict.fromkeys(("duration", "earliest_start", "latest_start", "slack"), float)
        return table_of([asdict(task) for task in self.tasks], {"task": str, **times, "critical": bool})
