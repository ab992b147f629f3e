"""Sorts the runs of a feed into lines, on which the next vehicle is also the first to arrive anywhere.

Method: the runs of a pattern come in order of departure. Each joins the latest line that it does not overtake, or else
opens a new one. A frequency stays one run, however many vehicles it stands for.

Invariants: within a line, the last vehicle of a run is nowhere later than the first of the next. Across days the order
holds too: either all runs of the line take the same times between calls, or its last vehicle keeps ahead of the next
day's first.

Paper: Delling, Pajor and Werneck, 2015, where these lines are called routes.
"""

cimport cython

cdef enum:
    LINES_TRIED = 64  # keeps the work linear; a run that fits none of them opens a line, which is never wrong


@cython.final
cdef class Lines:
    """Pattern p has calls[first_call[p]:first_call[p + 1]], and runs[first_run[p]:first_run[p + 1]]."""

    def __init__(
        self,
        i32 node_count,
        const i32[::1] first_call,
        const Call[::1] calls,
        const Times[::1] times,
        const i32[::1] first_run,
        const Run[::1] runs,
        const i32[::1] zones,
        i32 shortest_day,
    ):
        cdef vector[Run] of_pattern
        cdef Line line
        cdef Py_ssize_t pattern, index
        self.node_count = node_count
        with nogil:
            for index in range(calls.shape[0]):
                self.calls.push_back(calls[index])
            for index in range(times.shape[0]):
                self.times.push_back(times[index])
            for pattern in range(zones.shape[0]):
                of_pattern.clear()
                for index in range(first_run[pattern], first_run[pattern + 1]):
                    of_pattern.push_back(runs[index])
                line.first_call = first_call[pattern]
                line.length = first_call[pattern + 1] - line.first_call
                line.zone = zones[pattern]
                self.divide(of_pattern, line, shortest_day)
            self.index_boardings()

    cdef bint keeps_behind(self, const Run* earlier, const Run* later, i32 lead, i32 length) noexcept nogil:
        """Whether the first vehicle of `later`, started `lead` seconds late, is nowhere ahead of `earlier`'s last."""
        cdef const Times* ahead = &self.times[earlier.times]
        cdef const Times* behind = &self.times[later.times]
        cdef i32 gap = later.start + lead - earlier.last
        cdef i32 position
        if ahead == behind:
            return gap >= 0
        if gap <= 0:
            return False
        for position in range(length):
            if behind[position].arrive + gap < ahead[position].arrive:
                return False
            if behind[position].depart + gap < ahead[position].depart:
                return False
        return True

    cdef int divide(self, vector[Run]& runs, Line line, i32 shortest_day) except -1 nogil:
        cdef vector[vector[Run]] groups
        cdef vector[bint] alike  # by group: all its runs have the same times
        cdef Run run
        cdef Py_ssize_t group, count
        cdef bint same_times
        for run in runs:
            count = groups.size()
            for group in range(count - 1, max(count - LINES_TRIED, 0) - 1, -1):
                same_times = alike[group] and groups[group][0].times == run.times
                if self.keeps_behind(&groups[group].back(), &run, 0, line.length) and (
                    same_times or self.keeps_behind(&run, &groups[group][0], shortest_day, line.length)
                ):
                    groups[group].push_back(run)
                    alike[group] = same_times
                    break
            else:
                groups.push_back(vector[Run](1, run))
                alike.push_back(True)
        for group in range(<Py_ssize_t>groups.size()):
            if self.slot_count > NEVER - line.length:
                raise MemoryError("the vehicles of this feed overtake each other too often")
            line.first_slot = self.slot_count
            self.slot_count += line.length
            line.first_run = self.runs.size()
            for run in groups[group]:
                self.runs.push_back(run)
            line.end_run = self.runs.size()
            line.earliest = groups[group][0].start + self.times[groups[group][0].times].depart
            line.latest = run.last + self.times[run.times + line.length - 1].depart
            line.latest_start = run.last
            self.lines.push_back(line)
        return 0

    cdef int index_boardings(self) except -1 nogil:
        cdef vector[i32] filled
        cdef i32 number, position, node
        cdef Line line
        self.first_boarding.assign(self.node_count + 2, 0)
        for line in self.lines:
            for position in range(line.length - 1):
                self.first_boarding[self.calls[line.first_call + position].boards + 1] += 1
        for node in range(self.node_count + 1):
            self.first_boarding[node + 1] += self.first_boarding[node]
        filled = self.first_boarding
        self.boardings.resize(filled.back())
        for number in range(<i32>self.lines.size()):
            line = self.lines[number]
            for position in range(line.length - 1):
                node = self.calls[line.first_call + position].boards
                self.boardings[filled[node]] = Boarding(number, position, line.first_slot + position)
                filled[node] += 1
        return 0


@cython.final
cdef class Days:
    """The 64 days in view: when each starts in each zone, and a bit for each on which a service runs."""

    def __init__(self, Lines lines, starts, const u64[::1] of_service):
        cdef Line line
        cdef u64 running
        cdef i32 day, run
        self.starts = starts
        self.shortest = NEVER
        for day in range(1, <i32>self.starts.size()):
            if day % DAYS_IN_VIEW:
                self.shortest = min(self.shortest, self.starts[day] - self.starts[day - 1])
        for run in range(of_service.shape[0]):
            self.of_service.push_back(of_service[run])
        for line in lines.lines:
            running = 0
            for run in range(line.first_run, line.end_run):
                running |= self.of_service[lines.runs[run].service]
            self.of_line.push_back(running)
