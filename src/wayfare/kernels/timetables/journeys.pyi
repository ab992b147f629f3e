from array import array
from collections.abc import Sequence

from wayfare.kernels.timetables.lines import Days
from wayfare.kernels.timetables.rounds import Rounds, Walks
from wayfare.kernels.timetables.stages import Stages

class JourneySearch:
    def __init__(
        self,
        rounds: Rounds,
        days: Days,
        stages: Stages,
        *,
        near: Walks,
        own: Walks,
        on_foot: Sequence[Sequence[int]],
        change_time: int,
        most_rides: int,
        counts_rides: bool,
        tracing: bool,
        stride: int | None,
    ) -> None: ...
    def run(
        self, start: int, latest: int, keeps_labels: bool = False
    ) -> list[tuple[int, int, list[tuple[int, int, int, int]]]]: ...
    def arrivals(self, ends: Walks) -> array[int]: ...
    def departures(self, stop: int, first: int, last: int) -> set[int]: ...
