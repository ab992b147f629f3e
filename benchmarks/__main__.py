"""Prints the tables of docs/benchmarks.md, one group after another."""

import argparse
from importlib import import_module

from benchmarks.networks import DATA

USUAL_GROUPS = [
    "searches",
    "index",
    "large",
    "decisions",
    "reading",
    "scaling",
    "server",
    "contests",
    "projects",
    "streets",
    "timetables",
]
TOUR_GROUPS = {
    "tours": ("tours", "run", "Wayfare"),
    "tours-cp-sat": ("tours", "run", "CP-SAT"),
    "tours-vroom": ("tours", "run", "VROOM"),
    "tours-hours": ("hours", "one_vehicle", "Wayfare"),
    "tours-hours-pyvrp": ("hours", "one_vehicle", "PyVRP"),
    "tours-fleets": ("hours", "fleets", "Wayfare"),
    "tours-fleets-pyvrp": ("hours", "fleets", "PyVRP"),
    "tours-porto": ("hours", "porto", "Wayfare"),
    "tours-large": ("large_tours", "run", "Wayfare"),
    "tours-large-elkai": ("large_tours", "run", "elkai"),
    "tours-large-pyvrp": ("large_tours", "run", "PyVRP"),
}
"""Each with its module, its function and its solver. `all-tours` runs them all."""
NEED_NO_DATA = {"contests", "scaling", "reading", "projects"}


def chosen_groups():
    known = [*USUAL_GROUPS, *TOUR_GROUPS, "all-tours"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"{', '.join(known)}; by default all but the tours")
    groups = parser.parse_args().groups
    for group in groups:
        if group not in known:
            parser.error(f"there is no group {group!r}; the groups are {', '.join(known)}")
    return [one for group in groups for one in (TOUR_GROUPS if group == "all-tours" else [group])] or USUAL_GROUPS


def main():
    for group in chosen_groups():
        if group not in NEED_NO_DATA and not DATA.is_dir():
            print(f"Skipped {group}: the public data sets are not at {DATA}. Set WAYFARE_DATA to their folder.")
        elif group in TOUR_GROUPS:
            module, function, solver = TOUR_GROUPS[group]
            getattr(import_module(f"benchmarks.{module}"), function)(solver)
        else:
            import_module(f"benchmarks.{group}").run()
        print()


if __name__ == "__main__":
    main()
