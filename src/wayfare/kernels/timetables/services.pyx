"""Finds when a link of a schedule next leaves.

Method: a weekly pattern is never expanded. The day is estimated from the time, and the days from there on are tried
against the weekdays and the dates of validity. Each is turned into instants by the clocks of the link's two ends.

Invariants: a later day leaves later. A search that runs back in time sees every instant negated, and a window of
arrivals in place of a window of departures, so that it needs no code of its own.
"""

cimport cython

cdef extern from *:
    const i64 NO_TIME "(-(1LL << 31))"

cdef enum:
    DAY = 86400
    EVERY_DAY = 127
    THURSDAY = 3  # the weekday of day 0


cdef inline i64 day_of(i64 seconds) noexcept nogil:
    return seconds // DAY - (seconds % DAY < 0)


cdef inline bint runs_on(const Service* service, i64 day) noexcept nogil:
    return service.weekdays >> ((day % 7 + 7 + THURSDAY) % 7) & 1


@cython.final
cdef class Services:
    """The services that a search can take from place p are services[first_out[p]:first_out[p + 1]].

    Zone z has the changes of offset first_change[z]:first_change[z + 1], in order. Its first holds from the beginning.
    """

    def __init__(self, first_out, services, first_change, changes_at, offsets, bint backward):
        self.first_out = first_out
        self.services = services
        self.first_change = first_change
        self.changes_at = changes_at
        self.offsets = offsets
        self.backward = backward

    cdef i64 instant(self, i64 zone, i64 local) noexcept nogil:
        cdef i32 low = self.first_change[zone]
        cdef i32 high = self.first_change[zone + 1]
        cdef i32 middle
        while high - low > 1:
            middle = (low + high) // 2
            if self.changes_at[middle] <= local:
                low = middle
            else:
                high = middle
        return local - self.offsets[low]

    cdef Window window_on(self, const Service* service, i64 day, i64 last_day) noexcept nogil:
        """A service without a time of departure is open until the end of `last_day`."""
        cdef Window window
        cdef i64 arrival
        window.duration = service.duration
        if service.depart == NO_TIME:
            window.opens = self.instant(service.depart_zone, day * DAY)
            window.closes = self.instant(service.depart_zone, (last_day + 1) * DAY) - 1
        else:
            window.opens = window.closes = self.instant(service.depart_zone, day * DAY + service.depart)
        if service.arrive != NO_TIME:
            arrival = self.instant(service.arrive_zone, day * DAY + service.arrive)
            while arrival < window.opens and service.day_is_open:
                day += 1
                arrival = self.instant(service.arrive_zone, day * DAY + service.arrive)
            window.duration = max(arrival - window.opens, 0)
        if self.backward:
            window.opens, window.closes = -(window.closes + window.duration), -(window.opens + window.duration)
        return window

    cdef bint next_window(self, const Service* service, i64 time, Window* found) noexcept nogil:
        """Finds the first window that has not closed by `time`, and returns whether there is one."""
        cdef i64 day, since_midnight
        cdef i64 step = -1 if self.backward else 1
        if service.weekdays == 0 or service.first_day > service.last_day:
            return False
        if service.weekdays == EVERY_DAY and service.depart == NO_TIME:
            found[0] = self.window_on(service, service.first_day, service.last_day)
            return found.closes >= time
        # No clock is a whole day away from UTC, so the estimate is a day off at most.
        if self.backward:
            since_midnight = max(service.depart, 0) + service.duration if service.arrive == NO_TIME else service.arrive
            day = min(day_of(-time - since_midnight) + 1, service.last_day)
        else:
            day = max(day_of(time - max(service.depart, 0)) - 1, service.first_day)
        while service.first_day <= day <= service.last_day:
            if runs_on(service, day):
                found[0] = self.window_on(service, day, day)
                if found.closes >= time:
                    return True
            day += step
        return False
