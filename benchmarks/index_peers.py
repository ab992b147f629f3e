"""The other libraries with an index, on New York. Each function returns a `Timed` for each kind of work it can do."""

import os
from importlib import import_module

import numpy as np

from benchmarks.measuring import each, timed
from benchmarks.networks import as_sparse, road_arcs

SINGLE_CALLS = 5000
PAIRS = 200_000
PATHS_CHECKED = 500
SIDE = 1000  # of the matrix
CHANGED_LINKS = 100
CHANGES = 20
ROUTES_CHECKED = 200


def use_cores(count):
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:count])


def first_pairs(starts, ends, count=SINGLE_CALLS):
    return list(zip(starts[:count].tolist(), ends[:count].tolist(), strict=True))


def new_costs(cost):
    """Other costs for all links, which differ by direction."""
    return cost + np.random.default_rng(2).integers(0, 500, len(cost))


def small_changes(cost):
    """Sets of links with their costs tripled. Each is applied on top of those before."""
    chosen = np.random.default_rng(3).choice(len(cost), (CHANGES, CHANGED_LINKS), replace=False)
    return [(links, 3 * cost[links]) for links in chosen]


def path_costs(paths):
    tail, head, cost = road_arcs("New York")
    sorted_keys = tail << 32 | head
    totals = []
    for path in paths[:PATHS_CHECKED]:
        places = np.array(path, np.int64)
        links = np.searchsorted(sorted_keys, places[:-1] << 32 | places[1:])
        totals.append(int(cost[links].sum()))
    return totals


def single_calls(cost_of, path_of, starts, ends):
    """A path is dropped as soon as it is made, but for those that are checked."""
    pairs = first_pairs(starts, ends)

    def paths():
        for pair in pairs:
            path_of(*pair)

    def checked(_):
        return path_costs([path_of(*pair) for pair in pairs[:PATHS_CHECKED]])

    return {
        "cost": each(timed(lambda: [cost_of(*pair) for pair in pairs], then=sum), len(pairs)),
        "path": each(timed(paths, then=checked), len(pairs)),
    }


def routingkit_index(tail, head, cost):
    """Ordered by METIS, which on New York serves it better than its own order by degree."""
    import pymetis
    import routingkit_cch as routingkit

    graph = as_sparse(tail, head, cost)
    graph = graph + graph.T
    adjacency = pymetis.CSRAdjacency(
        *(part.astype(pymetis.zero_copy_dtype()) for part in (graph.indptr, graph.indices))
    )
    order = pymetis.nested_dissection(adjacency)[0]
    hierarchy = routingkit.CCH(list(order), tail.tolist(), head.tolist(), False)
    return hierarchy, routingkit.CCHMetric(hierarchy, cost.tolist())


def with_routingkit(starts, ends):
    import routingkit_cch as routingkit

    use_cores(1)
    tail, head, cost = road_arcs("New York")
    build = timed(lambda: routingkit_index(tail, head, cost), repeats=1)
    hierarchy, metric = build.answer
    query = routingkit.CCHQuery(metric)
    results = single_calls(
        lambda *pair: query.run(*pair).distance, lambda *pair: query.run(*pair).node_path, starts, ends
    )
    pairs = first_pairs(starts, ends, PAIRS)
    results["pairs"] = each(timed(lambda: [query.run(*pair).distance for pair in pairs], repeats=1, then=sum), PAIRS)

    def matrix():
        rows = routingkit.CCHOneToMany(metric, ends[:SIDE].tolist())
        return [rows.distances_from(start) for start in starts[:SIDE].tolist()]

    results["matrix"] = timed(matrix, then=np.sum)

    def checked(_):
        query = routingkit.CCHQuery(changing)
        return [query.run(*pair).distance for pair in pairs[:ROUTES_CHECKED]]

    def change_in_turn():
        changing.reset(cost.tolist())  # it changes in place, so each round starts anew, off the clock
        return timed(lambda: [updater.apply(changing, update) for update in updates], repeats=1, then=checked)

    changing, updater = routingkit.CCHMetric(hierarchy, cost.tolist()), routingkit.CCHMetricPartialUpdater(hierarchy)
    updates = [dict(zip(links.tolist(), costs.tolist(), strict=True)) for links, costs in small_changes(cost)]
    few = min(change_in_turn() for _ in range(5))
    weights = new_costs(cost).tolist()
    results |= {"few": each(few, CHANGES), "all": timed(lambda: changing.reset(weights), repeats=5, then=checked)}
    return {"build": build._replace(answer=None), **results}


def with_ch_router(starts, ends):
    import ch_router

    use_cores(1)
    arcs = road_arcs("New York").astype(np.uint32)
    build = timed(lambda: ch_router.ContractionHierarchy.build(int(arcs[0].max()) + 1, *arcs), repeats=1)
    query = ch_router.CHQuery(build.answer)

    def run(start, end):
        return query.reset().add_source(start).add_target(end).run()

    calls = single_calls(
        lambda *pair: run(*pair).get_distance(), lambda *pair: run(*pair).get_node_path(), starts, ends
    )
    return {"build": build._replace(answer=None), **calls}


def with_pandana(library, starts, ends):
    """For pandana, or for pandarm, which continues it."""
    import pandas as pd

    use_cores(1)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # they print their progress from C++
    network = import_module(library).Network
    tail, head, cost = road_arcs("New York")
    coordinates = pd.Series(np.zeros(tail.max() + 1))
    costs = pd.DataFrame({"cost": cost.astype(float)})
    build = timed(
        lambda: network(coordinates, coordinates, pd.Series(tail), pd.Series(head), costs, twoway=False), repeats=1
    )
    pairs = timed(lambda: build.answer.shortest_path_lengths(starts, ends), repeats=1, then=sum)
    return {"build": build._replace(answer=None), "pairs": each(pairs, PAIRS)}
