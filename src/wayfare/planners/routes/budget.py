"""The time and memory that a search in several measures may take."""

import time
from dataclasses import dataclass

from wayfare import limits
from wayfare.options import spelled
from wayfare.planners.arguments import amount, whole_number

DEFAULT_SECONDS = 60
MOST_LABELS = 2**30
"""The kernel numbers its labels in 32 bits."""


@dataclass(frozen=True)
class SearchBudget:
    deadline: float  # on the monotonic clock
    labels: int  # how many partial routes the search may keep

    @classmethod
    def of(cls, time_limit: float | None, max_labels: int | None) -> "SearchBudget":
        """From the user's arguments. The clock starts now."""
        seconds: float = DEFAULT_SECONDS
        if time_limit is not None:
            seconds = float(amount(time_limit, "the time limit", option="time_limit"))
        if max_labels is None:
            labels = limits.LABELS.value
        else:
            labels = whole_number(max_labels, "the number of labels", least=1, option="max_labels")
        return cls(time.monotonic() + seconds, min(labels, MOST_LABELS))

    def part(self, *, time_share: float, labels: int) -> "SearchBudget":
        """A smaller budget for one step: a share of the time that is left, and at most this many labels."""
        now = time.monotonic()
        return SearchBudget(now + time_share * (self.deadline - now), min(labels, self.labels))

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() > self.deadline

    def is_spent(self, stored_labels: int) -> bool:
        return stored_labels > self.labels or self.out_of_time

    @property
    def stopping_option(self) -> str:
        """The option to raise, once this budget has stopped a search."""
        return "time_limit" if self.out_of_time else "max_labels"

    @property
    def stopping_cause(self) -> str:
        """Completes the sentence "the search stopped at ..."."""
        if self.out_of_time:
            return f"its time limit ({spelled('time_limit')})"
        return f"{self.labels:,} labels ({spelled('max_labels')})"
