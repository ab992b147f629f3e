from array import array

from wayfare.kernels.core.buffers import Flat

class NearestLines:
    def __init__(self, first: Flat, lon: Flat, lat: Flat) -> None: ...
    def find(
        self, lon: Flat, lat: Flat, needs: Flat, flags: Flat, tolerance: float
    ) -> tuple[array[float], array[int], array[int], array[float]]: ...
