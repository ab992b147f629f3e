"""A network whose places are tasks."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NoReturn, cast

import numpy as np
from numpy.typing import NDArray

from wayfare.errors import InputError
from wayfare.model.base.arrays import Indices, Ints, Mask, Units
from wayfare.model.measures.amounts import Amounts
from wayfare.model.measures.cost_terms import CostChoice
from wayfare.model.network import Network

# The kind of a dependency is two bits: which end of the earlier task holds which end of the later one.
FROM_START, TO_FINISH = 1, 2
KIND_NAMES = ("FS", "SS", "FF", "SF")
TOP_LEVEL = -1
"""In `Project.parents`: the task is part of no summary."""
_FIXED = "a project is scheduled by the durations of its tasks, not by a cost; read the tasks with other durations"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Project(Network):
    """A link leads from each task to each task that waits for it, and costs the duration of the first."""

    durations: Amounts  # its `links` array has an entry for each task, which is 0 for a summary
    kinds: NDArray[np.uint8] | None = None  # of each link; None if all are finish to start
    lags: Units | None = None  # of each link, in the units of the durations; a lead is negative
    parents: Ints | None = None  # the summary that each task is a part of
    assumptions: tuple[str, ...] = ()  # the notes that every schedule repeats
    dated_days: tuple[int, int] | None = None  # the weekdays, and all the days, that the table's own dates span

    @property
    def is_summary(self) -> Mask:
        flags = np.zeros(len(self.places), np.bool_)
        if self.parents is not None:
            flags[self.parents[self.parents != TOP_LEVEL]] = True
        return flags

    @property
    def link_kinds(self) -> NDArray[np.uint8]:
        return np.zeros(len(self.links), np.uint8) if self.kinds is None else self.kinds

    def with_cost(self, cost: CostChoice) -> NoReturn:
        raise InputError(_FIXED, option="cost")

    def with_measure(self, name: str, values: object, links: Iterable[int] | int | None = None) -> NoReturn:
        raise InputError(_FIXED, option="name")

    def with_only_links(self, kept: Indices, note: str) -> "Project":
        return replace(
            cast(Project, super().with_only_links(kept, note)),
            kinds=None if self.kinds is None else self.kinds[kept],
            lags=None if self.lags is None else self.lags[kept],
        )
