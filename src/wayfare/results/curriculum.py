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
    """One course of a `Curriculum`.

    Attributes:
        course: Its name.
        after: The course whose help is used, or None if it is learned from scratch.
        cost: The hours that it takes.
        first_day: The day on which it begins, counted from 1. None without `per_day`.
        last_day: The day on which it ends. None without `per_day`.
    """

    course: str
    after: str | None
    cost: Number
    first_day: int | None = None
    last_day: int | None = None


@dataclass(eq=False, repr=False)
class Curriculum(Result):
    """The cheapest way to learn every course.

    `to_dict()` has the keys `cost`, `days`, `saved` and `steps`. Each step there has `course`, `after` and `cost`, and
    with `per_day` also `first_day` and `last_day`.

    Attributes:
        cost: The hours in all.
        steps: A `Step` for each course, in an order that can be followed.
        saved: The hours saved against learning each course from scratch. A course that cannot be learned from
            scratch saves nothing.
        per_day: The hours of study in a day, or None.
        days: The days that it takes, rounded up. None without `per_day`.
        optimal: Always true.
    """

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
        exact = Fraction(str(hours.value(units))) if hours.rounded else units * hours.exact_step
        return exact / Fraction(per_day)

    @property
    def days(self) -> int | None:
        return None if self.per_day is None else math.ceil(self._days_for(self._units, self.per_day))

    @property
    def saved(self) -> Number:
        courses = self.courses
        hours = courses.hours.links
        from_scratch = courses.after == SCRATCH
        hours_alone = np.full(len(courses.names), UNREACHED, np.int64)
        np.minimum.at(hours_alone, courses.course[from_scratch], hours[from_scratch])
        chosen_alone = hours_alone[courses.course[self.chosen]]
        savings = chosen_alone - hours[self.chosen]
        return courses.hours.value(int(savings[chosen_alone < UNREACHED].sum()))

    @cached_property
    def steps(self) -> list[Step]:
        courses = self.courses
        names = courses.names.show(courses.course[self.chosen])
        earlier_names = take(courses.names.shown, courses.after[self.chosen]).to_pylist()
        steps = []
        units_done = 0
        for name, after, units in zip(names, earlier_names, courses.hours.links[self.chosen].tolist(), strict=True):
            first_day = last_day = None
            if self.per_day is not None:
                last_day = max(math.ceil(self._days_for(units_done + units, self.per_day)), 1)
                first_day = min(math.floor(self._days_for(units_done, self.per_day)) + 1, last_day)
            steps.append(Step(name, after, courses.hours.value(units), first_day, last_day))
            units_done += units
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
        """Converts the result to an Arrow table.

        Returns:
            A row for each course, with the columns of a step in `to_dict()`.
        """
        return table_of(self.to_dict()["steps"], self._columns)
