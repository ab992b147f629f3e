"""Alternatives, limits and a front."""

import numpy as np

from benchmarks.measuring import in_own_process, timed
from benchmarks.networks import as_network, as_sparse, connected_places, road_arcs
from benchmarks.report import COMPARISON_COLUMNS, compare, header, next_header, row, time_and_memory

ALTERNATIVES = 10


def second_measure(cost):
    """Made-up hours: each link's length over a seeded speed."""
    return np.ceil(cost / np.random.default_rng(3).uniform(0.5, 2, len(cost))).astype(np.int64)


def alternatives(who, name, asked):
    arcs = road_arcs(name)
    if who == "SciPy":
        from scipy.sparse.csgraph import yen

        graph = as_sparse(*arcs)
        return timed(lambda: [yen(graph, *pair, ALTERNATIVES).tolist() for pair in asked], repeats=1)
    if who == "igraph":
        import igraph

        graph = igraph.Graph(arcs[:2].max() + 1, arcs[:2].T, directed=True)
        weights = arcs[2].tolist()
        return timed(
            lambda: [
                graph.get_k_shortest_paths(*pair, k=ALTERNATIVES, weights=weights, output="epath") for pair in asked
            ],
            repeats=1,
            then=lambda found: [[arcs[2][path].sum() for path in paths] for paths in found],
        )
    import wayfare

    net = as_network(*arcs)
    return timed(lambda: [[trip.cost for trip in wayfare.alternatives(net, *pair, ALTERNATIVES)] for pair in asked])


def cspy_call(arcs, hours, start, end, limit):
    import networkx
    from cspy import BiDirectional

    graph = networkx.DiGraph(n_res=1)
    named = {start: "Source", end: "Sink"}
    for tail, head, cost, time in zip(*arcs.tolist(), hours.tolist(), strict=True):
        if head != start and tail != end:
            graph.add_edge(named.get(tail, tail), named.get(head, head), weight=cost, res_cost=np.array([float(time)]))

    def timed_search(direction):
        search = BiDirectional(graph, [float(limit)], [0.0], direction=direction)
        measured = timed(search.run, repeats=1)
        return measured._replace(answer=search.total_cost)

    return min(timed_search("forward"), timed_search("both"))


def cp_sat_call(arcs, hours, start, end, limit):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    balance = {}
    used = [model.new_bool_var("") for _ in hours]
    for tail, head, chosen in zip(*arcs[:2].tolist(), used, strict=True):
        balance.setdefault(tail, []).append(chosen)
        balance.setdefault(head, []).append(-1 * chosen)
    supply = {start: 1, end: -1}
    for place, terms in balance.items():
        model.add(sum(terms) == supply.get(place, 0))
    model.add(cp_model.LinearExpr.weighted_sum(used, hours.tolist()) <= limit)
    model.minimize(cp_model.LinearExpr.weighted_sum(used, arcs[2].tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.linearization_level = 2
    measured = timed(lambda: solver.solve(model), repeats=1)
    return measured._replace(answer=solver.objective_value)


def one_limit(who, asked):
    """A peer's model is built off the clock."""
    arcs = road_arcs("Rome")
    hours = second_measure(arcs[2])
    if who == "Wayfare":
        import wayfare

        net = as_network(*arcs, hours=hours)
        return timed(lambda: [wayfare.route(net, *pair, limits={"hours": limit}).cost for *pair, limit in asked])
    call = cspy_call if who == "cspy" else cp_sat_call
    calls = [call(arcs, hours, *question) for question in asked]
    seconds = sum(measured.seconds for measured in calls)
    return calls[-1]._replace(seconds=seconds, answer=[measured.answer for measured in calls])


def halfway_limits(asked):
    """Between the hours of the cheapest and of the fastest route."""
    import wayfare

    arcs = road_arcs("Rome")
    net = as_network(*arcs, hours=second_measure(arcs[2]))
    fronts = [wayfare.trade_off(net, *pair, "hours").totals_in("hours") for pair in asked]
    return [(*pair, (front[0] + front[-1]) // 2) for pair, front in zip(asked, fronts, strict=True)]


def front_size(found):
    size = f"{len(found):,} routes, {found.labels:,} labels"
    if not found.complete:
        size += ", incomplete"
    return size


def route_and_front(pair, tolerance):
    import wayfare

    arcs = road_arcs("New York")
    net = as_network(*arcs, hours=second_measure(arcs[2]))
    plain = timed(lambda: wayfare.route(net, *pair).cost)
    front = timed(lambda: wayfare.trade_off(net, *pair, "hours", tolerance=tolerance), repeats=1, then=front_size)
    return plain, front


def five_pairs(name):
    return connected_places(*road_arcs(name), count=10).reshape(-1, 2).tolist()


def run():
    rome = five_pairs("Rome")
    new_york = five_pairs("New York")
    header(*COMPARISON_COLUMNS)
    for name, asked, how_many in (("Rome", rome, "5 pairs"), ("New York", new_york[:1], "1 pair")):
        ours = in_own_process(alternatives, "Wayfare", name, asked)
        for peer in ("SciPy", "igraph"):
            theirs = in_own_process(alternatives, peer, name, asked)
            compare(f"{ALTERNATIVES} alternatives, {name}, {how_many}", ours, peer, theirs)

    asked = in_own_process(halfway_limits, rome)
    ours = in_own_process(one_limit, "Wayfare", asked)
    for peer in ("cspy", "CP-SAT"):
        compare("One limit, Rome, 5 pairs", ours, peer, in_own_process(one_limit, peer, asked))

    next_header("Trade-off on New York", "The whole front", "Its size", "One route")
    for number, tolerance in ((1, 0), (2, 0), (3, 0), (3, 0.01)):
        plain, front = in_own_process(route_and_front, new_york[number - 1], tolerance)
        work = f"Pair {number}"
        if tolerance:
            work += f", tolerance {tolerance}"
        row(work, time_and_memory(front), front.answer, time_and_memory(plain))
