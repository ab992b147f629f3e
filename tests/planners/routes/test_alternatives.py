import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare
from tests.support.cases import cases, exact, grid, network
from tests.support.oracle import least_through, reprice, simple_routes


def rows_of(trip):
    return tuple(leg.row for leg in trip.legs)


@given(cases(max_places=7, min_links=8, max_links=20), st.integers(1, 40), st.data())
def test_alternatives_equal_enumeration(case, k, data):
    asked = {
        "avoid": case.places[2 : data.draw(st.integers(2, 3))],
        "modes": data.draw(st.sampled_from([None, case.modes[:2]])),
    }
    best, routes = least_through(case, ["p0", "p1"], **asked), simple_routes(case, "p0", "p1", **asked)
    if best is None:
        with pytest.raises(wayfare.NoRoute):
            wayfare.alternatives(case.read(), "p0", "p1", k, **asked)
        return
    costs = sorted(totals[0] for totals in routes.values())
    returning = best not in costs
    found = wayfare.alternatives(case.read(), "p0", "p1", k, **asked)
    assert [reprice(case, trip, **asked)[0] for trip in found] == ([best] * returning + costs)[:k]
    assert len(set(map(rows_of, found)) & set(routes)) == len(found) - returning
    assert found.complete


@given(cases(max_places=7, min_links=10, max_links=20), st.sampled_from(["0", "0.5", "0.7", "1"]), st.integers(4, 20))
def test_each_route_is_the_cheapest_that_differs_enough_and_is_within_the_limit(case, share, hours):
    routes = {rows: totals[0] for rows, totals in simple_routes(case, "p0", "p1").items() if totals[1] <= hours}
    if not routes:
        return

    def cost(rows):
        return sum(exact(case.links[row - 1].cost) for row in rows)

    found = wayfare.alternatives(case.read(), "p0", "p1", 50, max_overlap=share, limits={"hours": hours})
    for position, trip in enumerate(found):
        taken = rows_of(trip)
        assert (taken in routes or position == 0, exact(trip.cost) <= min(routes.values())) == (True, True)
        routes = {rows: total for rows, total in routes.items() if rows != taken}
        routes = {
            rows: total for rows, total in routes.items() if cost({*rows} & {*taken}) <= exact(share) * cost({*taken})
        }
    assert not routes or len(found) == 50


@pytest.mark.parametrize("seed", range(10))
def test_many_alternatives_on_a_grid(seed):
    case = grid(seed, 4)
    end = wayfare.reach(case.read(), "p5").places[-1]
    costs = sorted(totals[0] for totals in simple_routes(case, "p5", end).values())
    found = [
        trip for trip in wayfare.alternatives(case.read(), "p5", end, 300) if len({*trip.places}) == len(trip.places)
    ]
    assert [reprice(case, trip)[0] for trip in found][:299] == costs[:299]


def test_parallel_links_differ_and_a_free_loop_does_not():
    assert [trip.legs[0].mode for trip in wayfare.alternatives(network("A>B rail 1, A>B road 2"), "A", "B")] == [
        "rail",
        "road",
    ]
    assert len(wayfare.alternatives(network("A-B 0, B-C 100"), "A", "C")) == 1


def test_only_the_best_route_may_return_to_a_place():
    rules = [{"place": "B", "cost": 50}]
    net = network("A>B rail 1, B>D rail 1, D>B road 1, D>B road 2, B>C road 1", changes=rules)
    assert [trip.cost for trip in wayfare.alternatives(net, "A", "C")] == [4, 52]
