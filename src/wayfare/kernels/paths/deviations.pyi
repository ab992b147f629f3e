from array import array

from wayfare.kernels.paths.search import Search

class Deviations:
    stored: int
    exhausted: bool
    def __init__(self, search: Search, origin: int, destination: int) -> None: ...
    def advance(self, work: int) -> tuple[int, array[int]] | None: ...
