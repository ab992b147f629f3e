"""The places within a budget."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from wayfare.model.base.arrays import Ints, Units, take
from wayfare.model.base.spelling import counted
from wayfare.model.geometry.stretches import Stretches
from wayfare.model.joined import JoinedPoint
from wayfare.model.measures.amounts import Number
from wayfare.model.network import Network
from wayfare.model.nodes import nodes_at
from wayfare.results.located import located_facts, points_of
from wayfare.results.result import Result


@dataclass(eq=False, repr=False)
class Reach(Result):
    """The places within a budget, nearest first, the origins included.

    `len(reach)` is their number. `to_dict()` has the keys `within`, `reverse` and `places`. Each place there has
    `place`, `cost` and its nearest `origin`.

    Attributes:
        places: The places, nearest first.
        nodes: The same as the graph's own nodes, where the network came from one.
        costs: For each place, the least cost from any origin.
        within: The budget, or None if there was none.
        reverse: Whether the costs are those of travelling to an origin, and not from it.
        points: A `JoinedPoint` for each point of the question. `to_dict()` has them too, if there are any.
    """

    network: Network
    reached: Ints
    units: Units
    nearest: Ints  # the nearest origin of each place reached
    within: Number | None
    reverse: bool
    stretches: Stretches | None = None  # the parts of links within the budget, where links have shapes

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

    @property
    def nodes(self) -> list[Hashable]:
        return nodes_at(self.network.places, self.reached)

    @property
    def points(self) -> list[JoinedPoint]:
        return points_of(self.network)

    def summary(self) -> dict[str, object]:
        return {"within": self.within, "reverse": self.reverse, "places": len(self)}

    def to_dict(self) -> dict[str, Any]:
        rows = zip(self.costs.items(), self.network.places.show(self.nearest), strict=True)
        places = [{"place": place, "cost": cost, "origin": origin} for (place, cost), origin in rows]
        asked = {"within": self.within, "reverse": self.reverse}
        return {**asked, "places": places, **located_facts(self.network), **self.credited()}

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            A row for each place, with the columns `place`, `cost` and `origin`.
        """
        shown = self.network.places.shown
        columns = [take(shown, self.reached), self.network.cost.column(self.units), take(shown, self.nearest)]
        return pa.Table.from_arrays(columns, ["place", "cost", "origin"])
