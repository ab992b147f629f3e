"""The made-up example data, and a question for each."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

# A built package holds a copy of the checkout's folder.
_PACKED = Path(__file__).parent / "example_data"
FOLDER = _PACKED if _PACKED.is_dir() else Path(__file__).parent.parent.parent / "examples"


def _path_of(name: str) -> str:
    """As short as it can be typed from here."""
    path = FOLDER / name
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


@dataclass(frozen=True)
class Example:
    title: str
    source: str
    question: str
    arguments: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, str] = field(default_factory=dict)
    two_way: bool = True

    @property
    def path(self) -> str:
        return _path_of(self.source)

    @property
    def reading(self) -> dict[str, Any]:
        """The arguments for `wayfare.read`."""
        reading: dict[str, Any] = {role: _path_of(name) for role, name in self.tables.items()}
        if self.two_way:
            reading["two_way"] = True
        return reading


EXAMPLES = {
    "shipping": Example(
        "Freight across Europe",
        "shipping/links.csv",
        "route",
        {"origin": "Antwerp", "destination": "Marseille", "via": ["Basel"]},
        {"places": "shipping/places.csv", "changes": "shipping/changes.csv"},
    ),
    "sailings": Example(
        "A week of sailings",
        "sailings/links.csv",
        "route",
        {"origin": "Leeds", "destination": "Warsaw", "depart": "2030-03-04T08:00", "arrive_by": "2030-03-09"},
        {"places": "sailings/places.csv"},
        two_way=False,
    ),
    "concerts": Example(
        "A concert tour", "concerts/links.csv", "circuit", {"home": "Toronto", "stops": ["Boston", "Miami"]}
    ),
    "deliveries": Example(
        "Deliveries in a town",
        "deliveries/links.csv",
        "tour",
        {"start": "Depot", "sequences": [["Bakery", "School", "Clinic"], ["Harbour", "Market"]], "end": "Depot"},
    ),
    "sights": Example(
        "Sights through the centuries",
        "sights/links.csv",
        "longest",
        {"by": "year"},
        {"places": "sights/places.csv"},
    ),
    "town": Example(
        "A round through the streets of a town",
        "town/town.osm",
        "tour",
        {"start": "Depot", "stops": ["Bakery", "School", "Clinic", "Library"], "end": "Depot"},
        {"places": "town/stops.csv"},
        two_way=False,
    ),
    "project": Example("Building a house", "project/tasks.csv", "longest", two_way=False),
    "courses": Example("Courses to learn", "courses/courses.csv", "curriculum", {"per_day": 5}, two_way=False),
}
