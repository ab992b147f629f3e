"""What every answer can do."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from typing import Any

import pyarrow as pa


class Result(ABC):
    """Prints as text, shows as a table in a notebook, and converts or saves itself."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """Plain values, as `--json` prints them."""

    @abstractmethod
    def to_arrow(self) -> pa.Table:
        """The result as a table."""

    def tables(self) -> Iterator[pa.Table]:
        """The table in parts, where the whole would take much memory."""
        yield self.to_arrow()

    def summary(self) -> dict[str, object]:
        """The figures that the table does not hold."""
        return {}

    @property
    def sources(self) -> tuple[str, ...]:
        """The files that the answer came from."""
        return tuple(vars(self)["network"].sources)

    def to_pandas(self) -> Any:
        from wayfare.extras import require

        require("pandas")
        return self.to_arrow().to_pandas()

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the file whole or not at all, in the format that its extension names."""
        from wayfare.writers.files import save

        save(self, path)

    def plot(self, path: str | PathLike[str] | None = None) -> Any:
        """A Plotly figure, which a notebook shows. With `path`, also writes it as one self-contained HTML file."""
        from wayfare.writers.figures.page import to_plotly
        from wayfare.writers.files import format_of

        if path is not None:
            format_of(path, [".html"])
            self.save(path)
        return to_plotly(self)

    def __str__(self) -> str:
        from wayfare.writers.text import plain_text

        return plain_text(self)

    def _repr_html_(self) -> str:
        from wayfare.writers.notebook import to_html

        return to_html(self)


def plain(value: Any) -> Any:
    """As JSON holds it: whole numbers as `int`, None for what is not finite, and text for dates and the like."""
    if isinstance(value, dict):
        return {str(key): plain(one) for key, one in value.items()}
    if isinstance(value, list | tuple):
        return [plain(one) for one in value]
    if isinstance(value, float):
        return None if not math.isfinite(value) else int(value) if value.is_integer() and abs(value) < 2**53 else value
    return value if value is None or isinstance(value, str | int) else str(value)


def table_of(records: Sequence[Mapping[str, Any]], columns: Mapping[str, type]) -> pa.Table:
    """A table whose columns exist, and have a type, even without rows. A `float` column of whole numbers is `int`."""
    kinds = {str: pa.string(), int: pa.int64(), bool: pa.bool_(), float: pa.float64()}
    arrays = {}
    for name, kind in columns.items():
        values = [record[name] for record in records]
        if kind is float:
            exact = all(value is None or (isinstance(value, int) and abs(value) < 2**63) for value in values)
            kind, values = (int, values) if exact else (float, [value and float(value) for value in values])
        arrays[name] = pa.array(values, kinds[kind])
    return pa.table(arrays)
