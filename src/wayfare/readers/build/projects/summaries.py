"""Decides whether an outline makes summaries, and settles the links between a summary and its own parts."""

import numpy as np

from wayfare.kernels.paths.acyclic import Cycle, Dag
from wayfare.model.base.arrays import Floats, Ints, Mask
from wayfare.model.base.spelling import counted
from wayfare.model.kinds.project import FROM_START, TOP_LEVEL
from wayfare.readers.build.projects.dependencies import Dependencies
from wayfare.readers.build.projects.outline import Outline
from wayfare.readers.tables.table import Table


def _parents(table: Table, outline: Outline, task: Ints, first_rows: Ints) -> Ints:
    rows = outline.parent_rows[first_rows]
    parents = np.where(rows == TOP_LEVEL, TOP_LEVEL, task[rows]).astype(np.int32)
    parts = np.flatnonzero(parents != TOP_LEVEL).astype(np.int32)
    try:
        Dag(len(parents), parts, parents[parts], np.zeros(len(parts), np.int64))
    except Cycle as cycle:
        row = int(first_rows[parts[cycle.args[0][0]]])
        raise table.error(row, outline.column, "this task is a part of itself") from None
    return parents


def _is_within(parents: Ints, parts: Ints, summaries: Ints) -> Mask:
    """For each pair, whether the first is a part of the second, at any depth."""
    within = np.zeros(len(parts), np.bool_)
    pairs = np.flatnonzero(np.isin(summaries, parents))
    above = parts[pairs]
    while len(pairs):
        above = parents[above]
        within[pairs[above == summaries[pairs]]] = True
        pairs, above = pairs[above != TOP_LEVEL], above[above != TOP_LEVEL]
    return within


def settle_summaries(
    table: Table, outline: Outline, task: Ints, first_rows: Ints, links: Dependencies, stated: Floats
) -> tuple[Ints | None, Dependencies]:
    """The summary of each task, or None if there are none; and the links. `stated` is each task's written duration."""
    parents = _parents(table, outline, task, first_rows)
    downward, upward = _is_within(parents, links.after, links.before), _is_within(parents, links.before, links.after)
    # That a part follows the heading above it, or that a summary ends with its parts, adds nothing.
    idle = (upward | (downward & ((stated[links.before] == 0) | (links.kind == FROM_START)))) & (links.lag == 0)
    overlong = (parents != TOP_LEVEL) & (stated[parents] > 0) & (stated > stated[parents])
    objection = None
    if (downward & ~idle).any():
        objection = f"row {table.rows[links.row[(downward & ~idle).argmax()]]} waits for"
    elif outline.is_indentation and overlong.any():
        objection = f"row {table.rows[first_rows[overlong.argmax()]]} takes longer than"
    if objection and not outline.is_stated:
        table.warn(
            f"{outline.column.name!r} looks like an outline, and was not used: {objection} what would be its own "
            "summary, so every row counts as work"
        )
        return None, links
    if idle.any():
        table.warn(
            f"left out {counted(int(idle.sum()), 'link')} between a summary and its own parts; the first is in row "
            f"{table.rows[links.row[idle.argmax()]]}"
        )
    return None if (parents == TOP_LEVEL).all() else parents, links.take(~idle)
