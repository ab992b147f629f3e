"""The index on New York, against routingkit-cch, ch-router, pandarm and pandana. Each has one core."""

import numpy as np

from benchmarks import index_peers as peers
from benchmarks.index_peers import CHANGED_LINKS, CHANGES, PAIRS, ROUTES_CHECKED, SIDE, first_pairs
from benchmarks.measuring import each, in_own_process, timed
from benchmarks.networks import ROADS, as_network, connected_places, road_arcs
from benchmarks.report import COMPARISON_COLUMNS, compare, header

WORK = {
    "build": "Building the index",
    "all": "New costs on all links",
    "few": f"New costs on {CHANGED_LINKS} links",
    "cost": "One call for a cost",
    "path": "One call for a path",
    "pairs": f"A pair, in a batch of {PAIRS:,}",
    "matrix": f"{SIDE:,} × {SIDE:,} matrix",
}


def changing_costs(net, starts, ends):
    import wayfare

    cost = net.cost.links
    changes = peers.small_changes(cost)
    weights = peers.new_costs(cost)

    def checked(changed):
        return [wayfare.route(changed, *pair).cost for pair in first_pairs(starts, ends, ROUTES_CHECKED)]

    def change_in_turn():
        changed = net
        for links, costs in changes:
            changed = changed.with_measure("cost", costs, links)
        return changed

    return {
        "few": each(timed(change_in_turn, repeats=5, then=checked), CHANGES),
        "all": timed(lambda: net.with_measure("cost", weights), repeats=5, then=checked),
    }


def with_wayfare(starts, ends):
    import pyarrow as pa

    import wayfare

    peers.use_cores(1)
    plain = as_network(*road_arcs("New York"))
    build = timed(lambda: wayfare.prepare(plain), repeats=1)
    net = build.answer
    calls = peers.single_calls(
        lambda *pair: wayfare.route(net, *pair).cost, lambda *pair: wayfare.route(net, *pair).places, starts, ends
    )
    queries = pa.table({"from": starts, "to": ends})
    pairs = timed(lambda: wayfare.batch(net, queries).to_arrow()["cost"], repeats=1, then=lambda costs: np.sum(costs))
    return {
        "build": build._replace(answer=None),
        **calls,
        "pairs": each(pairs, PAIRS),
        "matrix": timed(lambda: np.asarray(wayfare.matrix(net, starts[:SIDE], ends[:SIDE])), then=np.sum),
        **changing_costs(net, starts, ends),
    }


def on_two_cores(starts, ends):
    import wayfare

    peers.use_cores(2)
    return changing_costs(wayfare.prepare(as_network(*road_arcs("New York"))), starts, ends)["all"]


def from_the_file(library, starts, ends):
    """Reading, building and some thousand routes, in a process that does nothing else. The file counts from 1."""
    peers.use_cores(1)
    pairs = first_pairs(starts, ends)

    def ours():
        import wayfare

        net = wayfare.prepare(wayfare.read(ROADS["New York"]))
        return [wayfare.route(net, start + 1, end + 1).cost for start, end in pairs]

    def theirs():
        import routingkit_cch

        query = routingkit_cch.CCHQuery(peers.routingkit_index(*road_arcs("New York"))[1])
        return [query.run(*pair).distance for pair in pairs]

    return timed(ours if library == "Wayfare" else theirs, repeats=1, then=sum)


def run():
    pairs = connected_places(*road_arcs("New York"), count=2 * PAIRS).reshape(2, -1)
    ours = in_own_process(with_wayfare, *pairs)
    theirs = {
        "routingkit-cch": in_own_process(peers.with_routingkit, *pairs),
        "ch-router": in_own_process(peers.with_ch_router, *pairs),
        "pandarm": in_own_process(peers.with_pandana, "pandarm", *pairs),
        "pandana": in_own_process(peers.with_pandana, "pandana", *pairs),
    }
    header(*COMPARISON_COLUMNS)
    for key, work in WORK.items():
        for peer, results in theirs.items():
            if key in results:
                compare(work, ours[key], peer, results[key])
    on_two = in_own_process(on_two_cores, *pairs)
    compare(f"{WORK['all']}, Wayfare on two cores", on_two, "routingkit-cch", theirs["routingkit-cch"]["all"])
    whole = [in_own_process(from_the_file, library, *pairs) for library in ("Wayfare", "routingkit-cch")]
    compare(f"From the file to {peers.SINGLE_CALLS:,} costs", whole[0], "routingkit-cch", whole[1])
