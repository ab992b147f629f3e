from array import array

from wayfare.kernels.core.buffers import Flat

class Stranded(Exception): ...

def cheapest_arcs(node_count: int, root: int, tail: Flat, head: Flat, weight: Flat) -> array[int]: ...
