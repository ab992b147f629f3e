"""Made-up contest inputs: each format at its largest size, or small and awkward."""

import string
from itertools import pairwise

CASES_IN_A_FILE = 10


def _names(rng, count, length):
    names = {}  # a dict keeps the order in which they were drawn
    while len(names) < count:
        names["".join(rng.choices(string.ascii_letters, k=length))] = None
    return list(names)


def _links(rng, names, count, highest_cost, modes=("",)):
    return [
        f"{rng.choice(names)} {rng.choice(names)} {rng.choice(modes)}{rng.randint(0, highest_cost)}"
        for _ in range(count)
    ]


def _memory_trip(rng, largest):
    if largest:
        names = _names(rng, count=50_000, length=15)
        links = _links(rng, names, count=100_000, highest_cost=10_000)
        last_year = 1_000_000
    else:
        names = _names(rng, count=rng.randint(1, 7), length=rng.randint(1, 20))
        links = _links(rng, names, count=rng.randint(0, 12), highest_cost=10_000)
        last_year = 4
    years = [f"{name} {rng.randint(1, last_year)}" for name in names]
    return [f"{len(names)} {len(links)}", *years, *links]


def _circuit(rng, largest):
    names = ["Toronto", *_names(rng, count=49 if largest else 4, length=50)]
    hosts = rng.choices(names, k=50 if largest else rng.randint(0, 4))
    links = _links(rng, names, count=2500 if largest else 6, highest_cost=999)
    return [f"{len(hosts)} {len(links)}", *hosts, *links]


def _curriculum(rng, largest):
    courses = _names(rng, count=100 if largest else rng.randint(1, 7), length=30)
    lines = [str(len(courses))]
    for course in courses:
        helpful = [earlier for earlier in courses if earlier != course]
        if not largest:
            helpful = [earlier for earlier in helpful if rng.random() < 0.5]
        lines.append(f"{course} {rng.randint(20, 99)} {len(helpful)}")
        lines += [f"{earlier} {rng.randint(0, 60)}" for earlier in helpful]
    mastered = rng.sample(courses, rng.randint(0, min(2, len(courses))))
    return [*lines, str(len(mastered)), " ".join(mastered)]


def _shipping(rng, largest):
    names = _names(rng, count=400 if largest else 5, length=20)
    modes = ["AIR ", "SEA ", "RAIL ", "TRUCK "]
    links = _links(rng, names, count=40_000 if largest else 8, highest_cost=1000, modes=modes)
    cities = [f"{name} {rng.randint(0, 1000)}" for name in names]
    return [str(len(names)), *cities, str(len(links)), *links, " ".join(rng.choices(names, k=2))]


def _quests(rng, largest):
    if largest:
        names = _names(rng, count=99, length=34)
        links = _links(rng, names, count=201, highest_cost=9999)
        links += [f"{name} {following} 9999" for name, following in pairwise(names)]  # joins every place
        lengths = [17, 17, 16]
    else:
        names = _names(rng, count=6, length=34)
        links = _links(rng, names, count=8, highest_cost=9999)
        lengths = [rng.randint(1, 4) for _ in range(rng.randint(1, 3))]
    quests = [" ".join(rng.choices(names, k=length)) for length in lengths]
    return [f"{len(names)} {len(links)}", *names, *links, names[0], *quests]


_CASE_MAKERS = {"memory-trip": _memory_trip, "circuit": _circuit, "curriculum": _curriculum, "shipping": _shipping}


def generate(problem, rng, largest):
    """The text of one input file."""
    if problem == "quests":  # the only format with a single case
        lines = _quests(rng, largest)
    else:
        lines = [str(CASES_IN_A_FILE)]
        for _ in range(CASES_IN_A_FILE):
            lines += _CASE_MAKERS[problem](rng, largest)
    return "\n".join(lines) + "\n"
