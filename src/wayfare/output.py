"""What every answer can do, and how answers and networks reach the writers without importing them.

Writers depend on results and networks, yet `trip.save()` and `print(trip)` need a writer. So this module states what
those methods need, `wayfare.writers.methods` provides it, and `wayfare/__init__.py` joins the two. Python runs that
file before any other of the package, so the methods also work on an object that was just unpickled.

`Result` is here, below the model, because `Network.info` returns one.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from os import PathLike
from typing import TYPE_CHECKING, Any, Protocol

from wayfare.extras import require

if TYPE_CHECKING:
    import networkx
    import pandas
    import plotly.graph_objects
    import pyarrow

FilePath = str | PathLike[str]


class Result(ABC):
    """Prints as text, shows as a table in a notebook, and converts or saves itself."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """Converts the result to plain values.

        Returns:
            What the command line prints as JSON. Each class lists its keys.
        """

    @abstractmethod
    def to_arrow(self) -> "pyarrow.Table":
        """Converts the result to an Arrow table.

        Returns:
            The rows that `save` writes to a table file.
        """

    def tables(self) -> Iterator["pyarrow.Table"]:
        """The table in parts, where the whole would take much memory."""
        yield self.to_arrow()

    def summary(self) -> dict[str, object]:
        """The figures that the table does not hold."""
        return {}

    @property
    def sources(self) -> tuple[str, ...]:
        """The files that the answer came from."""
        return tuple(getattr(self, "network").sources)  # noqa: B009, only subclasses declare it

    @property
    def credit(self) -> str | None:
        """Whom the data must be credited to, wherever the answer is shown. `to_dict()` then has the key `credit`."""
        return getattr(getattr(self, "network", None), "credit", None)

    def credited(self) -> dict[str, str]:
        """The entry for `to_dict`, if there is a credit."""
        return {"credit": self.credit} if self.credit else {}

    def to_pandas(self) -> "pandas.DataFrame":
        """Converts the result to a DataFrame.

        Returns:
            The rows and columns of `to_arrow`.

        Raises:
            MissingExtra: pandas is not installed.
        """
        require("pandas")
        return self.to_arrow().to_pandas()

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the result to a file, whole or not at all.

        Args:
            path: The file. Its extension picks the format: `.csv`, `.tsv`, `.xlsx`, `.parquet`, `.jsonl`, `.json`,
                `.geojson`, `.gpx`, `.txt`, `.tour` or `.html`.

        Raises:
            InputError: The format is unknown or does not suit this result, or the file is an input or cannot be
                written.
            LimitExceeded: The result does not fit a sheet of a workbook.
            MissingExtra: The format is `.html`, and Plotly is not installed.
        """
        writers().save_result(self, path)

    def plot(self, path: str | PathLike[str] | None = None) -> "plotly.graph_objects.Figure":
        """Draws the result.

        Args:
            path: An `.html` file to write the picture to as well. It opens without a connection.

        Returns:
            A Plotly figure, which a notebook shows.

        Raises:
            InputError: This kind of result has no picture, or `path` is no `.html` file that can be written.
            MissingExtra: Plotly is not installed.
        """
        return writers().plot_result(self, path)

    def __str__(self) -> str:
        return writers().result_as_text(self)

    def _repr_html_(self) -> str:
        return writers().result_as_html(self)


class Writers(Protocol):
    """`net` is a `Network`. That class lies above this module, and so cannot be named here."""

    def result_as_text(self, result: Result) -> str: ...
    def result_as_html(self, result: Result) -> str: ...
    def save_result(self, result: Result, path: FilePath) -> None: ...
    def plot_result(self, result: Result, path: FilePath | None) -> "plotly.graph_objects.Figure": ...
    def describe_network(self, net: Any) -> Result: ...
    def save_network(self, net: Any, path: FilePath) -> None: ...
    def network_as_graph(self, net: Any) -> "networkx.MultiDiGraph": ...


_load_writers: Callable[[], Writers]


def plug_in(load_writers: Callable[[], Writers]) -> None:
    """Takes a function, so that no writer is imported before it is needed."""
    global _load_writers
    _load_writers = load_writers


def writers() -> Writers:
    return _load_writers()
