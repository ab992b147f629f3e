from array import array

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.paths.states import StateGraph

class Tree:
    graph: StateGraph
    node_count: int
    arc_count: int
    height: int
    triangles: int
    def __init__(self, graph: StateGraph, rank: Flat, first_out: Flat, head: Flat) -> None: ...
    def split(self, most_nodes: int) -> tuple[array[int], array[int]]: ...
