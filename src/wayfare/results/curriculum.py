"""The plan to learn a list of courses."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.amounts import Number
from wayfare.model.arrays import Ints, take
from wayfare.model.courses import SCRATCH, Courses
from wayfare.results.result import Result, table_of


@dataclass(frozen=True, slots=True)
class Step:
    """`after` is the course whose help is used, or None. Days count from 1, and are None without `per_day`."""

    course: str
    after: str | None
    cost: Number
    first_day: int | None = None
    last_day: int | None = None


@dataclass(eq=False, repr=False)
class Curriculum(Result):
    """The cheapest way to learn every course; `steps` is in an order that can be followed."""

    courses: Courses
    chosen: Ints  # rows of `courses`
    known: Sequence[str] = ()
    per_day: Decimal | None = None
    optimal = True

    def __repr__(self) -> str:
        return f"<Curriculum of {len(self.chosen):,} courses: cost {self.cost}>"

    @property
    def sources(self) -> tuple[str, ...]:
        return self.courses.sources

    @property
    def _units(self) -> int:
        return int(self.courses.hours.links[self.chosen].sum())

    @property
    def cost(self) -> Number:
        return self.courses.hours.value(self._units)

    def _days_for(self, units: int, per_day: Decimal) -> Fraction:
        hours = self.courses.hours
        exact = Fraction(str(hours.value(units))) if hours.rounded else units / Fraction(10) ** hours.digits
        return exact / Fraction(per_day)

    @property
    def days(self) -> int | None:
        """Rounded up."""
        return None if self.per_day is None else math.ceil(self._days_for(self._units, self.per_day))

    @property
    def saved(self) -> Number:
        """Against learning each course from scratch. One that has no such time saves nothing."""
        courses, hours = self.courses, self.courses.hours.links
        alone = np.full(len(courses.names), UNREACHED, np.int64)
        np.minimum.at(alone, courses.course[courses.after == SCRATCH], hours[courses.after == SCRATCH])
        alone = alone[courses.course[self.chosen]]
        return courses.hours.value(int((alone - hours[self.chosen])[alone < UNREACHED].sum()))

    @cached_property
    def steps(self) -> list[Step]:
        courses, steps, done = self.courses, [], 0
        names = courses.names.show(courses.course[self.chosen])
        helpers = take(courses.names.shown, courses.after[self.chosen]).to_pylist()
        for name, helper, units in zip(names, helpers, courses.hours.links[self.chosen].tolist(), strict=True):
            first = last = None
            if self.per_day is not None:
                last = max(math.ceil(self._days_for(done + units, self.per_day)), 1)
                first = min(math.floor(self._days_for(done, self.per_day)) + 1, last)
            steps.append(Step(name, helper, courses.hours.value(units), first, last))
            done += units
        return steps

    @property
    def _columns(self) -> dict[str, type]:
        days: dict[str, type] = {} if self.per_day is None else {"first_day": int, "last_day": int}
        return {"course": str, "after": str, "cost": float, **days}

    def to_dict(self) -> dict[str, Any]:
        columns = self._columns
        steps = [{key: value for key, value in asdict(step).items() if key in columns} for step in self.steps]
        return {"cost": self.cost, "days": self.days, "saved": self.saved, "steps": steps}

    def summary(self) -> dict[str, object]:
        return {"cost": self.cost, "days": self.days, "saved": self.saved}

    def to_arrow(self) -> pa.Table:
        """A row for each course."""
        return table_of(self.to_dict()["steps"], self._columns)
