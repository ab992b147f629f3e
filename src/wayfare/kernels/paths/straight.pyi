from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.paths.engine import Engine
from wayfare.kernels.paths.states import StateGraph

class StraightLines(Engine):
    def __init__(self, graph: StateGraph, lon: Flat, lat: Flat, radius: float) -> None: ...
