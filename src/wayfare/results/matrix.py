"""The costs from many origins to many destinations."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from wayfare.extras import require
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Floats, Indices, Ints, Units, take, texts
from wayfare.model.base.spelling import counted, free_name, listing
from wayfare.model.geometry.points import as_point
from wayfare.model.joined import JoinedPoint, whole_of
from wayfare.model.network import Network
from wayfare.model.questions.names import Name
from wayfare.results.located import located_facts, points_of
from wayfare.results.result import Result

if TYPE_CHECKING:
    import pandas


OK, NO_ROUTE, UNKNOWN_PLACE = STATUSES = ("ok", "no route", "unknown place")
CELLS_IN_A_PART = 1_000_000
_LEAST_ROWS_IN_A_WIDE_PART = 1000  # each part pays for each column, however short
_PLACES_IN_A_NOTE = 5


@dataclass(eq=False, repr=False)
class Matrix(Result):
    """The least cost from each origin to each destination.

    `matrix["A", "B"]` is one cost. `numpy.asarray(matrix)` has a row for each origin. Both give `inf` where there is no
    route. `to_dict()` has the keys `origins`, `destinations`, `costs` (a list for each origin, with None where there is
    no route) and `notes`.

    Attributes:
        origins: The place of each row.
        destinations: The place of each column.
        shape: The number of origins and the number of destinations.
        notes: Why cells are empty. An empty list if none is.
        points: A `JoinedPoint` for each point of the question. `to_dict()` has them too, if there are any.
    """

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

    def _positions_of(self, name: Name, places: Ints) -> Indices:
        """A point may share its name with a place, and is what the user means by it."""
        point = as_point(name)
        wanted = str(name if point is None else point)
        points = np.flatnonzero(places >= len(whole_of(self.network).places))
        named = points[[shown == wanted for shown in self.network.places.show(places[points])]]
        return named if len(named) else np.flatnonzero(places == self.network.places.find(name))

    def __getitem__(self, pair: tuple[Name, Name]) -> float:
        """The cost from one origin to one destination.

        Args:
            pair: The origin and the destination.

        Returns:
            The cost, or `inf` if there is no route.

        Raises:
            UnknownPlace: The network has no such place.
            KeyError: The matrix has no row for the origin, or no column for the destination.
        """
        origin, destination = pair
        row = self._positions_of(origin, self.origin_places)
        column = self._positions_of(destination, self.destination_places)
        if len(row) == 0 or len(column) == 0:
            raise KeyError(pair)
        units = int(self.units[row[0], column[0]])
        return self.network.cost.value(units) if units < UNREACHED else np.inf

    @property
    def notes(self) -> list[str]:
        """Why cells are empty."""
        empty = self.units >= UNREACHED
        if not empty.any():
            return []
        same = self.origin_places[:, None] == self.destination_places
        notes = [f"{counted(int(empty.sum()), 'pair')} with no route"]
        for axis, places, verb in (
            (1, self.origin_places, "no destination can be reached from"),
            (0, self.destination_places, "no origin leads to"),
        ):
            cut_off = (empty | same).all(axis) & empty.any(axis)
            if cut_off.any():
                notes.append(f"{verb} {listing(self.network.places.show(places[cut_off]), most=_PLACES_IN_A_NOTE)}")
        return notes

    @property
    def points(self) -> list[JoinedPoint]:
        return points_of(self.network)

    def summary(self) -> dict[str, object]:
        return {"cost": self.network.cost_name, "empty cells": "; ".join(self.notes) or "none"}

    def to_dict(self) -> dict[str, Any]:
        value = self.network.cost.value
        costs = [[value(units) if units < UNREACHED else None for units in row] for row in self.units.tolist()]
        ends = {"origins": self.origins, "destinations": self.destinations}
        return {**ends, "costs": costs, "notes": self.notes, **located_facts(self.network), **self.credited()}

    def _long_table(self, rows: slice) -> pa.Table:
        shown = self.network.places.shown
        origins = self.origin_places[rows]
        units = self.units[rows].ravel()
        columns = [
            take(shown, np.repeat(origins, self.shape[1])),
            take(shown, np.tile(self.destination_places, len(origins))),
            self.network.cost.column(units),
            take(texts([OK, NO_ROUTE]), (units >= UNREACHED).astype(np.int8)),
        ]
        return pa.Table.from_arrays(columns, ["from", "to", "cost", "status"])

    def _wide_table(self, rows: slice) -> pa.Table:
        origins = self.origin_places[rows]
        height = len(origins)
        headers: dict[str, None] = {}  # an ordered set
        for name in [free_name("from", self.destinations), *self.destinations]:
            headers[free_name(name, headers)] = None
        cells = self.network.cost.column(self.units[rows].T.ravel())
        columns = [cells[column * height : (column + 1) * height] for column in range(self.shape[1])]
        return pa.Table.from_arrays([take(self.network.places.shown, origins), *columns], list(headers))

    def _table(self, rows: slice, long: bool) -> pa.Table:
        return self._long_table(rows) if long else self._wide_table(rows)

    def tables(self) -> Iterator[pa.Table]:
        height, width = self.shape
        step = max(CELLS_IN_A_PART // max(width, 1), 1 if self.long else _LEAST_ROWS_IN_A_WIDE_PART)
        for start in range(0, max(height, 1), step):  # without origins, one empty table still gives the header
            yield self._table(slice(start, start + step), self.long)

    def to_arrow(self, long: bool | None = None) -> pa.Table:
        """Converts the matrix to an Arrow table.

        Args:
            long: Whether to give a row for each pair. By default, as the matrix was asked for.

        Returns:
            A row for each origin and a column for each destination. With `long`, the columns `from`, `to`, `cost` and
            `status`. A cost is null where there is no route.
        """
        if long is None:
            long = self.long
        return self._table(slice(None), long)

    def to_pandas(self, long: bool | None = None) -> "pandas.DataFrame":
        """Converts the matrix to a DataFrame.

        Args:
            long: Whether to give a row for each pair. By default, as the matrix was asked for.

        Returns:
            Origins as the index and destinations as the columns. With `long`, the columns `from`, `to`, `cost` and
            `status`. A cost is NaN where there is no route.

        Raises:
            MissingExtra: pandas is not installed.
        """
        pd = require("pandas")
        if long is None:
            long = self.long
        if long:
            return self.to_arrow(long=True).to_pandas()
        costs = np.where(self.units < UNREACHED, np.asarray(self), np.nan)
        return pd.DataFrame(costs, pd.Index(self.origins, name="from"), pd.Index(self.destinations, name="to"))
