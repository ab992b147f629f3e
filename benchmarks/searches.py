"""The plain search, the longest path and the arborescence."""

from dataclasses import replace

import numpy as np

from benchmarks.contests import whole_process
from benchmarks.measuring import in_own_process, timed
from benchmarks.networks import ROADS, as_network, as_sparse, connected_places, random_arcs, road_arcs
from benchmarks.report import COMPARISON_COLUMNS, compare, header, row, time_and_memory

HOURS_FROM_SCRATCH = 20_000


def one_to_all(who, sources):
    arcs = road_arcs("New York")
    if who == "SciPy":
        from scipy.sparse.csgraph import dijkstra

        graph = as_sparse(*arcs)
        return timed(lambda: [dijkstra(graph, indices=source) for source in sources], repeats=5, then=np.sum)
    from wayfare.kernels.paths.search import Search

    search = Search(as_network(*arcs).states())
    return timed(lambda: [search.one_to_all(source) for source in sources], repeats=5, then=np.sum)


def router(who, arcs):
    """Each library's fastest call for the cost of one pair."""
    size = int(arcs[:2].max()) + 1
    triples = zip(*arcs.tolist(), strict=True)
    if who == "NetworKit":
        import networkit

        graph = networkit.Graph(size, weighted=True, directed=True)
        for triple in triples:
            graph.addEdge(*triple)

        def distance(start, end):
            search = networkit.distance.BidirectionalDijkstra(graph, start, end)  # storePred=False crashes in 11.3
            search.run()
            return search.getDistance()

        return distance
    if who == "igraph":
        import igraph

        graph = igraph.Graph(size, arcs[:2].T, directed=True)
        weights = arcs[2].astype(float).tolist()
        return lambda start, end: graph.distances(start, end, weights)[0][0]
    if who == "rustworkx":
        import rustworkx

        graph = rustworkx.PyDiGraph()
        graph.extend_from_weighted_edge_list([(tail, head, float(cost)) for tail, head, cost in triples])
        return lambda start, end: rustworkx.digraph_dijkstra_shortest_path_lengths(graph, start, float, end)[end]
    if who == "NetworkX":
        import networkx

        graph = networkx.DiGraph()
        graph.add_weighted_edges_from(triples)
        return lambda start, end: networkx.bidirectional_dijkstra(graph, start, end)[0]
    import wayfare

    net = as_network(*arcs)
    return lambda start, end: wayfare.route(net, start, end).cost


def pairs(who, asked):
    cost = router(who, road_arcs("New York"))
    repeats = 3 if who in ("Wayfare", "NetworKit") else 1
    return timed(lambda: [cost(*pair) for pair in asked], repeats=repeats)


def longest(who):
    *ends, cost = random_arcs(1_000_000)
    # Each link runs from its lower end to its higher, so there is no cycle. New numbers then hide that order.
    renumbered = np.random.default_rng(2).permutation(ends[0].max() + 1)
    tail = renumbered[np.minimum(*ends)]
    head = renumbered[np.maximum(*ends)]
    if who == "rustworkx":
        import rustworkx

        graph = rustworkx.PyDiGraph()
        graph.extend_from_weighted_edge_list(list(zip(tail.tolist(), head.tolist(), cost.tolist(), strict=True)))
        return timed(lambda: rustworkx.dag_longest_path_length(graph, lambda _, __, weight: weight), repeats=5)
    import wayfare

    net = as_network(tail, head, cost)
    return timed(lambda: wayfare.longest(replace(net)).cost, repeats=5)  # a copy keeps no order from an earlier call


def course_arcs(links):
    """The last node stands for learning from scratch."""
    tail, head, cost = random_arcs(links)
    courses = links // 5
    drawn = links - courses
    return [
        np.concatenate([tail[:drawn], np.full(courses, courses)]),
        np.concatenate([head[:drawn], np.arange(courses)]),
        np.concatenate([cost[:drawn], np.full(courses, HOURS_FROM_SCRATCH)]),
    ]


def as_courses(tail, head, cost):
    import pyarrow as pa

    import wayfare

    from_scratch = tail == tail[-1]
    table = pa.table({"course": head, "hours": cost, "after": pa.array(tail, mask=from_scratch)})
    return wayfare.read_courses(table)


def arborescence(who, links):
    arcs = course_arcs(links)
    if who == "SciPy":
        from scipy.sparse.csgraph import minimum_spanning_tree

        graph = as_sparse(*arcs)
        return timed(lambda: minimum_spanning_tree(graph).sum(), repeats=5)
    if who == "NetworkX":
        import networkx

        graph = networkx.DiGraph()
        graph.add_weighted_edges_from(zip(*(part.tolist() for part in arcs), strict=True))
        return timed(lambda: networkx.minimum_spanning_arborescence(graph).size("weight"), repeats=1)
    import wayfare

    courses = as_courses(*arcs)
    return timed(lambda: wayfare.curriculum(courses).cost, repeats=5)


def run():
    header(*COMPARISON_COLUMNS)
    places = connected_places(*road_arcs("New York"), count=60).tolist()
    ours = in_own_process(one_to_all, "Wayfare", places[:10])
    compare("New York, one to all, 10 times", ours, "SciPy", in_own_process(one_to_all, "SciPy", places[:10]))

    asked = list(zip(places[::2], places[1::2], strict=True))
    ours = in_own_process(pairs, "Wayfare", asked)
    for peer in ("NetworKit", "igraph", "rustworkx", "NetworkX"):
        compare("New York, 30 pairs, no index", ours, peer, in_own_process(pairs, peer, asked))

    ours = in_own_process(longest, "Wayfare")
    compare("Longest path, 1,000,000 links", ours, "rustworkx", in_own_process(longest, "rustworkx"))

    ours = in_own_process(arborescence, "Wayfare", 1_000_000)
    theirs = in_own_process(arborescence, "SciPy", 1_000_000)
    compare("Arborescence, 1,000,000 links", ours, "SciPy's undirected tree", theirs, same_question=False)
    ours = in_own_process(arborescence, "Wayfare", 10_000)
    compare("Arborescence, 10,000 links", ours, "NetworkX", in_own_process(arborescence, "NetworkX", 10_000))

    command = whole_process("wayfare", "route", ROADS["New York"], "1", "264346", repeats=2)
    row("Reading New York and one route", time_and_memory(command), "", "")
