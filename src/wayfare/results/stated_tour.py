"""The answer to a benchmark file."""

from wayfare.results.trip import Tour


class StatedTour(Tour):
    """The tour that a benchmark file asks for. It visits each place exactly once."""
