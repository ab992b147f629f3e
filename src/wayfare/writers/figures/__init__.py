"""Pictures of results, as Plotly's plain JSON. They use no map tiles, so they need no network."""

from wayfare.errors import InputError
from wayfare.results.curriculum import Curriculum
from wayfare.results.fleet import Fleet
from wayfare.results.info import Info
from wayfare.results.journey import Journey
from wayfare.results.journeys import Journeys
from wayfare.results.matrix import Matrix
from wayfare.results.reach import Reach
from wayfare.results.result import Result
from wayfare.results.schedule import Schedule
from wayfare.results.trip import LongestTrip, Trip
from wayfare.results.trips import Trips
from wayfare.writers.figures import charts, gantt, journeys, maps, terms, timelines
from wayfare.writers.figures.style import Json, corner_note


def _drawn(result: Result) -> Json:
    match result:
        case Journey():
            return journeys.journey_timeline(result)
        case Journeys():
            return journeys.journeys_figure(result)
        case LongestTrip():
            return timelines.rising(result)
        case Trip():
            return maps.trip_map(result)
        case Trips():
            return charts.front(result) if result.against else maps.alternatives_map(result)
        case Fleet():
            return maps.fleet_map(result)
        case Reach():
            return maps.reach_map(result)
        case Info():
            return maps.network_map(result.network)
        case Matrix():
            return charts.heat_map(result)
        case Schedule():
            return gantt.gantt(result)
        case Curriculum():
            in_columns = result.terms is not None or result.courses.requirements
            return terms.study_columns(result) if in_columns else timelines.study_tree(result)
    raise InputError("this result has no picture")


def figure(result: Result) -> Json:
    drawn = _drawn(result)
    if result.credit:
        drawn["layout"]["annotations"] = [*drawn["layout"].get("annotations", ()), corner_note(result.credit)]
    return drawn
