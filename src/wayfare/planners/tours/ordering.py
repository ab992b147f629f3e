"""Runs the search for the best order of a tour's tasks, within the time or the work that the user allows."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeVar

import numpy as np

from wayfare import progress
from wayfare.errors import InputError, LimitExceeded, NoRoute, concerning, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.acyclic import Cycle, Dag
from wayfare.kernels.tours.problem import NoWayBetween, TourProblem
from wayfare.kernels.tours.search import TourSearch
from wayfare.kernels.tours.tasks import Tasks
from wayfare.kernels.tours.threads import ThreadedSearch
from wayfare.model.measures.amounts import Amounts
from wayfare.model.network import Network
from wayfare.options import spelled
from wayfare.planners.arguments import amount, whole_number
from wayfare.planners.cycles import show_cycle
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.threads import thread_count
from wayfare.planners.tours.cp_sat import cp_sat_prover, warn_if_unused

DEFAULT_SECONDS = 10
SEARCH_SHARE = 0.98
"""The rest of the time is kept back to turn the order into a trip."""
# However long its set-up took, the search gets this share of the time, within these bounds.
GRACE_SHARE = 0.05
LONGEST_GRACE_SECONDS = 1
EXTRA_GRACE_SECONDS = 0.02

AnySearch = TypeVar("AnySearch", bound=ThreadedSearch)


@dataclass(frozen=True, kw_only=True)
class TourSettings:
    """How long and by what means to search."""

    started: float  # on the monotonic clock
    seconds: float
    seed: int
    iterations: int | None
    workers: int
    cp_sat: bool

    @classmethod
    def of(
        cls, *, time_limit: float | None, seed: int, iterations: int | None, workers: int | None, cp_sat: bool
    ) -> "TourSettings":
        """From the user's arguments. The clock starts now."""
        if iterations is not None:
            iterations = whole_number(iterations, "iterations", least=0, option="iterations")
        if time_limit is None:
            time_limit = DEFAULT_SECONDS if iterations is None else math.inf
        return cls(
            started=time.monotonic(),
            seconds=float(amount(time_limit, "the time limit", option="time_limit")),
            seed=whole_number(seed, "the seed", least=0, option="seed"),
            iterations=iterations,
            workers=thread_count(workers),
            cp_sat=cp_sat,
        )

    @property
    def deadline(self) -> float:
        """For a search that starts now."""
        grace = min(GRACE_SHARE * self.seconds, LONGEST_GRACE_SECONDS) + EXTRA_GRACE_SECONDS
        return max(self.started + SEARCH_SHARE * self.seconds, time.monotonic() + grace)

    def with_share(self, share: float) -> "TourSettings":
        """For a search that starts now, and may use this share of the time that is left."""
        now = time.monotonic()
        return replace(self, started=now, seconds=share * max(self.started + self.seconds - now, 0))

    @property
    def share_of_time_used(self) -> float | None:
        if 0 < self.seconds < math.inf:
            return (time.monotonic() - self.started) / self.seconds
        return None


def add_precedences(net: Network, tasks: Tasks, chains: list[list[int]]) -> None:
    """Makes the places of each chain come in its order."""
    task_at = {}
    for place in dict.fromkeys(place for chain in chains for place in chain):
        task = tasks.only_task_at(place)
        if task is None:
            cause = f"{net.places[place]!r} is served more than once, so {spelled('before')} cannot order it"
            raise InputError(cause, option="before")
        task_at[place] = task
    for chain in chains:
        if len(chain) < 2:
            example = spelled("before", [["A", "B"]])
            raise InputError(f"each rule of order needs two places, as in {example}", option="before")
        tasks.pairs += pairwise(task_at[place] for place in chain)


def refuse_cycles(net: Network, tasks: Tasks, option: str | None = None) -> None:
    """Raises if no order can meet the precedences. `option` is the argument that they came from."""
    before, after = tasks.precedences()
    try:
        Dag(len(tasks.places), before, after, np.zeros(len(before), np.int64))
    except Cycle as error:
        names = [net.places[tasks.places[before[pair]]] for pair in error.args[0]]
        raise InputError(f"the rules of order contradict each other: {show_cycle(names)}", option=option) from None


def warn_of_interruption() -> None:
    warn("the search was interrupted, and this is the best tour that it had met")


def run_search(
    search: AnySearch, cost: Amounts, settings: TourSettings, prover: Callable[[AnySearch], None] | None = None
) -> None:
    def watch(_: AnySearch) -> None:
        if search.cost < UNREACHED:
            best, bound = cost.value(search.cost), cost.value(search.bound)
            progress.report(f"Best {best}, bound {bound}; Ctrl-C keeps the best", settings.share_of_time_used)

    search.run(settings.deadline, settings.iterations, settings.workers, watch, prover)


def best_order(
    restricted: RestrictedNetwork, tasks: Tasks, set_up: Callable[[], TourProblem], settings: TourSettings
) -> TourSearch:
    """A finished search that has found an order."""
    try:
        search = TourSearch(set_up(), settings.seed)
    except NoWayBetween as error:
        raise restricted.no_route(*(tasks.places[task] for task in error.args)) from None
    except OverflowError as error:
        raise LimitExceeded(str(error)) from None
    with concerning("cp_sat"):
        prover = cp_sat_prover() if settings.cp_sat else None
    run_search(search, restricted.net.cost, settings, prover)
    if search.cost < UNREACHED:
        if search.interrupted:
            warn_of_interruption()
        elif settings.cp_sat:
            warn_if_unused(search, settings.iterations)
        return search
    if search.interrupted:
        raise KeyboardInterrupt
    if search.bound < UNREACHED:
        option = "time_limit" if settings.iterations is None else "iterations"
        raise LimitExceeded("no order of the stops that can be travelled was found in the time given", option=option)
    raise NoRoute("each stop can be reached, but no order of them all can be travelled")
