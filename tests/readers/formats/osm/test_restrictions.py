"""Turn restrictions, from relations to routes."""

import heapq
import itertools
import random

import pytest

import wayfare
from tests.support.streets import metres, restriction, streets, way

# From 21 the way to 32 turns left at 22. Without that turn it goes round the block.
CROSSING = (
    way(1, [21, 22]),
    way(2, [22, 23], oneway="yes"),
    way(3, [22, 32]),
    way(4, [23, 33, 32]),
    way(5, [22, 12], oneway="-1"),
)


def notes(net):
    return " ".join(net.notes)


@pytest.mark.parametrize(
    ("tags", "bound"),
    [
        ({"restriction": "no_left_turn"}, ["car", "bike"]),
        ({"restriction": "no_left_turn", "except": "psv; bicycle"}, ["car"]),
        ({"restriction": "no_left_turn", "except": "motor_vehicle"}, ["bike"]),
        ({"restriction:motorcar": "no_left_turn"}, ["car"]),
        ({"restriction:foot": "no_left_turn"}, ["foot"]),
        ({"restriction:hgv": "no_left_turn"}, []),
        ({"type": "restriction:bicycle", "restriction": "no_left_turn"}, ["bike"]),
        ({"restriction": "no_left_turn", "restriction:bicycle": "none"}, ["car"]),
        ({"restriction:conditional": "no_left_turn @ (07:00-09:00)"}, []),
        ({"restriction": "no_right_turn_on_red"}, []),
    ],
)
def test_whom_a_restriction_binds(tags, bound):
    turn = restriction(1, 1, 22, 3, **tags)
    lengths = {name: metres(streets(*CROSSING, turn, profile=name), 21, 32) for name in ("car", "bike", "foot")}
    assert lengths == {name: 400 if name in bound else 200 for name in lengths}


@pytest.mark.parametrize(
    ("turn", "fault"),
    [
        (restriction(7, 1, 22, 99, restriction="only_left_turn"), "way 99 is not among"),
        (restriction(7, 1, 22, 4, restriction="only_left_turn"), "do not meet"),
        (restriction(7, 1, 23, 3, restriction="no_left_turn"), "do not meet"),
        (restriction(7, 1, [4], 3, restriction="no_left_turn"), "do not meet"),
        (restriction(7, 1, [], 3, restriction="no_left_turn"), "needs a from way"),
        (restriction(7, 1, 22, 5, restriction="only_right_turn"), "cannot be taken"),
        (restriction(7, 1, 22, 3, restriction="left"), "no kind of restriction"),
        (restriction(7, 1, 22, 3), "does not say"),
    ],
    ids=range(8),
)
def test_a_broken_restriction_is_counted_and_ignored(turn, fault):
    net = streets(*CROSSING, turn)
    assert len(net.links.turns) == 0
    assert "ignored 1 broken turn restriction" in str(net.info())
    assert "relation 7" in notes(net)
    assert fault in notes(net)


def test_a_way_that_runs_through_the_junction_counts_only_if_the_turn_is_plain():
    turn = restriction(1, 1, 22, 2, restriction="no_left_turn")
    assert metres(streets(way(1, [21, 22, 23], oneway="yes"), way(2, [22, 32]), turn), 21, 32) is None
    assert "several turns" in notes(streets(way(1, [21, 22, 23]), way(2, [22, 32]), turn))


def test_no_entry_may_have_several_ways_in():
    second = '<member type="way" ref="5" role="from"/><tag'
    net = streets(*CROSSING, restriction(1, 1, 22, 3, restriction="no_entry").replace("<tag", second, 1))
    assert (metres(net, 21, 32), metres(net, 12, 32)) == (400, 400)


def random_town(rng):
    """Each way is one side of a block, as its two nodes and whether it is one-way. Restrictions are walks of nodes."""
    nodes = [11, 12, 13, 21, 22, 23, 31, 32, 33]
    sides = [rng.sample(pair, 2) for pair in itertools.combinations(nodes, 2) if pair[1] - pair[0] in (1, 10)]
    ways = [(ends, rng.random() < 0.25) for ends in sides if rng.random() < 0.9]
    arcs = {(a, b): number for number, ((a, b), _) in enumerate(ways, 1)}
    arcs |= {(b, a): number for number, ((a, b), one_way) in enumerate(ways, 1) if not one_way}
    rules = []
    for _ in range(rng.randint(1, 7)):
        walk = list(rng.choice(sorted(arcs)))
        for _ in range(rng.choice([1, 1, 2, 3])):
            walk += rng.sample(onward := [b for a, b in arcs if a == walk[-1]], min(len(onward), 1))
        is_u_turn = len(walk) == 3 and walk[0] == walk[2]
        if len(walk) > 2 and (is_u_turn or len(set(walk)) == len(walk)):
            rules.append((rng.choice(["no", "no", "only"]), walk))
    return ways, arcs, rules


def breaks(rule, recent):
    """Whether a walk that ends in these nodes has just broken the rule."""
    kind, walk = rule
    if kind == "no":
        return recent[-len(walk) :] == walk
    return any(recent[-n - 1 : -1] == walk[:n] and recent[-1] != walk[n] for n in range(2, len(walk)))


def turns_about_needlessly(arcs, rules, recent):
    """Whether the walk has just turned about where two ways merely meet, and no rule ever forbids going on."""
    if len(recent) < 3 or recent[-3] != recent[-1]:
        return False
    before, here = recent[-3:-1]
    others = {node for arc in arcs if here in arc for node in arc} - {before, here}
    if len(others) != 1 or (here, *others) not in arcs:
        return False
    starts = (walk[:length] for _, walk in rules for length in range(2, len(walk)))
    going_on = [[*start, *others] for start in starts if start[-2:] == [before, here]]
    return not any(breaks(rule, walk) for rule in rules for walk in going_on)


def fewest_blocks(arcs, rules, origin):
    best, seen, waiting = {}, set(), [(0, [origin])]
    while waiting:
        blocks, recent = heapq.heappop(waiting)
        is_legal = not any(breaks(rule, recent) for rule in rules) and not turns_about_needlessly(arcs, rules, recent)
        if is_legal and tuple(recent) not in seen:
            seen.add(tuple(recent))
            best.setdefault(recent[-1], blocks)
            for onward in (b for a, b in arcs if a == recent[-1]):
                heapq.heappush(waiting, (blocks + 1, [*recent[-4:], onward]))
    return best


@pytest.mark.parametrize("seed", range(40))
def test_random_restrictions_agree_with_brute_force(seed):
    rng = random.Random(seed)
    ways, arcs, rules = random_town(rng)
    elements = [way(n, ends, oneway="yes" if one_way else "no") for n, (ends, one_way) in enumerate(ways, 1)]
    for number, (kind, walk) in enumerate(rules, 1):
        origin, *via, target = (arcs[pair] for pair in itertools.pairwise(walk))
        rng.shuffle(via)
        elements.append(restriction(number, origin, via or walk[1], target, restriction=f"{kind}_u_turn"))
    net = streets(*elements, cost="hops")
    assert "broken" not in notes(net)
    places = list(net.places)
    rows = [fewest_blocks(arcs, rules, int(origin)) for origin in places]
    expected = [[row.get(int(place)) for place in places] for row in rows]
    for searched in (net, wayfare.prepare(net)):
        assert wayfare.matrix(searched, places, places).to_dict()["costs"] == expected
