cimport cython

from wayfare.kernels.core.base cimport i32, i64

# One way along one link. Times are seconds, and each field is as `Departures` has it.
cdef struct Service:
    i64 link
    i64 leads_to  # the place that the search comes to: where the link starts, if it runs back in time
    i64 mode
    i64 trip  # -1 unless the same vehicle comes before or after
    i64 scheduled
    i64 first_day
    i64 last_day
    i64 weekdays
    i64 depart
    i64 arrive
    i64 day_is_open
    i64 duration  # counts where there is no `arrive`
    i64 depart_zone
    i64 arrive_zone
    i64 before  # the wait before it, as the search meets it: the cut-off, or the handling if it runs back in time
    i64 after

# A service may leave at any instant from `opens` to `closes`. For a fixed departure they are the same.
cdef struct Window:
    i64 opens
    i64 closes
    i64 duration


@cython.final
cdef class Services:
    cdef const i32[::1] first_out  # by place
    cdef const Service[::1] services
    cdef const i32[::1] first_change  # by zone
    cdef const i64[::1] changes_at  # by the local clock
    cdef const i64[::1] offsets  # from each change on
    cdef bint backward

    cdef i64 instant(self, i64 zone, i64 local) noexcept nogil
    cdef Window window_on(self, const Service* service, i64 day, i64 last_day) noexcept nogil
    cdef bint next_window(self, const Service* service, i64 time, Window* found) noexcept nogil
