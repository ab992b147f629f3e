import json
import random
import signal
import threading
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare
from tests.support import instances
from tests.support.cases import Case, Link, cases, exact, network
from tests.support.oracle import least_cost, reprice, serve
from wayfare.kernels.tours.search import TourSearch
from wayfare.planners.tours import tour as planner
from wayfare.writers.text.itinerary import quality


def as_tasks(sequences, loose, end):
    tasks, before = [], []
    for sequence in sequences:
        before += pairwise(range(len(tasks), len(tasks) + len(sequence)))
        tasks += sequence
    tasks += loose
    return (tasks, before) if end is None else ([*tasks, end], before + [(at, len(tasks)) for at in range(len(tasks))])


def check(case, trip, tasks, before):
    """Every task is served in order, and the cost is that of the real walk."""
    done = frozenset()
    for stop in trip.stops:
        done = serve(tasks, before, done, stop)
    assert len(done) == len(tasks)
    return reprice(case, trip)[0]


def raw_bound(trip):
    """The bound as the search gave it."""
    return exact(trip.network.cost.value(trip.bound_units))


@st.composite
def questions(draw):
    case = draw(cases(min_links=6))
    place = st.sampled_from(case.places)
    sequences = draw(st.lists(st.lists(place, min_size=1, max_size=3), max_size=3))
    return case, sequences, draw(st.lists(place, max_size=3)), draw(st.none() | place)


@given(questions(), st.booleans(), st.booleans())
def test_tours_equal_brute_force(question, free, indexed):
    case, sequences, loose, end = question
    tasks, before = as_tasks(sequences, loose, end)
    net = wayfare.prepare(case.read()) if indexed else case.read()
    expected = least_cost(case, "p0", tasks, before, free_change=free)
    if expected is None:
        with pytest.raises(wayfare.NoRoute):
            wayfare.tour(net, "p0", sequences, loose, end=end, free_change_at_stops=free)
    else:
        trip = wayfare.tour(net, "p0", sequences, loose, end=end, free_change_at_stops=free)
        assert (check(case, trip, tasks, before), trip.optimal, raw_bound(trip)) == (expected, True, expected)


def ring(seed, size):
    rng, places = random.Random(seed), [f"p{number}" for number in range(size)]
    ends = [*pairwise([*places, "p0"]), *(rng.sample(places, 2) for _ in range(2 * size))]
    links = [Link(*pair, rng.choice("abc"), str(rng.randint(0, 30)), 1, rng.random() < 0.5) for pair in ends]
    return rng, Case(places, links, {(None, None, None): ("7", 1), (None, "a", "b"): ("20", 2)})


@pytest.mark.parametrize("relaxed", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_before_shared_visits_and_the_bound_for_very_many_modes(seed, relaxed, monkeypatch):
    monkeypatch.setattr(planner, "MOST_NODES", 0 if relaxed else planner.MOST_NODES)
    rng, case = ring(seed, 9)
    once, shared = case.places[1:5], case.places[5:]
    sequences, pairs = [rng.choices(shared, k=3) for _ in range(2)], [sorted(rng.sample(range(4), 2)) for _ in range(2)]
    tasks, before = as_tasks(sequences, once, None)
    before += [(6 + first, 6 + then) for first, then in pairs]
    trip = wayfare.tour(case.read(), "p0", sequences, once, before=[(once[a], once[b]) for a, b in pairs])
    assert raw_bound(trip) <= least_cost(case, "p0", tasks, before) <= check(case, trip, tasks, before)
    assert trip.optimal or relaxed


def test_one_visit_serves_every_sequence_that_waits():
    assert wayfare.tour(network("A-B 1, B-C 1"), "A", [["A", "B"], ["B", "C"]]).cost == 2
    assert wayfare.tour(network("A-B 1"), "A", [["A", "B"], ["B", "A"]]).cost == 2


def test_contradictions_and_stranded_stops_are_named():
    net = network("A-B 1, B-C 1, D-E 1")
    with pytest.raises(wayfare.InputError, match=r"B > C > B|C > B > C"):
        wayfare.tour(net, "A", [["B", "C"]], before=[("C", "B")])
    with pytest.raises(wayfare.NoRoute, match="'D' cannot be reached from 'A'"):
        wayfare.tour(net, "A", stops=["B", "D"])
    with pytest.raises(wayfare.InputError, match="list of lists"):
        wayfare.tour(net, "A", ["B", "C"])


@pytest.fixture(scope="module")
def large():
    rng, case = ring(1, 300)
    return case, [rng.sample(case.places, 3) for _ in range(70)]


def test_a_large_tour_is_real_and_repeats_with_its_seed(large):
    case, sequences = large
    first, again = (wayfare.tour(case.read(), "p0", sequences, end="p0", seed=3, iterations=200) for _ in range(2))
    assert 0 < raw_bound(first) < check(case, first, *as_tasks(sequences, [], "p0"))
    assert first.to_dict() == again.to_dict()
    assert "% above the best" in str(first)


def test_an_interrupt_keeps_the_best_so_far(large):
    case, sequences = large

    def interrupt(activity, _):
        if activity.startswith("Best"):
            signal.default_int_handler(signal.SIGINT, None)

    threads = threading.active_count()
    with wayfare.progress.listening(interrupt), pytest.warns(wayfare.WayfareWarning, match="interrupted"):
        trip = wayfare.tour(case.read(), "p0", sequences, time_limit=600)
    assert raw_bound(trip) < check(case, trip, *as_tasks(sequences, [], None))
    assert trip.interrupted
    assert threading.active_count() == threads


def test_cp_sat_says_why_it_did_not_run(large):
    pytest.importorskip("ortools")
    case, sequences = large
    with pytest.warns(wayfare.WayfareWarning, match="CP-SAT was not used: iterations"):
        assert not wayfare.tour(case.read(), "p0", sequences, iterations=5, cp_sat=True).interrupted


def test_cp_sat_proves_a_tour_of_many_kilometres(monkeypatch):
    pytest.importorskip("ortools")
    places = [("place", "lat", "lon"), *((number, number * 7 % 11, number * 5 % 13) for number in range(9))]
    links = [("from", "to"), *combinations(range(9), 2)]
    net = wayfare.read(links, places=places, cost="km", two_way=True)
    best = wayfare.tour(net, 0, stops=range(9), end=0)
    monkeypatch.setattr(TourSearch, "_beam", lambda *_: None)
    monkeypatch.setattr(TourSearch, "_ascend", lambda *_: None)
    proven = wayfare.tour(net, 0, stops=range(9), end=0, cp_sat=True)
    assert proven.optimal
    assert proven.cost == best.cost > 2000


def test_the_gap_is_rounded_up():
    assert quality(1011.1, 1000, False) == "at most 1.2% above the best"


@pytest.mark.parametrize(
    "name",
    "tsplib/sop/ESC25.sop tsplib/sop/br17.10.sop tsplib/atsp/ftv33.atsp tsplib/tsp/gr17.tsp tsplib/tsp/bays29.tsp "
    "tsplib/tsp/att48.tsp tsplib/tsp/ulysses22.tsp tsplib/tsp/berlin52.tsp pdtsp/prob10a.txt".split(),
)
def test_published_values(cli, data, tmp_path, name):
    done = cli("tour", data / name, "--json", "--iterations", 20000, "-o", tmp_path / "best.tour")
    found, instance = json.loads(done.out), instances.load(data / name)
    assert (
        found["lower_bound"]
        <= instance.price(found["stops"])
        == found["cost"]
        == instances.published(data)[data / name]
    )
    written = (tmp_path / "best.tour").read_text().partition("TOUR_SECTION")[2].split()
    assert written == [*found["stops"][: len(instance.costs)], "-1", "EOF"]
