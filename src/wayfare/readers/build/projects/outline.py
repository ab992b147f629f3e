"""Finds the summary that each row of a schedule is a part of: by level, WBS number, parent or indentation."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from wayfare.kernels.text.decimals import NUMBER
from wayfare.model.base.arrays import Indices, Ints, encode, matches, positions, to_numpy, whole
from wayfare.model.kinds.project import TOP_LEVEL
from wayfare.model.measures.amounts import Decimals
from wayfare.model.places import Places
from wayfare.readers.tables.cells import read_names, sample, tidy
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import describe_cell
from wayfare.readers.tables.plans.columns import chosen, hinted
from wayfare.readers.tables.plans.headers import hints
from wayfare.readers.tables.plans.references import NO_TASK
from wayfare.readers.tables.table import Table

_DOTTED = re.compile(r"\w{1,12}(\.\d{1,6})*\.?")
_LEAST_INDENT = 2  # a single space before a name is a slip


@dataclass(frozen=True, eq=False)
class Outline:
    column: Column
    parent_rows: Indices  # for each row, the position of its summary's row, or TOP_LEVEL
    is_stated: bool  # the user or the header leaves no doubt that the column is an outline
    is_indentation: bool = False


def _parents_by_depth(depths: Indices) -> Indices:
    """Each row is a part of the nearest row above it that is less deep."""
    parents = []
    open_rows: list[int] = []
    depth_of = depths.tolist()
    for row, depth in enumerate(depth_of):
        while open_rows and depth_of[open_rows[-1]] >= depth:
            open_rows.pop()
        parents.append(open_rows[-1] if open_rows else TOP_LEVEL)
        open_rows.append(row)
    return np.array(parents)


def _by_level(table: Table, column: Column, is_stated: bool) -> Indices | None:
    levels = Decimals.parse(whole(column.text()))
    depths = levels.floats()
    unfit = (levels.status != NUMBER) | (depths != np.rint(depths))
    if is_stated:
        table.reject(unfit, column, lambda index: f"expected an outline level, found {describe_cell(column, index)}")
    elif unfit.any() or depths[0] != depths.min() or (np.diff(depths) > 1).any():
        return None
    return _parents_by_depth(depths.astype(np.int64))


def _by_number(column: Column) -> Indices:
    """`1.2.3` is a part of `1.2`, or of `1` if there is no such row. `1.0` is another way to write `1`."""
    numbers = pc.replace_substring_regex(tidy(whole(column.text())), r"(\.0+)*\.?$", "")
    parents = np.full(len(numbers), TOP_LEVEL)
    prefixes = numbers
    while (seeking := (parents == TOP_LEVEL) & matches(prefixes, r".\.")).any():
        prefixes = pc.replace_substring_regex(prefixes, r"\.[^.]*$", "")
        parents[seeking] = positions(prefixes, numbers)[seeking]
    return parents


def _is_numbering(column: Column, surely: bool) -> bool:
    """Whether it holds WBS numbers. Amounts such as 1, 1.5 and 2 do not follow their summaries from `.1` on."""
    cells = sample(column)
    if not all(map(_DOTTED.fullmatch, cells)) or not matches(column.text(), r"\.0*[1-9]").any():
        return False
    if surely:
        return True
    codes, distinct = encode(whole(column.text()))
    parents = _by_number(column)
    firsts = np.flatnonzero(parents[1:] == np.arange(len(parents) - 1)) + 1
    in_order = len(firsts) == len(np.unique(parents[parents != TOP_LEVEL]))
    return len(distinct) == len(codes) and in_order and bool(matches(column.text(), r"\.0*1\.?$")[firsts].all())


def _by_parent(table: Table, column: Column, places: Places, first_rows: Ints) -> Indices | None:
    (codes,), cells = read_names(column)
    tasks = places.find_all(pc.replace_substring_regex(cells, r"^(\d+)\.0$", r"\1"))
    if not (tasks >= 0).any():
        return None
    unknown = np.append((tasks < 0) & ~matches(cells, NO_TASK), False)[codes]
    table.reject(unknown, column, lambda index: places.unknown(column.cell(index)).cause)
    return np.append(np.where(tasks >= 0, first_rows[tasks], TOP_LEVEL), TOP_LEVEL)[codes]


def _by_indentation(column: Column) -> Indices | None:
    cells = whole(column.text())
    depths = to_numpy(pc.utf8_length(cells)) - to_numpy(pc.utf8_length(pc.utf8_ltrim_whitespace(cells)))
    if depths.max() - depths[0] < _LEAST_INDENT:
        return None
    return _parents_by_depth(np.maximum(depths - depths[0], 0) // _LEAST_INDENT)


def _by_depths_in_sheet(depths: list[int]) -> Indices | None:
    parents = _parents_by_depth(np.array(depths))
    return parents if parents.max() != TOP_LEVEL else None


def _by_sheet_format(table: Table, names: Sequence[Column]) -> Outline | None:
    """Smartsheet's export shows its outline only so: it indents the names, and groups the rows."""
    if table.indents is None:
        return None
    indents, rows = table.indents(), table.rows.tolist()
    shown = [column for column in reversed(names) if column in table.columns]
    for column in shown:
        position = table.columns.index(column)
        if (parents := _by_depths_in_sheet([indents.of_cells.get((row, position), 0) for row in rows])) is not None:
            return Outline(column, parents, is_stated=False, is_indentation=True)
    if shown and (parents := _by_depths_in_sheet([indents.of_rows.get(row, 0) for row in rows])) is not None:
        return Outline(shown[0], parents, is_stated=False, is_indentation=True)
    return None


def find_outline(
    table: Table, names: Sequence[Column], taken: Sequence[Column | None], places: Places, first_rows: Ints
) -> Outline | None:
    """`names` are the columns of the ids and the labels, and `taken` those that have another role."""
    given = chosen(table, "level")
    free = [given] if given else [column for column in table.columns if column not in taken]
    for column in hinted(table, "level") if given is None else free:
        if column not in free or not sample(column) or _is_numbering(column, surely=True):
            continue
        if column is not given and re.search(r"(?i)n(umber|ummer|o\b)|code", column.name):
            continue  # outline numbers without a point are all at the top
        is_stated = column is given or hints(column.name, "outline")
        if (parents := _by_level(table, column, is_stated)) is not None:
            return Outline(column, parents, is_stated)
    for column in filter(None, [chosen(table, "parent"), *hinted(table, "parent")]):
        if column not in taken and (parents := _by_parent(table, column, places, first_rows)) is not None:
            return Outline(column, parents, is_stated=True)
    named = [*hinted(table, "wbs", "level"), *names, given]
    for column in sorted(free, key=lambda column: column not in named):
        if _is_numbering(column, surely=column in named):
            parents = _by_number(column)
            if parents.max() != TOP_LEVEL:
                return Outline(column, parents, is_stated=column is given)
    for column in names:
        if (parents := _by_indentation(column)) is not None:
            return Outline(column, parents, is_stated=False, is_indentation=True)
    return _by_sheet_format(table, names)
