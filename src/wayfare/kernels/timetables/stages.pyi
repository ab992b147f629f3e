from collections.abc import Sequence

class Stages:
    def __init__(
        self, first_exit: Sequence[int], stop: Sequence[int], leads_to: Sequence[int], stay: Sequence[int]
    ) -> None: ...
