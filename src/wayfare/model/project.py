"""A network whose places are tasks."""

from dataclasses import dataclass

from wayfare.model.amounts import Amounts
from wayfare.model.network import Network


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Project(Network):
    """A link leads from each task to each task that waits for it, and costs the duration of the first."""

    durations: Amounts  # its `links` array has an entry for each task
