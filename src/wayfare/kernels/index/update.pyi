from array import array

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.index.metric import Metric

class Update:
    def __init__(self, old: Metric, metric: Metric) -> None: ...
    def run(self, places: Flat) -> array[int]: ...
