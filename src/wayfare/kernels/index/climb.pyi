from wayfare.kernels.index.metric import Metric

class Climb:
    def __init__(self, metric: Metric, side: int) -> None: ...
