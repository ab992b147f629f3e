"""One warning for the columns of a links table that were not used, and could change the answer."""

import re
from collections.abc import Collection, Iterator

import numpy as np

from wayfare.model.base.spelling import listing, loose, squeezed, words
from wayfare.options import spelled
from wayfare.readers.build.links.rows import LinkRows
from wayfare.readers.tables.cells import NO_WORDS, YES_WORDS, read_names
from wayfare.readers.tables.columns import Column

_OF_DIRECTION = {"direction", "dir", "oneway", "twoway", "bidirectional", "directed", "richtung", "sens", "sentido"}
_OF_THE_DRAWING = "dirflag"  # in GMNS, which way the points of a link's shape are listed
_OF_THE_WAY_BACK = {"reverse", "rev", "return", "backward", "symmetric", "roundtrip"}
_CLOSED_IF_YES = {"closed", "blocked", "disabled", "suspended", "inactive", "cancelled", "canceled", "deleted"}
_OPEN_IF_YES = {"open", "active", "enabled", "available", "valid", "operational", "usable"}
_CLOSING_STATES = frozenset({*_CLOSED_IF_YES, "planned", "proposed", "expired", "under construction"})
_OF_THE_LOAD = re.compile(
    r"^(container|equipment|truck|trailer|commodity|cargo)(type|size)?$|^vehicle(type|size)$|"
    r"^(weight|wgt)(break|band|bracket|slab|from|min)|^(minm?|minimum|from)(kg|lbs?|weight|wgt|wgh)"
)
_MOST_CODES = 3
_MOST_STATES = 100


def _values(column: Column, most: int = _MOST_CODES + 1) -> list[str]:
    return list(read_names(column)[1][:most].to_pylist())


def _is_code(value: str) -> bool:
    return loose(value) in YES_WORDS | NO_WORDS | {"-1", "2"}


def _about_direction(column: Column, taken_as_two_way: bool) -> str | None:
    values = _values(column)
    if not values:
        return None
    if len(values) > _MOST_CODES or not all(map(_is_code, values)):
        return "it may tell which way a link runs, or its cost on the way back"
    yes_is_two_way = bool({"twoway", "bidirectional", *_OF_THE_WAY_BACK} & set(words(column.name)))
    agreeing = YES_WORDS if yes_is_two_way == taken_as_two_way else NO_WORDS
    if set(map(loose, values)) <= agreeing:
        return None  # it says that every link runs as it was taken to
    role, meaning = ("two_way", "both ways") if yes_is_two_way else ("directed", "one way")
    return f"if 1 or yes there means that a link runs {meaning}, give {spelled('columns', {role: column.name})}"


def _about_the_load(rows: LinkRows, column: Column) -> str | None:
    """A rate sheet may price each lane for several sizes of load, of which a trip would mix the cheapest."""
    if not _OF_THE_LOAD.search(squeezed(column.name)):
        return None
    (sizes,), spellings = read_names(column)
    lanes = np.column_stack([rows.links.tail, rows.links.head])
    if len(np.unique(np.column_stack([lanes, sizes]), axis=0)) == len(np.unique(lanes, axis=0)):
        return None
    one_size = spelled("where", f"{column.name} = {spellings[0].as_py()}")
    return f"each link takes its cheapest row, whatever the load; a condition such as {one_size} keeps to one"


def _about_closure(column: Column) -> str | None:
    parts = set(words(column.name))
    if parts & (_CLOSED_IF_YES | _OPEN_IF_YES) and all(map(_is_code, values := _values(column))):
        closing = YES_WORDS if parts & _CLOSED_IF_YES else NO_WORDS
    elif squeezed(column.name).endswith(("status", "state")):
        closing = _CLOSING_STATES
        values = _values(column, _MOST_STATES)
    else:
        return None
    closed = next((value for value in values if loose(value) in closing), None)
    if closed is None:
        return None
    return f"{spelled('where', f'{column.name} != {closed}')} leaves out the links that it closes"


def _doubts(rows: LinkRows, columns: Collection[Column]) -> Iterator[tuple[Column, str]]:
    for column in columns:
        marks = {squeezed(column.name), *words(column.name)}
        if _OF_THE_DRAWING in marks:
            continue
        doubt = _about_closure(column) or _about_the_load(rows, column)
        if doubt is None and marks & (_OF_DIRECTION | _OF_THE_WAY_BACK) and not rows.is_directed:
            doubt = _about_direction(column, rows.tables.two_way_unless_stated)
        if doubt:
            yield column, doubt


def warn_of_unused(rows: LinkRows, columns: Collection[Column]) -> None:
    table = rows.tables.links
    doubts = list(_doubts(rows, columns))
    if len(doubts) == 1:
        table.warn(f"{doubts[0][0].name!r} was not used: {doubts[0][1]}", "columns")
    elif doubts:
        details = "; ".join(f"for {column.name!r}, {doubt}" for column, doubt in doubts)
        table.warn(f"{listing(column.name for column, _ in doubts)} were not used: {details}", "columns")
