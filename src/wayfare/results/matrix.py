"""The costs from many origins to many destinations."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.arrays import Floats, Ints, Units, take, texts
from wayfare.model.network import Network
from wayfare.model.spelling import counted, free_name, listing
from wayfare.results.result import Result

OK, NO_ROUTE, UNKNOWN_PLACE = STATUSES = ("ok", "no route", "unknown place")
CELLS_IN_A_PART = 1_000_000


@dataclass(eq=False, repr=False)
class Matrix(Result):
    """`numpy.asarray` gives origins as rows, with `inf` where there is no way. `matrix["A", "B"]` is one cost."""

    network: Network
    origin_places: Ints
    destination_places: Ints
    units: Units
    long: bool = False  # its table has a row for each pair, and not for each origin

    def __repr__(self) -> str:
        return f"<Matrix of {counted(self.shape[0], 'origin')} and {counted(self.shape[1], 'destination')}>"

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.origin_places), len(self.destination_places)

    @property
    def origins(self) -> list[str]:
        return self.network.places.show(self.origin_places)

    @property
    def destinations(self) -> list[str]:
        return self.network.places.show(self.destination_places)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return self.network.cost.floats(self.units).astype(dtype or np.float64, copy=False)

    def __getitem__(self, pair: tuple[object, object]) -> float:
        sides = zip((self.origin_places, self.destination_places), pair, strict=True)
        row, column = (np.flatnonzero(places == self.network.places.find(name)) for places, name in sides)
        if not len(row) or not len(column):
            raise KeyError(pair)
        units = int(self.units[row[0], column[0]])
        return self.network.cost.value(units) if units < UNREACHED else np.inf

    @property
    def notes(self) -> list[str]:
        """Why cells are empty."""
        empty, show = self.units >= UNREACHED, self.network.places.show
        if not empty.any():
            return []
        same = self.origin_places[:, None] == self.destination_places
        notes = [f"{counted(int(empty.sum()), 'pair')} with no route"]
        for axis, places, verb in (
            (1, self.origin_places, "no destination can be reached from"),
            (0, self.destination_places, "no origin leads to"),
        ):
            if (cut_off := (empty | same).all(axis) & empty.any(axis)).any():
                notes.append(f"{verb} {listing(show(places[cut_off]), most=5)}")
        return notes

    def summary(self) -> dict[str, object]:
        return {"cost": self.network.cost_name, "empty cells": "; ".join(self.notes) or "none"}

    def to_dict(self) -> dict[str, Any]:
        value = self.network.cost.value
        costs = [[value(units) if units < UNREACHED else None for units in row] for row in self.units.tolist()]
        return {"origins": self.origins, "destinations": self.destinations, "costs": costs, "notes": self.notes}

    def _table(self, rows: slice, long: bool) -> pa.Table:
        shown, cost, units = self.network.places.shown, self.network.cost, self.units[rows]
        if long:
            pairs = np.repeat(self.origin_places[rows], self.shape[1]), np.tile(self.destination_places, len(units))
            status = take(texts(STATUSES), (units.ravel() >= UNREACHED).astype(np.int8))
            columns = [*(take(shown, side) for side in pairs), cost.column(units.ravel()), status]
            return pa.Table.from_arrays(columns, ["from", "to", "cost", "status"])
        names: dict[str, None] = {}
        for name in [free_name("from", self.destinations), *self.destinations]:
            names[free_name(name, names)] = None
        cells = cost.column(units.T.ravel())
        columns = [cells[at * len(units) : (at + 1) * len(units)] for at in range(self.shape[1])]
        return pa.Table.from_arrays([take(shown, self.origin_places[rows]), *columns], list(names))

    def tables(self) -> Iterator[pa.Table]:
        step = max(CELLS_IN_A_PART // max(self.shape[1], 1), 1 if self.long else 1000)
        return (self._table(slice(start, start + step), self.long) for start in range(0, self.shape[0] or 1, step))

    def to_arrow(self, long: bool | None = None) -> pa.Table:
        """A row for each origin; with `long`, for each pair. A cell with no route is null."""
        return self._table(slice(None), self.long if long is None else long)

    def to_pandas(self, long: bool | None = None) -> Any:
        """Origins as the index and destinations as columns, NaN where there is no way; with `long`, a row a pair."""
        from wayfare.extras import require

        pandas = require("pandas")
        if self.long if long is None else long:
            return self.to_arrow(True).to_pandas()
        costs = np.where(self.units < UNREACHED, np.asarray(self), np.nan)
        return pandas.DataFrame(
            costs, pandas.Index(self.origins, name="from"), pandas.Index(self.destinations, name="to")
        )
