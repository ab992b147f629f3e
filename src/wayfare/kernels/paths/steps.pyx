"""Reads the places off the steps of a trip.

Method: one pass. It stands in for half a dozen NumPy calls, which together take longer than a search on an index.

Invariants: a step is 2 * link, plus 1 against the written direction.
"""

from wayfare.kernels.core.base cimport i32


def fill_entered(const i32[::1] tail, const i32[::1] head, const i32[::1] steps, i32[::1] places):
    """Writes where each step ends. Raises IndexError for a step of no link."""
    cdef Py_ssize_t index
    cdef i32 step
    for index in range(steps.shape[0]):
        step = steps[index]
        if not 0 <= step >> 1 < tail.shape[0]:
            raise IndexError(step)
        places[index] = (&tail[0] if step & 1 else &head[0])[step >> 1]
