"""Wayfare finds the provably best plan on your own network. Start with `read`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wayfare.errors import (
    InputError,
    LimitExceeded,
    MissingExtra,
    NoRoute,
    UnknownPlace,
    WayfareError,
    WayfareWarning,
)

if TYPE_CHECKING:
    from wayfare.api import curriculum, read, read_courses
    from wayfare.bulk import batch, matrix
    from wayfare.model.courses import Courses
    from wayfare.model.network import Network
    from wayfare.planners.many.reach import reach
    from wayfare.planners.prepare import prepare
    from wayfare.planners.projects.longest import longest
    from wayfare.planners.routes.alternatives import alternatives
    from wayfare.planners.routes.route import circuit, route
    from wayfare.planners.routes.trade_off import trade_off
    from wayfare.planners.tours.tour import tour
    from wayfare.results.batch import Batch, Written
    from wayfare.results.curriculum import Curriculum, Step
    from wayfare.results.matrix import Matrix
    from wayfare.results.reach import Reach
    from wayfare.results.schedule import Schedule, Task
    from wayfare.results.trip import Leg, Trip
    from wayfare.results.trips import Trips

__version__ = "0.1.0"

# Imported on first use: `wayfare judge` must start without NumPy and Arrow.
_HOMES = {
    "api": "curriculum read read_courses",
    "bulk": "batch matrix",
    "results.batch": "Batch Written",
    "model.courses": "Courses",
    "results.curriculum": "Curriculum Step",
    "results.matrix": "Matrix",
    "model.network": "Network",
    "results.reach": "Reach",
    "results.schedule": "Schedule Task",
    "results.trip": "Leg Trip",
    "results.trips": "Trips",
    "planners.routes.alternatives": "alternatives",
    "planners.projects.longest": "longest",
    "planners.prepare": "prepare",
    "planners.many.reach": "reach",
    "planners.routes.route": "circuit route",
    "planners.tours.tour": "tour",
    "planners.routes.trade_off": "trade_off",
}
__all__ = [
    "Batch",
    "Courses",
    "Curriculum",
    "InputError",
    "Leg",
    "LimitExceeded",
    "Matrix",
    "MissingExtra",
    "Network",
    "NoRoute",
    "Reach",
    "Schedule",
    "Step",
    "Task",
    "Trip",
    "Trips",
    "UnknownPlace",
    "WayfareError",
    "WayfareWarning",
    "Written",
    "alternatives",
    "batch",
    "circuit",
    "curriculum",
    "longest",
    "matrix",
    "prepare",
    "reach",
    "read",
    "read_courses",
    "route",
    "tour",
    "trade_off",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            globals()[name] = getattr(import_module(f"wayfare.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'wayfare' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
