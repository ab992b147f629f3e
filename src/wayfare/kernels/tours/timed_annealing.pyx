"""Ruin and recreate for a tour with hours and loads, accepted by simulated annealing.

Method: a round takes a few stretches out, puts each job back where it adds least, and descends by the moves of
`TimedTour`. A job is a loose stop or a whole sequence. Lateness and overload have prices, which rise while the tour
breaks the rules and fall while it keeps them. Where jobs may be skipped, a job that does not fit stays out instead.

Invariants: every order keeps the precedences, and serves a job whole or not at all. All chance comes from the seed.

Paper: Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing problems", 2020.
"""

cimport cython
from libc.math cimport INFINITY
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i32_array, i64, mix, u8, u64
from wayfare.kernels.tours.best_order cimport BestOrder
from wayfare.kernels.tours.chance cimport random_below, random_share
from wayfare.kernels.tours.cooling cimport Cooling, accepts, ends_cycle, first_cycle
from wayfare.kernels.tours.problem cimport SearchControl
from wayfare.kernels.tours.segments cimport Segment, joined
from wayfare.kernels.tours.timed cimport Arrival, Need, TimedProblem
from wayfare.kernels.tours.timed_moves cimport Approach, TimedTour


cdef enum:
    MOST_REMOVED = 24  # about how many tasks one round may take out
    MOST_RETRIED = 12  # how many skipped jobs one round tries to serve
    LONGEST_RIDE = 40  # how many tasks an insertion may leave between a pickup and its delivery
    OVERLOOKED = 32  # for variety, one in so many of the better positions is overlooked

cdef double PRICE_STEP = 1.01
cdef double PRICE_RANGE = 1e4  # how far a price may move from its first value, either way


# The best place found for a task, or for a pickup and its delivery.
cdef struct Insertion:
    double value
    i32 left  # the position that the task comes after; -1 if there is none
    i32 second_left  # the same for the delivery
    i32 column  # the task's approach


@cython.final
cdef class TimedAnnealing:
    """Cools in cycles of growing length. The same seed and calls give the same orders.

    Job j has the tasks first_task[j]:first_task[j + 1], and together the jobs have all but the first and the last.
    """

    cdef TimedProblem problem
    cdef SearchControl control
    cdef TimedTour tour
    cdef u64 seed  # the state of the random numbers
    cdef bint may_skip
    cdef vector[i32] first_task  # by job
    cdef vector[i32] job  # by task
    cdef vector[i32] removed  # the jobs that this round is to insert
    cdef vector[u8] is_removed  # by job
    cdef vector[i32] kept_order  # the order last accepted, to go back to
    cdef vector[Approach] kept_approach
    cdef Segment kept  # all of that order
    cdef BestOrder best
    cdef double first_warp_price, first_excess_price
    cdef Cooling cooling

    def __init__(
        self,
        TimedProblem problem not None,
        SearchControl control not None,
        const i32[::1] first_task,
        bint may_skip,
        u64 seed,
    ):
        cdef i32 job, task
        self.problem = problem
        self.control = control
        self.tour = TimedTour(problem)
        self.seed = mix(seed)
        self.may_skip = may_skip
        self.first_task.assign(&first_task[0], &first_task[0] + first_task.shape[0])
        self.job.assign(problem.size, -1)
        for job in range(first_task.shape[0] - 1):
            self.removed.push_back(job)
            for task in range(first_task[job], first_task[job + 1]):
                self.job[task] = job
        self.is_removed.resize(self.removed.size())
        self.best = BestOrder(problem)
        self.cooling = first_cycle(problem.size)
        with nogil:
            self.set_first_prices()
            if may_skip:
                self.note_if_best()
            self.recreate()
            self.tour.descend()
            self.note_if_best()
            self.accept()

    cdef void set_first_prices(self) noexcept nogil:
        cdef double heaviest = 1
        cdef Need need
        for need in self.problem.needs:
            heaviest = max(heaviest, <double>(need.carried + need.loaded))
        self.first_warp_price = 10 * self.tour.dearest.cost / self.tour.dearest.time
        self.first_excess_price = self.tour.dearest.cost / heaviest
        if self.may_skip:  # the least breach then costs more than any detour
            self.first_warp_price = self.first_excess_price = self.tour.prohibitive
        self.tour.warp_price = self.first_warp_price
        self.tour.excess_price = self.first_excess_price

    cdef void adapt_prices(self) noexcept nogil:
        cdef bint is_overloaded = self.tour.excess(self.kept) > 0
        self.tour.warp_price = adapted(self.tour.warp_price, self.first_warp_price, self.kept.warp > 0)
        self.tour.excess_price = adapted(self.tour.excess_price, self.first_excess_price, is_overloaded)

    cdef bint keeps_the_rules(self) noexcept nogil:
        cdef Segment* whole = &self.tour.onward[0]
        return whole.warp == 0 and self.tour.excess(whole[0]) == 0 and whole.cost < self.tour.prohibitive

    cdef int note_if_best(self) except -1 nogil:
        if self.keeps_the_rules():
            self.best.offer(self.tour.order, self.tour.onward[0].cost)
        return 0

    cdef int accept(self) except -1 nogil:
        self.kept_order = self.tour.order
        self.kept_approach = self.tour.approach
        self.kept = self.tour.onward[0]
        return 0

    cdef int set_order(self, vector[i32]& order) except -1 nogil:
        self.tour.order = order
        self.tour.position.assign(self.problem.size, -1)
        return self.tour.refresh(0, order.size())

    cdef int start_from(self, vector[i32] order) except -1 nogil:
        """Goes on from an order that fits, on its best nodes."""
        cdef vector[Arrival] arrivals
        cdef i32 at, nodes
        cdef bint quick
        self.problem.follow(order, arrivals)
        for at in range(1, <i32>arrivals.size()):
            nodes = arrivals[at - 1].node * self.problem.ways.node_count + arrivals[at].node
            quick = arrivals[at].way > self.problem.ways.first_way[nodes]
            self.tour.approach_by(order[at], arrivals[at].node * self.tour.way_count + quick)
        self.set_order(order)
        self.note_if_best()
        return self.accept()

    cdef int remove(self, i32 job) except -1 nogil:
        if job >= 0 and not self.is_removed[job]:
            self.is_removed[job] = True
            self.removed.push_back(job)
        return 0

    cdef int take_out_removed(self) except -1 nogil:
        cdef i32 kept = 0
        cdef i32 at, task
        for at in range(<i32>self.tour.order.size()):
            task = self.tour.order[at]
            if self.job[task] >= 0 and self.is_removed[self.job[task]]:
                self.tour.wake(at + 1)
                self.tour.position[task] = -1
            else:
                self.tour.order[kept] = task
                kept += 1
        self.tour.order.resize(kept)
        return self.tour.refresh(0, kept)

    cdef i32 position_near(self, i32 task) noexcept nogil:
        """Of a few random positions, the one whose task is cheapest to reach from `task`."""
        cdef const i32* order = self.tour.order.data()
        cdef i32 size = self.tour.order.size()
        cdef i32 nearest = random_below(&self.seed, size)
        cdef i32 at, _attempt
        for _attempt in range(size // 4):
            at = random_below(&self.seed, size)
            if order[at] != task and self.tour.step(task, order[at]).cost < self.tour.step(task, order[nearest]).cost:
                nearest = at
        return nearest

    cdef int ruin(self) except -1 nogil:
        """Takes out the jobs of short stretches that lie near each other."""
        cdef i32 size = self.tour.order.size()
        cdef i32 wanted = 2 + random_below(&self.seed, min(size // 2, <i32>MOST_REMOVED))
        cdef i32 longest = 1 + random_below(&self.seed, wanted)
        cdef i32 middle = random_below(&self.seed, size)
        cdef i32 length, start, at
        while wanted > 0:
            length = 1 + random_below(&self.seed, longest)
            start = middle - random_below(&self.seed, length)
            for at in range(max(start, 0), min(start + length, size)):
                self.remove(self.job[self.tour.order[at]])
            wanted -= length
            middle = self.position_near(self.tour.order[middle])
        return self.take_out_removed()

    cdef int retry_skipped(self) except -1 nogil:
        cdef vector[i32] skipped
        cdef i32 job, _attempt
        for job in range(<i32>self.is_removed.size()):
            if self.tour.position[self.first_task[job]] < 0 and not self.is_removed[job]:
                skipped.push_back(job)
        if not skipped.empty():
            for _attempt in range(MOST_RETRIED):
                self.remove(skipped[random_below(&self.seed, skipped.size())])
        return 0

    cdef pair[i32, i32] open_positions(self, i32 task) noexcept nogil:
        """The precedences let a task come after the positions first:second."""
        cdef i32 end = self.tour.order.size() - 1
        cdef i32 first = 0
        if self.problem.constrained:
            first = end - 1
            while not self.tour.must_precede(self.tour.order[first], task):
                first -= 1
            end = first + 1
            while not self.tour.must_precede(task, self.tour.order[end]):
                end += 1
        return pair[i32, i32](first, end)

    cdef inline bint is_taken(self, double value, Insertion& best) noexcept nogil:
        return value < best.value and (best.left < 0 or random_below(&self.seed, OVERLOOKED))

    cdef inline double detour(self, i32 task, i32 left) noexcept nogil:
        cdef i32 before = self.tour.order[left]
        cdef i32 after = self.tour.order[left + 1]
        return self.tour.step(before, task).cost + self.tour.step(task, after).cost - self.tour.step(before, after).cost

    cdef int insert_task(self, i32 task) except -1 nogil:
        cdef pair[i32, i32] allowed = self.open_positions(task)
        cdef Insertion best = Insertion(value=INFINITY, left=-1, second_left=-1, column=-1)
        cdef double cost = self.tour.onward[0].cost
        cdef i32 ways = self.tour.way_count
        cdef i32 column, left
        cdef double value
        for column in range(self.problem.first_node[task] * ways, self.problem.end_node[task] * ways):
            self.tour.approach_by(task, column)
            for left in range(allowed.first, allowed.second):
                if cost + self.detour(task, left) < best.value:
                    value = self.tour.value_with(left, task, self.tour.alone[task], task, left + 1)
                    if self.is_taken(value, best):
                        best = Insertion(value=value, left=left, second_left=-1, column=column)
        self.tour.approach_by(task, best.column)
        return self.tour.insert(task, best.left)

    cdef int insert_pair(self, i32 pickup, i32 delivery) except -1 nogil:
        """Places both at once, since a pickup alone looks as if its load stayed aboard to the end."""
        cdef const i32* order = self.tour.order.data()
        cdef pair[i32, i32] allowed = self.open_positions(pickup)
        cdef pair[i32, i32] second_allowed = self.open_positions(delivery)
        cdef Insertion best = Insertion(value=INFINITY, left=-1, second_left=-1, column=-1)
        cdef Segment ride, both
        cdef i32 left, at, last
        cdef double value
        for left in range(allowed.first, allowed.second):
            if self.tour.onward[0].cost + self.detour(pickup, left) >= best.value:
                continue
            ride = self.tour.alone[pickup]
            last = pickup
            for at in range(left, min(second_allowed.second, max(left, second_allowed.first) + LONGEST_RIDE)):
                if at > left:
                    ride = joined(ride, self.tour.step(last, order[at]), self.tour.alone[order[at]])
                    last = order[at]
                if at >= second_allowed.first:
                    both = joined(ride, self.tour.step(last, delivery), self.tour.alone[delivery])
                    value = self.tour.value_with(left, pickup, both, delivery, at + 1)
                    if self.is_taken(value, best):
                        best = Insertion(value=value, left=left, second_left=at, column=-1)
        self.tour.insert(delivery, best.second_left)
        return self.tour.insert(pickup, best.left)

    cdef int insert_job(self, i32 job) except -1 nogil:
        cdef i32 first = self.first_task[job]
        cdef i32 task
        if self.first_task[job + 1] - first == 2:
            return self.insert_pair(first, first + 1)
        for task in range(first, self.first_task[job + 1]):
            self.insert_task(task)
        return 0

    cdef int recreate(self) except -1 nogil:
        """Inserts the removed jobs: in random order, by the width of their hours, or the lightest first."""
        cdef vector[pair[double, i32]] ranked
        cdef pair[double, i32] entry
        cdef i32 rule = random_below(&self.seed, 4)
        cdef i32 job
        cdef double rank
        cdef Need need
        for job in self.removed:
            self.is_removed[job] = False
            need = self.problem.needs[self.first_task[job]]
            rank = random_share(&self.seed)
            if rule == 0:
                rank = (1 + rank) * (need.close - need.open + 1)
            elif rule == 1 and self.may_skip:
                rank += need.carried
            ranked.push_back(pair[double, i32](rank, job))
        self.removed.clear()
        sort(ranked.begin(), ranked.end())
        for entry in ranked:
            self.insert_job(entry.second)
            if self.may_skip and not self.keeps_the_rules():
                self.is_removed[entry.second] = True
                self.take_out_removed()
                self.is_removed[entry.second] = False
        return 0

    cdef int one_round(self) except -1 nogil:
        cdef double loss
        cdef bint is_accepted
        self.ruin()
        if self.may_skip:
            self.retry_skipped()
        self.recreate()
        self.tour.descend()
        self.note_if_best()
        loss = self.tour.value(self.tour.onward[0]) - self.tour.value(self.kept)
        if self.may_skip and not self.keeps_the_rules():  # taking a stop out can make the rest late
            is_accepted = False
        elif self.tour.order.size() != self.kept_order.size():
            is_accepted = self.tour.order.size() > self.kept_order.size()
        else:
            is_accepted = accepts(&self.cooling, loss, &self.seed)
        if is_accepted:
            self.accept()
            self.best.borrow_from(self.tour)
        else:
            self.tour.approach = self.kept_approach
            self.set_order(self.kept_order)
        if not self.may_skip:
            self.adapt_prices()
        if ends_cycle(&self.cooling, &self.seed) and not self.best.order.empty() and random_below(&self.seed, 2):
            self.start_from(self.best.order)
        return 0

    def adopt(self, const i32[::1] order):
        """Goes on from an order that was found elsewhere, if it is better than the best."""
        cdef vector[i32] found
        cdef vector[Arrival] arrivals
        found.assign(&order[0], &order[0] + order.shape[0])
        with nogil:
            if self.problem.follow(found, arrivals) < self.best.cost:
                self.start_from(found)

    def run(self, i64 rounds):
        """The best order so far, after that many more rounds. None if no order has kept the rules."""
        with nogil:
            while rounds > 0 and not self.control.over.load():
                self.one_round()
                rounds -= 1
        return None if self.best.order.empty() else i32_array(self.best.order)


cdef inline double adapted(double price, double first_price, bint is_broken) noexcept nogil:
    """The price of breaking a rule, after a round that broke it or not."""
    price = price * PRICE_STEP if is_broken else price / PRICE_STEP
    return min(max(price, first_price / PRICE_RANGE), first_price * PRICE_RANGE)
