"""The plan to learn a list of courses."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Ints, take, texts
from wayfare.model.kinds.courses import SCRATCH, Courses
from wayfare.model.measures.amounts import Number
from wayfare.results.result import Result, table_of


@dataclass(frozen=True, slots=True)
class Step:
    """One course of a `Curriculum`.

    Attributes:
        course: Its name.
        after: The course whose help is used, or None if it is learned from scratch. In a table without help, the last
            of `requires`.
        cost: The hours that it takes.
        first_day: The day on which it begins, counted from 1. None without `per_day`.
        last_day: The day on which it ends. None without `per_day`.
        requires: The courses by which it meets its requirements. Each is known, or comes earlier.
        term: The term in which it is taken, counted from 1. None without `per_term`.
    """

    course: str
    after: str | None
    cost: Number
    first_day: int | None = None
    last_day: int | None = None
    requires: tuple[str, ...] = ()
    term: int | None = None


@dataclass(frozen=True)
class Terms:
    of_steps: Sequence[int]
    lower_bound: int


@dataclass(eq=False, repr=False)
class Curriculum(Result):
    """The cheapest way to learn every course, or to reach some goals.

    `to_dict()` has the keys `cost`, `optimal`, `lower_bound`, `days`, `saved`, `terms`, `terms_lower_bound`,
    `assumptions` and `steps`. Each step there has `course`, `after` and `cost`; with `per_day` also `first_day` and
    `last_day`; with requirements also `requires`; and with `per_term` also `term`.

    Attributes:
        cost: The hours in all.
        steps: A `Step` for each course, in an order that can be followed.
        saved: The hours saved against learning each course from scratch. A course that cannot be learned from
            scratch saves nothing.
        per_day: The hours of study in a day, or None.
        days: The days that it takes, rounded up. None without `per_day`.
        terms: The number of terms. None without `per_term`.
        optimal: Whether no plan is better: in hours, or with `per_term` first in terms and then in hours.
        lower_bound: No plan takes fewer hours. With `per_term`, no plan with as few terms.
        terms_lower_bound: No plan takes fewer terms. None without `per_term`.
        goals: The courses that were asked for. Empty if all are.
        assumptions: How the table was read, such as whether its prerequisites help or are required.
    """

    courses: Courses
    chosen: Ints  # rows of `courses`
    known: Sequence[str] = ()
    per_day: Decimal | None = None
    least_units: int | None = None  # None where the method is exact
    in_terms: Terms | None = None
    goals: Sequence[str] = ()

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

    @property
    def lower_bound(self) -> Number:
        return self.cost if self.least_units is None else self.courses.hours.value(self.least_units)

    @property
    def terms(self) -> int | None:
        return None if self.in_terms is None else max(self.in_terms.of_steps, default=0)

    @property
    def terms_lower_bound(self) -> int | None:
        return None if self.in_terms is None else self.in_terms.lower_bound

    @property
    def optimal(self) -> bool:
        return self.least_units in (None, self._units) and self.terms == self.terms_lower_bound

    @property
    def assumptions(self) -> list[str]:
        return list(self.courses.assumptions)

    def _requirements_met(self) -> dict[str, tuple[str, ...]]:
        """For each course that has requirements, the first option of each to be learned, in the order of the plan."""
        names = self.courses.names
        if not self.courses.requirements:
            return {}
        shown = list(names)
        position = {name: at for at, name in enumerate([*self.known, *names.show(self.courses.course[self.chosen])])}
        met: dict[str, set[str]] = {}
        for requirement in self.courses.requirements:
            learned = [shown[option] for option in requirement.options if shown[option] in position]
            if learned:
                met.setdefault(shown[requirement.course], set()).add(min(learned, key=position.__getitem__))
        return {course: tuple(sorted(options, key=position.__getitem__)) for course, options in met.items()}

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
        met = self._requirements_met()
        steps: list[Step] = []
        units_done = 0
        for name, after, units in zip(names, earlier_names, courses.hours.links[self.chosen].tolist(), strict=True):
            first_day = last_day = None
            if self.per_day is not None:
                last_day = max(math.ceil(self._days_for(units_done + units, self.per_day)), 1)
                first_day = min(math.floor(self._days_for(units_done, self.per_day)) + 1, last_day)
            requires = met.get(name, ())
            follows = requires[-1] if requires and not courses.has_help_column else after
            term = None if self.in_terms is None else self.in_terms.of_steps[len(steps)]
            steps.append(Step(name, follows, courses.hours.value(units), first_day, last_day, requires, term))
            units_done += units
        return steps

    @property
    def _columns(self) -> dict[str, type]:
        days: dict[str, type] = {} if self.per_day is None else {"first_day": int, "last_day": int}
        term: dict[str, type] = {} if self.in_terms is None else {"term": int}
        return {"course": str, "after": str, "cost": float, **days, **term}

    def to_dict(self) -> dict[str, Any]:
        columns = self._columns
        steps = [{key: getattr(step, key) for key in columns} for step in self.steps]
        if self.courses.requirements:
            for record, step in zip(steps, self.steps, strict=True):
                record["requires"] = list(step.requires)
        return {
            "cost": self.cost,
            "optimal": self.optimal,
            "lower_bound": self.lower_bound,
            "days": self.days,
            "saved": self.saved,
            "terms": self.terms,
            "terms_lower_bound": self.terms_lower_bound,
            "assumptions": self.assumptions,
            "steps": steps,
        }

    def summary(self) -> dict[str, object]:
        terms = {} if self.in_terms is None else {"terms": self.terms}
        proof = {} if self.optimal else {"optimal": False, "lower bound": self.lower_bound}
        assumed = {f"assumption {number}": text for number, text in enumerate(self.assumptions, 1)}
        return {"cost": self.cost, "days": self.days, "saved": self.saved, **terms, **proof, **assumed}

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            A row for each course, with the columns of a step in `to_dict()`. Semicolons join the names of `requires`.
        """
        table = table_of(self.to_dict()["steps"], self._columns)
        if self.courses.requirements:
            return table.append_column("requires", texts("; ".join(step.requires) for step in self.steps))
        return table
