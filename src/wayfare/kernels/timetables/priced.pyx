"""Label setting in time, price and other measures, on the services of a schedule.

Method: a label is one way to be at a place in a stage of the trip. It may start at any instant from `first` to `last`,
and takes the same time from each. A question with one time of departure has `first == last` throughout. Extending a
label along a service narrows that range to each window that it meets, or lets its last instant wait for the next one.
Labels leave the queue in order of price, time and changes, or with time before price.

Invariants: waiting is free, so a label is beaten by one in the same state that can start as late, takes no longer, is
there as early, and has no greater total. The state holds all else that the future depends on: the stage, the place, the
mode, and the vehicle if one is still aboard. No extension lowers the order's key, so trips are found best first.

Papers: Martins, 1984; Disser, Müller-Hannemann and Schnee, 2008; Dean, 2004 (profiles in networks with waiting).
"""

cimport cython
from cython.operator cimport dereference
from libcpp.queue cimport priority_queue
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64, i64_array, u8
from wayfare.kernels.paths.rules cimport NO_RULE, Rules
from wayfare.kernels.timetables.services cimport Service, Services, Window
from wayfare.kernels.timetables.stages cimport Stages

cdef enum:
    NONE = -1
    PRICE = 0
    CHANGES = 1

# What the last link was.
cdef enum:
    NOTHING_YET
    UNSCHEDULED
    SCHEDULED
    ABOARD
    SITUATIONS

cdef struct Label:
    i64 first
    i64 last
    i64 taken  # from the start until it is free to go on; or, while aboard, until the vehicle arrived
    i64 pending  # how much longer it must wait for a scheduled vehicle
    i64 left  # from the start until `service` left
    i64 reached  # from the start until it arrived
    i32 parent
    i32 next  # among the unbeaten labels of its state
    i32 stage
    i32 place
    i32 service  # the last that was taken, or NONE
    i32 stop  # that this label serves, or NONE
    u8 situation
    u8 rides  # it was made by taking `service`
    u8 changes_free
    u8 beaten

# ((first key, second key), (changes, label)), all negated, because the queue gives its greatest entry.
ctypedef pair[pair[i64, i64], pair[i64, i32]] Waiting


cdef inline bint is_as_early(const Label* one, const Label* other) noexcept nogil:
    return (
        one.last >= other.last
        and one.taken <= other.taken
        and one.first + one.taken <= other.first + other.taken
    )


cdef inline bint is_as_ready(const Label* one, const Label* other) noexcept nogil:
    cdef i64 lead = other.taken + other.pending - one.taken - one.pending
    return lead >= 0 and one.first <= other.first + lead


@cython.final
cdef class PricedSearch:
    """Finds trips through `stages`, whose stop s is the place `places[s]`.

    weights:      for each measure, what each link and each rule adds. The first is the price, the second the changes.
    ceilings:     the most that each measure may total.
    compared:     how many of the first measures decide whether one label beats another.
    closed:       by link, whether the question rules it out.
    rule_seconds: how long the change of each rule takes.
    latest:       no trip may end after this instant.
    objectives:   the measures that make a front, with -1 for time. Without any, the search ends at the first trip.
    """

    cdef Services network
    cdef Rules rules
    cdef Stages stages
    cdef object owners  # keeps the buffers behind the pointers alive
    cdef const u8[::1] closed
    cdef const i64[::1] rule_seconds
    cdef vector[const i64*] of_links
    cdef vector[const i64*] of_rules
    cdef vector[i64] ceilings
    cdef vector[i32] objectives
    cdef vector[i32] places
    cdef vector[Label] labels
    cdef vector[i64] totals  # by label and measure
    cdef vector[i64] offered  # by measure: the totals of the label in the making
    cdef vector[i32] found
    cdef vector[i32] best_at  # by place: the first label that was settled there
    cdef unordered_map[i64, i32] unbeaten  # by state: the first of its labels
    cdef priority_queue[Waiting] queue
    cdef i64 change_time, latest, mode_count, place_count
    cdef size_t measures, compared
    cdef bint time_first, free_change, done

    def __init__(
        self, Services network, Rules rules, Stages stages, places, *, weights, ceilings, compared, closed,
        rule_seconds, mode_count, change_time, free_change, latest, time_first, objectives,
    ):
        cdef const i64[::1] values
        self.network = network
        self.rules = rules
        self.stages = stages
        self.places = places
        self.owners = weights
        for of_links, of_rules in weights:
            values = of_links
            self.of_links.push_back(&values[0] if values.shape[0] else NULL)
            values = of_rules
            self.of_rules.push_back(&values[0] if values.shape[0] else NULL)
        self.ceilings = ceilings
        self.measures = self.ceilings.size()
        self.compared = compared
        self.offered.resize(self.measures)
        self.closed = closed
        self.rule_seconds = rule_seconds
        self.mode_count = max(mode_count, 1)
        self.place_count = network.first_out.shape[0] - 1
        self.best_at.assign(self.place_count, NONE)
        self.change_time = change_time
        self.free_change = free_change
        self.latest = latest
        self.time_first = time_first
        self.objectives = objectives

    def start(self, i32 place, i64 first, i64 last):
        """Lets trips leave this place at any instant from `first` to `last`."""
        cdef Label label = Label(first, last, 0, 0, 0, 0, NONE, NONE, 0, place, NONE, NONE, NOTHING_YET, 0, 0, 0)
        self.offered.assign(self.measures, 0)
        self.offer(label)

    cdef i64 state_of(self, const Label* label) noexcept nogil:
        cdef i64 state = <i64>label.stage * self.place_count + label.place
        if label.situation == ABOARD:
            state = <i64>label.stage * self.network.services.shape[0] + label.service
        elif label.situation != NOTHING_YET:
            state = state * self.mode_count + self.network.services[label.service].mode
        return (state * SITUATIONS + label.situation) * 2 + label.changes_free

    cdef bint beats(self, const Label* one, const i64* its, const Label* other, const i64* others) noexcept nogil:
        cdef size_t measure
        for measure in range(self.compared):
            if its[measure] > others[measure]:
                return False
        return is_as_early(one, other) and is_as_ready(one, other)

    cdef bint is_beaten_by_a_trip(self, const Label* label, const i64* totals) noexcept nogil:
        cdef i32 trip, measure
        for trip in self.found:
            for measure in self.objectives:
                if measure == NONE:
                    if not is_as_early(&self.labels[trip], label):
                        break
                elif self.totals[trip * self.measures + measure] > totals[measure]:
                    break
            else:
                return True
        return False

    cdef int offer(self, Label label) except -1 nogil:
        """Queues the label with the totals `offered`, unless it is beaten."""
        cdef i32 number = self.labels.size()
        cdef i64* totals = self.offered.data()
        cdef i64 time = label.first + label.taken
        cdef i32* link
        cdef Label* other
        cdef Waiting waiting
        cdef size_t measure
        label.last = min(label.last, self.latest - label.taken)
        if label.last < label.first or self.is_beaten_by_a_trip(&label, totals):
            return 0
        cdef i32* head = &dereference(self.unbeaten.insert(pair[i64, i32](self.state_of(&label), NONE)).first).second
        link = head
        while link[0] != NONE:
            other = &self.labels[link[0]]
            if self.beats(other, &self.totals[link[0] * self.measures], &label, totals):
                return 0
            if self.beats(&label, totals, other, &self.totals[link[0] * self.measures]):
                other.beaten = True
                link[0] = other.next
            else:
                link = &other.next
        label.next = head[0]
        label.beaten = False
        head[0] = number
        self.labels.push_back(label)
        for measure in range(self.measures):
            self.totals.push_back(totals[measure])
        waiting.first.first = -time if self.time_first else -totals[PRICE]
        waiting.first.second = -totals[PRICE] if self.time_first else -time
        waiting.second.first = -totals[CHANGES]
        waiting.second.second = -number
        self.queue.push(waiting)
        return 0

    cdef Label following(self, i32 number) noexcept nogil:
        """A label that differs in nothing yet from its parent. Sets `offered` to match."""
        cdef Label label = self.labels[number]
        cdef size_t measure
        for measure in range(self.measures):
            self.offered[measure] = self.totals[number * self.measures + measure]
        label.parent = number
        label.stop = NONE
        label.rides = False
        return label

    cdef bint pay(self, i32 number, const Service* service, i32 rule, bint changes) noexcept nogil:
        """Sets `offered` to the totals after this service, and returns whether they are within the ceilings."""
        cdef size_t measure
        cdef i64 on_link, on_rule
        for measure in range(self.measures):
            on_link = changes if measure == CHANGES else self.of_links[measure][service.link]
            on_rule = 0 if rule == NO_RULE or measure == CHANGES else self.of_rules[measure][rule]
            if on_link >= UNREACHED or on_rule >= UNREACHED:
                return False
            self.offered[measure] = self.totals[number * self.measures + measure] + on_link + on_rule
            if self.offered[measure] > self.ceilings[measure]:
                return False
        return True

    cdef int ride(self, i32 number, i32 chosen, i64 first, i64 last, i64 left, i64 duration) except -1 nogil:
        """Offers the labels of one ride, which leaves `left` seconds after the start."""
        cdef const Service* service = &self.network.services[chosen]
        cdef Label label = self.labels[number]
        cdef i64 ready = left + duration + self.change_time if service.scheduled else label.taken + label.pending
        label.parent = number
        label.first = first
        label.last = last
        label.left = left
        label.reached = left + duration
        label.place = service.leads_to
        label.service = chosen
        label.stop = NONE
        label.rides = True
        label.changes_free = False
        if service.trip != NONE:
            label.situation = ABOARD
            label.taken = label.reached
            label.pending = 0
            self.offer(label)
        label.situation = SCHEDULED if service.scheduled else UNSCHEDULED
        label.taken = label.reached + service.after
        label.pending = max(ready - label.taken, 0)
        return self.offer(label)

    cdef int board(self, i32 number, i32 chosen, i64 ready) except -1 nogil:
        """Takes the service in each window that the label meets, if it can be on it `ready` seconds after the start."""
        cdef const Service* service = &self.network.services[chosen]
        cdef i64 first = self.labels[number].first
        cdef i64 last = self.labels[number].last
        cdef Window window
        while first <= last and self.network.next_window(service, first + ready, &window):
            if window.opens > last + ready:
                return self.ride(number, chosen, last, last, window.opens - last, window.duration)
            first = max(first, window.opens - ready)
            self.ride(number, chosen, first, min(last, window.closes - ready), ready, window.duration)
            first = window.closes - ready + 1
        return 0

    cdef i32 rule_between(self, const Label* label, i64 mode, i64 next_mode) noexcept nogil:
        if label.changes_free:
            return NO_RULE
        if self.network.backward:
            return self.rules.find(label.place, next_mode, mode)
        return self.rules.find(label.place, mode, next_mode)

    cdef int go_on(self, i32 number) except -1 nogil:
        cdef Label label = self.labels[number]
        cdef const Service* before = NULL
        cdef const Service* service
        cdef i32 chosen, rule
        cdef i64 wait
        cdef bint changes
        if label.service != NONE:
            before = &self.network.services[label.service]
        for chosen in range(self.network.first_out[label.place], self.network.first_out[label.place + 1]):
            service = &self.network.services[chosen]
            if self.closed[service.link]:
                continue
            if label.situation == ABOARD:
                if service.trip == before.trip and self.pay(number, service, NO_RULE, False):
                    self.board(number, chosen, label.taken)
                continue
            rule = NO_RULE if before == NULL else self.rule_between(&label, before.mode, service.mode)
            changes = before != NULL and (before.mode != service.mode or before.scheduled or service.scheduled)
            if rule != NO_RULE and self.rule_seconds[rule] >= UNREACHED:
                continue
            if self.pay(number, service, rule, changes):
                wait = service.before + (0 if rule == NO_RULE else self.rule_seconds[rule])
                self.board(number, chosen, label.taken + (max(wait, label.pending) if service.scheduled else wait))
        return 0

    cdef int serve(self, i32 number) except -1 nogil:
        """Takes each exit whose stop is here. One may stay aboard, except for a stay and at the end."""
        cdef i32 stage = self.labels[number].stage
        cdef i32 way_out, stop
        cdef i64 stay
        cdef Label label
        for way_out in range(self.stages.first_exit[stage], self.stages.first_exit[stage + 1]):
            stop = self.stages.stop[way_out]
            if self.places[stop] != self.labels[number].place:
                continue
            stay = self.stages.stay[stop]
            label = self.following(number)
            label.stage = self.stages.leads_to[way_out]
            if label.situation == ABOARD and (stay or label.stage == self.stages.last):
                continue
            label.stop = stop
            label.taken += stay
            label.pending = max(label.pending - stay, 0)
            label.changes_free = self.free_change
            self.offer(label)
        return 0

    cdef int settle(self, i32 number) except -1 nogil:
        cdef Label* label = &self.labels[number]
        if label.beaten or self.is_beaten_by_a_trip(label, &self.totals[number * self.measures]):
            return 0
        if label.stage == self.stages.last:
            self.found.push_back(number)
            self.done = self.objectives.empty()
            return 0
        if self.best_at[label.place] == NONE and label.situation != ABOARD:
            self.best_at[label.place] = number
        self.serve(number)
        return self.go_on(number)

    def advance(self, i64 count):
        """Settles up to `count` labels, and returns whether the search is over."""
        cdef i32 number
        with nogil:
            while count > 0 and not self.done and not self.queue.empty():
                number = -self.queue.top().second.second
                self.queue.pop()
                self.settle(number)
                count -= 1
        return self.done or self.queue.empty()

    @property
    def stored(self):
        return self.labels.size()

    def trips(self):
        """For each trip found: its first and last start, the time that it takes, its totals and its events.

        An event is (stop, service, left, reached, was aboard, stays aboard). It serves a stop, or else it is a ride.
        """
        cdef i32 number, at
        cdef Label label
        trips = []
        for number in self.found:
            events = []
            at = number
            while at != NONE:
                label = self.labels[at]
                if label.rides or label.stop != NONE:
                    aboard = self.labels[label.parent].situation == ABOARD, label.situation == ABOARD
                    events.append((label.stop, label.service, label.left, label.reached, *aboard))
                at = label.parent
            label = self.labels[number]
            totals = [self.totals[number * self.measures + measure] for measure in range(self.measures)]
            trips.append((label.first, label.last, label.taken, totals, events[::-1]))
        return trips

    def bests(self):
        """By place, the instant and the price of the best way there, or UNREACHED."""
        cdef vector[i64] times, prices
        cdef i32 number
        for number in self.best_at:
            times.push_back(UNREACHED if number == NONE else self.labels[number].first + self.labels[number].taken)
            prices.push_back(UNREACHED if number == NONE else self.totals[number * self.measures + PRICE])
        return i64_array(times), i64_array(prices)
