"""Reads the places off the steps of a trip.

Method: one pass. It stands in for half a dozen NumPy calls, which together take longer than a search on an index.

Invariants: a step is 2 * link, plus 1 against the written direction.
"""

from wayfare.kernels.core.base cimport i32


def fill_entered(const i32[::1] tail, const i32[::1] head, const i32[::1] steps, i32[::1] places):
    """Writes where each step ends. If `places` has one more item, that comes first and is where they start."""
    cdef Py_ssize_t lead = places.shape[0] - steps.shape[0]
    cdef Py_ssize_t index
    cdef i32 step
    for index in range(places.shape[0]):
        step = steps[0] ^ 1 if index < lead else steps[index - lead]  # a reverse step ends at the start
        if not 0 <= step >> 1 < tail.shape[0]:
            raise IndexError(step)
        places[index] = (&tail[0] if step & 1 else &head[0])[step >> 1]
