from wayfare.kernels.index.metric import Metric

class Hubs:
    def __init__(self, metric: Metric, most_entries: int) -> None: ...
