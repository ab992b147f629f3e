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
]
TOUR_SOLVERS = {"tours": "Wayfare", "tours-cp-sat": "CP-SAT", "tours-vroom": "VROOM"}
NEED_NO_DATA = {"contests", "scaling", "reading", "projects"}


def chosen_groups():
    known = [*USUAL_GROUPS, *TOUR_SOLVERS]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"{', '.join(known)}; by default all but the tours")
    groups = parser.parse_args().groups
    for group in groups:
        if group not in known:
            parser.error(f"there is no group {group!r}; the groups are {', '.join(known)}")
    return groups or USUAL_GROUPS


def main():
    for group in chosen_groups():
        if group not in NEED_NO_DATA and not DATA.is_dir():
            print(f"Skipped {group}: the public data sets are not at {DATA}. Set WAYFARE_DATA to their folder.")
        elif group in TOUR_SOLVERS:
            import_module("benchmarks.tours").run(TOUR_SOLVERS[group])
        else:
            import_module(f"benchmarks.{group}").run()
        print()


if __name__ == "__main__":
    main()
