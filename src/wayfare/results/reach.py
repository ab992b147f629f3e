"""The places within a budget."""

from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from wayfare.model.amounts import Number
from wayfare.model.arrays import Ints, Units, take
from wayfare.model.network import Network
from wayfare.model.spelling import counted
from wayfare.results.result import Result


@dataclass(eq=False, repr=False)
class Reach(Result):
    """Nearest first, the origins included. With `reverse`, the costs are those of travelling to the origin."""

    network: Network
    reached: Ints
    units: Units
    nearest: Ints
    within: Number | None
    reverse: bool

    def __repr__(self) -> str:
        return f"<Reach of {counted(len(self), 'place')}>"

    def __len__(self) -> int:
        return len(self.reached)

    @property
    def places(self) -> list[str]:
        return self.network.places.show(self.reached)

    @property
    def costs(self) -> dict[str, Number]:
        return dict(zip(self.places, map(self.network.cost.value, self.units.tolist()), strict=True))

    def summary(self) -> dict[str, object]:
        return {"within": self.within, "reverse": self.reverse, "places": len(self)}

    def to_dict(self) -> dict[str, Any]:
        rows = zip(self.costs.items(), self.network.places.show(self.nearest), strict=True)
        places = [{"place": place, "cost": cost, "origin": origin} for (place, cost), origin in rows]
        return {"within": self.within, "reverse": self.reverse, "places": places}

    def to_arrow(self) -> pa.Table:
        """A row for each place, with its cost and its nearest origin."""
        shown = self.network.places.shown
        columns = [take(shown, self.reached), self.network.cost.column(self.units), take(shown, self.nearest)]
        return pa.Table.from_arrays(columns, ["place", "cost", "origin"])
