"""An attribute of the places as a measure: each link has the value of the place that it enters."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError
from wayfare.model.base.arrays import Floats, Indices, to_numpy
from wayfare.model.base.spelling import find_header
from wayfare.model.links import ONE_WAY, TWO_WAY, Links
from wayfare.model.measures.cost_terms import Terms
from wayfare.model.places import Places
from wayfare.model.turns import Turns

PREFIXES = ("place.", "node.")
"""Before a name, these choose the attribute of the places where the links have a column of that name too."""


def place_terms(terms: Terms, of_places: Sequence[str], of_links: Sequence[str]) -> dict[int, tuple[str, str]]:
    """By position, the terms of a cost that only the places have a column for: the measure's name, and that column."""
    found = {}
    for position, (term, weight) in enumerate(terms):
        name = str(term)
        if weight is None and "=" in name and name not in (*of_places, *of_links):
            name = name.rpartition("=")[0]
        prefix = next((prefix for prefix in PREFIXES if name.lower().startswith(prefix)), "")
        if find_header(name, set(of_links)) is None and (column := find_header(name[len(prefix) :], of_places)):
            found[position] = prefix + column, column
    return found


def place_amounts(places: Places, column: str) -> Floats:
    """A place without a value costs nothing."""
    cells = places.attributes.columns[column]
    if column in places.attributes.faults:
        raise places.attributes.fault(column)
    if not (pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type)):
        raise InputError("expected amounts, to be part of the cost", places.file, column=column, option="cost")
    values = to_numpy(cells)
    if len(unfit := np.flatnonzero(~(values >= 0))):
        row = None if places.rows is None else int(places.rows[unfit[0]])
        raise InputError("expected a number, 0 or more", places.file, row, column, option="cost")
    return values


def with_returns_apart(links: Links) -> tuple[Indices, Links]:
    """Each two-way link as two, since they enter different places, with the returns last; and the source of each."""
    both = np.flatnonzero(links.direction == TWO_WAY)
    kept = np.append(np.arange(len(links)), both)
    step_of = np.arange(2 * len(links), dtype=np.int32)
    step_of[2 * both + 1] = 2 * np.arange(len(links), len(kept))
    doubled = links.take(kept)
    return kept, replace(
        doubled,
        tail=np.append(links.tail, links.head[both]),
        head=np.append(links.head, links.tail[both]),
        direction=np.where(doubled.direction == TWO_WAY, np.uint8(ONE_WAY), doubled.direction),
        shapes=None if links.shapes is None else links.shapes.take(kept, np.arange(len(kept)) >= len(links)),
        turns=Turns(links.turns.first, step_of[links.turns.steps]),
    )
