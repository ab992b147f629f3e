"""Warns of each column of a schedule that could change the answer, and was not used."""

import re
from collections.abc import Sequence

from wayfare.model.base.arrays import matches
from wayfare.readers.build.projects.dependencies import holds_kinds, holds_numbers
from wayfare.readers.tables.cells import read_names, sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import NO_VALUE
from wayfare.readers.tables.plans.headers import hints
from wayfare.readers.tables.table import Table

_NO_EFFECT = r"(?i)^\s*(0+([.,]0+)? ?[a-z]*\??|as soon as possible|asap|so früh wie möglich|nv|nd|no|false)\s*$"
_CONSTRAINT = (
    r"(?i)^\s*(must (start|finish) on|(start|finish) no (earlier|later) than|as late as possible|[sf]n[el]t)\b"
)
YES = r"(?i)^\s*(yes|true|ja|oui|s[ií]m?|1|x)\s*$"
_NO = r"(?i)^\s*(no|false|nein|non|n[aã]o)\s*$"


def flagged(column: Column) -> bool:
    return bool(matches(column.text(), YES).any())


def _looks_like(column: Column, has_outline: bool) -> tuple[str, str | None] | None:
    """What the column seems to hold, and the role that would have it read."""
    cells, name = column.text(), "" if column.is_unnamed else column.name
    if re.fullmatch(r"(?i)active|aktiv|actif|activo|ativo", name) and matches(cells, _NO).any():
        return "a mark of inactive tasks", None
    if (matches(cells, NO_VALUE) | matches(cells, _NO_EFFECT)).all():
        return None
    if hints(name, "lag", "pause") and holds_numbers(column):
        return "a lag", "lag"
    if holds_kinds(column):
        return "the kind of dependency", "type"
    if hints(name, "constraint") or matches(cells, _CONSTRAINT).any():
        return "a constraint", None
    if hints(name, "after", "requires", "successors"):
        return "more dependencies", "after"
    if has_outline:
        return None
    if name.lower() == "summary" and flagged(column):
        return "a mark of summary rows", None
    is_flat = hints(name, "wbs") and not matches(cells, r"\.").any()  # such outline numbers are all at the top
    if hints(name, "level", "parent") and not is_flat and len(read_names(column)[1]) > 1:
        return "an outline level", "level" if all(cell.isdecimal() for cell in sample(column)) else None
    return None


def warn_of_unused(table: Table, used: Sequence[Column | None], has_outline: bool) -> None:
    for column in table.columns:
        if column not in used and (found := _looks_like(column, has_outline)):
            what, role = found
            advice = f"; {table.options.naming(role)} reads it" if role else ""
            table.warn(f"{column.name!r} looks like {what}, and was not used{advice}", "columns" if role else None)
