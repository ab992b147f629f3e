cimport cython
from libcpp.map cimport map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, u8

cdef enum:
    NO_HISTORY = 0
    FORBIDDEN = -1


@cython.final
cdef class TurnRules:
    cdef map[pair[i32, i32], i32] longer  # by (history, step): the history that is one step longer
    cdef vector[i32] shorter  # by history: its longest proper ending that is a history too
    cdef vector[i32] last_step  # by history
    cdef vector[u8] forbidden  # by history: it holds a whole sequence
    cdef vector[u8] is_named  # by step, as far as the highest that a sequence names

    cdef i32 extend(self, i32 history, i32 step) noexcept nogil
    cdef i32 after(self, i32 history, i32 step) noexcept nogil
