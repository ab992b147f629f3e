"""An order of tasks with hours and loads, and the local moves that improve it.

Method: a move shifts a short stretch (Or-opt), reverses a stretch (2-opt), or reaches a task in another way. Each is
judged in constant time, by joining the segments before and after it to one that grows as the scan goes on. A scan ends
where the moved part alone has more time warp than the whole tour. Lateness and overload are allowed, at a price.

Invariants: `order` keeps every precedence, and its first and last task never move. After `refresh`, `position`, `up_to`
and `onward` agree with it.

Paper: Savelsbergh, "Local search in routing problems with time windows", 1985; for the segments, see `segments.pxd`.
"""

cimport cython
from libcpp.algorithm cimport reverse, rotate

from wayfare.kernels.core.base cimport i32
from wayfare.kernels.tours.segments cimport segment_of


cdef enum:
    LONGEST_SHIFTED = 3
    FARTHEST_SCAN = 100  # positions

cdef double LEAST_GAIN = 1e-11  # as a share of the value; less may be an error of rounding


@cython.final
cdef class TimedTour:
    """Starts with only the first and the last task. A step that does not exist is dearer than any tour."""

    def __init__(self, TimedProblem problem not None):
        cdef i32 task
        self.problem = problem
        self.position.assign(problem.size, -1)
        self.is_waiting.resize(problem.size)
        self.approach.resize(problem.size)
        self.order = [0, problem.size - 1]
        with nogil:
            self.fill_steps()
            for task in range(problem.size):
                self.alone.push_back(segment_of(problem.needs[task]))
                self.approach_by(task, problem.first_node[task] * self.way_count)
            self.refresh(0, 1)

    cdef int fill_steps(self) except -1 nogil:
        cdef const i32* first_way = self.problem.ways.first_way.data()
        cdef size_t pair_count = self.problem.ways.first_way.size() - 1
        cdef size_t pair
        cdef i32 way, quick
        self.way_count = 1
        self.dearest = Step(1, 1)
        for pair in range(pair_count):
            if first_way[pair + 1] - first_way[pair] > 1:
                self.way_count = 2
        for way in range(first_way[pair_count]):
            self.dearest.cost = max(self.dearest.cost, <double>self.problem.ways.cost[way])
            self.dearest.time = max(self.dearest.time, <double>self.problem.ways.time[way])
        self.prohibitive = 4 * self.dearest.cost * self.problem.size
        self.steps.assign(pair_count * self.way_count, Step(self.prohibitive, 0))
        for pair in range(pair_count):
            if first_way[pair] < first_way[pair + 1]:
                for quick in range(self.way_count):
                    way = first_way[pair + 1] - 1 if quick else first_way[pair]
                    self.steps[pair * self.way_count + quick] = Step(
                        self.problem.ways.cost[way], self.problem.ways.time[way]
                    )
        return 0

    cdef void approach_by(self, i32 task, i32 column) noexcept nogil:
        cdef i32 node = column // self.way_count
        self.approach[task] = Approach(row=node * self.problem.ways.node_count * self.way_count, column=column)

    cdef int wake(self, i32 position) except -1 nogil:
        cdef i32 task = self.order[position]
        if not self.is_waiting[task]:
            self.is_waiting[task] = True
            self.waiting.push_back(task)
        return 0

    cdef int wake_before(self, i32 position) except -1 nogil:
        """Wakes both ends of the step to this position."""
        self.wake(position - 1)
        return self.wake(position)

    cdef int refresh(self, i32 first, i32 last) except -1 nogil:
        """Brings the segments up to date, after a change from the position `first` to the position `last`."""
        cdef const i32* order = self.order.data()
        cdef i32 end = self.order.size() - 1
        cdef i32 at
        self.up_to.resize(end + 1)
        self.onward.resize(end + 1)
        self.up_to[0] = self.alone[0]
        self.onward[end] = self.alone[order[end]]
        self.position[0] = 0
        for at in range(max(first, 1), end + 1):
            self.position[order[at]] = at
            self.up_to[at] = joined(self.up_to[at - 1], self.step(order[at - 1], order[at]), self.alone[order[at]])
        for at in range(min(last, end - 1), -1, -1):
            self.onward[at] = joined(self.alone[order[at]], self.step(order[at], order[at + 1]), self.onward[at + 1])
        return 0

    cdef int insert(self, i32 task, i32 left) except -1 nogil:
        """Serves a task right after the position `left`."""
        self.order.insert(self.order.begin() + left + 1, task)
        self.onward.insert(self.onward.begin() + left + 1, self.alone[task])
        self.wake(left + 1)
        return self.refresh(left + 1, left + 1)

    cdef int swap(self, i32 first, i32 middle, i32 end) except -1 nogil:
        """Exchanges the stretches first:middle and middle:end."""
        self.wake_before(first)
        self.wake_before(middle)
        self.wake_before(end)
        rotate(self.order.begin() + first, self.order.begin() + middle, self.order.begin() + end)
        self.refresh(first, end - 1)
        return True

    cdef bint stretch_must_precede(self, i32 first, i32 end, i32 task) noexcept nogil:
        cdef i32 at
        if self.problem.constrained:
            for at in range(first, end):
                if self.must_precede(self.order[at], task):
                    return True
        return False

    cdef bint stretch_must_follow(self, i32 first, i32 end, i32 task) noexcept nogil:
        cdef i32 at
        if self.problem.constrained:
            for at in range(first, end):
                if self.must_precede(task, self.order[at]):
                    return True
        return False

    cdef int try_later(self, i32 first, i32 end, const Segment& moved, double to_beat) except -1 nogil:
        """Tries the stretch first:end, which is `moved`, after each later task."""
        cdef const i32* order = self.order.data()
        cdef Segment passed = self.alone[order[end]]
        cdef Segment both
        cdef i32 at
        for at in range(end, min(<i32>self.order.size() - 1, end + FARTHEST_SCAN)):
            if at > end:
                passed = joined(passed, self.step(order[at - 1], order[at]), self.alone[order[at]])
            both = joined(passed, self.step(order[at], order[first]), moved)
            if both.warp > self.onward[0].warp or self.stretch_must_precede(first, end, order[at]):
                break
            if self.value_with(first - 1, order[end], both, order[end - 1], at + 1) < to_beat:
                return self.swap(first, end, at + 1)
        return False

    cdef int try_earlier(self, i32 first, i32 end, const Segment& moved, double to_beat) except -1 nogil:
        cdef const i32* order = self.order.data()
        cdef Segment passed = self.alone[order[first - 1]]
        cdef Segment both
        cdef i32 at
        for at in range(first - 1, max(0, first - FARTHEST_SCAN), -1):
            if at < first - 1:
                passed = joined(self.alone[order[at]], self.step(order[at], order[at + 1]), passed)
            both = joined(moved, self.step(order[end - 1], order[at]), passed)
            if both.warp > self.onward[0].warp or self.stretch_must_follow(first, end, order[at]):
                break
            if self.value_with(at - 1, order[first], both, order[first - 1], end) < to_beat:
                return self.swap(at, first, end)
        return False

    cdef int try_reversal(self, i32 first, double to_beat) except -1 nogil:
        cdef const i32* order = self.order.data()
        cdef Segment backward = self.alone[order[first]]
        cdef i32 last
        for last in range(first + 1, min(<i32>self.order.size() - 1, first + FARTHEST_SCAN)):
            backward = joined(self.alone[order[last]], self.step(order[last], order[last - 1]), backward)
            if backward.warp > self.onward[0].warp or self.stretch_must_precede(first, last, order[last]):
                break
            if self.value_with(first - 1, order[last], backward, order[first], last + 1) < to_beat:
                self.wake_before(first)
                self.wake_before(last + 1)
                reverse(self.order.begin() + first, self.order.begin() + last + 1)
                self.refresh(first, last)
                return True
        return False

    cdef int try_approaches(self, i32 at, double to_beat) except -1 nogil:
        cdef i32 task = self.order[at]
        cdef i32 present = self.approach[task].column
        cdef i32 ways = self.way_count
        cdef i32 column
        cdef Segment whole
        for column in range(self.problem.first_node[task] * ways, self.problem.end_node[task] * ways):
            if column != present:
                self.approach_by(task, column)
                whole = joined(self.up_to[at - 1], self.step(self.order[at - 1], task), self.alone[task])
                if task < self.problem.size - 1:
                    whole = joined(whole, self.step(task, self.order[at + 1]), self.onward[at + 1])
                if self.value(whole) < to_beat:
                    self.wake(at)
                    self.refresh(at, at)
                    return True
        self.approach_by(task, present)
        return False

    cdef int improve_at(self, i32 first) except -1 nogil:
        """Makes the first move that helps, of those that begin at this position."""
        cdef const i32* order = self.order.data()
        cdef double to_beat = self.value(self.onward[0]) * (1 - LEAST_GAIN)
        cdef Segment moved = self.alone[order[first]]
        cdef i32 end
        if self.try_approaches(first, to_beat):
            return True
        for end in range(first + 1, min(first + 1 + LONGEST_SHIFTED, <i32>self.order.size())):
            if self.try_later(first, end, moved, to_beat) or self.try_earlier(first, end, moved, to_beat):
                return True
            moved = joined(moved, self.step(order[end - 1], order[end]), self.alone[order[end]])
        return self.try_reversal(first, to_beat)

    cdef int descend(self) except -1 nogil:
        """Improves around the waiting tasks until no move helps."""
        cdef size_t tries_left = 100 * self.order.size()  # so that errors of rounding cannot make it go in circles
        cdef i32 task
        while not self.waiting.empty():
            task = self.waiting.back()
            self.waiting.pop_back()
            self.is_waiting[task] = False
            if self.position[task] > 0 and tries_left:
                tries_left -= 1
                self.improve_at(self.position[task])
        return 0
