"""Tours with hours and loads, for one vehicle and for several, beside the best known costs."""

import csv
import random
import statistics
import sys
import tempfile
from contextlib import redirect_stdout, suppress
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from benchmarks import rounds
from benchmarks.measuring import in_own_process, timed
from benchmarks.networks import DATA
from benchmarks.report import header, row, time_and_memory
from benchmarks.tours import Outcome, require_true_bound

SECONDS_FOR_ONE_VEHICLE = 5
SECONDS_FOR_A_FLEET = 10
STOPS_IN_PORTO = 200


def with_wayfare(path, seconds):
    import wayfare

    instance = rounds.load(path)
    with tempfile.TemporaryDirectory() as folder:
        links, stops = instance.write(folder)
        # As in the files, no way may pass through a node. Some would be shorter if they did.
        places = [{"place": node, "through": False} for node in range(len(instance.stops))]
        net = wayfare.read(links, places=places, one_way=True)
        fleet = {"capacity": instance.capacity, "vehicles": instance.vehicles or 1}
        plan = wayfare.tour(net, 0, stops=stops, end=0, time_limit=seconds, **fleet)
    cost = instance.replay(path.name, [rounds.walks_of(trip) for trip in plan])
    if cost != Decimal(str(plan.cost)):
        sys.exit(f"{path.name}: the plan costs {cost}, and not {plan.cost}")
    return Outcome(cost, plan.optimal, bound=sum(Decimal(str(trip.lower_bound)) for trip in plan))


def _pyvrp_data(instance):
    """In whole numbers, with no rounding."""
    import numpy as np
    import pyvrp

    scale = 10 ** max(-Decimal(time).normalize().as_tuple().exponent for times in instance.minutes for time in times)
    scale = max(scale, 1)
    matrix = np.array([[int(time * scale) for time in times] for times in instance.minutes])
    np.fill_diagonal(matrix, 0)
    names = {"open": "tw_early", "close": "tw_late", "stay": "service_duration"}
    hours = [{names[key]: int(stop[key] * scale) for key in names if key in stop} for stop in instance.stops]
    loads = [[stop["load"]] if "load" in stop else [] for stop in instance.stops]
    clients = [pyvrp.Client(node, delivery=loads[node], **hours[node]) for node in range(1, len(hours))]
    fleet = pyvrp.VehicleType(instance.vehicles or 1, [instance.capacity] if instance.capacity else [])
    locations = [pyvrp.Location(0, 0) for _ in hours]
    times = matrix if hours[0] else np.zeros_like(matrix)
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0, **hours[0])], [fleet], [matrix], [times])


def with_pyvrp(path, seconds):
    """None if it finds no plan that fits."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    instance = rounds.load(path)
    best = pyvrp.solve(_pyvrp_data(instance), MaxRuntime(seconds), collect_stats=False).best
    if not best.is_feasible():
        return None
    routes = [[0, *(visit.idx + 1 for visit in route if visit.is_client()), 0] for route in best.routes()]
    return Outcome(instance.replay(path.name, [list(pairwise(route)) for route in routes]), proven=False)


def solve(solver, path, seconds, best_known):
    outcome = in_own_process(with_wayfare if solver == "Wayfare" else with_pyvrp, path, seconds)
    if outcome and outcome.bound is not None:
        require_true_bound(path, outcome.bound, known_cost=min(best_known, outcome.cost))
    print(f"{solver}, {path.name}, best known {best_known}: {outcome}", file=sys.stderr, flush=True)
    return outcome


def one_vehicle(solver):
    files = rounds.time_window_files()
    outcomes = {path: solve(solver, path, SECONDS_FOR_ONE_VEHICLE, best) for path, best in files.items()}
    found = {path: outcome for path, outcome in outcomes.items() if outcome}
    gaps = [outcome.cost / files[path] - 1 for path, outcome in found.items()]
    header("Solver", "A tour found", "Reached", "Proven", "Mean gap", "Worst gap")
    reached = sum(gap <= 0 for gap in gaps)
    proven = sum(outcome.proven for outcome in found.values())
    row(solver, f"{len(found)} of {len(files)}", reached, proven, f"{statistics.mean(gaps):.2%}", f"{max(gaps):.2%}")


def fleets(solver):
    header("File", "Best known", solver, "Gap")
    for path, best in rounds.fleet_files().items():
        outcome = solve(solver, path, SECONDS_FOR_A_FLEET, best)
        row(path.stem, best, *((outcome.cost, f"{outcome.cost / Decimal(best) - 1:.2%}") if outcome else ("none", "")))


def write_stops_in_porto(path):
    """Made-up stops in the centre. Each has three hours of the day, by its side of the town, so that a tour exists."""
    rng = random.Random(0)
    points = sorted((rng.uniform(-8.635, -8.59), rng.uniform(41.148, 41.172)) for _ in range(STOPS_IN_PORTO))
    rows = [("name", "lat", "lon", "open", "close", "stay", "load"), ("Depot", 41.16, -8.63, "07:00", "21:00", "", "")]
    for number, (lon, lat) in enumerate(points):
        opens = 7 + number * 9 // STOPS_IN_PORTO + rng.randrange(2)
        rows.append((f"Stop {number + 1}", round(lat, 5), round(lon, 5), f"{opens}:00", f"{opens + 3}:00", "1min", 1))
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)


def _file_to_sheet():
    with tempfile.TemporaryDirectory() as folder, (Path(folder) / "printed.txt").open("w") as printed:
        stops, sheet = Path(folder) / "stops.csv", Path(folder) / "sheet.xlsx"
        write_stops_in_porto(stops)
        command = ["tour", DATA / "osm/porto.osm.pbf", "--stops", stops, "--start", "Depot", "--return", "-o", sheet]

        def run_command():
            from wayfare.cli.main import run

            with redirect_stdout(printed), suppress(SystemExit):
                run(list(map(str, command)))
            return sheet.exists()

        return timed(run_command, repeats=1)


def porto(solver):
    measured = in_own_process(_file_to_sheet)
    if not measured.answer:
        sys.exit("Porto: no sheet was written")
    header("Work", solver)
    row(f"{STOPS_IN_PORTO} stops with hours on Porto, from the file to the workbook", time_and_memory(measured))
