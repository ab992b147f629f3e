"""A tour in TSPLIB's format."""

from wayfare.errors import InputError
from wayfare.results.result import Result
from wayfare.results.stated_tour import StatedTour


def to_tsplib_tour(result: Result) -> str:
    if not isinstance(result, StatedTour):
        raise InputError("only the tour of a TSPLIB or pickup-and-delivery file can be written as .tour")
    nodes = result.stops[: len(result.network.places)]
    header = ["NAME : tour", f"COMMENT : Length = {result.cost}", "TYPE : TOUR", f"DIMENSION : {len(nodes)}"]
    return "\n".join([*header, "TOUR_SECTION", *nodes, "-1", "EOF"])
