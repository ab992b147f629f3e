"""A column that says which way each link runs, in the codes of OpenStreetMap, ArcGIS, AequilibraE and others."""

from collections.abc import Set
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wayfare.model.base.spelling import loose, squeezed
from wayfare.readers.tables.cells import NO_WORDS, YES_WORDS, read_names
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.ends import Ends
from wayfare.readers.tables.numbers import describe_cell
from wayfare.readers.tables.roles import find_role
from wayfare.readers.tables.table import Table


class Runs(IntEnum):
    UNSTATED = 0
    FORWARD = 1
    BOTH = 2
    BACKWARD = 3
    CLOSED = 4


_UNKNOWN = -1
# These words tell the direction in a column of any name.
_UNMISTAKABLE = {
    **dict.fromkeys(
        "bothways twoway 2way bidirectional bidireccional bidirecional bidirectionnel bidirezionale bidirektional "
        "undirected doblesentido doublesens maodupla 双向".split(),
        Runs.BOTH,
    ),
    **dict.fromkeys(
        "oneway 1way unidirectional unidireccional unidirecional unidirectionnel unidirezionale unidirektional "
        "directed sentidounico sensunique maounica einbahn 单向".split(),
        Runs.FORWARD,
    ),
}
_SPELLED_OUT = {
    **_UNMISTAKABLE,
    **dict.fromkeys(["both", "bi", "ambos", "beide", "<>", "↔", "alternating"], Runs.BOTH),
    **dict.fromkeys(["forward", "uni", "ft", "ab", ">", "→"], Runs.FORWARD),
    **dict.fromkeys(["reverse", "reversed", "backward", "tf", "ba", "←"], Runs.BACKWARD),
}
_DIRECTION_HEADERS = "direction dir directionality trafficdirection traveldirection richtung sens sentido".split()
_AEQUILIBRAE_STARTS = ("anode", "a")


class DirectionColumn(NamedTuple):
    role: str  # what yes means: `two_way` or `directed`
    column: Column

    @property
    def describes_street(self) -> bool:
        """`oneway` is a tag of the street, which may have a row for each of its ways. It is blank on most."""
        return squeezed(self.column.name).endswith("oneway")


def _code(cell: str) -> str:
    code = loose(cell).removesuffix(".0")
    return code if code == "-1" else code.replace("-", "").replace(" ", "").replace("_", "")


def _distinct_codes(column: Column) -> tuple[NDArray[np.int32], list[str]]:
    (numbers,), spellings = read_names(column)
    return numbers, [_code(cell) for cell in spellings.to_pylist()]


def _states_directions(column: Column, ends: Ends) -> bool:
    """A column `direction` counts if it says `both` or `one-way`, but not `north`. 0 and 1 may be out and back."""
    codes = set(_distinct_codes(column)[1])
    if codes <= {"0", "1", "-1"}:
        return {"0", "-1"} <= codes or squeezed(ends[0].name) in _AEQUILIBRAE_STARTS
    if not codes <= _SPELLED_OUT.keys():
        return False
    # Forward and backward rows alone are the two directions of a line, each written in the order of travel.
    return {_SPELLED_OUT[code] for code in codes} != {Runs.FORWARD, Runs.BACKWARD}


def _spells_out_directions(column: Column) -> bool:
    """Whether it says `two-way` or the like, and holds only such words."""
    if _code(column.cell(0)) not in _UNMISTAKABLE:
        return False
    meanings = {_UNMISTAKABLE.get(code) for code in _distinct_codes(column)[1]}
    return None not in meanings and Runs.BOTH in meanings


def find_direction_column(table: Table, ends: Ends) -> DirectionColumn | None:
    """One that the user named comes first."""
    for role in sorted(("two_way", "directed"), key=lambda role: role not in table.options.columns):
        if column := find_role(table, role):
            return DirectionColumn(role, column)
    for column in table.columns:
        if squeezed(column.name) in _DIRECTION_HEADERS and "directed" not in table.fixed:
            return DirectionColumn("directed", column) if _states_directions(column, ends) else None
    if table.fixed:
        return None
    spelled_out = (column for column in table.columns if column not in ends and _spells_out_directions(column))
    return next((DirectionColumn("directed", column) for column in spelled_out), None)


def _meanings(role: str, codes: Set[str]) -> dict[str, Runs]:
    yes, no = (Runs.BOTH, Runs.FORWARD) if role == "two_way" else (Runs.FORWARD, Runs.BOTH)
    meanings = dict.fromkeys(YES_WORDS, yes) | dict.fromkeys(NO_WORDS, no) | _SPELLED_OUT
    if role == "directed":
        meanings |= {"-1": Runs.BACKWARD, "2": Runs.BOTH, "reversible": Runs.CLOSED}  # its way is not known
        if "b" in codes:  # Geofabrik's and HERE's: from the first end, to the first end, or both
            meanings |= {"f": Runs.FORWARD, "t": Runs.BACKWARD, "b": Runs.BOTH}
        if codes & {"ft", "tf"}:  # ArcGIS's, where N is neither way
            meanings["n"] = Runs.CLOSED
    return meanings


def _meaning_of_blank(found: DirectionColumn, stated: Set[int]) -> Runs:
    only_marks_one_way = found.role == "directed" and bool(stated) and Runs.BOTH not in stated
    return Runs.BOTH if only_marks_one_way or (found.describes_street and stated) else Runs.UNSTATED


def _mark_roundabouts(table: Table, runs: NDArray[np.int8], blank: NDArray[np.bool_]) -> None:
    """In OpenStreetMap, a roundabout is one-way without saying so."""
    if junction := table.find("junction"):
        numbers, codes = _distinct_codes(junction)
        circular = np.array([code in ("roundabout", "circular") for code in codes] + [False])
        runs[blank & circular[numbers]] = Runs.FORWARD


def read_runs(table: Table, found: DirectionColumn) -> NDArray[np.int8]:
    """The `Runs` of each row. A cell with no known code makes its row bad."""
    column = found.column
    numbers, codes = _distinct_codes(column)
    meanings = _meanings(found.role, set(codes))
    stated = [meanings.get(code, _UNKNOWN) for code in codes]
    runs = np.array([*stated, _meaning_of_blank(found, set(stated))], np.int8)[numbers]
    unknown = runs == _UNKNOWN
    table.reject(unknown, column, lambda index: f"expected yes or no, found {describe_cell(column, index)}")
    runs[unknown] = Runs.UNSTATED
    if found.describes_street:
        _mark_roundabouts(table, runs, numbers < 0)
    return runs
