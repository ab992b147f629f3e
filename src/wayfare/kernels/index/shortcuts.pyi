from wayfare.kernels.index.metric import Metric

class Shortcuts:
    def __init__(self, metric: Metric, remember: bool) -> None: ...
