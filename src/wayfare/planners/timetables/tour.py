"""The order of stops that finishes first on a timetable. It is searched in full, with a stage for each set of stops."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from wayfare import limits
from wayfare.errors import InputError, NoRoute
from wayfare.kernels.tours.tasks import ANYWHERE, Tasks
from wayfare.model.network import Network
from wayfare.model.questions.names import Name
from wayfare.model.questions.stops import Stop
from wayfare.model.travel import plain_travel_measure
from wayfare.options import spelled
from wayfare.planners.arguments import name_list
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.timetables.asked import Times
from wayfare.planners.timetables.choosing import Request
from wayfare.planners.timetables.plans import Goal, Plan, Spot, Targets
from wayfare.planners.timetables.searcher import Searcher
from wayfare.planners.timetables.trips import TimedQuestion, read_stays, shown_time
from wayfare.planners.tours.tour import TourQuestion, lists_of_stops
from wayfare.results.journey import Journey


def _stay_in_row(net: Network, stop: Stop) -> int:
    """The seconds. A plain number is in the unit of the travel time."""
    if stop.open is not None or stop.close is not None or stop.load is not None:
        raise stop.error("on a timetable, a stop may have a stay, but no opening hours and no load", "depart")
    if stop.stay is None:
        return 0
    travel = plain_travel_measure(net)
    unit = 1 if stop.stay.in_seconds else travel and travel[1].seconds
    if not unit:
        raise stop.error("the stay needs a unit, as in 30min")
    return int(-(-stop.stay.amount * unit // 1))


class _Sites:
    """Numbers the distinct spots of a tour, and keeps the longest stay that a row gives each."""

    def __init__(self, searcher: Searcher) -> None:
        self.searcher = searcher
        self.number: dict[Spot, int] = {}
        self.stays: dict[int, int] = {}

    def find(self, given: Name | Stop, option: str) -> int:
        stop = given if isinstance(given, Stop) else Stop(given)
        named = (spot for spot in self.number if spot.name == stop.place)
        site = self.number.setdefault(next(named, None) or self.searcher.spot(stop.place, option), len(self.number))
        self.stays[site] = max(self.stays.get(site, 0), _stay_in_row(self.searcher.net, stop))
        return site


def _add_orders(tasks: Tasks, chains: list[list[int]], spots: Sequence[Spot]) -> None:
    task_at = {site: tasks.only_task_at(site) for chain in chains for site in chain}
    for chain in chains:
        if len(chain) < 2:
            raise InputError("each rule of order needs two places", option="before")
        for site in chain:
            if task_at[site] is None:
                cause = f"{spots[site].name!r} is served more than once, so {spelled('before')} cannot order it"
                raise InputError(cause, option="before")
        tasks.pairs += pairwise(task_at[site] or 0 for site in chain)


def _stages(tasks: Tasks) -> list[list[tuple[int, int]]]:
    """The exits of each set of tasks that can be done first. The sets come in order of size, so none leads back."""
    end = len(tasks.places) - 1
    needs = dict.fromkeys(range(1, end), 0)
    for first, then in tasks.pairs:
        needs[then] |= 1 << first
    if tasks.places[end] != ANYWHERE:
        needs[end] = sum(1 << task for task in range(1, end))
    numbers = {0: 0}
    sets, exits = [0], []
    for done in sets:  # grows as it is read
        following = {
            task: done | 1 << task for task, needed in needs.items() if not done >> task & 1 and done & needed == needed
        }
        for more in following.values():
            if numbers.setdefault(more, len(numbers)) == len(sets):
                sets.append(more)
        limits.TIMETABLE_TOUR_SETS.check(len(sets), f"a tour of {end - 1} stops on a timetable is searched in full")
        exits.append([(task, numbers[more]) for task, more in following.items()])
    if sets[-1].bit_count() < len(needs):
        raise InputError("the rules of order contradict each other", option="before")
    return exits[:-1]


def _quick_finish(searcher: Searcher, plan: Plan, goal: Goal, start: int) -> int | None:
    """When a tour ends that always goes to the nearest stop next. No better tour ends later."""
    stage, order, now = 0, [0], start
    row = searcher.rows_to(Targets.of(plan.spots), goal, backward=False)
    while stage < len(plan.exits):
        times, _ = row(plan.spots[order[-1]], now, None)
        stop, stage = min(plan.exits[stage], key=lambda way_out: times[way_out[0]])
        now = int(times[stop]) + plan.stays[stop]
        if now > start + searcher.horizon:
            return None
        order.append(stop)
    in_order = Plan.in_order([plan.spots[stop] for stop in order], [plan.stays[stop] for stop in order])
    return next((way.end for way in searcher.ways(in_order, goal, start, None)), None)


def _in_order(plan: Plan, order: list[int], has_end: bool) -> Plan:
    """Tasks in a row at one spot are one visit, but the start and a given end stay apart from the stops."""
    served = order[1:-1] if has_end else order[1:]
    visits = [list(stops) for _, stops in groupby(served, key=lambda stop: plan.spots[stop])]
    visits = [order[:1], *visits, *([order[-1:]] if has_end else [])]
    stays = [sum(plan.stays[stop] for stop in stops) for stops in visits]
    return Plan.in_order([plan.spots[stops[0]] for stops in visits], stays)


def tour_in_time(net: Network, request: Request, question: TourQuestion, budget: SearchBudget) -> Journey:
    start, end = question.start, question.end
    sequences: list[Sequence[Name | Stop]] = [
        *question.listed.sequences,
        *(name_list(names, "sequences") for names in lists_of_stops(question.sequences, "sequences")),
    ]
    loose = [*question.listed.loose, *name_list(question.stops, "stops")]
    before = [name_list(names, "before") for names in lists_of_stops(question.before, "before")]
    for option, value in (("start", start), ("depart", request.asked.depart)):
        if value is None:
            raise InputError(f"on a timetable, a tour needs {spelled(option)}", option=option)
    searcher = request.searcher(net)
    sites = _Sites(searcher)
    in_lists = [[sites.find(stop, "sequences") for stop in sequence] for sequence in sequences]
    in_any_order = [sites.find(stop, "stops") for stop in loose]
    assert start is not None
    first, last = sites.find(start, "start"), ANYWHERE if end is None else sites.find(end, "end")
    # A row for the start, as a stops table often has, asks for no visit of its own.
    tasks = Tasks.of(first, in_lists, [site for site in in_any_order if site != first or sites.stays[site]], last)
    chains = [[sites.find(stop, "before") for stop in chain] for chain in before]
    spots = list(sites.number)
    searcher.check_stops(spots)
    _add_orders(tasks, chains, spots)

    served = tasks.places[1:-1]
    given = read_stays(searcher, request.asked.stay, [spots[site] for site in served])
    stays = [0, *(seconds or sites.stays[site] for seconds, site in zip(given, served, strict=True)), 0]
    searcher.check_stays(stays)
    if last == ANYWHERE and not served:
        tasks.places[-1] = last = first
    ends = [spots[site] for site in tasks.places if site != ANYWHERE]
    plan = Plan(ends, stays[: len(ends)], _stages(tasks))
    leaves, deadline, _ = Times.of(request.asked).between(
        net, spots[first].zone, spots[first if end is None else last].zone
    )
    assert leaves is not None

    goal = Goal(time_first=True, free_change_at_stops=question.free_change, budget=budget)
    ordering = replace(goal, order_only=True)
    ways = searcher.ways(plan, ordering, leaves, _quick_finish(searcher, plan, ordering, leaves))
    if not ways:
        raise _no_tour(searcher, plan, goal, leaves)
    in_order = _in_order(plan, ways[0].stops, has_end=last != ANYWHERE)
    if deadline is not None and ways[0].end > deadline:
        by, earliest = (shown_time(in_order.spots[-1].zone, instant) for instant in (deadline, ways[0].end))
        raise NoRoute(f"no tour ends by {by}; the earliest possible arrival is {earliest}", option="arrive_by")
    return TimedQuestion(searcher, in_order, goal, leaves, None, kind="Tour", ends_on_stop=last == ANYWHERE).answer()


def _no_tour(searcher: Searcher, plan: Plan, goal: Goal, leaves: int) -> NoRoute:
    """Names a stop that cannot be reached at all, if there is one."""
    for spot in plan.spots[1:]:
        try:
            TimedQuestion(searcher, Plan.in_order([plan.spots[0], spot], [0, 0]), goal, leaves, None).best()
        except NoRoute as error:
            return error
    return NoRoute("each stop can be reached, but the timetable allows no order that serves them all")
