"""Finds the two columns that hold the ends of the links.

Headers only suggest a pair. The values decide: the two ends draw on one pool of names, and dates and amounts are not
places.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from wayfare.errors import InputError
from wayfare.model.base.arrays import matches
from wayfare.model.base.spelling import listing, squeezed, words
from wayfare.options import spelled
from wayfare.readers.tables import end_headers, evidence
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import HeaderPair
from wayfare.readers.tables.evidence import Values
from wayfare.readers.tables.joined_ends import from_one_column
from wayfare.readers.tables.name_pools import COLUMNS_OF_A_LINK, Ends, Examiner
from wayfare.readers.tables.roles import COURSES, missing_role, usual
from wayfare.readers.tables.table import Table

__all__ = ["Ends", "find_ends", "has_ends", "likely_ends"]

_ROLES = ("from", "to")
_MOST_CHOICES_LISTED = 5
_CLEARLY_MORE = 2  # times as many names
_COARSE = re.compile(r"country|state|region|province|county|continent|zone|type|line|route|platform")
_LINE = re.compile(r"^(metro|bus)?(line|linea|linha|linie|ligne|route)")


def _ask_which(table: Table, choices: Sequence[Ends]) -> InputError:
    pairs = " or ".join(f"{start.name!r} to {end.name!r}" for start, end in choices[:_MOST_CHOICES_LISTED])
    cause = f"links could run from {pairs}; choose with {table.options.naming('from', 'to')}"
    return InputError(cause, table.file, option=table.options.columns_option)


def _are_regions(ends: Ends) -> bool:
    return any(_COARSE.search(squeezed(end.name)) for end in ends)


def _finest(examiner: Examiner, choices: Sequence[Ends]) -> Ends:
    """Of pairs such as airports, their cities and their countries, the one that tells most places apart."""
    choices = [ends for ends in choices if examiner.overlap(ends) > 0] or choices
    choices = [ends for ends in choices if not _are_regions(ends)] or choices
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


def _by_plain_headers(examiner: Examiner) -> Ends | None:
    for rank in end_headers.plain_pairs(examiner.table.headers):
        fit = [pair for pair in rank if examiner.may_be_ends(examiner.columns(pair))]
        if len(fit) > 1:
            fit = [pair for pair in fit if not any(map(_has_gaps, examiner.columns(pair)))] or fit
        fit = [pair for pair in fit if pair.subject.endswith("id")] or fit
        choices = [examiner.columns(pair) for pair in fit]
        if len(choices) > 1:
            return _finest(examiner, choices)
        if choices and not _is_outdone(examiner, fit[0]):
            return choices[0]
    return None


def _is_outdone(examiner: Examiner, pair: HeaderPair) -> bool:
    """Whether this pair holds only numbers or regions, and another pair plainly holds the places."""
    ends = examiner.columns(pair)
    rivals = [examiner.columns(other) for other in end_headers.doubtful_pairs(examiner.table.headers)]
    rivals = [rival for rival in rivals if not set(rival) & set(ends) and examiner.may_be_ends(rival)]
    if not rivals:
        return False
    if _COARSE.search(pair.subject):
        return any(examiner.size(rival) > examiner.size(ends) for rival in rivals)
    return examiner.overlap(ends) == 0 and any(map(examiner.share_a_pool, rivals))


def _by_doubtful_headers(examiner: Examiner) -> Ends | None:
    pairs = dict.fromkeys(map(examiner.columns, end_headers.doubtful_pairs(examiner.table.headers)))
    fit = [ends for ends in pairs if examiner.may_be_ends(ends)]
    sharing = [ends for ends in fit if examiner.share_a_pool(ends)]
    return _finest(examiner, sharing) if sharing else None


def _by_one_header(examiner: Examiner) -> Ends | None:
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
        if squeezed(start.name) in end_headers.PLAIN_FROM or squeezed(end.name) in end_headers.PLAIN_TO
    ]
    for pairs in (marked, beside):
        fit = set(filter(examiner.are_words, pairs))
        if len(fit) == 1:
            return _guessed(table, fit.pop(), "by their headers")
    return None


def _by_position(examiner: Examiner) -> Ends | None:
    """Without a header, the first two columns are the ends unless the values speak for others."""
    columns = examiner.table.columns
    first_two = columns[0], columns[1]
    alike = examiner.may_hold_places(columns[0]) and examiner.values(columns[0]) is examiner.values(columns[1])
    if alike and len(columns) <= COLUMNS_OF_A_LINK and examiner.values(columns[-1]) is not Values.NAMES:
        return first_two
    sharing = examiner.pairs_by_values()
    if not sharing:
        plausible = examiner.may_be_ends(first_two) or examiner.overlap(first_two) > 0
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


def _after_a_start(examiner: Examiner) -> list[Ends]:
    """The column after one that is named as the start may be the end, whatever its own header suggests."""
    pairs = [ends for ends in pairwise(examiner.table.columns) if squeezed(ends[0].name) in end_headers.FROM]
    return [ends for ends in pairs if examiner.may_be_ends(ends) and examiner.share_a_pool(ends)]


def _by_values(examiner: Examiner) -> Ends | None:
    sharing = examiner.pairs_by_values() or _after_a_start(examiner)
    if not sharing:
        return None
    start, end = sharing[0]
    if end_headers.are_exchanged(start.name, end.name):
        start, end = end, start
    return _guessed(examiner.table, (start, end))


def _by_headers_alone(examiner: Examiner) -> Ends | None:
    """Places may have names such as `1.5`, if nothing else could be meant."""
    for rank, pairs in enumerate(end_headers.plain_pairs(examiner.table.headers)):
        for ends in map(examiner.columns, pairs):
            are_bare, are_no_times = rank == 0, Values.TIMES not in map(examiner.values, ends)
            signs = [are_bare, are_no_times, examiner.overlap(ends) > 0]
            if signs.count(False) <= 1:
                return ends
    return None


def _columns_of_names(examiner: Examiner) -> list[str]:
    """Those of words, or else those of ids."""
    columns = examiner.table.columns
    wordy = [column.name for column in columns if examiner.values(column) is Values.NAMES]
    return wordy or [column.name for column in columns if "id" in words(column.name)]


def _not_found(examiner: Examiner) -> InputError:
    table = examiner.table
    if COURSES.recognises(table.headers) and squeezed(usual("course", table.headers)[0]) != "name":
        return InputError("this is a table of courses, and not of links: give it to `curriculum`", table.file)
    names = _columns_of_names(examiner)
    if len(names) != len(_ROLES) or not table.has_header:
        return missing_role(table, "from", "to")
    if any(_LINE.search(squeezed(name)) for name in names):
        cause = "if the rows are the stops of lines in their order, add a column `next_station`"
        return InputError(f"found no from and to columns among {listing(table.headers)}; {cause}", table.file)
    option = table.options.columns_option
    return InputError(
        f"found no from and to columns among {listing(table.headers)}: no two hold the same names. If each row is a "
        f"link from {names[0]!r} to {names[1]!r}, say so with {spelled(option, {'from': names[0], 'to': names[1]})}",
        table.file,
        option=option,
    )


def likely_ends(table: Table) -> Ends:
    examiner = Examiner(table)
    if len(table.columns) < 2:
        methods = [from_one_column]
    elif table.has_header:
        methods = [_by_plain_headers, _by_doubtful_headers, _by_values, from_one_column]
        methods += [_by_headers_alone, _by_one_header]
    else:
        methods = [_by_position, from_one_column]
    for method in methods:
        if ends := method(examiner):
            return ends
    raise _not_found(examiner)


def has_ends(table: Table) -> bool:
    """Whether two columns draw on one pool of names."""
    return bool(Examiner(table).pairs_by_values())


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
