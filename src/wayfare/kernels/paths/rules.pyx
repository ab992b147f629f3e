"""Finds the most specific rule for a change of mode.

Method: a rule names a place, a mode to change from and a mode to change to; any of them may be blank. The look-up
tries the keys from the most specific to the least. Naming the place counts most, then the mode to change from.

Invariants: no two rules have the same key. Staying in a mode has no rule, and a change without a rule is free.
"""

cimport cython
from cython.operator cimport dereference

from wayfare.kernels.core.base cimport i32_array


cdef inline pair[i32, i64] key_of(i32 place, i32 from_mode, i32 to_mode) noexcept nogil:
    cdef pair[i32, i64] key
    key.first = place
    key.second = (<i64>(from_mode + 1) << 32) + to_mode + 1
    return key


@cython.final
cdef class Rules:
    """Rule r applies at place[r] from from_mode[r] to to_mode[r]; -1 matches anything."""

    def __init__(
        self,
        i32 place_count,
        i32 mode_count,
        const i32[::1] place,
        const i32[::1] from_mode,
        const i32[::1] to_mode,
        const i64[::1] cost,
    ):
        cdef i32 rule
        self.default = NO_RULE
        self.of_place.assign(place_count, NO_RULE)
        self.place_has_pairs.assign(place_count, 0)
        self.mode_has_pairs.assign(mode_count, 0)
        for rule in range(place.shape[0]):
            self.cost.push_back(cost[rule])
            if from_mode[rule] != ANY or to_mode[rule] != ANY:
                self.with_modes[key_of(place[rule], from_mode[rule], to_mode[rule])] = rule
                if place[rule] != ANY:
                    self.place_has_pairs[place[rule]] = 1
                else:
                    self.mode_has_pairs[max(from_mode[rule], to_mode[rule])] = 1
            elif place[rule] != ANY:
                self.of_place[place[rule]] = rule
            else:
                self.default = rule

    cdef i32 find(self, i32 place, i32 from_mode, i32 to_mode) noexcept nogil:
        cdef int blanks
        cdef map[pair[i32, i64], i32].iterator found
        if from_mode == to_mode:
            return NO_RULE
        cdef bint place_has_pairs = place != ANY and self.place_has_pairs[place]
        if place_has_pairs or self.mode_has_pairs[from_mode] or self.mode_has_pairs[to_mode]:
            # Bits 4, 2 and 1 blank the place, the from mode and the to mode: counting up is ever less specific.
            for blanks in range(7):
                found = self.with_modes.find(
                    key_of(ANY if blanks & 4 else place, ANY if blanks & 2 else from_mode,
                           ANY if blanks & 1 else to_mode)
                )
                if found != self.with_modes.end():
                    return dereference(found).second
        return self.find_without_modes(place)

    cdef i32 find_without_modes(self, i32 place) noexcept nogil:
        return self.default if place == ANY or self.of_place[place] == NO_RULE else self.of_place[place]

    cdef i64 cost_of(self, i32 rule) noexcept nogil:
        return 0 if rule == NO_RULE else self.cost[rule]

    def rule_at(self, i32 place, i32 from_mode, i32 to_mode):
        """The rule for this change, or -1."""
        return self.find(place, from_mode, to_mode)

    def rules_at(self, const i32[::1] places, const i32[::1] from_modes, const i32[::1] to_modes):
        cdef vector[i32] found
        cdef Py_ssize_t index
        with nogil:
            for index in range(places.shape[0]):
                found.push_back(self.find(places[index], from_modes[index], to_modes[index]))
        return i32_array(found)
