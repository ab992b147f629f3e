"""Rows that share a name. Most are one task or course with several predecessors, but some only look alike."""

from collections import Counter
from dataclasses import replace

import numpy as np

from wayfare.model.base.arrays import Ints, Mask, matches, texts
from wayfare.readers.tables.cells import read_names
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.table import Table

_ELECTIVE = r"(?i)\bele[ck]ti[vf]|\beletiv|\boptativ|wahl(pflicht|fach|modul)|\bgen(eral)?[ .]*ed|^tb[ad]$|选修"


def warn_of_shared_ids(table: Table, key: Column, item: Ints, label: Column | None) -> None:
    """`item` is the task or the course of each row."""
    if label is None or item.max() + 1 == len(item):
        return
    (labels,), _ = read_names(label)
    named = np.flatnonzero(labels >= 0)[::-1]
    first = np.zeros(item.max() + 1, np.int64)
    first[item[named]] = named
    differs = (labels >= 0) & (labels != labels[first[item]])
    if differs.any():
        index = int(differs.argmax())
        table.warn(
            f"rows {table.rows[first[item[index]]]} and {table.rows[index]} differ in {label.name!r}, but both are "
            f"{key.cell(index)!r}, so they count once; give each its own {key.name!r}"
        )


def _open_places(key: Column, title: Column | None, prerequisites: list[Column]) -> Mask:
    """The rows that stand for an elective, and do not merely add a prerequisite to the row above."""
    rows: Mask = matches(key.text(), _ELECTIVE)
    if title is not None:
        rows = rows | matches(title.text(), _ELECTIVE)
    for column in prerequisites:
        rows = rows & column.blanks()
    return rows


def number_electives(table: Table, key: Column, title: Column | None, prerequisites: list[Column]) -> bool:
    """A degree plan has a row `Elective` for each that must be taken. True if the later ones got numbers."""
    places = _open_places(key, title, prerequisites)
    if key not in table.columns or places.sum() < 2:
        return False
    names: list[str] = key.text().to_pylist()
    seen: Counter[str] = Counter()
    for index in np.flatnonzero(places & ~key.blanks()).tolist():
        name = names[index].strip()
        seen[name] += 1
        if seen[name] > 1:
            names[index] = f"{name} ({seen[name]})"
    if seen.total() == len(seen):
        return False
    table.columns[table.columns.index(key)] = replace(key, cells=texts(names), native=None)
    return True
