"""Compares the names in the columns of a table. The two ends of its links draw on one pool of them."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

from wayfare.readers.tables import evidence
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import HeaderPair
from wayfare.readers.tables.evidence import Values
from wayfare.readers.tables.quantities import Meaning, meaning_of
from wayfare.readers.tables.table import Table

Ends = tuple[Column, Column]
MOST_COLUMNS_COMPARED = 40
COLUMNS_OF_A_LINK = 3  # two ends and a cost
_LEAST_OVERLAP = 0.2
_LEAST_OVERLAP_OF_NUMBERS = 0.4  # counts and ids meet by chance
_SHARE_OF_TYPOS = 0.05


class Examiner:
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

    def may_be_ends(self, ends: Ends) -> bool:
        return all(map(self.may_hold_places, ends))

    def are_words(self, ends: Ends) -> bool:
        return all(self.values(column) is Values.NAMES for column in ends)

    def overlap(self, ends: Ends) -> float:
        """The share of the larger pool of names that the other has too."""
        one, other = map(self.names, ends)
        return len(one & other) / max(len(one), len(other), 1)

    def share_a_pool(self, ends: Ends) -> bool:
        if self.are_words(ends):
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
        return len(met) <= (1 + _SHARE_OF_TYPOS) * len({name for name, _ in met})

    def pairs_by_values(self) -> list[Ends]:
        """The pairs that draw on one pool, best first: words come before numbers, and neighbours before others."""
        columns = [column for column in self.table.columns[:MOST_COLUMNS_COMPARED] if self._is_candidate(column)]
        has_an_index = len(self.table.columns) > COLUMNS_OF_A_LINK and columns and evidence.numbers_the_rows(columns[0])
        after_the_index = self._sharing(columns[1:]) if has_an_index else []
        return after_the_index or self._sharing(columns)

    def _is_candidate(self, column: Column) -> bool:
        if self.values(column) is Values.WHOLE_NUMBERS:
            return meaning_of(column.name) is Meaning.UNKNOWN
        return self.values(column) is Values.NAMES

    def _sharing(self, columns: Sequence[Column]) -> list[Ends]:
        def merit(ends: Ends) -> tuple[bool, bool, int]:
            start, end = map(self.table.columns.index, ends)
            return self.are_words(ends), end == start + 1, len(self.names(ends[0]) & self.names(ends[1]))

        return sorted(filter(self.share_a_pool, combinations(columns, 2)), key=merit, reverse=True)
