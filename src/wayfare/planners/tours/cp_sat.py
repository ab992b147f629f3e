"""Proofs by OR-Tools CP-SAT, started from our tour: often quicker than the beam where few stops have an order."""

import math
import threading
from array import array
from itertools import pairwise
from typing import Any

from wayfare.errors import warn
from wayfare.extras import require
from wayfare.kernels.tours.search import Prover, TourSearch
from wayfare.options import spelled

MOST_TASKS = 300
LARGEST_COST = 2**46
"""With no step dearer than this, the costs of all steps between MOST_TASKS tasks add up within 64 bits."""
WORK_BEFORE_CP_SAT = 100_000
"""What our own proof may take first, in rounds of local search."""
SECONDS_BETWEEN_STOP_CHECKS = 0.02
FLOAT_NOISE = 1e-9
"""CP-SAT gives its bound as a float, which may lie this share above the whole number that it stands for."""

StepVariables = dict[tuple[int, int], Any]
"""For a task and one that may follow it, the variable that says whether it does."""


def _add_precedences(model: Any, search: TourSearch, steps: StepVariables) -> None:
    size = search.problem.size
    position = [model.new_int_var(0, size - 1, "") for _ in range(size)]
    for (task, following), is_taken in steps.items():
        model.add(position[following] == position[task] + 1).only_enforce_if(is_taken)
    for our_position, task in enumerate(search.order):
        model.add_hint(position[task], our_position)
    for task, later in search.problem.precedences():
        model.add(position[task] < position[later])


def _model(cp_model: Any, search: TourSearch) -> tuple[Any, StepVariables]:
    """A circuit on the cheapest step between each two tasks, so its bound holds whichever nodes a tour uses."""
    size = search.problem.size
    costs = {divmod(cell, size): cost for cell, cost in enumerate(search.problem.steps()) if cost <= search.cost}
    model = cp_model.CpModel()
    steps = {step: model.new_bool_var("") for step in costs}
    end_to_start = (size - 1, 0, True)
    model.add_circuit([end_to_start, *((*step, is_taken) for step, is_taken in steps.items())])
    our_steps = set(pairwise(search.order))
    for step, is_taken in steps.items():
        model.add_hint(is_taken, step in our_steps)
    if search.problem.constrained:
        _add_precedences(model, search, steps)
    model.minimize(sum(costs[step] * is_taken for step, is_taken in steps.items()))
    return model, steps


def _solve(cp_model: Any, search: TourSearch) -> None:
    """Runs CP-SAT until it ends or the search stops, and offers the search its order and its bound."""
    model, steps = _model(cp_model, search)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.catch_sigint_signal = False
    finished = threading.Event()

    def stop_with_the_search() -> None:
        while not finished.wait(SECONDS_BETWEEN_STOP_CHECKS):
            if search.control.stopped:
                solver.stop_search()

    threading.Thread(target=stop_with_the_search).start()
    try:
        status = solver.solve(model)
    finally:
        finished.set()
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        following = dict(step for step, is_taken in steps.items() if solver.value(is_taken))
        order = array("i", [0])
        while order[-1] in following:
            order.append(following[order[-1]])
        least_steps = search.problem.steps()
        bound = sum(least_steps[task * len(order) + later] for task, later in pairwise(order))
        if status != cp_model.OPTIMAL:
            bound = math.ceil(solver.best_objective_bound * (1 - FLOAT_NOISE))
        search.offer(order, bound)


def _obstacle(search: TourSearch) -> str | None:
    if search.problem.size > MOST_TASKS:
        return f"it takes at most {MOST_TASKS} stops"
    if search.cost >= LARGEST_COST:
        return "the costs have too many digits for it; round them"
    return None


def warn_if_unused(search: TourSearch, iterations: int | None) -> None:
    """Says why CP-SAT did not run on a finished search that has no proof."""
    cause = _obstacle(search) if iterations is None else f"{spelled('iterations')} must repeat exactly, and it does not"
    if cause and search.bound < search.cost:
        warn(f"CP-SAT was not used: {cause}", option="cp_sat")


def cp_sat_prover() -> Prover:
    cp_model = require("ortools.sat.python.cp_model")

    def prove(search: TourSearch) -> None:
        search.prove(WORK_BEFORE_CP_SAT)
        if not search.control.stopped and _obstacle(search) is None:
            _solve(cp_model, search)
        search.prove()

    return prove
