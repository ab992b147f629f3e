"""Proofs by OR-Tools CP-SAT, started from our tour: often quicker than the beam where few stops have an order."""

import math
import threading
from array import array
from itertools import pairwise
from typing import Any

from wayfare.extras import require
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.search import Prover, TourSearch

MOST_TASKS = 300
EXACT_IN_FLOATS = 2**40


def _model(cp_model: Any, search: TourSearch) -> tuple[Any, dict[tuple[int, int], Any]]:
    """A circuit on the cheapest step between each two tasks, so its bound holds whichever nodes a tour uses."""
    problem, model, order = search.problem, cp_model.CpModel(), search.order
    size, steps, ours = problem.size, problem.steps(), set(pairwise(order))
    used = {divmod(at, size): model.new_bool_var("") for at, cost in enumerate(steps) if cost < UNREACHED}
    model.add_circuit([(size - 1, 0, True), *((*step, chosen) for step, chosen in used.items())])
    position = [model.new_int_var(0, size - 1, "") for _ in range(size * problem.constrained)]
    for (task, following), chosen in used.items():
        model.add_hint(chosen, (task, following) in ours)
        if position:
            model.add(position[following] == position[task] + 1).only_enforce_if(chosen)
    for at, task in enumerate(order if position else ()):
        model.add_hint(position[task], at)
    for task, later in problem.precedences() if position else ():
        model.add(position[task] < position[later])
    model.minimize(sum(steps[task * size + following] * chosen for (task, following), chosen in used.items()))
    return model, used


def cp_sat_prover() -> Prover:
    cp_model = require("ortools.sat.python.cp_model")

    def prove(search: TourSearch) -> None:
        search.prove(widest=2e8 / search.problem.size**2)
        if not search.control.stopped and search.problem.size <= MOST_TASKS and search.cost < EXACT_IN_FLOATS:
            model, used = _model(cp_model, search)
            solver, finished = cp_model.CpSolver(), threading.Event()
            solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
            solver.parameters.catch_sigint_signal = False

            def stop_with_the_race() -> None:
                while not finished.wait(0.02):
                    if search.control.stopped:
                        solver.stop_search()

            threading.Thread(target=stop_with_the_race).start()
            try:
                status = solver.solve(model)
            finally:
                finished.set()
            if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
                following = dict(step for step, chosen in used.items() if solver.value(chosen))
                order = array("i", [0])
                while order[-1] in following:
                    order.append(following[order[-1]])
                search.offer(order, math.ceil(solver.best_objective_bound - 0.01))
        search.prove()

    return prove
