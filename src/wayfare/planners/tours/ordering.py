"""Runs the search for the best order of a tour's tasks, within the effort that the user allows."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wayfare import progress
from wayfare.errors import InputError, LimitExceeded, NoRoute
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.acyclic import Cycle, Dag
from wayfare.kernels.tours.problem import NoWayBetween, TourProblem
from wayfare.kernels.tours.search import Prover, TourSearch
from wayfare.kernels.tours.tasks import Tasks
from wayfare.model.amounts import amount_of
from wayfare.model.network import Network
from wayfare.planners.cycles import show_cycle
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.threads import thread_count, whole_number

DEFAULT_SECONDS = 10


@dataclass(frozen=True)
class TourSettings:
    started: float
    seconds: float
    seed: int
    iterations: int | None
    workers: int
    cp_sat: bool

    @classmethod
    def of(
        cls, time_limit: object, seed: int, iterations: int | None, workers: int | None, cp_sat: bool
    ) -> "TourSettings":
        if iterations is not None:
            iterations = whole_number(iterations, "iterations", 0)
        if time_limit is None:
            time_limit = DEFAULT_SECONDS if iterations is None else math.inf
        seconds = float(amount_of(time_limit, "the time limit"))
        return cls(
            time.monotonic(), seconds, whole_number(seed, "the seed", 0), iterations, thread_count(workers), cp_sat
        )

    @property
    def deadline(self) -> float:
        """A little is kept back to finish the trip, and the search gets some time however long its setting up took."""
        return max(self.started + 0.98 * self.seconds, time.monotonic() + min(0.05 * self.seconds, 1) + 0.02)


def refuse_cycles(net: Network, tasks: Tasks) -> None:
    before, after = tasks.precedences()
    try:
        Dag(len(tasks.places), before, after, np.zeros(len(before), np.int64))
    except Cycle as error:
        names = [net.places[tasks.places[before[pair]]] for pair in error.args[0]]
        raise InputError(f"the rules of order contradict each other: {show_cycle(names)}") from None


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

    def watch(_: TourSearch) -> None:
        if search.cost < UNREACHED:
            cost, bound = map(restricted.net.cost.value, (search.cost, search.bound))
            share = (
                (time.monotonic() - settings.started) / settings.seconds if 0 < settings.seconds < math.inf else None
            )
            progress.report(f"Best {cost}, bound {bound}; Ctrl-C keeps the best", share)

    prover: Prover = TourSearch.prove
    if settings.cp_sat:
        from wayfare.planners.tours.cp_sat import cp_sat_prover

        prover = cp_sat_prover()
    search.run(settings.deadline, settings.iterations, settings.workers, watch, prover)
    if search.cost < UNREACHED:
        return search
    if search.interrupted:
        raise KeyboardInterrupt
    if search.bound < UNREACHED:
        raise LimitExceeded("no order of the stops that can be travelled was found in the time given")
    raise NoRoute("each stop can be reached, but no order of them all can be travelled")
