from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.paths.states import StateGraph

class Hierarchy:
    graph: StateGraph
    def __init__(self, graph: StateGraph, rank: Flat, core: int, first: Flat, second: Flat, kept: Flat) -> None: ...
