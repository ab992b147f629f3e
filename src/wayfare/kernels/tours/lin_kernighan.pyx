"""Chained Lin-Kernighan search, for large tours whose steps cost the same both ways.

Method: a move cuts the tour into a path, and again and again joins its head to a neighbour and cuts next to that, for
as long as the gain is positive. The best tour on the way is kept. Nothing is moved while a chain is tried: the path is
a short list of pieces of the tour. A round kicks the tour by a double bridge among tasks that lie near each other,
improves it around the cuts, and is undone if the tour got longer.

Invariants: the tour is a ring in which the last task and task 0 are adjacent, and that step is never cut. `position` is
the inverse of `order`. All chance comes from the seed.

Papers: Lin and Kernighan, "An effective heuristic algorithm for the traveling-salesman problem", 1973; Applegate, Cook
and Rohe, "Chained Lin-Kernighan for large traveling salesman problems", 2003.
"""

cimport cython
from libc.stdlib cimport abs
from libcpp.algorithm cimport sort
from libcpp.deque cimport deque
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i32_array, i64, mix, u8, u64
from wayfare.kernels.tours.chance cimport random_below
from wayfare.kernels.tours.distances cimport Distances
from wayfare.kernels.tours.neighbours cimport Neighbour, Neighbours
from wayfare.kernels.tours.problem cimport SearchControl

from wayfare.kernels.tours.greedy import greedy_order


cdef enum:
    DEEPEST = 25  # the most steps in one chain
    WIDEST = 5  # the most choices that are tried at one step
    LONGEST_WALK = 30  # between the cuts of a kick, from neighbour to neighbour
    FEWEST_TASKS = 8  # for a kick

cdef int[DEEPEST] BREADTH = [WIDEST, 3, 2] + [1] * 22  # by depth: how many choices are tried


# A stretch of the tour, which is read from the offset `first` to the offset `last`, upward or downward.
cdef struct Piece:
    i32 first
    i32 last


# One step of a chain: the head is joined to `joined`, and the task before that becomes the head.
cdef struct Choice:
    i64 gain  # of the whole chain, without the step that would close the tour
    i32 joined
    i32 head
    i32 piece  # the one that is cut


# The path after some steps of a chain, and the steps that may follow.
cdef struct Level:
    Piece[DEEPEST + 1] pieces  # one more than the depth
    Choice[WIDEST] choices  # best first
    i32 count
    i32 tried


# What a stretch of `order` held before it was written over. The tasks are at the end of `overwritten`.
cdef struct Change:
    i32 position
    i32 length


@cython.final
cdef class LinKernighan:
    """Starts from `order`, or else from a greedy tour. The same seed and calls give the same orders."""

    cdef Distances distances
    cdef Neighbours neighbours
    cdef SearchControl control
    cdef u64 seed  # the state of the random numbers
    cdef i32 size
    cdef i64 total
    cdef vector[i32] order, position
    cdef i32 origin, direction  # offsets are counted from this position, upward (1) or downward (-1)
    cdef vector[Level] levels  # by depth
    cdef vector[Piece] best_pieces  # of the best tour of this chain
    cdef deque[i32] waiting  # the tasks from which a move may help
    cdef vector[u8] is_waiting
    cdef vector[i32] moved  # scratch space
    cdef bint may_undo
    cdef vector[Change] changes  # since the kick
    cdef vector[i32] overwritten

    def __init__(self, Neighbours neighbours not None, SearchControl control not None, u64 seed, order=None):
        self.neighbours = neighbours
        self.distances = neighbours.distances
        self.control = control
        self.seed = mix(seed)
        self.size = self.distances.size
        self.position.resize(self.size)
        self.is_waiting.resize(self.size)
        self.levels.resize(DEEPEST + 1)
        self.start_from(greedy_order(neighbours) if order is None else order)

    cdef int start_from(self, const i32[::1] order) except -1:
        cdef i32 at
        self.order.assign(&order[0], &order[0] + self.size)
        self.total = self.distances.price(order)
        for at in range(self.size):
            self.position[order[at]] = at
            self.wake(order[at])
        return 0

    cdef inline i32 wrapped(self, i32 position) noexcept nogil:
        if position < 0:
            return position + self.size
        return position - self.size if position >= self.size else position

    cdef inline i32 offset_of(self, i32 task) noexcept nogil:
        return self.wrapped((self.position[task] - self.origin) * self.direction)

    cdef inline i32 task_at(self, i32 offset) noexcept nogil:
        return self.order[self.wrapped(self.origin + offset * self.direction)]

    cdef inline bint closes_the_ring(self, i32 task, i32 other) noexcept nogil:
        return abs(task - other) == self.size - 1

    cdef inline int wake(self, i32 task) except -1 nogil:
        if not self.is_waiting[task]:
            self.is_waiting[task] = True
            self.waiting.push_back(task)
        return 0

    cdef void write(self, i32 position, const i32* tasks, i32 length) noexcept nogil:
        cdef i32 index, at
        for index in range(length):
            at = self.wrapped(position + index)
            self.order[at] = tasks[index]
            self.position[tasks[index]] = at

    cdef int rearrange(self, vector[Piece]& pieces) except -1 nogil:
        """Makes the tour these pieces in turn. The longest stays where it is, and the rest is written after it."""
        cdef i32 count = pieces.size()
        cdef i32 longest = 0
        cdef i32 length = 0
        cdef i32 index, first, last, onward, start, stride, at
        cdef bint keeps_direction
        for index in range(count):
            self.wake(self.task_at(pieces[index].first))
            self.wake(self.task_at(pieces[index].last))
            if abs(pieces[index].last - pieces[index].first) > abs(pieces[longest].last - pieces[longest].first):
                longest = index
        keeps_direction = (pieces[longest].last - pieces[longest].first) * self.direction >= 0
        onward = 1 if keeps_direction else count - 1
        start = pieces[longest].last if keeps_direction else pieces[longest].first
        start = self.wrapped(self.position[self.task_at(start)] + 1)
        self.moved.resize(self.size)
        for index in range(1, count):
            first = pieces[(longest + index * onward) % count].first
            last = pieces[(longest + index * onward) % count].last
            if not keeps_direction:
                first, last = last, first
            stride = 1 if last >= first else -1
            for at in range(abs(last - first) + 1):
                self.moved[length + at] = self.task_at(first + at * stride)
            length += abs(last - first) + 1
        if self.may_undo:
            self.changes.push_back(Change(start, length))
            at = min(start + length, self.size)
            self.overwritten.insert(self.overwritten.end(), self.order.begin() + start, self.order.begin() + at)
            at = start + length - at
            self.overwritten.insert(self.overwritten.end(), self.order.begin(), self.order.begin() + at)
        self.write(start, self.moved.data(), length)
        return 0

    cdef void undo(self) noexcept nogil:
        cdef const i32* end = self.overwritten.data() + self.overwritten.size()
        while not self.changes.empty():
            end -= self.changes.back().length
            self.write(self.changes.back().position, end, self.changes.back().length)
            self.changes.pop_back()

    cdef inline void list_choices(self, i32 depth, i32 head, i64 gain) noexcept nogil:
        """Lists the best steps from the path at this depth."""
        cdef Level* level = &self.levels[depth]
        cdef const Piece* piece
        cdef Neighbour near
        cdef Choice choice
        cdef i32 offset, rank
        level.count = 0
        level.tried = 0
        for near in self.neighbours.near[head]:
            if near.distance >= gain:
                break
            offset = self.offset_of(near.task)
            piece = level.pieces
            while not min(piece.first, piece.last) <= offset <= max(piece.first, piece.last):
                piece += 1
            if offset == piece.first:  # the step before it is one that this chain has added
                continue
            choice.head = self.task_at(offset - 1 if piece.first < offset else offset + 1)
            if choice.head == head or self.closes_the_ring(choice.head, near.task):
                continue
            choice.gain = gain - near.distance + self.distances.between(near.task, choice.head)
            choice.joined = near.task
            choice.piece = piece - level.pieces
            rank = level.count
            level.count = min(level.count + 1, BREADTH[depth])
            while rank > 0 and level.choices[rank - 1].gain < choice.gain:
                if rank < level.count:
                    level.choices[rank] = level.choices[rank - 1]
                rank -= 1
            if rank < level.count:
                level.choices[rank] = choice

    cdef inline void take(self, i32 depth, const Choice& choice) noexcept nogil:
        """Makes the path of the next depth: all that comes before the joined task is reversed."""
        cdef const Piece* old = self.levels[depth].pieces
        cdef Piece* pieces = self.levels[depth + 1].pieces
        cdef i32 index
        pieces[0] = Piece(self.offset_of(choice.head), old[choice.piece].first)
        for index in range(choice.piece):
            pieces[choice.piece - index] = Piece(old[index].last, old[index].first)
        pieces[choice.piece + 1] = Piece(self.offset_of(choice.joined), old[choice.piece].last)
        for index in range(choice.piece + 1, depth + 1):
            pieces[index + 1] = old[index]

    cdef int try_chains(self, i32 anchor, i32 direction) except -1 nogil:
        """Cuts the step from `anchor` in one direction, and makes the first chain that shortens the tour."""
        cdef i64 best_gain = 0
        cdef i32 depth = 0
        cdef i32 head
        cdef i64 gain
        cdef Level* level
        cdef Choice choice
        self.origin = self.wrapped(self.position[anchor] + direction)
        self.direction = direction
        head = self.order[self.origin]
        if self.closes_the_ring(anchor, head):
            return False
        self.levels[0].pieces[0] = Piece(0, self.size - 1)
        self.list_choices(0, head, self.distances.between(anchor, head))
        while depth >= 0:
            level = &self.levels[depth]
            if level.tried == level.count:
                if best_gain > 0:
                    self.rearrange(self.best_pieces)
                    self.total -= best_gain
                    return True
                depth -= 1
                continue
            choice = level.choices[level.tried]
            level.tried += 1
            self.take(depth, choice)
            depth += 1
            gain = choice.gain - self.distances.between(choice.head, anchor)
            if gain > best_gain:
                best_gain = gain
                self.best_pieces.assign(&level[1].pieces[0], &level[1].pieces[0] + depth + 1)
            level[1].count = level[1].tried = 0
            if depth < DEEPEST:
                self.list_choices(depth, choice.head, choice.gain)
        return False

    cdef int descend(self) except -1 nogil:
        """Improves from the waiting tasks until no move helps, or the search is stopped."""
        cdef i32 task
        while not self.waiting.empty() and not self.control.over.load():
            task = self.waiting.front()
            self.waiting.pop_front()
            self.is_waiting[task] = False
            if not self.try_chains(task, 1):
                self.try_chains(task, -1)
        return 0

    cdef i32 wander(self, i32 task, i32 steps) noexcept nogil:
        cdef vector[Neighbour]* near
        cdef i32 _step
        for _step in range(steps):
            near = &self.neighbours.near[task]
            if near.empty():
                return random_below(&self.seed, self.size)
            task = near[0][random_below(&self.seed, near.size())].task
        return task

    cdef int kick(self) except -1 nogil:
        """Cuts the tour into four pieces, and puts them in reverse order. Says whether the cuts were fit for that."""
        cdef i32 task = random_below(&self.seed, self.size)
        cdef i32 steps = 1 + random_below(&self.seed, LONGEST_WALK)
        cdef i32[5] cuts  # the offsets at which the pieces begin
        cdef vector[Piece] pieces
        cdef i32 index, before, after
        self.origin = self.position[task]
        self.direction = 1
        cuts[0] = 0
        cuts[4] = self.size
        for index in range(1, 4):
            cuts[index] = self.offset_of(self.wander(task, steps))
        sort(&cuts[0], &cuts[4])
        for index in range(3, -1, -1):
            before = self.task_at(cuts[index] - 1)
            if cuts[index] == cuts[index + 1] or self.closes_the_ring(before, self.task_at(cuts[index])):
                return False
            pieces.push_back(Piece(cuts[index], cuts[index + 1] - 1))
        for index in range(4):
            before = self.task_at(pieces[index].last)
            after = self.task_at(pieces[(index + 1) % 4].first)
            self.total += self.distances.between(before, after)
            self.total -= self.distances.between(before, self.task_at(pieces[index].last + 1))
        self.rearrange(pieces)
        return True

    cdef int one_round(self) except -1 nogil:
        cdef i64 total_before = self.total
        self.may_undo = True
        if self.kick():
            self.descend()
        if self.total > total_before:
            self.undo()
            self.total = total_before
        self.changes.clear()
        self.overwritten.clear()
        self.may_undo = False
        return 0

    def adopt(self, const i32[::1] order):
        """Goes on from an order that was found elsewhere, if it is shorter."""
        if self.distances.price(order) < self.total:
            self.start_from(order)

    def run(self, i64 rounds):
        """The order after that many more rounds."""
        cdef vector[i32] order
        cdef i32 offset
        with nogil:
            self.descend()
            while rounds > 0 and self.size >= FEWEST_TASKS and not self.control.over.load():
                self.one_round()
                rounds -= 1
            self.origin = self.position[0]
            self.direction = -1 if self.order[self.wrapped(self.origin + 1)] == self.size - 1 else 1
            for offset in range(self.size):
                order.push_back(self.task_at(offset))
        return i32_array(order)
