from array import array
from collections.abc import Sequence

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.paths.rules import Rules
from wayfare.kernels.timetables.services import Services
from wayfare.kernels.timetables.stages import Stages

class PricedSearch:
    def __init__(
        self,
        network: Services,
        rules: Rules,
        stages: Stages,
        places: Sequence[int],
        *,
        weights: Sequence[tuple[Flat, Flat]],
        ceilings: Sequence[int],
        compared: int,
        closed: Flat,
        rule_seconds: Flat,
        mode_count: int,
        change_time: int,
        free_change: bool,
        latest: int,
        time_first: bool,
        objectives: Sequence[int],
    ) -> None: ...
    def start(self, place: int, first: int, last: int) -> None: ...
    def advance(self, count: int) -> bool: ...
    @property
    def stored(self) -> int: ...
    def trips(self) -> list[tuple[int, int, int, list[int], list[tuple[int, ...]]]]: ...
    def bests(self) -> tuple[array[int], array[int]]: ...
