from wayfare.kernels.index.hubs import Hubs
from wayfare.kernels.index.metric import Metric
from wayfare.kernels.paths.engine import Engine
from wayfare.kernels.paths.states import StateGraph

class TreeHierarchy:
    metric: Metric
    hubs: Hubs | None
    def __init__(self, metric: Metric) -> None: ...
    def build_labels(self, entries: int) -> None: ...

class TreeSearch(Engine):
    def __init__(self, hierarchy: TreeHierarchy, graph: StateGraph) -> None: ...
