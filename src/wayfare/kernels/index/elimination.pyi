from array import array

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.paths.states import StateGraph

def eliminate(
    graph: StateGraph, turn: Flat, most_arcs: int, most_triangles: int
) -> tuple[array[int], array[int], array[int]] | None: ...
