from array import array

from wayfare.kernels.core.buffers import Flat

def islands(node_count: int, tail: Flat, head: Flat, weight: Flat) -> array[int]: ...
