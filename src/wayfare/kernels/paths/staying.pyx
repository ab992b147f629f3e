"""Takes needless changes of mode out of routes, without altering their places or their cost.

Method: each step of a route may be replaced by any that is alike: between the same places, at the same cost. A dynamic
programme along the route (Viterbi, 1967) finds the choice that pays least for its changes, then has the fewest changes,
and then replaces the fewest steps.

Invariants: `next_alike` links the steps that are alike into rings. A route is rewritten only if its changes then cost
exactly what they did, and are fewer.
"""

cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64, u8
from wayfare.kernels.paths.rules cimport Rules


cdef struct Choice:
    i32 step
    i64 before  # the choice for the step before
    i64 paid  # for the changes so far
    i32 changes
    i32 replaced


cdef inline bint is_better(const Choice& one, const Choice& other) noexcept nogil:
    if one.paid != other.paid:
        return one.paid < other.paid
    if one.changes != other.changes:
        return one.changes < other.changes
    return one.replaced < other.replaced


@cython.final
cdef class Staying:
    """A step is 2 * link, plus 1 against its written direction. `allowed` has a flag for each mode, or is empty."""

    cdef Rules rules
    cdef const i32[::1] next_alike, tail, head, mode
    cdef const u8[::1] allowed
    cdef vector[Choice] choices

    def __init__(
        self,
        Rules rules not None,
        const i32[::1] next_alike,
        const i32[::1] tail,
        const i32[::1] head,
        const i32[::1] mode,
        const u8[::1] allowed,
    ):
        self.rules = rules
        self.next_alike = next_alike
        self.tail = tail
        self.head = head
        self.mode = mode
        self.allowed = allowed

    cdef Choice extended(self, Choice choice, i32 step, bint free) noexcept nogil:
        cdef i32 link = step >> 1
        cdef i32 before = self.mode[choice.step >> 1]
        cdef i64 price
        choice.step = step
        if before != self.mode[link]:
            choice.changes += 1
            if not free:
                place = self.head[link] if step & 1 else self.tail[link]
                price = self.rules.cost_of(self.rules.find(place, before, self.mode[link]))
                choice.paid = UNREACHED if price >= UNREACHED - choice.paid else choice.paid + price
        return choice

    cdef Choice best_into(self, i32 step, i64 begin, i64 end, bint free) noexcept nogil:
        """The best way to go on with `step` after one of choices[begin:end], of which there may be none."""
        cdef Choice best = Choice(step, -1, 0, 0, 0)
        cdef Choice candidate
        cdef i64 earlier
        for earlier in range(begin, end):
            candidate = self.extended(self.choices[earlier], step, free)
            candidate.before = earlier
            if earlier == begin or is_better(candidate, best):
                best = candidate
        return best

    cdef int rewrite(self, i32* steps, const u8* free, i64 count) except -1 nogil:
        cdef Choice given = Choice(steps[0], -1, 0, 0, 0)
        cdef Choice choice
        cdef i64 position, end, best
        cdef i64 begin = 0
        cdef i32 step
        for position in range(1, count):
            given = self.extended(given, steps[position], free != NULL and free[position])
        if given.changes == 0:
            return 0

        self.choices.clear()
        for position in range(count):
            end = self.choices.size()
            step = steps[position]
            while True:
                if self.allowed.shape[0] == 0 or self.allowed[self.mode[step >> 1]] or step == steps[position]:
                    choice = self.best_into(step, begin, end, free != NULL and free[position])
                    choice.replaced += step != steps[position]
                    self.choices.push_back(choice)
                step = self.next_alike[step]
                if step == steps[position]:
                    break
            begin = end

        best = begin
        for position in range(begin, <i64>self.choices.size()):
            if is_better(self.choices[position], self.choices[best]):
                best = position
        if self.choices[best].paid == given.paid and self.choices[best].changes < given.changes:
            for position in reversed(range(count)):
                steps[position] = self.choices[best].step
                best = self.choices[best].before
        return 0

    def improve(self, const i64[::1] first, i32[::1] steps, const u8[::1] free):
        """Rewrites each route steps[first[r]:first[r + 1]]. `free` flags the steps with a free change, or is empty."""
        cdef Py_ssize_t route
        cdef i64 begin
        with nogil:
            for route in range(first.shape[0] - 1):
                begin = first[route]
                if first[route + 1] - begin > 1:
                    self.rewrite(&steps[begin], &free[begin] if free.shape[0] else NULL, first[route + 1] - begin)
