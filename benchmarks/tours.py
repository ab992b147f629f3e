"""One solver on the public tour files, with one setting, beside the published values."""

import statistics
import sys
from dataclasses import dataclass

from benchmarks import tour_peers
from benchmarks.measuring import in_own_process, timed
from benchmarks.networks import DATA
from benchmarks.report import header, next_header, require_agreement, row
from tests.support import instances

SMALL = ("br17", "ftv33", "ftv70", "att48", "bays29", "berlin52", "gr17", "kroA100", "ulysses22")
LARGE = ("ftv170", "a280", "pr1002")
PEERS = {"CP-SAT": tour_peers.cp_sat, "VROOM": tour_peers.vroom}


@dataclass
class FileSet:
    name: str
    paths: list
    seconds: float  # for each file
    solvers: tuple = ("Wayfare", *PEERS)
    as_links: bool = False  # asked as a network with sequences, not as a benchmark file


@dataclass
class Outcome:
    cost: float
    proven: bool
    # The rest is measured for Wayfare only.
    bound: float | None = None
    overrun: float | None = None  # as a share of the time limit
    megabytes: float | None = None


def file_sets(paths):
    ordering = [path for path in paths if path.suffix == ".sop"]
    pickups = [path for path in paths if path.suffix == ".txt"]
    plain = [path for path in paths if path.suffix in (".atsp", ".tsp")]
    return [
        FileSet("SOP", ordering, seconds=10, solvers=("Wayfare", "CP-SAT")),
        FileSet("Pickup and delivery", pickups, seconds=3),
        FileSet("The same as links and sequences", pickups, seconds=3, solvers=("Wayfare",), as_links=True),
        FileSet("ATSP and TSP to 100 nodes", [path for path in plain if path.stem in SMALL], seconds=3),
        FileSet(", ".join(LARGE), [path for path in plain if path.stem in LARGE], seconds=10),
    ]


def raw_bound(trip):
    """The bound as the search gave it. A trip without one claims to be the best, so its cost is the bound."""
    if trip.bound_units is None:
        return trip.cost
    return trip.network.cost.value(trip.bound_units)


def with_wayfare(path, files):
    import wayfare

    instance = instances.load(path)
    if files.as_links:
        links = [
            (tail, head, cost)
            for tail, costs in enumerate(instance.costs)
            for head, cost in enumerate(costs)
            if tail != head
        ]
        net = wayfare.read(links, two_way=False)
        measured = timed(lambda: wayfare.tour(net, 0, instance.before, end=0, time_limit=files.seconds), repeats=1)
    else:
        net = wayfare.read(path)
        measured = timed(lambda: wayfare.tour(net, time_limit=files.seconds), repeats=1)
        require_agreement(path.name, measured.answer.cost, instance.price(measured.answer.stops))
    trip = measured.answer
    overrun = max(measured.seconds / files.seconds - 1, 0)
    return Outcome(trip.cost, trip.optimal, bound=raw_bound(trip), overrun=overrun, megabytes=measured.megabytes)


def with_peer(peer, path, seconds):
    instance = instances.load(path)
    order, proven = PEERS[peer](instance, seconds)
    stops = [node + 1 for node in order]  # the files count from 1
    return Outcome(instance.price(stops), proven)


def require_true_bound(path, bound, known_cost):
    if bound > known_cost:
        sys.exit(f"{path.name}: the lower bound {bound} is false, since there is a tour that costs {known_cost}")


def solve(solver, path, files, published):
    if solver in PEERS:
        outcome = in_own_process(with_peer, solver, path, files.seconds)
    else:
        outcome = in_own_process(with_wayfare, path, files)
        require_true_bound(path, outcome.bound, known_cost=min(published, outcome.cost))
    print(f"{solver}, {path.name}, published {published}: {outcome}", file=sys.stderr, flush=True)
    return outcome


def run(solver):
    published = instances.published(DATA)
    every_outcome = []
    header(solver, "Time for each", "Reached", "Proven", "Mean gap", "Worst gap")
    for files in file_sets(published):
        if solver not in files.solvers:
            continue
        outcomes = {path: solve(solver, path, files, published[path]) for path in files.paths}
        gaps = [outcome.cost / published[path] - 1 for path, outcome in outcomes.items()]
        row(
            files.name,
            f"{files.seconds} s",
            f"{sum(gap <= 0 for gap in gaps)} of {len(gaps)}",
            sum(outcome.proven for outcome in outcomes.values()),
            f"{statistics.mean(gaps):.2%}",
            f"{max(gaps):.2%}",
        )
        every_outcome += outcomes.values()
    if solver not in PEERS:
        next_header("The worst of Wayfare's runs", "Result")
        row("Memory", f"{max(outcome.megabytes for outcome in every_outcome):,.0f} MB")
        row("Time beyond the limit", f"{max(outcome.overrun for outcome in every_outcome):.1%}")
