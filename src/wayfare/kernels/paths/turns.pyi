from wayfare.kernels.core.buffers import Flat

class TurnRules:
    def __init__(self, first: Flat | None = None, steps: Flat | None = None) -> None: ...
