"""The plain search, the longest path and the arborescence."""

from dataclasses import replace

import numpy as np

from benchmarks.contests import whole_process
from benchmarks.measuring import apart, compare, line, show, timed
from benchmarks.networks import ROADS, as_network, as_sparse, connected_places, random_arcs, road_arcs


def one_to_all(who, sources):
    arcs = road_arcs("New York")
    if who == "SciPy":
        from scipy.sparse.csgraph import dijkstra

        graph = as_sparse(*arcs)
        return timed(lambda: [dijkstra(graph, indices=source) for source in sources], 5, np.sum)
    from wayfare.kernels.paths.search import Search

    search = Search(as_network(*arcs).states())
    return timed(lambda: [search.one_to_all(source) for source in sources], 5, np.sum)


def router(who, arcs):
    """Each library's fastest call for the cost of one pair."""
    size, triples = int(arcs[:2].max()) + 1, zip(*arcs.tolist(), strict=True)
    if who == "NetworKit":
        import networkit

        graph = networkit.Graph(size, weighted=True, directed=True)
        for triple in triples:
            graph.addEdge(*triple)

        def distance(one, other):
            search = networkit.distance.BidirectionalDijkstra(graph, one, other)  # storePred=False crashes in 11.3
            search.run()
            return search.getDistance()

        return distance
    if who == "igraph":
        import igraph

        graph, weights = igraph.Graph(size, arcs[:2].T, directed=True), arcs[2].astype(float).tolist()
        return lambda one, other: graph.distances(one, other, weights)[0][0]
    if who == "rustworkx":
        import rustworkx

        graph = rustworkx.PyDiGraph()
        graph.extend_from_weighted_edge_list([(one, other, float(cost)) for one, other, cost in triples])
        return lambda one, other: rustworkx.digraph_dijkstra_shortest_path_lengths(graph, one, float, other)[other]
    if who == "NetworkX":
        import networkx

        graph = networkx.DiGraph()
        graph.add_weighted_edges_from(triples)
        return lambda one, other: networkx.bidirectional_dijkstra(graph, one, other)[0]
    import wayfare

    net = as_network(*arcs)
    return lambda one, other: wayfare.route(net, one, other).cost


def pairs(who, asked):
    cost = router(who, road_arcs("New York"))
    return timed(lambda: [cost(*pair) for pair in asked], 3 if who in ("Wayfare", "NetworKit") else 1)


def longest(who):
    one, other, cost = random_arcs(1_000_000)
    rank = np.random.default_rng(2).permutation(one.max() + 1)
    tail, head = rank[np.minimum(one, other)], rank[np.maximum(one, other)]
    if who == "rustworkx":
        import rustworkx

        graph = rustworkx.PyDiGraph()
        graph.extend_from_weighted_edge_list(list(zip(tail.tolist(), head.tolist(), cost.tolist(), strict=True)))
        return timed(lambda: rustworkx.dag_longest_path_length(graph, lambda _, __, weight: weight), 5)
    import wayfare

    net = as_network(tail, head, cost)
    return timed(lambda: wayfare.longest(replace(net)).cost, 5)  # a copy keeps no order from an earlier call


def course_arcs(links):
    """The last node stands for learning from scratch."""
    tail, head, cost = random_arcs(links)
    size, kept = links // 5, slice(links - links // 5)
    added = np.full(size, size), np.arange(size), np.full(size, 20_000)
    return [np.concatenate([drawn[kept], more]) for drawn, more in zip((tail, head, cost), added, strict=True)]


def as_courses(tail, head, cost):
    import pyarrow as pa

    import wayfare

    return wayfare.read_courses(
        pa.table({"course": head, "hours": cost, "after": pa.array(tail, mask=tail == tail[-1])})
    )


def arborescence(who, links):
    arcs = course_arcs(links)
    if who == "SciPy":
        from scipy.sparse.csgraph import minimum_spanning_tree

        graph = as_sparse(*arcs)
        return timed(lambda: minimum_spanning_tree(graph).sum(), 5)
    if who == "NetworkX":
        import networkx

        graph = networkx.DiGraph()
        graph.add_weighted_edges_from(zip(*(part.tolist() for part in arcs), strict=True))
        return timed(lambda: networkx.minimum_spanning_arborescence(graph).size("weight"), 1)
    import wayfare

    courses = as_courses(*arcs)
    return timed(lambda: wayfare.curriculum(courses).cost, 5)


def run():
    places = connected_places(*road_arcs("New York"), 60).tolist()
    ours, theirs = (apart(one_to_all, who, places[:10]) for who in ("Wayfare", "SciPy"))
    compare("New York, one to all, 10 times", ours, "SciPy", theirs, 1.7)
    asked = list(zip(places[::2], places[1::2], strict=True))
    ours = apart(pairs, "Wayfare", asked)
    for who in ("NetworKit", "igraph", "rustworkx", "NetworkX"):
        compare(
            "New York, 30 pairs, no index", ours, who, apart(pairs, who, asked), 2.5 if who == "NetworKit" else None
        )
    compare("Longest path, 1,000,000 links", apart(longest, "Wayfare"), "rustworkx", apart(longest, "rustworkx"), 8)
    ours, theirs = (apart(arborescence, who, 1_000_000) for who in ("Wayfare", "SciPy"))
    compare("Arborescence, 1,000,000 links", ours, "SciPy's undirected tree", theirs, 1, same_question=False)
    ours, theirs = (apart(arborescence, who, 10_000) for who in ("Wayfare", "NetworkX"))
    compare("Arborescence, 10,000 links", ours, "NetworkX", theirs)
    whole = whole_process("wayfare", "route", ROADS["New York"], "1", "264346", repeats=2)
    line("Reading New York and one route", show(whole), target="400 MB", met=whole.megabytes < 400)
