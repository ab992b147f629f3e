cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, u8
from wayfare.kernels.timetables.lines cimport Days, Lines, Vehicle

cdef enum:
    NONE = -1

# What an event of a trip is.
cdef enum:
    BOARDS
    ALIGHTS
    VISITS  # on foot, at a stop
    PASSES  # a stop, at a call of a vehicle

# The marks of a call.
cdef enum:
    CLOSED = 1  # the question rules out the way from here to the next call
    AT_A_STOP = 2

cdef struct Event:
    i32 parent
    i32 kind
    i32 call
    i32 subject  # the run that is boarded, or the stop
    i32 start  # of the vehicle that is boarded

# What the vehicles that have left a call so far mean for those to come.
cdef struct Passed:
    i32 start  # of the first of them
    i32 worth  # only by being ready at this time or sooner can one board a vehicle ahead of it

# The positions on a line between which a round may board.
cdef struct Stretch:
    i32 first
    i32 last

cdef struct Walk:
    i32 node
    i32 seconds

# A vehicle on its way past a stop, with someone aboard.
cdef struct Seat:
    i32 line
    i32 call
    Vehicle vehicle
    i32 event


@cython.final
cdef class Walks:
    cdef vector[i32] first
    cdef vector[Walk] walks


@cython.final
cdef class Rounds:
    cdef Lines lines
    cdef Days days
    cdef Walks transfers, seated
    cdef vector[u8] marks  # by call
    cdef vector[i32] arrived  # by node: the earliest arrival of a vehicle
    cdef vector[i32] ready  # by node: the earliest time at which one can board
    cdef vector[i32] fresh  # by node: `ready` if the last round improved it, or else NEVER
    cdef vector[i32] ready_by  # by node: the event before boarding
    cdef vector[i32] arrived_by  # by node: the event before alighting; after the round, the alighting itself
    cdef vector[i32] arrived_at  # by node: the call
    cdef vector[u8] is_reached  # by node: it is in `reached`
    cdef vector[i32] reached  # the nodes whose arrival this round has improved
    cdef vector[i32] marked  # the nodes that are fresh
    cdef vector[Passed] passed  # by slot
    cdef vector[Stretch] stretches  # by line
    cdef vector[i32] to_scan
    cdef vector[Seat] passing  # the vehicles that this round has seen pass a stop
    cdef vector[Event] events
    cdef i32 bound  # only earlier times matter
    cdef i32 stride  # how far beyond the earliest fresh node a round boards; NEVER where the vehicles are counted
    cdef i32 boards_until  # in this round; later nodes stay fresh
    cdef bint tracing  # whether rides are recorded as events

    cdef int clear(self) except -1 nogil
    cdef i32 record(self, Event event) except -2 nogil
    cdef int offer_boarding(self, i32 node, i32 time, i32 event) except -1 nogil
    cdef int offer_arrival(self, i32 node, i32 time, i32 call, i32 event) except -1 nogil
    cdef int scan(self, i32 number, Stretch stretch, Vehicle vehicle, i32 event) except -1 nogil
    cdef int scan_marked(self) except -1 nogil
    cdef int ride(self) except -1 nogil
    cdef int change(self) except -1 nogil
