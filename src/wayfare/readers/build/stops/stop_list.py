"""A stops table as the stops of a tour, each with what it asks for and the other cells of its row."""

import math

from wayfare.model.places import Places
from wayfare.model.questions.stops import Stop, StopList
from wayfare.readers.build.stops.needs import read_needs
from wayfare.readers.build.stops.table import read_stop_rows
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import read_table
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.roles import STOPS


def _own_cells(column: Column) -> list[object]:
    """As JSON can hold them, with None for a blank."""
    values = column.cells.to_pylist()
    texts = column.text().to_pylist()
    return [
        None if not text.strip() else value if isinstance(value, int | float) and math.isfinite(value) else text
        for value, text in zip(values, texts, strict=True)
    ]


def read_stop_list(source: object, places: Places, options: TableOptions) -> StopList:
    table = read_table(source, STOPS, options)
    rows, used = read_stop_rows(table, places)
    needs, others = read_needs(table, used)
    good = table.good_rows()
    cells = {other.name: _own_cells(other) for other in others}
    lists: dict[str, list[Stop]] = {}
    for index, name, sequence in rows:
        if good is None or good[index]:
            stop = Stop(
                name,
                **{role: values[index] for role, values in needs.items()},
                columns={header: values[index] for header, values in cells.items()},
                file=table.file,
                row=int(table.rows[index]),
            )
            lists.setdefault(sequence, []).append(stop)
    return StopList(loose=lists.pop("", []), sequences=list(lists.values()))
