"""The user's own columns, at the links of a trip."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.base.arrays import Indices, take
from wayfare.model.base.spelling import free_name
from wayfare.model.measures.amounts import Amounts
from wayfare.model.network import Network

if TYPE_CHECKING:
    import pandas

_LEG_COLUMNS = ("from", "to", "mode", "cost", "change_cost", "row")
_NO_NAME_OF_ITS_OWN = re.compile(r"cost|column \d+")


def _as_given(values: pa.Array) -> pa.Array:
    """Dates are held as moments, and become dates again if none has a time of day."""
    if pa.types.is_timestamp(values.type) and values.equals(pc.floor_temporal(values, unit="day")):
        return values.cast(pa.date32())
    return values


def with_link_columns(
    legs: pa.Table,
    net: Network,
    links: Indices,
    measures: Mapping[str, Amounts],
    rule_before: Mapping[int, int],
) -> pa.Table:
    """`legs` with each measure, what changes add to a measure other than the cost, and each attribute."""
    columns: list[tuple[str, pa.Array]] = []
    for name, amounts in measures.items():
        if amounts is not net.cost or not _NO_NAME_OF_ITS_OWN.fullmatch(name):
            columns.append((name, amounts.column(amounts.links[links])))
        if amounts is not net.cost and amounts.changes.any():
            rules = np.array([rule_before.get(leg, -1) for leg in range(len(links))], np.int64)
            columns.append((f"change_{name}", amounts.column(np.append(amounts.changes, 0)[rules])))
    attributes = net.links.attributes.take(links)
    columns += [(name, _as_given(values)) for name, values in {**attributes.columns, **attributes.written}.items()]
    for name, values in columns:
        legs = legs.append_column(free_name(name, legs.column_names), values)
    return legs


def with_source_index(legs: "pandas.DataFrame", net: Network) -> "pandas.DataFrame":
    """If the links came from a DataFrame, each leg gets the label that its `row` has in that frame's index."""
    import pandas

    if not net.row_labels:
        return legs
    rows = legs["row"].to_numpy(np.int64, na_value=0) - 1
    levels = [take(labels, rows).to_pandas() for _, labels in net.row_labels]
    # pandas refuses a name that is both a level and a column. The legs' own columns, such as `mode`, keep theirs.
    own = [name for name, _ in net.row_labels if name in legs.columns and name not in _LEG_COLUMNS]
    names = [None if name in _LEG_COLUMNS else name for name, _ in net.row_labels]
    index = pandas.MultiIndex.from_arrays(levels, names=names)
    return legs.drop(columns=own).set_axis(index if len(levels) > 1 else index.get_level_values(0))
