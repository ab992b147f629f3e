"""OR-Tools CP-SAT and VROOM on a tour benchmark. Each gives its order of the nodes, and whether it proved that best."""

import os
import time
from itertools import pairwise

CORES = os.cpu_count()
if hasattr(os, "sched_getaffinity"):
    CORES = len(os.sched_getaffinity(0))


def greedy_order(instance):
    """From node 0, always on to the nearest node whose predecessors have all been visited."""
    size = len(instance.costs)
    predecessors = [set() for _ in range(size)]
    for first, then in instance.before:
        predecessors[then].add(first)
    last = 0 if instance.returns else size - 1
    order = [0]
    unvisited = set(range(size)) - {0, last}
    while unvisited:
        ready = [node for node in sorted(unvisited) if predecessors[node].isdisjoint(unvisited)]
        costs_from_here = instance.costs[order[-1]]
        nearest = min(ready, key=costs_from_here.__getitem__)
        order.append(nearest)
        unvisited.remove(nearest)
    return [*order, last]


class CircuitModel:
    """A CP-SAT circuit, with a position for each node where there are precedences."""

    def __init__(self, instance):
        from ortools.sat.python import cp_model

        self.model = cp_model.CpModel()
        self.returns = instance.returns
        self.size = len(instance.costs)
        nodes = range(self.size)
        backward = {(then, first) for first, then in instance.before}
        steps = [(tail, head) for tail in nodes for head in nodes if tail != head and (tail, head) not in backward]
        self.used = {step: self.model.new_bool_var("") for step in steps}
        arcs = [(tail, head, used) for (tail, head), used in self.used.items()]
        if not instance.returns:
            arcs.append((self.size - 1, 0, True))  # closes the path at no cost
        self.model.add_circuit(arcs)
        self.positions = []
        if instance.before:
            self._keep_precedences(instance.before)
        costs = [instance.costs[tail][head] for tail, head in steps]
        self.model.minimize(cp_model.LinearExpr.weighted_sum(list(self.used.values()), costs))

    def _keep_precedences(self, before):
        self.positions = [self.model.new_int_var(0, self.size - 1, "") for _ in range(self.size)]
        for (tail, head), used in self.used.items():
            if head != 0:
                self.model.add(self.positions[head] == self.positions[tail] + 1).only_enforce_if(used)
        for first, then in before:
            self.model.add(self.positions[first] < self.positions[then])

    def hint(self, order):
        """Gives every variable its value in this tour."""
        taken = set(pairwise(order))
        for step, used in self.used.items():
            self.model.add_hint(used, step in taken)
        for node, position in enumerate(self.positions):
            self.model.add_hint(position, order.index(node))

    def order_found_by(self, solver):
        following = dict(step for step, used in self.used.items() if solver.value(used))
        order = [0]
        while len(order) < self.size:
            order.append(following[order[-1]])
        if self.returns:
            order.append(0)
        return order


def cp_sat(instance, seconds):
    """Starts from a greedy tour, whose making counts against the time. Building the model is off the clock."""
    from ortools.sat.python import cp_model

    started = time.perf_counter()
    greedy = greedy_order(instance)
    seconds_left = seconds - (time.perf_counter() - started)
    circuit = CircuitModel(instance)
    circuit.hint(greedy)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(seconds_left, 0)
    solver.parameters.num_workers = CORES
    status = solver.solve(circuit.model)
    if status == cp_model.UNKNOWN:  # the time ran out before the solver took up the hint
        return greedy, False
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError(f"CP-SAT ended with {solver.status_name(status)} on a problem that has a tour")
    return circuit.order_found_by(solver), status == cp_model.OPTIMAL


def vroom(instance, seconds):
    import datetime

    import numpy as np
    import vroom

    durations = np.array(instance.costs, np.uint32)
    np.fill_diagonal(durations, 0)
    problem = vroom.Input()
    problem.set_durations_matrix("car", durations)
    problem.add_vehicle(vroom.Vehicle(1, start=0, end=0))
    if instance.before:
        for first, then in instance.before:
            problem.add_shipment(vroom.ShipmentStep(first, location=first), vroom.ShipmentStep(then, location=then))
    else:
        problem.add_job([vroom.Job(node, location=node) for node in range(1, len(instance.costs))])
    solution = problem.solve(exploration_level=5, nb_threads=CORES, timeout=datetime.timedelta(seconds=seconds))
    return list(solution.routes["location_index"]), False
