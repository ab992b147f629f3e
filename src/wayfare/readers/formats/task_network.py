"""The network of a project, whichever format its tasks came in."""

from dataclasses import replace

import numpy as np

from wayfare.errors import InputError
from wayfare.model.base.arrays import Ints
from wayfare.model.kinds.project import Project
from wayfare.model.links import ONE_WAY, Changes, Links
from wayfare.model.measures.amounts import Decimals, to_amounts
from wayfare.model.places import Places

_NONE = np.empty(0, np.int32)


def task_network(
    places: Places, durations: Decimals, name: str, before: Ints, after: Ints, rows: Ints, lags: Decimals | None = None
) -> Project:
    """A link leads from each task to each that waits for it, and costs the time of the first. A lag may be negative."""
    parts = [durations, durations.take(before)]
    if lags is not None:
        parts.append(replace(lags, mantissa=np.abs(lags.mantissa)))
    try:
        together = to_amounts(name, Decimals.joined(parts), Decimals.zeros(0))
    except InputError as error:
        raise InputError(error.cause, places.file, column=name, option=error.option) from None
    own, of_links, lag_sizes = np.split(together.links, [len(places), len(places) + len(before)])
    cost = replace(together, links=of_links)
    return Project(
        places,
        Links(before, after, np.full(len(before), ONE_WAY, np.uint8), rows, _NONE, file=places.file),
        Changes(_NONE, _NONE, _NONE),
        cost,
        {name: 1},
        {name: cost},
        durations=replace(together, links=own),
        lags=None if lags is None else np.sign(lags.mantissa) * lag_sizes,
    )
