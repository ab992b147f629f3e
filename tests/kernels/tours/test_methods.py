"""Each method and each bound on its own, against every order."""

import math
import random
from array import array
from itertools import pairwise, permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.annealing import Annealing
from wayfare.kernels.tours.beam import Beam
from wayfare.kernels.tours.bound import Bound
from wayfare.kernels.tours.problem import SearchControl, TourProblem
from wayfare.kernels.tours.search import TourSearch
from wayfare.kernels.tours.threads import FalseBound

SEEDS = st.integers(0, 2**32)


class Puzzle:
    """Uniform, clustered or symmetric costs. Clusters are what give the Held-Karp bound its sets."""

    def __init__(self, seed, most=9):
        rng = random.Random(seed)
        self.size = size = rng.randint(3, most)
        spread, apart, cluster = rng.choice([2, 10, 100]), rng.choice([0, 30, 300]), rng.choices(range(4), k=size)
        self.costs = [[rng.randint(0, spread) + apart * (tail != head) for head in cluster] for tail in cluster]
        if rng.random() < 0.3:
            self.costs = [[self.costs[min(i, j)][max(i, j)] for j in range(size)] for i in range(size)]
        inner, density = rng.sample(range(1, size - 1), size - 2), rng.choice([0, 0.1, 0.3])
        self.pairs = [(a, b) for at, a in enumerate(inner) for b in inner[at + 1 :] if rng.random() < density]
        self.some_order = array("i", [0, *inner, size - 1])
        self.problem = self.ordering_problem()
        self.best = self.least()

    def ordering_problem(self, surcharge=0):
        sides = (array("i", [pair[side] for pair in self.pairs]) for side in (0, 1))
        flat = array("q", [cost + surcharge for row in self.costs for cost in row])
        return TourProblem(array("i", range(self.size)), array("i", range(self.size + 1)), flat, *sides)

    def least(self):
        needs = [sum(1 << first for first, then in self.pairs if then == task) for task in range(self.size)]
        layer = {(1, 0): 0}
        for _ in range(self.size - 2):
            following = {}
            for (done, at), cost in layer.items():
                for task in range(1, self.size - 1):
                    if not done >> task & 1 and not needs[task] & ~done:
                        key = done | 1 << task, task
                        following[key] = min(following.get(key, UNREACHED), cost + self.costs[at][task])
            layer = following
        return min(cost + self.costs[at][-1] for (_, at), cost in layer.items())

    def keeps_order(self, order):
        return all(order.index(first) < order.index(then) for first, then in self.pairs)

    def price(self, order):
        assert (sorted(order), order[0], order[-1]) == (list(range(self.size)), 0, self.size - 1)
        assert self.keeps_order(order)
        return sum(self.costs[tail][head] for tail, head in pairwise(order))

    def prices(self, method, control):
        prices = Bound(self.problem, control)
        if method in ("assignment", "held-karp"):
            prices.assignment()
        if method == "arborescence":
            prices.arborescence()
        if method == "held-karp":
            for _ in range(3):
                prices.ascend(self.some_order, self.best + 1, 60)
        return prices


BOUNDS = ["none", "assignment", "arborescence", "held-karp"]


@given(SEEDS)
def test_the_reference_equals_trying_every_order(seed):
    puzzle = Puzzle(seed, 7)
    orders = ([0, *inner, puzzle.size - 1] for inner in permutations(range(1, puzzle.size - 1)))
    assert puzzle.best == min(puzzle.price(order) for order in orders if puzzle.keeps_order(order))


@pytest.mark.parametrize("method", BOUNDS)
@given(SEEDS, st.sampled_from([1, 2, 5, 10**6]))
def test_no_bound_exceeds_the_best_and_a_wide_beam_is_exact(method, seed, width):
    puzzle, control = Puzzle(seed), SearchControl()
    prices = puzzle.prices(method, control)
    control.beat(puzzle.best + puzzle.problem.cost_divisor)
    order, bound, _ = Beam(prices, width).run()
    assert max(prices.value, bound) <= puzzle.best
    assert order is None or puzzle.price(order) == puzzle.best
    assert width < 10**6 or (order is not None and bound == puzzle.best)


@pytest.mark.parametrize("method", BOUNDS)
@given(SEEDS, st.lists(st.sampled_from([1, 3, 10, 60]), max_size=4), st.sampled_from([1, 5, 1000]))
def test_beams_from_both_ends_never_prune_the_best(method, seed, widths, margin):
    puzzle, control = Puzzle(seed, 12), SearchControl()
    sides, excess = [puzzle.prices(method, control), Bound(puzzle.problem.mirrored(), control)], array("q")
    sides[1].mirror(sides[0])
    control.beat(puzzle.best + margin * puzzle.problem.cost_divisor)
    for turn, width in enumerate([*widths, 10**6]):
        order, bound, excess = Beam(sides[turn % 2], width, excess).run()
        assert bound <= puzzle.best
    assert puzzle.price([puzzle.size - 1 - task for task in order][::-1] if turn % 2 else order) == bound == puzzle.best


@given(SEEDS)
def test_annealing_alone_keeps_the_order_and_finds_the_best(seed):
    puzzle, control = Puzzle(seed, 8), SearchControl()
    annealing = Annealing(puzzle.problem, control, puzzle.prices("assignment", control).entry_prices(), seed)
    assert puzzle.price(annealing.run(1)) >= puzzle.price(annealing.run(3000)) == puzzle.best


@pytest.mark.parametrize("prover", ["beam", "cp-sat"])
@pytest.mark.parametrize("seed", range(25))
def test_each_prover_reaches_the_best_from_a_poor_tour(prover, seed, monkeypatch):
    puzzle = Puzzle(seed, 12)
    search = TourSearch(puzzle.problem)
    search.offer(puzzle.some_order)
    if prover == "beam":
        search.prove()
    else:
        pytest.importorskip("ortools")
        from wayfare.planners.tours.cp_sat import cp_sat_prover

        monkeypatch.setattr(search, "prove", lambda *_: None)
        cp_sat_prover()(search)
    assert puzzle.price(search.order) == search.cost == search.bound == puzzle.best


@pytest.mark.parametrize("method", BOUNDS)
@given(SEEDS, st.lists(st.sampled_from([1, 3, 10]), min_size=1, max_size=4), st.booleans())
def test_beams_without_a_good_tour_give_true_bounds(method, seed, widths, knows_a_tour):
    puzzle, control = Puzzle(seed, 12), SearchControl()
    sides, excess = [puzzle.prices(method, control), Bound(puzzle.problem.mirrored(), control)], array("q")
    sides[1].mirror(sides[0])
    if knows_a_tour:
        control.beat(puzzle.price(puzzle.some_order))
    for turn, width in enumerate(widths):
        _, bound, excess = Beam(sides[turn % 2], width, excess).run()
        assert max(bound, sides[turn % 2].value) <= puzzle.best


@given(SEEDS, st.sampled_from([0, 1, 4, math.inf]), st.booleans())
def test_the_reported_bound_is_true_without_a_good_tour(seed, widest, knows_a_tour):
    puzzle = Puzzle(seed, 12)
    search = TourSearch(puzzle.problem)
    if knows_a_tour:
        search.offer(puzzle.some_order)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("wayfare.kernels.tours.search.FIRST_BEAM_STEPS", 1)  # so that the beams start at width 1
        search.prove(widest)
    assert search.bound <= puzzle.best <= search.cost
    if widest == math.inf:
        assert search.bound == search.cost


def test_a_bound_above_a_known_tour_raises():
    puzzle = Puzzle(1)
    search = TourSearch(puzzle.problem)
    search.offer(puzzle.some_order)
    with pytest.raises(FalseBound, match=f"exceeds {search.cost}, the cost of a known tour"):
        search.offer(bound=search.cost + 1)


def test_a_tour_below_an_earlier_bound_raises():
    puzzle = Puzzle(1)
    search = TourSearch(puzzle.problem)
    search.offer(bound=puzzle.price(puzzle.some_order) + 1)
    with pytest.raises(FalseBound):
        search.offer(puzzle.some_order)


def test_a_false_bound_in_a_thread_reaches_the_caller():
    with pytest.raises(FalseBound):
        TourSearch(Puzzle(1).problem).run(prover=lambda search: search.offer(bound=search.cost + 1))


@given(SEEDS)
def test_the_beam_does_not_hide_false_prices_behind_the_cost_to_beat(seed):
    puzzle = Puzzle(seed)
    search = TourSearch(puzzle.problem)
    search.offer(puzzle.some_order)
    too_high = Bound(puzzle.ordering_problem(surcharge=10**6), search.control)
    _, bound, _ = Beam(too_high, 10).run()
    with pytest.raises(FalseBound):
        search.offer(bound=bound)
