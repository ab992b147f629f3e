"""Follows a trip step by step, and tells when it completes a forbidden sequence of steps.

Method: all that matters of a trip's past is its history: its longest ending with which some sequence begins. The
histories form a trie, and each points to its own longest ending in that trie, so sequences may overlap in any way.

Invariants: history 0 is the empty one. Histories are numbered by length, so every ending comes before what it ends.

Paper: Aho and Corasick, "Efficient string matching: an aid to bibliographic search", 1975.
"""

cimport cython
from cython.operator cimport dereference


@cython.final
cdef class TurnRules:
    """Immutable. Sequence s is steps[first[s]:first[s + 1]], and has two steps or more."""

    def __init__(self, const i32[::1] first=None, const i32[::1] steps=None):
        cdef i32 count = 0 if first is None else first.shape[0] - 1
        cdef vector[i32] history = vector[i32](count, NO_HISTORY)  # by sequence: how far it has been added
        cdef vector[i32] growing = range(count)
        cdef vector[i32] unfinished
        cdef i32 length = 0
        cdef i32 sequence, step, shorter
        cdef pair[i32, i32] key
        self.shorter.push_back(NO_HISTORY)
        self.last_step.push_back(-1)
        self.forbidden.push_back(False)
        while not growing.empty():
            unfinished.clear()
            for sequence in growing:
                step = steps[first[sequence] + length]
                key = pair[i32, i32](history[sequence], step)
                if self.longer.count(key) == 0:
                    shorter = self.extend(self.shorter[key.first], step) if length else <i32>NO_HISTORY
                    self.longer[key] = self.shorter.size()
                    self.shorter.push_back(shorter)
                    self.last_step.push_back(step)
                    self.forbidden.push_back(self.forbidden[key.first] | self.forbidden[shorter])
                    self.is_named.resize(max(self.is_named.size(), <size_t>step + 1), False)
                    self.is_named[step] = True
                history[sequence] = self.longer[key]
                if first[sequence] + length + 1 < first[sequence + 1]:
                    unfinished.push_back(sequence)
                else:
                    self.forbidden[history[sequence]] = True
            growing.swap(unfinished)
            length += 1

    cdef i32 extend(self, i32 history, i32 step) noexcept nogil:
        cdef map[pair[i32, i32], i32].iterator found
        while True:
            found = self.longer.find(pair[i32, i32](history, step))
            if found != self.longer.end():
                return dereference(found).second
            if history == NO_HISTORY:
                return NO_HISTORY
            history = self.shorter[history]

    cdef i32 after(self, i32 history, i32 step) noexcept nogil:
        """The history of a trip that takes one more step, or FORBIDDEN."""
        if <size_t>step >= self.is_named.size() or not self.is_named[step]:
            return NO_HISTORY
        history = self.extend(history, step)
        return FORBIDDEN if self.forbidden[history] else history
