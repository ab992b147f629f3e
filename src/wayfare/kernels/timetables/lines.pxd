cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, lowest_bit, u64

cdef enum:
    NEVER = 0x3FFFFFFF  # later than any time
    DAYS_IN_VIEW = 64

# Where a vehicle stops. A node is the number of nodes where one may not get on, or off.
cdef struct Call:
    i32 boards  # node
    i32 alights  # node

cdef struct Times:
    i32 arrive
    i32 depart

# Vehicles that start every `headway` seconds from `start` to `last`, counted from the start of their service day.
cdef struct Run:
    i32 start
    i32 last
    i32 headway
    i32 times  # the position of the first call's `Times`, which count from the vehicle's start
    i32 service
    i32 number  # as the caller knows it

# Runs with the same calls, in an order in which no vehicle overtakes another, on one day or across days.
cdef struct Line:
    i32 first_call  # which the lines of one pattern share
    i32 first_slot  # numbers its calls apart from those of any other line
    i32 length
    i32 first_run
    i32 end_run
    i32 zone
    i32 earliest  # no vehicle leaves any call before this time of its day
    i32 latest  # nor after this
    i32 latest_start

cdef struct Boarding:
    i32 line
    i32 position
    i32 slot

# Of two vehicles of a line, the one that starts first is ahead. Two that start together keep the same times.
cdef struct Vehicle:
    i32 start  # NEVER if there is none
    i32 run
    # No vehicle ahead of it is later than one of this start and run. It is the vehicle itself where no more is known.
    i32 start_ahead
    i32 run_ahead


@cython.final
cdef class Lines:
    cdef i32 node_count, slot_count
    cdef vector[Call] calls
    cdef vector[Times] times
    cdef vector[Run] runs
    cdef vector[Line] lines
    cdef vector[i32] first_boarding  # by node
    cdef vector[Boarding] boardings

    cdef bint keeps_behind(self, const Run* earlier, const Run* later, i32 lead, i32 length) noexcept nogil
    cdef int divide(self, vector[Run]& runs, Line line, i32 shortest_day) except -1 nogil
    cdef int index_boardings(self) except -1 nogil


@cython.final
cdef class Days:
    cdef vector[i32] starts  # by zone and day in view
    cdef vector[u64] of_service  # a bit for each day in view
    cdef vector[u64] of_line
    cdef i32 shortest


cdef inline Vehicle next_vehicle(Lines lines, Days days, i32 number, i32 position, i32 time) noexcept nogil:
    """The first vehicle of a line that leaves this position at `time` or later."""
    cdef const Line* line = &lines.lines[number]
    cdef const Times* times = lines.times.data() + position
    cdef const Run* runs = lines.runs.data()
    cdef const i32* starts = days.starts.data() + line.zone * DAYS_IN_VIEW
    cdef u64 running = days.of_line[number]
    cdef Vehicle best = Vehicle(NEVER, 0, NEVER, 0)
    cdef i32 leaves = NEVER
    cdef i32 day, wanted, run, count, half, start, late
    while running:
        day = lowest_bit(running)
        running &= running - 1
        wanted = time - starts[day]
        if wanted > line.latest:
            continue
        if starts[day] + line.earliest >= leaves:
            break
        run = line.first_run
        count = line.end_run - run
        while count > 1:
            half = count >> 1
            run += half if runs[run + half - 1].last + times[runs[run + half - 1].times].depart < wanted else 0
            count -= half
        run += runs[run].last + times[runs[run].times].depart < wanted
        while run < line.end_run and not days.of_service[runs[run].service] >> day & 1:
            run += 1
        if run == line.end_run:
            continue
        start = runs[run].start
        late = wanted - start - times[runs[run].times].depart
        if late > 0:
            start += (late + runs[run].headway - 1) // runs[run].headway * runs[run].headway
        start += starts[day]
        if start >= best.start:
            continue
        leaves = start + times[runs[run].times].depart
        if line.latest_start - runs[line.first_run].start >= days.shortest:  # its days overlap
            best = Vehicle(start, run, start, run)
        elif late > 0:
            best = Vehicle(start, run, start - runs[run].headway, run)
        elif run > line.first_run:
            best = Vehicle(start, run, starts[day] + runs[run - 1].last, run - 1)
        else:
            best = Vehicle(start, run, start, run)
    return best
