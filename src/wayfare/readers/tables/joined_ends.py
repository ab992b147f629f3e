"""One column that holds both ends of each link, in cells such as `AMS-BRU`."""

import re

import pyarrow.compute as pc

from wayfare.model.base.arrays import matches, whole
from wayfare.model.base.spelling import free_name, words
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.evidence import Values
from wayfare.readers.tables.name_pools import MOST_COLUMNS_COMPARED, Ends, Examiner

_ARROWS = ("<->", "->", "→", "↔", "=>", ">")
_JOINING_MARKS = ("<->", "->", "→", "↔", "=>", " to ", " - ", " – ", ">", "–", "-", "/", "_")  # the surest first
_LANE_WORDS = frozenset("route lane leg od pair link corridor connection relation strecke trajet ruta rota".split())


def may_hold_both_ends(header: str) -> bool:
    return bool(_LANE_WORDS.intersection(words(header)))


def _halves(examiner: Examiner, column: Column, mark: str) -> Ends | None:
    """None unless the mark stands once in each cell."""
    if not all(name.count(mark) == 1 for name in examiner.names(column)):
        return None
    cells, pattern = whole(column.text()), re.escape(mark)
    if matches(cells, f"{pattern}.*{pattern}").any():
        return None
    halves = pc.extract_regex(cells, f"^(?P<from>.*){pattern}(?P<to>.*)$")
    start, end = (Column(free_name(role, examiner.table.headers), halves.field(role)) for role in ("from", "to"))
    return start, end


def from_one_column(examiner: Examiner) -> Ends | None:
    """The table gains a column for each end."""
    table = examiner.table
    wordy = [column for column in table.columns[:MOST_COLUMNS_COMPARED] if examiner.values(column) is Values.NAMES]
    for column in wordy:
        for mark in _JOINING_MARKS:
            ends = _halves(examiner, column, mark)
            if ends is None or not examiner.are_words(ends):
                continue
            if mark in _ARROWS or may_hold_both_ends(column.name) or examiner.share_a_pool(ends):
                table.columns += ends
                table.note(f"{column.name!r} holds both ends, with {mark.strip()!r} between them")
                return ends
    return None
