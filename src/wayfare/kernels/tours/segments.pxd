# Stretches of a tour, summed up so that two can be joined in constant time.
#
# A late visit is treated as if the vehicle went back in time to the closing time, and that "time warp" is counted. So
# every order has a schedule, and a measure of how far it is from keeping the hours.
#
# The amounts are floats, which cannot overflow. They only steer the search: `TimedProblem` checks an order exactly.
#
# Paper: Vidal, Crainic, Gendreau and Prins, "A hybrid genetic algorithm with adaptive diversity management for a large
# class of vehicle routing problems with time-windows", 2013.

from wayfare.kernels.tours.timed cimport Need


cdef struct Step:
    double cost
    double time


cdef struct Segment:
    double cost
    double duration  # the least time from the beginning of its first visit to the end of its last, without the warp
    double warp  # the least time warp
    double earliest  # beginning sooner than this only adds waiting
    double latest  # beginning later than this only adds warp
    double carried  # the load that is carried from the start for its tasks
    double loaded  # what it picks up, less what it drops of that
    double peak  # the greatest load, counting only its own tasks


cdef inline Segment segment_of(Need need) noexcept nogil:
    return Segment(
        cost=0,
        duration=need.stay,
        warp=0,
        earliest=need.open,
        latest=need.close,
        carried=need.carried,
        loaded=need.loaded,
        peak=max(need.carried, need.loaded),
    )


cdef inline Segment joined(const Segment& first, Step step, const Segment& second) noexcept nogil:
    cdef double gap = first.duration - first.warp + step.time  # from the beginning of one to that of the other
    cdef double wait = max(second.earliest - gap - first.latest, 0.0)
    cdef double warp = max(first.earliest + gap - second.latest, 0.0)
    cdef Segment both
    both.cost = first.cost + step.cost + second.cost
    both.duration = first.duration + step.time + wait + second.duration
    both.warp = first.warp + warp + second.warp
    both.earliest = max(second.earliest - gap, first.earliest) - wait
    both.latest = min(second.latest - gap, first.latest) + warp
    both.carried = first.carried + second.carried
    both.loaded = first.loaded + second.loaded
    both.peak = max(first.peak + second.carried, first.loaded + second.peak)
    return both
