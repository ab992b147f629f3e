"""Large schedules, and the proofs of study plans."""

import random
import tempfile
import time
from pathlib import Path

import wayfare

TASKS = 1_000_000
COURSES = 60
LISTS_OF_EACH_KIND = 5


def write_tasks(path, with_kinds):
    """Each task waits for two of the thousand before it. Returns the length, worked out row by row."""
    rng = random.Random(1)
    starts, days = [], []
    with path.open("w") as file:
        file.write("task,duration,after\n")
        for task in range(TASKS):
            days.append(rng.randint(1, 20))
            start, cells = 0, []
            for before in rng.sample(range(max(task - 1000, 0), task), min(task, 2)):
                kind, lag = (rng.choice(["FS", "SS", "FF", "SF"]), rng.randint(-2, 5)) if with_kinds else ("FS", 0)
                start = max(start, starts[before] + lag + days[before] * (kind[0] == "F") - days[-1] * (kind[1] == "F"))
                cells.append(f"T{before}{kind}{lag:+}d" if with_kinds else f"T{before}")
            starts.append(start)
            file.write(f"T{task},{days[-1]},{';'.join(cells)}\n")
    return max(map(sum, zip(starts, days, strict=True)))


def course_rows(seed, helps, sizes):
    """Each course has up to three requirements, a quarter of them "A or B", and this many helpers."""
    rng = random.Random(seed)
    rows = []
    for course in range(COURSES):
        counts = [rng.choice([1, 1, 1, 2]) for _ in range(rng.randint(0, 3))]
        choices = [rng.sample(range(course), count) for count in counts if count <= course]
        requires = "; ".join(" or ".join(f"C{option}" for option in choice) for choice in choices)
        alone = rng.choice(sizes)
        helpers = rng.sample([other for other in range(COURSES) if other != course], helps)
        ways = {None: alone} | {f"C{helper}": rng.randint(alone // 3, alone) for helper in helpers}
        rows += [
            {"course": f"C{course}", "hours": hours, "after": helper, "requires": requires}
            for helper, hours in ways.items()
        ]
    return rows


CREDITS, HOURS = (1, 2, 3, 3, 3, 4, 4, 5), range(20, 100)
LAST_FIVE = [f"C{course}" for course in range(COURSES - 5, COURSES)]
STUDIES = {
    "Requirements alone": (0, HOURS, {}),
    "3 helpers each": (3, HOURS, {}),
    "10 helpers each": (10, HOURS, {}),
    "Every course helps every other": (COURSES - 1, HOURS, {}),
    "10 helpers each, 5 goals": (10, HOURS, {"goal": LAST_FIVE}),
    "1 to 5 credits, 18 a term": (0, CREDITS, {"per_term": 18}),
    "1 to 5 credits, 12 a term, 5 goals": (0, CREDITS, {"per_term": 12, "goal": LAST_FIVE}),
    "20 to 99 hours, 300 a term": (0, HOURS, {"per_term": 300}),
    "3 helpers each, 300 hours a term": (3, HOURS, {"per_term": 300}),
}


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def schedules():
    print(f"| {TASKS:,} tasks | Read | Schedule |\n|---|--:|--:|")
    for title, with_kinds in (("Finish to start", False), ("Four kinds, with lags", True)):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "tasks.csv")
            length = write_tasks(path, with_kinds)
            net, reading = timed(lambda path=path: wayfare.read(path))
        plan, planning = timed(lambda net=net: wayfare.longest(net))
        if plan.cost != length:
            raise SystemExit(f"{title}: {plan.cost}, and row by row {length}")
        print(f"| {title} | {reading:.2f} s | {planning:.2f} s |")


def studies(lists=LISTS_OF_EACH_KIND, seconds=10):
    print(f"| {COURSES} courses | Proven in {seconds} s | Slowest | Widest gap |\n|---|--:|--:|--:|")
    for title, (helps, sizes, options) in STUDIES.items():
        runs = []
        for seed in range(lists):
            rows = course_rows(seed, helps, sizes)
            runs.append(
                timed(lambda rows=rows, options=options: wayfare.curriculum(rows, time_limit=seconds, **options))
            )
        proven = sum(plan.optimal for plan, _ in runs)
        terms = max((plan.terms or 0) - (plan.terms_lower_bound or 0) for plan, _ in runs)
        hours = max(plan.cost / plan.lower_bound - 1 for plan, _ in runs)
        gap = f"{hours:.1%}, and {terms} in terms" if terms else f"{hours:.1%}"
        print(f"| {title} | {proven} of {lists} | {max(taken for _, taken in runs):.2f} s | {gap} |", flush=True)


def run():
    schedules()
    print()
    studies()
