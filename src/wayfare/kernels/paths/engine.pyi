from array import array

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.paths.sites import Sites
from wayfare.kernels.paths.states import StateGraph

class Unreachable(Exception): ...

class Targets:
    def charge(self, costs: Flat) -> None: ...

class Engine:
    graph: StateGraph
    def through(
        self, stops: Flat, free_change: bool, sites: Sites | None = None
    ) -> tuple[int, array[int], array[int]]: ...
    def aim(self, first: Flat, nodes: Flat, side: int = 0) -> Targets: ...
    def table(self, first: Flat, nodes: Flat, targets: Targets, costs: Flat, paid: Flat | None = None) -> None: ...
    def pairs(
        self, origins: Flat, destinations: Flat, with_steps: bool, sites: Sites | None = None
    ) -> tuple[array[int], array[int], array[int]]: ...
