"""One round of RAPTOR: a ride on every line that can be boarded sooner than before, and a change after it.

Method: a node is a stop, or its share for the vehicles that a transfer rule names. Each line with a fresh node is
scanned once, from the first such node on. At each call the vehicle sets down, and is given up for an earlier one if
that can be boarded there. Changes then lead from the nodes where arrivals improved to the nodes where one boards. Each
call remembers the first vehicle that has left it, as in trip-based routing: a vehicle that is not ahead of that one is
not followed, and a node that is too late for the one ahead starts no scan. Where the vehicles are not counted, a
round boards only at the earliest fresh nodes, as in delta-stepping, so that far fewer labels are improved again.

Invariants: arrivals and boardings have separate labels, so a change is never followed by another, and staying aboard
takes no change time. Without a stride, `arrived` after k rounds is the earliest with k vehicles, and a transfer on
which one keeps one's seat belongs to the round that it starts in.

Papers: Delling, Pajor and Werneck, 2015; Witt, 2015 (trip-based routing); Meyer and Sanders, 2003.
"""

cimport cython

from wayfare.kernels.timetables.lines cimport NEVER, Boarding, Call, Line, Run, Times, next_vehicle


@cython.final
cdef class Walks:
    """Group g has walks[first[g]:first[g + 1]]. A group is the node that they start from, or a stop of a question."""

    def __init__(self, const i32[::1] first, const i32[::1] nodes, const i32[::1] seconds):
        cdef Py_ssize_t index
        with nogil:
            for index in range(first.shape[0]):
                self.first.push_back(first[index])
            self.walks.resize(nodes.shape[0])
            for index in range(nodes.shape[0]):
                self.walks[index] = Walk(nodes[index], seconds[index])


@cython.final
cdef class Rounds:
    """The labels of one search. `closed` tells for each call whether the way on from it is ruled out."""

    def __init__(self, Lines lines, Walks transfers, Walks seated, const u8[::1] closed):
        cdef size_t count = lines.node_count + 1
        cdef Py_ssize_t call
        self.lines = lines
        self.transfers = transfers
        self.seated = seated
        self.marks.resize(closed.shape[0])
        for call in range(closed.shape[0]):
            self.marks[call] = CLOSED if closed[call] else 0
        self.fresh.assign(count, NEVER)
        self.ready_by.resize(count)
        self.arrived_by.resize(count)
        self.arrived_at.resize(count)
        self.is_reached.resize(count)
        self.stretches.assign(lines.lines.size(), Stretch(NEVER, NONE))

    cdef int clear(self) except -1 nogil:
        self.arrived.assign(self.lines.node_count + 1, NEVER)
        self.ready.assign(self.lines.node_count + 1, NEVER)
        self.passed.assign(self.lines.slot_count, Passed(NEVER, NEVER - 1))
        self.arrived[self.lines.node_count] = -NEVER  # stands for the calls where nobody may get off
        return 0

    cdef i32 record(self, Event event) except -2 nogil:
        """The number of the new event. A ride that is not traced takes the number of the event before it."""
        if not self.tracing and (event.kind == BOARDS or event.kind == ALIGHTS):
            return event.parent
        self.events.push_back(event)
        return self.events.size() - 1

    cdef inline int offer_boarding(self, i32 node, i32 time, i32 event) except -1 nogil:
        if time < self.ready[node] and time < self.bound:
            if self.fresh[node] == NEVER:
                self.marked.push_back(node)
            self.ready[node] = self.fresh[node] = time
            self.ready_by[node] = event
        return 0

    cdef inline int offer_arrival(self, i32 node, i32 time, i32 call, i32 event) except -1 nogil:
        if time < self.arrived[node] and time < self.bound:
            if not self.is_reached[node]:
                self.is_reached[node] = True
                self.reached.push_back(node)
            self.arrived[node] = time
            self.arrived_at[node] = call
            self.arrived_by[node] = event
        return 0

    cdef int scan(self, i32 number, Stretch stretch, Vehicle vehicle, i32 event) except -1 nogil:
        """Follows a line from the first call of the stretch, which `vehicle` is about to leave."""
        cdef const Line* line = &self.lines.lines[number]
        cdef const Run* runs = self.lines.runs.data()
        cdef const Times* all_times = self.lines.times.data()
        cdef const Call* calls = self.lines.calls.data() + line.first_call
        cdef const u8* marks = self.marks.data() + line.first_call
        cdef const i32* fresh = self.fresh.data()
        cdef Passed* passed = self.passed.data() + line.first_slot
        cdef const Times* times = all_times + runs[vehicle.run].times
        cdef const Times* ahead = all_times + runs[vehicle.run_ahead].times
        cdef i32 position = stretch.first
        cdef i32 slack = NEVER  # how long one waited for the vehicle
        cdef i32 ready, time
        cdef bint boards
        cdef Vehicle other
        while position + 1 < line.length:
            if vehicle.start < passed[position].start:
                passed[position] = Passed(vehicle.start, vehicle.start_ahead + ahead[position].depart)
            elif position > stretch.last:
                return 0
            else:
                vehicle.start = NEVER
            ready = fresh[calls[position].boards]
            if ready <= self.boards_until:
                # Of the calls at which one vehicle can be boarded, the one with most time to spare is least trouble.
                boards = vehicle.start != NEVER and vehicle.start + times[position].depart - ready >= slack
                if ready <= passed[position].worth:
                    other = next_vehicle(self.lines, self.days, number, position, ready)
                    passed[position].worth = ready - 1
                    if other.start < passed[position].start:
                        vehicle = other
                        times = all_times + runs[vehicle.run].times
                        ahead = all_times + runs[vehicle.run_ahead].times
                        time = min(ready - 1, vehicle.start_ahead + ahead[position].depart)
                        passed[position] = Passed(vehicle.start, time)
                        boards = True
                if boards and self.tracing:
                    slack = vehicle.start + times[position].depart - ready
                    event = self.ready_by[calls[position].boards]
                    event = self.record(
                        Event(event, BOARDS, line.first_call + position, runs[vehicle.run].number, vehicle.start)
                    )
                elif boards:
                    event = self.ready_by[calls[position].boards]
            if marks[position] and vehicle.start != NEVER:
                if marks[position] & CLOSED:
                    vehicle.start = NEVER
                else:
                    self.passing.push_back(Seat(number, line.first_call + position, vehicle, event))
            position += 1
            if vehicle.start != NEVER:
                time = vehicle.start + times[position].arrive
                if time >= self.bound:
                    vehicle.start = NEVER
                self.offer_arrival(calls[position].alights, time, line.first_call + position, event)
        return 0

    cdef int scan_marked(self) except -1 nogil:
        cdef const Boarding* boardings = self.lines.boardings.data()
        cdef Stretch* stretch
        cdef i32 earliest = NEVER
        cdef size_t kept = 0
        cdef i32 node, index, number, position
        self.boards_until = NEVER - 1
        if self.stride != NEVER:
            for node in self.marked:
                earliest = min(earliest, self.fresh[node])
            self.boards_until = min(earliest + self.stride, NEVER - 1)
        for node in self.marked:
            if self.fresh[node] > self.boards_until:
                continue
            for index in range(self.lines.first_boarding[node], self.lines.first_boarding[node + 1]):
                if self.fresh[node] <= self.passed[boardings[index].slot].worth:
                    position = boardings[index].position
                    stretch = &self.stretches[boardings[index].line]
                    if stretch.first == NEVER:
                        self.to_scan.push_back(boardings[index].line)
                    stretch[0] = Stretch(min(stretch.first, position), max(stretch.last, position))
        for number in self.to_scan:
            if self.days.of_line[number]:
                self.scan(number, self.stretches[number], Vehicle(NEVER, 0, NEVER, 0), NONE)
            self.stretches[number] = Stretch(NEVER, NONE)
        for node in self.marked:
            if self.fresh[node] <= self.boards_until:
                self.fresh[node] = NEVER
            else:
                self.marked[kept] = node
                kept += 1
        self.marked.resize(kept)
        self.to_scan.clear()
        return 0

    cdef int ride(self) except -1 nogil:
        """Rides from the fresh nodes, and on from each arrival at which one keeps one's seat."""
        cdef i32 node, index, event
        while True:
            self.scan_marked()
            for node in self.reached:
                if self.arrived_at[node] != NONE:
                    event = self.record(Event(self.arrived_by[node], ALIGHTS, self.arrived_at[node], NONE, 0))
                    self.arrived_by[node] = event
                    self.arrived_at[node] = NONE
                for index in range(self.seated.first[node], self.seated.first[node + 1]):
                    self.offer_boarding(self.seated.walks[index].node, self.arrived[node], self.arrived_by[node])
            if self.marked.empty() or self.stride != NEVER:
                return 0

    cdef int change(self) except -1 nogil:
        """Ends the round. The nodes that its arrivals lead to are then fresh."""
        cdef const Walk* walks = self.transfers.walks.data()
        cdef i32 node, index, time, event
        for node in self.reached:
            self.is_reached[node] = False
            time = self.arrived[node]
            event = self.arrived_by[node]
            for index in range(self.transfers.first[node], self.transfers.first[node + 1]):
                self.offer_boarding(walks[index].node, time + walks[index].seconds, event)
        self.reached.clear()
        return 0
