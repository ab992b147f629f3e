"""The two kinds of index, as a network holds and saves them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wayfare.model.base.arrays import Ints, Units


@dataclass(frozen=True, eq=False)
class TreeIndex:
    """A customisable contraction hierarchy over the states. Only `up` and `down` depend on the cost."""

    rank: Ints
    first_out: Ints
    head: Ints
    up: Units
    down: Units | None = None  # None where it equals `up`

    def summary(self) -> dict[str, int]:
        """Every arc counts as a shortcut, since under some cost it is one."""
        return {"shortcuts": len(self.head), "core": 0}


@dataclass(frozen=True, eq=False)
class Index:
    """A contraction hierarchy for one cost, as `Hierarchy` takes it. It serves networks that have no small cuts."""

    rank: Ints
    core: int
    first: Ints
    second: Ints
    kept: NDArray[np.uint8]
    keeps_closed: bool = False  # as `StateGraph` takes it; format 1 numbers its states without closed links

    def summary(self) -> dict[str, int]:
        return {"shortcuts": len(self.first), "core": self.core}
