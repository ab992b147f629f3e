"""Which way each link runs."""

import numpy as np
from numpy.typing import NDArray

from wayfare.model.links import ONE_WAY, TWO_WAY, UNSTATED
from wayfare.model.spelling import loose, squeezed
from wayfare.readers.tables.cells import (
    DIRECTIONS,
    NO,
    YES,
    read_flags,
    sample,
)
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.roles import find_role
from wayfare.readers.tables.table import Table


def _spelled_directions(table: Table) -> Column | None:
    """A column `direction` counts if it says `both` or `one-way`, and not `north`."""
    column = next((column for column in table.columns if squeezed(column.name) == "direction"), None)
    if column is None:
        return None
    words = {loose(cell) for cell in sample(column)}
    return column if words and words <= DIRECTIONS.keys() else None


def _direction_column(table: Table) -> tuple[str, Column] | None:
    """The role and the column that state the direction. One that the user named comes first."""
    for role in sorted(("two_way", "directed"), key=lambda role: role not in table.options.columns):
        column = find_role(table, role)
        if column is None and role == "directed":
            column = _spelled_directions(table)
        if column is not None:
            return role, column
    return None


def read_directions(table: Table, two_way: bool | None) -> tuple[dict[str, Column], NDArray[np.uint8]]:
    """The column that states directions, under its role, and each row's direction. `two_way=True` overrules it."""
    default = UNSTATED
    if two_way is not None:
        default = TWO_WAY if two_way else ONE_WAY
    direction = np.full(len(table), default, np.uint8)
    found = _direction_column(table)
    if found is None:
        return {}, direction
    role, column = found
    if not two_way:
        flags = read_flags(table, column, role)
        direction[flags == YES] = TWO_WAY if role == "two_way" else ONE_WAY
        direction[flags == NO] = ONE_WAY if role == "two_way" else TWO_WAY
    return {role: column}, direction
