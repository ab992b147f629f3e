from collections.abc import Sequence

from wayfare.kernels.core.buffers import Flat

class Lines:
    def __init__(
        self,
        node_count: int,
        first_call: Flat,
        calls: Flat,
        times: Flat,
        first_run: Flat,
        runs: Flat,
        zones: Flat,
        shortest_day: int,
    ) -> None: ...

class Days:
    def __init__(self, lines: Lines, starts: Sequence[int], of_service: Flat) -> None: ...
