from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.timetables.lines import Lines

class Walks:
    def __init__(self, first: Flat, nodes: Flat, seconds: Flat) -> None: ...

class Rounds:
    def __init__(self, lines: Lines, transfers: Walks, seated: Walks, closed: Flat) -> None: ...
