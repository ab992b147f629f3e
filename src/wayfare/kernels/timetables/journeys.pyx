"""The earliest journeys through stages on a feed, for each number of vehicles.

Method: the stages are searched one after another, each by rounds. What a stage hands to a later one is a short list of
entries: someone who is free to leave a stop on foot, who has just got off there, or who is still aboard. An entry joins
the round that its number of vehicles belongs to.

Invariants: every stage is searched after all those that lead to it, and its entries beat none of each other. A stop
without a stay is passed like any other call, so the feed's rules for changing hold there. After a stay or a walk to the
stop one starts afresh, but boards no sooner than the change time after the last vehicle.

Paper: Delling, Pajor and Werneck, 2015. Labels that are kept from a later departure make this their rRAPTOR.
"""

cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport check_interrupt, i32, i32_array
from wayfare.kernels.timetables.lines cimport NEVER, Boarding, Days, Vehicle, next_vehicle
from wayfare.kernels.timetables.rounds cimport (
    AT_A_STOP, NONE, PASSES, VISITS, Event, Rounds, Seat, Stretch, Walk, Walks
)
from wayfare.kernels.timetables.stages cimport Stages

cdef enum:
    ON_FOOT
    GOT_OFF
    ABOARD

cdef struct Entry:
    i32 kind
    i32 where  # the stop, the node, or the line
    i32 call  # that the vehicle is about to leave
    i32 time  # when one leaves the stop, when one got off, or when the vehicle started
    i32 ready  # no vehicle is boarded before; or the run of the vehicle
    i32 rides
    i32 event


cdef inline bint beats(const Entry* one, const Entry* other) noexcept nogil:
    return (
        one.kind == other.kind and one.where == other.where and one.call == other.call
        and one.time <= other.time and one.ready <= other.ready and one.rides <= other.rides
    )


@cython.final
cdef class JourneySearch:
    """Searches from stop 0 of a question.

    near:    for each stop, the nodes that it can be left by and reached from, with the walk to each.
    own:     for each stop, the calls at the stop itself, each with its node in place of seconds.
    on_foot: for each two stops, the seconds of the walk from the first to the second, or -1.
    stride:  seconds, for a search that neither counts nor limits the vehicles (see `Rounds`); else None.
    """

    cdef Rounds rounds
    cdef Stages stages
    cdef Walks near, own
    cdef vector[vector[i32]] on_foot
    cdef vector[vector[Entry]] entries  # by stage; those of the last are the journeys
    cdef vector[i32] soonest  # by stop: when this stage first came to it
    cdef i32 change_time, most_rides
    cdef i32 limit  # a journey must end before this time
    cdef bint counts_rides

    def __init__(
        self, Rounds rounds, Days days, Stages stages, *, Walks near, Walks own, on_foot, change_time, most_rides,
        counts_rides, tracing, stride,
    ):
        self.rounds = rounds
        self.stages = stages
        self.near = near
        self.own = own
        self.on_foot = on_foot
        self.change_time = change_time
        self.most_rides = most_rides
        self.counts_rides = counts_rides
        rounds.days = days
        rounds.tracing = tracing
        rounds.stride = NEVER if stride is None else stride
        rounds.clear()

    cdef int enter(self, i32 way_out, Entry entry, i32 kind, i32 call) except -1 nogil:
        """Hands an entry to the stage that the exit leads to, with the event of serving its stop."""
        cdef vector[Entry]* entries = &self.entries[self.stages.leads_to[way_out]]
        cdef size_t index, kept = 0
        if not self.counts_rides:
            entry.rides = 0
        for index in range(entries.size()):
            if beats(&entries[0][index], &entry):
                return 0
        for index in range(entries.size()):
            if not beats(&entry, &entries[0][index]):
                entries[0][kept] = entries[0][index]
                kept += 1
        entries.resize(kept)
        entry.event = self.rounds.record(Event(entry.event, kind, call, self.stages.stop[way_out], 0))
        entries.push_back(entry)
        return 0

    cdef int visit(self, i32 way_out, i32 time, i32 ready, i32 rides, i32 event) except -1 nogil:
        """Comes to the stop of an exit at this time."""
        cdef i32 stop = self.stages.stop[way_out]
        cdef i32 leaves = time + self.stages.stay[stop]
        if leaves >= self.limit:
            return 0
        self.soonest[stop] = min(self.soonest[stop], time)
        if self.stages.leads_to[way_out] == self.stages.last:
            return self.enter(way_out, Entry(ON_FOOT, NONE, 0, leaves, 0, rides, event), VISITS, NONE)
        return self.enter(way_out, Entry(ON_FOOT, stop, 0, leaves, max(ready, leaves), rides, event), VISITS, NONE)

    cdef bint may_pass(self, i32 way_out) noexcept nogil:
        return self.stages.stay[self.stages.stop[way_out]] == 0 and self.stages.leads_to[way_out] != self.stages.last

    cdef i32 own_call(self, i32 stop, i32 call, i32 node) noexcept nogil:
        """A call at the stop itself that is this call or sets down at this node, or NONE."""
        cdef i32 index
        for index in range(self.own.first[stop], self.own.first[stop + 1]):
            if self.own.walks[index].node == call or self.own.walks[index].seconds == node:
                return self.own.walks[index].node
        return NONE

    cdef void mark_calls(self, i32 stage, bint is_marked) noexcept nogil:
        cdef i32 way_out, stop, index, call
        for way_out in range(self.stages.first_exit[stage], self.stages.first_exit[stage + 1]):
            stop = self.stages.stop[way_out]
            if self.may_pass(way_out):
                for index in range(self.own.first[stop], self.own.first[stop + 1]):
                    call = self.own.walks[index].node
                    self.rounds.marks[call] = self.rounds.marks[call] & ~AT_A_STOP | (AT_A_STOP if is_marked else 0)

    cdef int take_exit(self, i32 way_out, i32 rides) except -1 nogil:
        """Hands on what this round has brought to the exit's stop."""
        cdef i32 stop = self.stages.stop[way_out]
        cdef i32 index, time, event, call
        cdef Walk walk
        cdef Seat seat
        for index in range(self.near.first[stop], self.near.first[stop + 1]):
            walk = self.near.walks[index]
            if not self.rounds.is_reached[walk.node]:
                continue
            time = self.rounds.arrived[walk.node]
            event = self.rounds.arrived_by[walk.node]
            call = self.own_call(stop, NONE, walk.node) if self.may_pass(way_out) else NONE
            if call == NONE:
                self.visit(way_out, time + walk.seconds, time + self.change_time, rides, event)
            else:
                self.enter(way_out, Entry(GOT_OFF, walk.node, 0, time, 0, rides, event), PASSES, NONE)
        if self.may_pass(way_out):
            for seat in self.rounds.passing:
                call = self.own_call(stop, seat.call, NONE)
                if call != NONE:
                    self.enter(
                        way_out,
                        Entry(ABOARD, seat.line, call, seat.vehicle.start, seat.vehicle.run, rides, seat.event),
                        PASSES,
                        call,
                    )
        return 0

    cdef void tighten_bound(self, i32 stage) noexcept nogil:
        """Once every exit has been reached, a later vehicle can add nothing."""
        cdef i32 way_out, stop
        cdef i32 needed = -NEVER
        for way_out in range(self.stages.first_exit[stage], self.stages.first_exit[stage + 1]):
            stop = self.stages.stop[way_out]
            if self.may_pass(way_out) or self.soonest[stop] == NEVER:
                return
            needed = max(needed, self.soonest[stop])
        if needed != -NEVER:
            self.rounds.bound = min(self.rounds.bound, needed)

    cdef int set_off(self, i32 stage, Entry entry) except -1 nogil:
        """Walks from the entry's stop to the nodes near it, and to the stops of the exits."""
        cdef i32 index, way_out, seconds
        cdef Walk walk
        for index in range(self.near.first[entry.where], self.near.first[entry.where + 1]):
            walk = self.near.walks[index]
            self.rounds.offer_boarding(walk.node, max(entry.time + walk.seconds, entry.ready), entry.event)
        for way_out in range(self.stages.first_exit[stage], self.stages.first_exit[stage + 1]):
            seconds = self.on_foot[entry.where][self.stages.stop[way_out]]
            if seconds != NONE:
                self.visit(way_out, entry.time + seconds, entry.ready, entry.rides, entry.event)
        return 0

    cdef int search_stage(self, i32 stage) except -1 nogil:
        cdef Entry entry
        cdef i32 way_out, position
        cdef Vehicle vehicle
        cdef i32 rides = 0
        cdef i32 last_entry = 0
        for entry in self.entries[stage]:
            last_entry = max(last_entry, entry.rides)
        self.soonest.assign(self.on_foot.size(), NEVER)
        self.mark_calls(stage, True)
        while rides <= last_entry or not self.rounds.marked.empty():
            for entry in self.entries[stage]:
                if entry.rides == rides and entry.kind == ABOARD:
                    vehicle = Vehicle(entry.time, entry.ready, entry.time, entry.ready)
                    position = entry.call - self.rounds.lines.lines[entry.where].first_call
                    self.rounds.scan(entry.where, Stretch(position, position), vehicle, entry.event)
                elif entry.rides == rides and entry.kind == GOT_OFF:
                    self.rounds.offer_arrival(entry.where, entry.time, NONE, entry.event)
            self.rounds.ride()
            for way_out in range(self.stages.first_exit[stage], self.stages.first_exit[stage + 1]):
                self.take_exit(way_out, rides)
            self.rounds.passing.clear()
            self.tighten_bound(stage)
            if rides == self.most_rides:
                self.rounds.bound = -NEVER  # nothing more is boarded, but one may still walk on
            self.rounds.change()
            for entry in self.entries[stage]:
                if entry.rides == rides and entry.kind == ON_FOOT:
                    self.set_off(stage, entry)
            self.tighten_bound(stage)
            rides += 1
        self.mark_calls(stage, False)
        return 0

    def run(self, i32 start, i32 latest, bint keeps_labels=False):
        """The journeys that leave at `start` and end by `latest`, as (end, vehicles, events).

        An event is (kind, call, subject, start). With `keeps_labels`, a search in one stage finds only what beats the
        searches before it, which must have started later.
        """
        cdef i32 stage
        cdef Entry entry
        with nogil:
            self.rounds.events.clear()
            self.entries.clear()
            self.entries.resize(self.stages.last + 1)
            self.entries[0].push_back(Entry(ON_FOOT, 0, 0, start, start, 0, NONE))
            self.limit = latest + 1
            for stage in range(self.stages.last):
                if self.entries[stage].empty():
                    continue
                if stage:
                    check_interrupt()
                if not keeps_labels:
                    self.rounds.clear()
                self.rounds.bound = self.limit
                self.search_stage(stage)
                vector[Entry]().swap(self.entries[stage])
        return [(entry.time, entry.rides, self.events_before(entry.event)) for entry in self.entries.back()]

    cdef list events_before(self, i32 number):
        cdef Event event
        events = []
        while number != NONE:
            event = self.rounds.events[number]
            events.append((event.kind, event.call, event.subject, event.start))
            number = event.parent
        return events[::-1]

    def arrivals(self, Walks ends):
        """For each group, the earliest time at which a vehicle of the last search and then a walk reach it."""
        cdef vector[i32] times
        cdef size_t group
        cdef i32 index, time
        with nogil:
            times.resize(ends.first.size() - 1)
            for group in range(times.size()):
                time = NEVER
                for index in range(ends.first[group], ends.first[group + 1]):
                    time = min(time, self.rounds.arrived[ends.walks[index].node] + ends.walks[index].seconds)
                times[group] = time
        return i32_array(times)

    def departures(self, i32 stop, i32 first, i32 last):
        """The times from `first` to `last` at which one can leave the stop and meet a vehicle without waiting."""
        cdef i32 index, boarding, time
        cdef Walk walk
        cdef Boarding at
        cdef Vehicle vehicle
        lines = self.rounds.lines
        times = set()
        for index in range(self.near.first[stop], self.near.first[stop + 1]):
            walk = self.near.walks[index]
            for boarding in range(lines.first_boarding[walk.node], lines.first_boarding[walk.node + 1]):
                at = lines.boardings[boarding]
                time = first
                while True:
                    vehicle = next_vehicle(lines, self.rounds.days, at.line, at.position, time + walk.seconds)
                    if vehicle.start == NEVER:
                        break
                    time = vehicle.start + lines.times[lines.runs[vehicle.run].times + at.position].depart
                    time -= walk.seconds
                    if time > last:
                        break
                    times.add(time)
                    time += 1
        return times
