"""Wayfare finds the provably best plan on your own network. Start with `read`."""

from importlib import import_module
from typing import TYPE_CHECKING

from wayfare import errors as errors
from wayfare import output as _output

__version__ = "0.1.0"

# A public name is listed twice: as an import that type checkers read, and in the table that Python reads. The table
# lets each be imported on first use, because `wayfare judge` must start without NumPy and Arrow.
if TYPE_CHECKING:
    from wayfare.api import read as read
    from wayfare.bulk.batches import batch as batch
    from wayfare.bulk.matrices import matrix as matrix
    from wayfare.errors import InputError as InputError
    from wayfare.errors import LimitExceeded as LimitExceeded
    from wayfare.errors import MissingExtra as MissingExtra
    from wayfare.errors import NoRoute as NoRoute
    from wayfare.errors import UnknownPlace as UnknownPlace
    from wayfare.errors import WayfareError as WayfareError
    from wayfare.errors import WayfareWarning as WayfareWarning
    from wayfare.model.geometry.points import Point as Point
    from wayfare.model.joined import JoinedPoint as JoinedPoint
    from wayfare.model.kinds.courses import Courses as Courses
    from wayfare.model.network import Network as Network
    from wayfare.planners.many.reach import reach as reach
    from wayfare.planners.prepare import prepare as prepare
    from wayfare.planners.routes.alternatives import alternatives as alternatives
    from wayfare.planners.routes.route import circuit as circuit
    from wayfare.planners.routes.route import route as route
    from wayfare.planners.routes.trade_off import trade_off as trade_off
    from wayfare.plans import curriculum as curriculum
    from wayfare.plans import longest as longest
    from wayfare.plans import read_courses as read_courses
    from wayfare.results.batch import Batch as Batch
    from wayfare.results.batch import Written as Written
    from wayfare.results.curriculum import Curriculum as Curriculum
    from wayfare.results.curriculum import Step as Step
    from wayfare.results.fleet import Fleet as Fleet
    from wayfare.results.journey import Journey as Journey
    from wayfare.results.journey import TimedLeg as TimedLeg
    from wayfare.results.journeys import Journeys as Journeys
    from wayfare.results.journeys import TimedReach as TimedReach
    from wayfare.results.matrix import Matrix as Matrix
    from wayfare.results.reach import Reach as Reach
    from wayfare.results.schedule import Schedule as Schedule
    from wayfare.results.schedule import Task as Task
    from wayfare.results.streets import Street as Street
    from wayfare.results.trip import Leg as Leg
    from wayfare.results.trip import Trip as Trip
    from wayfare.results.trips import Trips as Trips
    from wayfare.results.visits import Skipped as Skipped
    from wayfare.results.visits import TimedTour as TimedTour
    from wayfare.results.visits import Visit as Visit
    from wayfare.tours import tour as tour
else:
    _NAMES_IN_MODULE = {
        "wayfare.api": ["read"],
        "wayfare.bulk.batches": ["batch"],
        "wayfare.bulk.matrices": ["matrix"],
        "wayfare.errors": [
            "InputError",
            "LimitExceeded",
            "MissingExtra",
            "NoRoute",
            "UnknownPlace",
            "WayfareError",
            "WayfareWarning",
        ],
        "wayfare.model.kinds.courses": ["Courses"],
        "wayfare.model.joined": ["JoinedPoint"],
        "wayfare.model.network": ["Network"],
        "wayfare.model.geometry.points": ["Point"],
        "wayfare.planners.many.reach": ["reach"],
        "wayfare.planners.prepare": ["prepare"],
        "wayfare.plans": ["curriculum", "longest", "read_courses"],
        "wayfare.planners.routes.alternatives": ["alternatives"],
        "wayfare.planners.routes.route": ["circuit", "route"],
        "wayfare.planners.routes.trade_off": ["trade_off"],
        "wayfare.results.batch": ["Batch", "Written"],
        "wayfare.results.curriculum": ["Curriculum", "Step"],
        "wayfare.results.fleet": ["Fleet"],
        "wayfare.results.journey": ["Journey", "TimedLeg"],
        "wayfare.results.journeys": ["Journeys", "TimedReach"],
        "wayfare.results.matrix": ["Matrix"],
        "wayfare.results.reach": ["Reach"],
        "wayfare.results.schedule": ["Schedule", "Task"],
        "wayfare.results.streets": ["Street"],
        "wayfare.results.trip": ["Leg", "Trip"],
        "wayfare.results.trips": ["Trips"],
        "wayfare.results.visits": ["Skipped", "TimedTour", "Visit"],
        "wayfare.tours": ["tour"],
    }
    __all__ = sorted(name for names in _NAMES_IN_MODULE.values() for name in names)

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_IN_MODULE.items():
            if name in names:
                globals()[name] = getattr(import_module(module), name)
                return globals()[name]
        raise AttributeError(f"module 'wayfare' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


def _load_writers() -> _output.Writers:
    from wayfare.writers import methods

    return methods


_output.plug_in(_load_writers)
