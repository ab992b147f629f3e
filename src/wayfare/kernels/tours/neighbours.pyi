from wayfare.kernels.tours.distances import Distances

class PointTree:
    def __init__(self, distances: Distances) -> None: ...

class Neighbours:
    def __init__(self, distances: Distances) -> None: ...
