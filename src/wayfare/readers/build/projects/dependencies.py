"""The dependencies of a schedule, with their kinds and lags, from its columns of predecessors and successors."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from wayfare.model.base.arrays import Indices, Ints, Mask, encode
from wayfare.model.base.spelling import listing
from wayfare.model.kinds.project import KIND_NAMES
from wayfare.model.measures.amounts import Decimals
from wayfare.model.places import Places
from wayfare.readers.build.projects.work import WorkingTime, unit_of
from wayfare.readers.tables.cells import read_names, sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import NO_VALUE
from wayfare.readers.tables.plans.columns import chosen, hinted
from wayfare.readers.tables.plans.headers import hints
from wayfare.readers.tables.plans.references import kind_named, read_references, split_suffix
from wayfare.readers.tables.plans.shape import Shape
from wayfare.readers.tables.table import Table

_LIST_MARKS = "[;,|]"


@dataclass(frozen=True, eq=False)
class Dependencies:
    before: Ints
    after: Ints
    row: Indices  # the position in the table
    kind: NDArray[np.uint8]
    lag: Indices  # the position in `DependencyReader.lags`

    def take(self, kept: Indices | Mask) -> "Dependencies":
        return Dependencies(*(getattr(self, part.name)[kept] for part in fields(self)))


def holds_kinds(column: Column) -> bool:
    """The codes of other languages, such as IT, are also initials. So they need a header that speaks of links."""
    cells = [re.split(_LIST_MARKS, cell)[0].strip() for cell in sample(column)]
    is_announced = hints(column.name, "kind", "after", "successors")
    plain = [cell for cell in cells if is_announced or len(cell) > 2 or cell.upper() in KIND_NAMES]
    return 2 * sum(kind_named(cell) is not None for cell in plain) > len(cells)


def holds_numbers(column: Column) -> bool:
    return any(re.match(r"[-+−]? ?[\d.]", cell) for cell in sample(column))


def _is_lead(column: Column) -> bool:
    """A positive lead brings a task forward."""
    return re.search(r"(?i)lead|overlap", column.name) is not None and "lag" not in column.name.lower()


def _paired(linking: Sequence[Column], details: Sequence[Column]) -> dict[Column, Column]:
    """`Lag 2` belongs to `Predecessor 2`. Where the counts differ, the columns go unused and are warned of."""
    return dict(zip(linking, details, strict=True)) if len(linking) == len(details) else {}


class DependencyReader:
    def __init__(self, table: Table, shape: Shape, time: WorkingTime, taken: Sequence[Column | None]) -> None:
        self.table = table
        self.shape = shape
        self.time = time
        self.lags: list[tuple[Fraction, bool]] = [(Fraction(0), False)]  # as `WorkingTime.lag` gives them
        free = [column for column in table.columns if column not in taken]
        kind, lag = chosen(table, "type"), chosen(table, "lag")
        kinds = [kind] if kind else [column for column in free if holds_kinds(column)]
        # A lead time is how long a delivery takes, and a delay is often one that has happened.
        lags = [
            column
            for column in hinted(table, "lag")
            if column in free and holds_numbers(column) and not re.search(r"(?i)lead.?time|delay", column.name)
        ]
        described = shape.before or shape.after
        self.kind_columns = _paired(described, kinds)
        self.lag_columns = _paired(described, [lag] if lag else lags)

    @property
    def used(self) -> list[Column]:
        return [*self.kind_columns.values(), *self.lag_columns.values()]

    def _lag_number(self, cell: str, column: Column, of_its_own: bool) -> int:
        """Its position in `lags`, or -1 for a text that is no lag."""
        lag = self.time.lag(cell, column, unit_of(column) if of_its_own else None)
        if lag is None:
            return -1
        if not lag[0]:
            return 0
        self.lags.append((-lag[0], lag[1]) if of_its_own and _is_lead(column) else lag)
        return len(self.lags) - 1

    def _beside(self, column: Column, row: Indices) -> tuple[Indices, list[str]]:
        """For each dependency, a number for what this column says of it; and the texts. A list has one for each."""
        (codes,), cells = read_names(column)
        written = [*("" if re.match(NO_VALUE, cell) else cell for cell in cells.to_pylist()), ""]
        numbers = codes[row].astype(np.int64) % len(written)
        sizes = np.bincount(row, minlength=len(codes))
        items = [re.split(_LIST_MARKS, cell) for cell in written]
        is_list = np.array([len(parts) for parts in items])[numbers] == sizes[row]
        place = np.arange(len(row)) - (np.cumsum(sizes) - sizes)[row]
        first_item = len(written) + np.cumsum([0, *map(len, items)])
        numbers = np.where(is_list, first_item[numbers] + place, numbers)
        used, numbers = np.unique(numbers, return_inverse=True)
        every = [*written, *(item.strip() for parts in items for item in parts)]
        return numbers, [every[number] for number in used.tolist()]

    def _reject(self, row: Indices, bad: Mask, column: Column, cause: str) -> None:
        rows = np.zeros(len(self.table), np.bool_)
        rows[row[bad]] = True
        self.table.reject(rows, column, lambda index: f"{cause}, found {column.cell(index)!r}")

    def _details(self, column: Column, row: Indices, codes: Ints, suffixes: list[str]) -> tuple[Indices, Indices]:
        """The kind and the lag of each dependency. What its own cell says goes before another column."""
        parts = [split_suffix(suffix) for suffix in suffixes]
        kind = np.array([-1 if kind is None else kind for kind, _ in parts], np.int64)[codes]
        lag = np.array([self._lag_number(lag, column, of_its_own=False) for _, lag in parts], np.int64)[codes]
        self._reject(row, lag < 0, column, "expected a lag such as +2d")
        if beside := self.kind_columns.get(column):
            numbers, cells = self._beside(beside, row)
            named = [kind_named(cell) if cell else 0 for cell in cells]
            stated = np.array([-1 if one is None else one for one in named], np.int64)[numbers]
            self._reject(row, stated < 0, beside, f"expected {listing(KIND_NAMES, 'or')} for each predecessor")
            kind = np.where(kind < 0, stated, kind)
        if beside := self.lag_columns.get(column):
            numbers, cells = self._beside(beside, row)
            stated = np.array([self._lag_number(cell, beside, of_its_own=True) for cell in cells], np.int64)[numbers]
            self._reject(row, stated < 0, beside, "expected a lag such as 2 or -1d for each predecessor")
            lag = np.where(lag == 0, stated, lag)
        return np.maximum(kind, 0), np.maximum(lag, 0)

    def _read_column(self, column: Column, places: Places, task: Ints) -> Dependencies:
        (lists,), cells = read_names(column)
        found = read_references(cells, places)
        row, entry = found.at_rows(lists, len(cells))
        other = found.task[entry]
        unknown = np.full(len(self.table), -1)
        unknown[row[other < 0][::-1]] = entry[other < 0][::-1]
        self.table.reject(unknown >= 0, column, lambda index: places.unknown(found.name(unknown[index])).cause)
        codes, suffixes = encode(found.suffix)
        kind, lag = self._details(column, row, codes[entry], suffixes.to_pylist())
        ends = (other, task[row]) if column in self.shape.before else (task[row], other)
        return Dependencies(*ends, row, kind.astype(np.uint8), lag)

    def read(self, places: Places, task: Ints) -> Dependencies:
        """`task` is the task of each row. A link that two columns state counts once."""
        parts = [self._read_column(column, places, task) for column in self.shape.linking]
        links = Dependencies(*(np.concatenate([getattr(one, part.name) for one in parts]) for part in fields(parts[0])))
        if len(parts) == 1:
            return links
        pairs = links.before.astype(np.int64) << 32 | links.after
        is_repeat = np.zeros(len(pairs), np.bool_)
        done = len(parts[0].row)
        for part in parts[1:]:
            own = slice(done, done + len(part.row))
            is_repeat[own] = np.isin(pairs[own], pairs[:done]) & (part.kind == 0) & (part.lag == 0)
            done = own.stop
        return links.take(~is_repeat)

    def lag_amounts(self, links: Dependencies, durations: Decimals, is_summary: Mask) -> Decimals | None:
        """The lag of each link in the unit of the durations, or None if no link has one."""
        if not links.lag.any():
            return None
        amounts = [amount for amount, _ in self.lags]
        is_share = np.array([share for _, share in self.lags])[links.lag]
        self._reject(links.row, is_share & is_summary[links.before], self.shape.linking[0], "a summary's lag is a time")
        number = links.lag.copy()
        for link in np.flatnonzero(is_share).tolist():
            task = links.before[link]
            duration = int(durations.mantissa[task]) * Fraction(10) ** int(durations.exponent[task]) / durations.divisor
            number[link] = len(amounts)
            amounts.append(amounts[links.lag[link]] * duration)
        return Decimals.of_fractions(amounts).take(number)
