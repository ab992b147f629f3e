"""Finds the two columns that hold the ends of the links.

Headers only suggest a pair. The values decide: the two ends draw on one pool of names, and dates and amounts are not
places.
"""

import re
from collections.abc import Sequence
from functools import cache
from itertools import combinations, pairwise

import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.model.arrays import matches, whole
from wayfare.model.spelling import free_name, listing, squeezed, words
from wayfare.options import spelled
from wayfare.readers.tables import end_headers, evidence
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import HeaderPair
from wayfare.readers.tables.evidence import Values
from wayfare.readers.tables.quantities import Meaning, meaning_of
from wayfare.readers.tables.roles import COURSES, missing_role, usual
from wayfare.readers.tables.table import Table

Ends = tuple[Column, Column]
_ROLES = ("from", "to")
_MOST_COLUMNS_COMPARED = 40
_LEAST_OVERLAP = 0.2
_LEAST_OVERLAP_OF_NUMBERS = 0.4  # counts and ids meet by chance
_CLEARLY_MORE = 2
_JOINING_MARKS = ("<->", "->", "→", "↔", "=>", " to ", " - ", " – ", ">", "–", "-", "/", "_")
_LANE_WORDS = frozenset("route lane leg od pair link corridor connection relation strecke trajet ruta rota".split())
_COARSE = re.compile(r"country|state|region|province|county|continent|zone|type|line|route|platform")


class _Examiner:
    """Tests pairs of one table's columns, and looks at each column only once."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.values = cache(evidence.values_of)
        self.names = cache(evidence.first_names)

    def columns(self, pair: HeaderPair) -> Ends:
        headers = self.table.headers
        return self.table.columns[headers.index(pair.start)], self.table.columns[headers.index(pair.end)]

    def may_hold_places(self, column: Column) -> bool:
        return self.values(column) in (Values.NAMES, Values.WHOLE_NUMBERS)

    def overlap(self, ends: Ends) -> float:
        """The share of the larger pool of names that the other has too."""
        one, other = map(self.names, ends)
        return len(one & other) / max(len(one), len(other), 1)

    def share_a_pool(self, ends: Ends) -> bool:
        if all(self.values(column) is Values.NAMES for column in ends):
            one, other = map(self.names, ends)
            enough = len(one & other) >= _LEAST_OVERLAP * min(len(one), len(other))
            return bool(one & other) and enough and len(one | other) > 2
        are_flags = any(self.names(column) <= {"0", "1"} for column in ends)
        return self.overlap(ends) >= _LEAST_OVERLAP_OF_NUMBERS and not are_flags

    def size(self, ends: Ends) -> int:
        return len(self.names(ends[0]) | self.names(ends[1]))

    def determines(self, fine: Ends, coarse: Ends) -> bool:
        """Whether each name in `fine` always comes with the same name in `coarse`, or nearly each."""
        rows = evidence.EXAMINED_ROWS
        met = {
            pair
            for one, other in zip(fine, coarse, strict=True)
            for pair in zip(one.text()[:rows].to_pylist(), other.text()[:rows].to_pylist(), strict=True)
        }
        return len(met) <= 1.05 * len({name for name, _ in met})


def _ask_which(table: Table, choices: Sequence[Ends]) -> InputError:
    pairs = " or ".join(f"{start.name!r} to {end.name!r}" for start, end in choices[:5])
    cause = f"links could run from {pairs}; choose with {table.options.naming('from', 'to')}"
    return InputError(cause, table.file, option=table.options.columns_option)


def _finest(examiner: _Examiner, choices: Sequence[Ends]) -> Ends:
    """Of pairs such as airports, their cities and their countries, the one that tells most places apart."""
    sharing = [ends for ends in choices if examiner.overlap(ends) > 0]
    choices = sharing or choices
    choices = [ends for ends in choices if not any(_COARSE.search(squeezed(end.name)) for end in ends)] or choices
    if wordy := [ends for ends in choices if examiner.values(ends[0]) is Values.NAMES]:
        # Beside names, numbers count only as their ids. Others are times such as 1430, or amounts.
        choices = [ends for ends in choices if ends in wordy or examiner.determines(ends, wordy[0])]
    best = max(choices, key=lambda ends: (examiner.size(ends), examiner.values(ends[0]) is Values.NAMES))
    others = [ends for ends in choices if ends != best]
    if not all(examiner.determines(best, ends) for ends in others):
        raise _ask_which(examiner.table, choices)
    naming = examiner.table.options.naming("from", "to")
    examiner.table.note(f"links run from {best[0].name!r} to {best[1].name!r}; {naming} chooses other columns")
    return best


def _has_gaps(column: Column) -> bool:
    """Whether a cell is blank, or has a database's mark for that."""
    return bool(matches(column.text(), r"^(\\N)?$").any())


def _by_plain_headers(examiner: _Examiner) -> Ends | None:
    for rank in end_headers.plain_pairs(examiner.table.headers):
        fit = [pair for pair in rank if all(map(examiner.may_hold_places, examiner.columns(pair)))]
        if len(fit) > 1:
            fit = [pair for pair in fit if not any(map(_has_gaps, examiner.columns(pair)))] or fit
        fit = [pair for pair in fit if pair.subject.endswith("id")] or fit
        choices = [examiner.columns(pair) for pair in fit]
        if len(choices) > 1:
            return _finest(examiner, choices)
        if choices and not _is_outdone(examiner, fit[0]):
            return choices[0]
    return None


def _is_outdone(examiner: _Examiner, pair: HeaderPair) -> bool:
    """Whether this pair holds only numbers or regions, and another pair plainly holds the places."""
    ends = examiner.columns(pair)
    rivals = [examiner.columns(other) for other in end_headers.doubtful_pairs(examiner.table.headers)]
    rivals = [rival for rival in rivals if not set(rival) & set(ends) and all(map(examiner.may_hold_places, rival))]
    if not rivals:
        return False
    if _COARSE.search(pair.subject):
        return any(examiner.size(rival) > examiner.size(ends) for rival in rivals)
    return examiner.overlap(ends) == 0 and any(map(examiner.share_a_pool, rivals))


def _by_doubtful_headers(examiner: _Examiner) -> Ends | None:
    pairs = dict.fromkeys(map(examiner.columns, end_headers.doubtful_pairs(examiner.table.headers)))
    fit = [ends for ends in pairs if all(map(examiner.may_hold_places, ends))]
    sharing = [ends for ends in fit if examiner.share_a_pool(ends)]
    return _finest(examiner, sharing) if sharing else None


def _by_one_header(examiner: _Examiner) -> Ends | None:
    """Where no name is at both ends, as from warehouses to shops, two columns of names need words that say so."""
    table = examiner.table
    marked = [
        examiner.columns(pair)
        for pair in end_headers.doubtful_pairs(table.headers)
        if set(words(pair.start)) & set(end_headers.FROM)
    ]
    beside = [
        (start, end)
        for start, end in pairwise(table.columns)
        if squeezed(start.name) in end_headers.FROM[:3] or squeezed(end.name) in end_headers.TO[:3]
    ]
    for pairs in (marked, beside):
        fit = {ends for ends in pairs if all(examiner.values(column) is Values.NAMES for column in ends)}
        if len(fit) == 1:
            return _guessed(table, fit.pop(), "by their headers")
    return None


def _pairs_by_values(examiner: _Examiner) -> list[Ends]:
    """The pairs that draw on one pool, best first: names come before numbers, and neighbours before others."""
    table = examiner.table
    columns = [
        column
        for column in table.columns[:_MOST_COLUMNS_COMPARED]
        if examiner.may_hold_places(column)
        and (examiner.values(column) is Values.NAMES or meaning_of(column.name) is Meaning.UNKNOWN)
    ]
    if len(table.columns) > 3 and columns and evidence.numbers_the_rows(columns[0]):
        later = _sharing_pairs(examiner, columns[1:])
        return later or _sharing_pairs(examiner, columns)
    return _sharing_pairs(examiner, columns)


def _sharing_pairs(examiner: _Examiner, columns: Sequence[Column]) -> list[Ends]:
    def merit(ends: Ends) -> tuple[bool, bool, int]:
        apart = examiner.table.columns.index(ends[1]) - examiner.table.columns.index(ends[0])
        shared = len(examiner.names(ends[0]) & examiner.names(ends[1]))
        return all(examiner.values(column) is Values.NAMES for column in ends), apart == 1, shared

    return sorted(filter(examiner.share_a_pool, combinations(columns, 2)), key=merit, reverse=True)


def _by_position(examiner: _Examiner) -> Ends | None:
    """Without a header, the first two columns are the ends unless the values speak for others."""
    columns = examiner.table.columns
    first_two = columns[0], columns[1]
    alike = examiner.may_hold_places(columns[0]) and examiner.values(columns[0]) is examiner.values(columns[1])
    if alike and len(columns) <= 3 and examiner.values(columns[-1]) is not Values.NAMES:
        return first_two
    sharing = _pairs_by_values(examiner)
    if not sharing:
        plausible = all(map(examiner.may_hold_places, first_two)) or examiner.overlap(first_two) > 0
        return first_two if plausible else None
    is_numbered = evidence.numbers_the_rows(columns[0])
    are_likely = first_two in sharing or (alike and examiner.overlap(first_two) > 0 and not is_numbered)
    if are_likely and _CLEARLY_MORE * examiner.size(first_two) > examiner.size(sharing[0]):
        return first_two
    return _guessed(examiner.table, sharing[0])


def _guessed(table: Table, ends: Ends, reason: str = "which hold the same names") -> Ends:
    option = table.options.columns_option
    table.warn(
        f"links are taken to run from {ends[0].name!r} to {ends[1].name!r}, {reason}; "
        f"{table.options.naming('from', 'to')} chooses other columns",
        option,
    )
    return ends


def _after_a_start(examiner: _Examiner) -> list[Ends]:
    """The column after one that is named as the start may be the end, whatever its own header suggests."""
    pairs = [ends for ends in pairwise(examiner.table.columns) if squeezed(ends[0].name) in end_headers.FROM]
    return [ends for ends in pairs if all(map(examiner.may_hold_places, ends)) and examiner.share_a_pool(ends)]


def _by_values(examiner: _Examiner) -> Ends | None:
    sharing = _pairs_by_values(examiner) or _after_a_start(examiner)
    if not sharing:
        return None
    start, end = sharing[0]
    if squeezed(start.name) in end_headers.TO or squeezed(end.name) in end_headers.FROM:
        start, end = end, start
    return _guessed(examiner.table, (start, end))


def _from_one_column(examiner: _Examiner) -> Ends | None:
    """Cells such as `AMS-BRU` hold both ends. The table gains a column for each."""
    table = examiner.table
    for column in table.columns[:_MOST_COLUMNS_COMPARED]:
        if examiner.values(column) is not Values.NAMES:
            continue
        for mark in _JOINING_MARKS:
            if not all(name.count(mark) == 1 for name in examiner.names(column)):
                continue
            cells = whole(column.text())
            if matches(cells, f"{re.escape(mark)}.*{re.escape(mark)}").any():
                continue
            halves = pc.extract_regex(cells, f"^(?P<from>.*){re.escape(mark)}(?P<to>.*)$")
            start, end = (Column(free_name(role, table.headers), halves.field(role)) for role in _ROLES)
            says_so = ">" in mark or mark in "→↔" or bool(_LANE_WORDS.intersection(words(column.name)))
            are_names = all(examiner.values(half) is Values.NAMES for half in (start, end))
            if are_names and (says_so or examiner.share_a_pool((start, end))):
                table.columns += [start, end]
                table.note(f"{column.name!r} holds both ends, with {mark.strip()!r} between them")
                return start, end
    return None


def _by_headers_alone(examiner: _Examiner) -> Ends | None:
    """Places may have names such as `1.5`, if nothing else could be meant."""
    for rank, pairs in enumerate(end_headers.plain_pairs(examiner.table.headers)):
        for ends in map(examiner.columns, pairs):
            if rank == 0 and Values.TIMES not in map(examiner.values, ends):
                return ends
            if examiner.overlap(ends) > 0 and (rank == 0 or Values.TIMES not in map(examiner.values, ends)):
                return ends
    return None


def _not_found(examiner: _Examiner) -> InputError:
    table = examiner.table
    if COURSES.recognises(table.headers) and squeezed(usual("course", table.headers)[0]) != "name":
        return InputError("this is a table of courses, and not of links: give it to `curriculum`", table.file)
    wordy = [column.name for column in table.columns if examiner.values(column) is Values.NAMES]
    if len(wordy) != 2 or not table.has_header:
        return missing_role(table, "from", "to")
    option = table.options.columns_option
    return InputError(
        f"found no from and to columns among {listing(table.headers)}: no two hold the same names. If each row is a "
        f"link from {wordy[0]!r} to {wordy[1]!r}, say so with {spelled(option, {'from': wordy[0], 'to': wordy[1]})}",
        table.file,
        option=option,
    )


def likely_ends(table: Table) -> Ends:
    examiner = _Examiner(table)
    if len(table.columns) < 2:
        methods = [_from_one_column]
    elif table.has_header:
        methods = [_by_plain_headers, _by_doubtful_headers, _by_values, _from_one_column]
        methods += [_by_headers_alone, _by_one_header]
    else:
        methods = [_by_position, _from_one_column]
    for method in methods:
        if ends := method(examiner):
            return ends
    raise _not_found(examiner)


def has_ends(table: Table) -> bool:
    """Whether two columns draw on one pool of names."""
    return bool(_pairs_by_values(_Examiner(table)))


def _partner(table: Table, chosen: Column, role: str) -> Column:
    """The column for this role, where the user has named only the other end."""
    side = _ROLES.index(role)
    pairs = [pair for rank in end_headers.plain_pairs(table.headers) for pair in rank]
    pairs += end_headers.doubtful_pairs(table.headers)
    marks = (end_headers.FROM, end_headers.TO)[side]
    headers = [str(pair[side]) for pair in pairs if pair[1 - side] == chosen.name]
    headers += [header for header in table.headers if squeezed(header) in marks]
    if headers:
        return table.column(headers[0])
    if table.has_header and not pairs:
        raise missing_role(table, role)
    return likely_ends(table)[side]


def find_ends(table: Table) -> Ends:
    """The ends that the user or the format gives, or else the likeliest."""
    option = table.options.columns_option
    chosen = {role: table.column(name, option) for role, name in table.options.columns.items() if role in _ROLES}
    start, end = (chosen.get(role) or table.fixed.get(role) for role in _ROLES)
    if start is None and end is None:
        return likely_ends(table)
    start = start or _partner(table, end or table.columns[0], "from")
    end = end or _partner(table, start, "to")
    if start is end:
        raise InputError("from and to are the same column", table.file, column=start.name, option=option)
    return start, end
