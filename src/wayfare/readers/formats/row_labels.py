"""The index of a pandas DataFrame, kept so that the legs of an answer can be joined back on it."""

from typing import Any

import pyarrow as pa

from wayfare.model.base.arrays import texts, to_arrow, whole
from wayfare.readers.formats.format import instance_of


def _labels(level: Any) -> pa.Array:
    if instance_of(level, "pandas", "RangeIndex"):
        return to_arrow(level.to_numpy())
    try:
        labels = whole(pa.array(level, from_pandas=True))
    except (pa.ArrowException, TypeError, OverflowError):
        return texts(map(str, level))
    if pa.types.is_dictionary(labels.type):
        labels = labels.dictionary_decode()
    return texts(map(str, level)) if pa.types.is_nested(labels.type) else labels


def row_labels(source: Any) -> tuple[tuple[str | None, pa.Array], ...]:
    """The name and the labels of each level. Any other source has none."""
    if not instance_of(source, "pandas", "DataFrame"):
        return ()
    levels = map(source.index.get_level_values, range(source.index.nlevels))
    return tuple((None if level.name is None else str(level.name), _labels(level)) for level in levels)
