"""The answers to a table of queries, in memory or in a file."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from wayfare.model.base.spelling import counted
from wayfare.model.network import Network
from wayfare.results.result import Result, plain, table_of

if TYPE_CHECKING:
    import pandas


@dataclass(eq=False, repr=False)
class Batch(Result):
    """The rows of the queries in their order, with cost, changes, totals, status and reason added.

    `len(batch)` is the number of rows. `to_dict()` has the key `rows`, with a dictionary for each row.

    Attributes:
        answered: How many rows have a route.
    """

    network: Network
    table: pa.Table
    answered: int
    query_sources: tuple[str, ...] = ()
    index: Any = None  # of the DataFrame that held the queries

    def __repr__(self) -> str:
        return f"<Batch of {counted(len(self), 'row')}, {self.answered:,} answered>"

    def __len__(self) -> int:
        return len(self.table)

    @property
    def sources(self) -> tuple[str, ...]:
        return (*self.network.sources, *self.query_sources)

    def summary(self) -> dict[str, object]:
        return {"rows": len(self), "answered": self.answered}

    def to_dict(self) -> dict[str, Any]:
        return {"rows": plain(self.table.to_pylist()), **self.credited()}

    def to_arrow(self) -> pa.Table:
        return self.table

    def to_pandas(self) -> "pandas.DataFrame":
        """Converts the result to a DataFrame.

        Returns:
            A row for each query. If the queries were a DataFrame, it has their index, so that its columns can be
            assigned to them.

        Raises:
            MissingExtra: pandas is not installed.
        """
        frame = super().to_pandas()
        return frame if self.index is None else frame.set_axis(self.index)


@dataclass(eq=False, repr=False)
class Written(Result):
    """Stands for an answer that went straight to a file, or to a folder of Parquet files.

    `to_dict()` has the keys `file`, `rows` and `answered`.

    Attributes:
        path: The file or the folder.
        rows: How many pairs of places were asked for.
        answered: How many of them have a route.
    """

    network: Network
    path: str
    rows: int
    answered: int

    def __repr__(self) -> str:
        return f"<{counted(self.rows, 'row')} in {self.path}, {self.answered:,} answered>"

    def to_dict(self) -> dict[str, Any]:
        return {"file": self.path, "rows": self.rows, "answered": self.answered, **self.credited()}

    def to_arrow(self) -> pa.Table:
        return table_of([self.to_dict()], {"file": str, "rows": int, "answered": int})
