# The stops that a trip must serve, as a graph of stages without cycles.
#
# A trip starts in stage 0 and ends on reaching the last stage. Serving the stop of an exit leads to that exit's stage,
# which has a higher number. Stops in a fixed order make a chain; a tour has a stage for each set of stops served.

cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64


@cython.final
cdef class Stages:
    cdef vector[i32] first_exit  # by stage
    cdef vector[i32] stop  # by exit
    cdef vector[i32] leads_to  # by exit
    cdef vector[i64] stay  # by stop, in seconds
    cdef i32 last
