from array import array

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.paths.engine import Engine
from wayfare.kernels.paths.sites import Sites
from wayfare.kernels.paths.states import StateGraph

class Search(Engine):
    def __init__(self, graph: StateGraph) -> None: ...
    def restrict(self, avoided_places: Flat, allowed_modes: Flat) -> None: ...
    def one_to_all(self, place: int) -> array[int]: ...
    def within(
        self, origins: Flat, budget: int, side: int, sites: Sites
    ) -> tuple[array[int], array[int], array[int]]: ...
