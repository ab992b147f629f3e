"""Shares the jobs of a tour among several vehicles, through PyVRP.

PyVRP gets rounded amounts, and times and loads are rounded against the plan. Its routes are then priced and checked on
the exact ones.
"""

import math
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import count
from types import ModuleType
from typing import Any

import numpy as np

from wayfare import progress
from wayfare.errors import InputError, concerning
from wayfare.extras import require
from wayfare.kernels.core.constants import NO_LIMIT, UNREACHED
from wayfare.kernels.tours.threads import thread_seed
from wayfare.model.base.arrays import Units
from wayfare.options import spelled
from wayfare.planners.tours.conflicts import Conflicts
from wayfare.planners.tours.finding_ways import WayFinder
from wayfare.planners.tours.jobs import CARRIED, CLOSE, LOADED, OPEN, STAY, Jobs
from wayfare.planners.tours.ordering import TourSettings
from wayfare.planners.tours.problems import Problems
from wayfare.planners.tours.searcher import Plan, none_found
from wayfare.planners.tours.ways import Ways

# The greatest amounts that PyVRP gets. Its penalty for one unit of lateness or overload must outweigh any detour.
MOST_COST = 50_000
MOST_TIME = 10**8
MOST_LOAD = 10**8
NO_WAY = 10**9
PRIZE_IN_DEAREST_STEPS = 8
PENALTY_IN_PRIZES = 4
MOST_THREADS = 4
"""PyVRP holds the GIL for a part of each iteration, so more would slow each other."""
SECONDS_BETWEEN_REPORTS = 0.1
SHARE_FOR_CHEAPEST_WAYS = 0.5
"""Of the time, where the quickest ways differ from the cheapest. Those get the rest, and the better plan counts."""


def _refused(what: str) -> str:
    return f"with several vehicles ({spelled('vehicles')}), {what}"


def refuse_for_a_fleet(finder: WayFinder) -> None:
    """Raises for what PyVRP cannot express."""
    with concerning("vehicles"):
        require("pyvrp")
    jobs = finder.jobs
    for job in range(len(jobs)):
        tasks = jobs.tasks_of(job)
        if len(tasks) > 2:
            cause = "a sequence may have only two stops: a pickup and its delivery"
            raise jobs.stops[tasks[2]].error(_refused(cause), option="vehicles")
        if len(tasks) == 2 and jobs.needs[tasks, LOADED].sum():
            cause = "the second stop of a sequence must drop just what the first picks up"
            raise jobs.stops[tasks[1]].error(_refused(cause), option="vehicles")
    if finder.changes_matter_at_stops:
        cause = f"a change of mode at a stop cannot have a cost or a time; give {spelled('free_change_at_stops')}"
        raise InputError(_refused(cause), option="free_change_at_stops")


def _divisor(amounts: list[Units], most: int) -> int:
    """What to divide by: their common divisor, if that makes them small enough, and else one that needs rounding."""
    given = np.abs(np.concatenate([part[part < NO_LIMIT] for part in amounts]))
    common = max(int(np.gcd.reduce(given, initial=0)), 1)
    return common * max(-(-int(given.max(initial=0)) // (most * common)), 1)


def _rounded_up(amounts: Units, divisor: int) -> Units:
    return -(-amounts // divisor)


def _between_tasks(ways: Ways, quickest: bool) -> tuple[Units, Units]:
    """A cost and a time from each task to each other, that can be kept on whichever node the first is reached."""
    starts = ways.first_node[:-1]
    costs, times = ways.extreme(ways.cost, quickest), ways.extreme(ways.time, quickest)
    cost, time = (np.maximum.reduceat(np.minimum.reduceat(part, starts, axis=1), starts) for part in (costs, times))
    tasks = np.ix_(ways.site, ways.site)
    return cost[tasks], time[tasks]


@dataclass(frozen=True)
class _Rounded:
    """A problem in PyVRP's amounts. Each task is a location."""

    cost: Units
    time: Units
    needs: Units
    capacity: int

    @classmethod
    def of(cls, jobs: Jobs, cost: Units, time: Units) -> "_Rounded":
        missing = cost >= UNREACHED
        needs = jobs.needs.copy()
        if not jobs.has_deadlines:
            time = np.zeros_like(time)
            needs[:, [OPEN, STAY]] = 0
        tick = _divisor([time, needs[:, [OPEN, CLOSE, STAY]]], MOST_TIME)
        needs[:, [OPEN, STAY]] = _rounded_up(needs[:, [OPEN, STAY]], tick)
        needs[:, CLOSE] = np.where(needs[:, CLOSE] < NO_LIMIT, needs[:, CLOSE] // tick, NO_LIMIT)
        needs[:, OPEN] = np.minimum(needs[:, OPEN], needs[:, CLOSE])
        capacity = min(jobs.capacity, int(needs[:, [CARRIED, LOADED]].clip(0).sum()))
        part = _divisor([needs[:, [CARRIED, LOADED]], np.array([capacity])], MOST_LOAD)
        needs[:, [CARRIED, LOADED]] = np.minimum(_rounded_up(needs[:, [CARRIED, LOADED]], part), capacity // part)
        unit = _divisor([cost], MOST_COST)
        cost = np.where(missing, NO_WAY, (cost + unit // 2) // unit)
        time = np.where(missing, 0, _rounded_up(time, tick))
        np.fill_diagonal(cost, 0)
        np.fill_diagonal(time, 0)
        return cls(cost, time, needs, capacity // part)

    def hours(self, task: int, prefix: str = "") -> dict[str, int]:
        opens, closes, stay = self.needs[task, [OPEN, CLOSE, STAY]].tolist()
        hours = {f"{prefix}tw_early": opens, f"{prefix}service_duration": stay}
        return {**hours, f"{prefix}tw_late": closes} if closes < NO_LIMIT else hours

    @property
    def prize(self) -> int:
        """For serving one stop, where stops may be skipped."""
        return PRIZE_IN_DEAREST_STEPS * int(self.cost[self.cost < NO_WAY].max()) + 1


def _problem_data(
    pyvrp: ModuleType, jobs: Jobs, served: list[int], rounded: _Rounded, vehicles: int, prize: int
) -> Any:
    """With a `prize`, each job is optional."""
    clients, shipments = [], []
    for task, *delivery in map(jobs.tasks_of, served):
        carried, loaded = rounded.needs[task, [CARRIED, LOADED]].tolist()
        if delivery:
            hours = {**rounded.hours(task, "pickup_"), **rounded.hours(task + 1, "delivery_")}
            shipment = pyvrp.Shipment(task, task + 1, amount=[loaded], prize=2 * prize, required=not prize, **hours)
            shipments.append(shipment)
        else:
            client = pyvrp.Client(task, [carried], [loaded], prize=prize, required=not prize, **rounded.hours(task))
            clients.append(client)
    end = len(jobs.stops) - 1
    leaves = int(rounded.needs[0, [OPEN, STAY]].sum())
    shift = {"tw_early": leaves}
    if rounded.needs[end, CLOSE] < NO_LIMIT:
        shift["tw_late"] = max(int(rounded.needs[end, CLOSE]), leaves)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in jobs.stops],
        clients=clients,
        depots=[pyvrp.Depot(0), pyvrp.Depot(end)],
        vehicle_types=[pyvrp.VehicleType(vehicles, [rounded.capacity], start_depot=0, end_depot=1, **shift)],
        distance_matrices=[rounded.cost],
        duration_matrices=[rounded.time],
        shipments=shipments,
    )


def _tasks_of(data: Any, route: Any) -> list[int]:
    tasks = []
    for activity in route:
        if activity.is_client():
            tasks.append(data.client(activity.idx).location)
        elif activity.is_shipment():
            shipment = data.shipment(activity.idx)
            tasks.append((shipment.pickup if activity.is_pickup() else shipment.delivery).location)
    return [0, *tasks, data.num_locations - 1]


def _stop_rule(settings: TourSettings, stopped: threading.Event) -> Callable[[int], bool]:
    """PyVRP asks it before each iteration."""
    deadline = settings.deadline
    iterations = math.inf if settings.iterations is None else settings.iterations
    done = count()
    return lambda _best_cost: next(done) >= iterations or stopped.is_set() or time.monotonic() > deadline


def _solve(pyvrp: ModuleType, data: Any, prize: int, settings: TourSettings) -> tuple[Any, bool]:
    """The best solution of a search on each thread, and whether Ctrl-C ended them."""
    most_penalty = max(pyvrp.PenaltyParams().max_penalty, PENALTY_IN_PRIZES * prize)
    params = pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(max_penalty=most_penalty))
    threads = min(settings.workers, MOST_THREADS) if settings.iterations is None else 1
    stopped = threading.Event()

    def search(thread: int) -> Any:
        seed = thread_seed(settings.seed, thread) % 2**32
        return pyvrp.solve(data, _stop_rule(settings, stopped), seed, collect_stats=False, params=params)

    with warnings.catch_warnings(), ThreadPoolExecutor(threads) as pool:
        warnings.filterwarnings("ignore", category=require("pyvrp.exceptions").PenaltyBoundWarning)
        running = [pool.submit(search, thread) for thread in range(threads)]
        interrupted = False
        try:
            while wait(running, SECONDS_BETWEEN_REPORTS).not_done:
                progress.report("Sharing out the stops; Ctrl-C keeps the best", settings.share_of_time_used)
        except KeyboardInterrupt:
            interrupted = True
        finally:
            stopped.set()
    return min((future.result() for future in running), key=lambda result: result.cost()).best, interrupted


def share_out(
    problems: Problems, conflicts: Conflicts, vehicles: int, allow_skips: bool, settings: TourSettings
) -> list[Plan]:
    """A plan for each vehicle that is used."""
    pyvrp = require("pyvrp")
    jobs = problems.jobs
    if not allow_skips:
        conflicts.refuse_the_hopeless(vehicles)
    hopeless = set(conflicts.hopeless)
    served = [job for job in range(len(jobs)) if job not in hopeless]
    if not served:
        return []
    found: list[list[Plan]] = []
    for quickest in (False,) if problems.ways.complete else (False, True):
        is_last = quickest or problems.ways.complete
        own = settings if is_last else settings.with_share(SHARE_FOR_CHEAPEST_WAYS)
        rounded = _Rounded.of(jobs, *_between_tasks(problems.ways, quickest))
        prize = rounded.prize if allow_skips else 0
        data = _problem_data(pyvrp, jobs, served, rounded, min(vehicles, len(served)), prize)
        solution, interrupted = _solve(pyvrp, data, prize, own)
        orders = sorted(_tasks_of(data, route) for route in solution.routes())
        fitting = [order for order in orders if problems.cost(order) < UNREACHED]
        if allow_skips or sum(len(order) - 2 for order in fitting) == len(jobs.stops) - 2:
            found.append([Plan(order, 0, serves_most=False, interrupted=interrupted) for order in fitting])
        if interrupted:
            break
    if not found:
        if interrupted:
            raise KeyboardInterrupt
        conflicts.refuse_too_few(vehicles)
        raise none_found(settings, f"plan for {vehicles} vehicles")

    def rank(plans: list[Plan]) -> tuple[int, int]:
        return -sum(len(plan.order) - 2 for plan in plans), sum(problems.cost(plan.order) for plan in plans)

    return min(found, key=rank)
