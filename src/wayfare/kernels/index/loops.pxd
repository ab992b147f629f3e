# Removes the loops from a path. With links of cost 0, a best way through a hierarchy may pass one node twice.

from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32
from wayfare.kernels.paths.states cimport StateGraph


cdef inline int cut_loops(StateGraph graph, vector[i32]& path, size_t begin, i32* left_at) except -1 nogil:
    """Works on the arcs path[begin:], of which there must be some. `left_at` is scratch space for each node."""
    cdef size_t index
    for index in range(begin, path.size()):
        left_at[graph.tail[path[index]]] = index  # in the end, where the path leaves the node for the last time
    left_at[graph.head[path.back()]] = path.size()
    index = left_at[graph.tail[path[begin]]]
    while index < path.size():
        path[begin] = path[index]
        index = left_at[graph.head[path[begin]]]
        begin += 1
    path.resize(begin)
    return 0
