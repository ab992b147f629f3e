"""How a caller names one place or several."""

from collections.abc import Hashable, Iterable
from typing import TypeAlias

from wayfare.errors import InputError
from wayfare.model.geometry.points import Point

Name: TypeAlias = str | int | float | tuple[Hashable, ...] | Point
"""A place's name or label, or a point. A number or a graph's node stands for the name spelled like it: 7 is `"7"`."""

Names: TypeAlias = Iterable[Name] | Name | None
"""Several names, as a list or a column of a table. One name stands for a list of one."""


def as_list(names: Names) -> list[Name]:
    if names is None:
        return []
    if hasattr(names, "columns") and hasattr(names, "shape"):
        raise InputError("expected names, not a whole table: pass one column, such as table['place']")
    if hasattr(names, "to_pylist"):
        return list(names.to_pylist())
    if isinstance(names, Iterable) and not isinstance(names, str):
        return list(names)  # type: ignore[arg-type]
    return [names]
