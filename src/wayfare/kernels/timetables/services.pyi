from wayfare.kernels.core.buffers import Flat

class Services:
    def __init__(
        self, first_out: Flat, services: Flat, first_change: Flat, changes_at: Flat, offsets: Flat, backward: bool
    ) -> None: ...
