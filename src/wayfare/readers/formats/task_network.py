"""The network of a project, whichever format its tasks came in."""

from dataclasses import replace

import numpy as np

from wayfare.errors import InputError
from wayfare.model.amounts import Decimals, to_amounts
from wayfare.model.arrays import Ints
from wayfare.model.links import ONE_WAY, Changes, Links
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.project import Project

_NONE = np.empty(0, np.int32)


def task_network(places: Places, durations: Decimals, name: str, before: Ints, after: Ints, rows: Ints) -> Network:
    """A link leads from each task to each that waits for it, and costs the time of the first."""
    try:
        both = to_amounts(name, Decimals.joined([durations, durations.take(before)]), Decimals.zeros(0))
    except InputError as error:
        raise InputError(error.cause, places.file, column=name, option=error.option) from None
    own, cost = (replace(both, links=part) for part in np.split(both.links, [len(places)]))
    links = Links(before, after, np.full(len(before), ONE_WAY, np.uint8), rows, _NONE, file=places.file)
    return Project(places, links, Changes(_NONE, _NONE, _NONE), cost, {name: 1}, {name: cost}, durations=own)
