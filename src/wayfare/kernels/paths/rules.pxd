cimport cython
from libcpp.map cimport map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u8

cdef enum:
    ANY = -1
    NO_RULE = -1


@cython.final
cdef class Rules:
    cdef vector[i64] cost  # of each rule
    cdef vector[i32] of_place  # each place's rule that names no mode, or NO_RULE
    cdef i32 default  # the rule that names neither place nor mode, or NO_RULE
    cdef map[pair[i32, i64], i32] with_modes  # the rules that name a mode, by (place, both modes)
    cdef vector[u8] place_has_pairs  # a rule in `with_modes` names this place
    cdef vector[u8] mode_has_pairs  # a rule in `with_modes` names this mode, and no place

    cdef i32 find(self, i32 place, i32 from_mode, i32 to_mode) noexcept nogil
    cdef i32 find_without_modes(self, i32 place) noexcept nogil
    cdef i64 cost_of(self, i32 rule) noexcept nogil
