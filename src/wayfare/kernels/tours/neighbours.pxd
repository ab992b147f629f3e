cimport cython
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.tours.distances cimport Distances, Spot


cdef struct Box:
    Spot low
    Spot high


# A node of the k-d tree.
cdef struct Cell:
    Box box  # the least that holds its tasks
    i32 begin  # its tasks are tasks[begin:end]
    i32 end
    i32 child  # the first of its two, which are consecutive; 0 on a leaf


cdef struct Neighbour:
    i64 distance
    i32 task


cdef inline double squared_gap_to_box(const Spot& spot, const Box& box) noexcept nogil:
    cdef double total = 0
    cdef double gap
    cdef int axis
    for axis in range(3):
        gap = max(box.low.at[axis] - spot.at[axis], spot.at[axis] - box.high.at[axis], 0.0)
        total += gap * gap
    return total


@cython.final
cdef class PointTree:
    cdef Distances distances
    cdef vector[Cell] cells  # parents come before their children
    cdef vector[i32] tasks
    cdef vector[i32] stack  # the cells that a search has still to look at

    cdef int add_cell(self, i32 begin, i32 end) except -1 nogil
    cdef int split(self, i32 cell) except -1 nogil
    cdef int find_nearest(self, i32 task, Box& region, size_t count, vector[pair[double, i32]]& found) except -1 nogil


@cython.final
cdef class Neighbours:
    cdef Distances distances
    cdef vector[vector[Neighbour]] near  # by task, nearest first

    cdef int keep(self, i32 task, vector[pair[i64, i32]]& ranked, size_t count) except -1 nogil
    cdef int list_from_matrix(self) except -1 nogil
    cdef int list_from_tree(self, PointTree tree) except -1 nogil
