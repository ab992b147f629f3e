from array import array

from wayfare.kernels.core.buffers import Flat

class WayTable:
    def __init__(self, first_node: Flat, first_way: Flat, cost: Flat, time: Flat) -> None: ...

class TimedProblem:
    size: int
    def __init__(self, ways: WayTable, site: Flat, needs: Flat, capacity: int, before: Flat, after: Flat) -> None: ...
    def price(self, order: Flat) -> tuple[int, array[int], array[int]]: ...
