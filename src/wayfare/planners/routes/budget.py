"""The time and memory that a search in several measures may take."""

import time
from dataclasses import dataclass, replace

from wayfare import limits
from wayfare.model.amounts import amount_of
from wayfare.planners.threads import whole_number

DEFAULT_SECONDS = 60


@dataclass(frozen=True)
class SearchBudget:
    deadline: float
    labels: int

    @classmethod
    def of(cls, time_limit: object, max_labels: int | None) -> "SearchBudget":
        seconds = DEFAULT_SECONDS if time_limit is None else float(amount_of(time_limit, "the time limit"))
        labels = limits.LABELS.value if max_labels is None else whole_number(max_labels, "the number of labels", 1)
        return cls(time.monotonic() + seconds, min(labels, 2**30))

    def part(self, share: float, labels: int) -> "SearchBudget":
        now = time.monotonic()
        return replace(self, deadline=now + share * (self.deadline - now), labels=min(labels, self.labels))

    @property
    def late(self) -> bool:
        return time.monotonic() > self.deadline

    def spent(self, stored: int) -> bool:
        return stored > self.labels or self.late

    @property
    def cause(self) -> str:
        return "its time limit (--time-limit)" if self.late else f"{self.labels:,} labels (--max-labels)"
