"""Tests the user's conditions on a table's cells before they are judged, so that an unwanted row is never a bad one."""

import operator
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wayfare.errors import InputError, concerning
from wayfare.kernels.text.decimals import INFINITE, NOT_A_NUMBER, NUMBER
from wayfare.model.base.arrays import Indices, Ints, Mask, matches, positions, texts
from wayfare.model.base.spelling import find_header
from wayfare.model.filtering.conditions import Condition, Outcome
from wayfare.model.filtering.filters import links_to_keep
from wayfare.model.measures.amounts import SHOWN_DIGITS, Decimals
from wayfare.model.network import Network
from wayfare.readers.build.links.rows import LinkRows
from wayfare.readers.tables.cells import read_names, read_other
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import NO_VALUE
from wayfare.readers.tables.table import Table


def _on_texts(condition: Condition, column: Column) -> Outcome:
    (codes,), spellings = read_names(column)
    return condition.on_texts(spellings.to_pylist(), codes)


def _holding(condition: Condition, column: Column) -> Mask:
    """The cells that hold the condition's value."""
    return _on_texts(replace(condition, compare=operator.eq), column).passes


def _on_numbers(condition: Condition, numbers: Decimals, blank: Mask) -> tuple[Outcome, Mask]:
    """The outcome, and the cells that it is sure of: not those that are no number, or that rounding may make equal."""
    values = np.where(numbers.status == INFINITE, np.inf, numbers.floats())
    wanted = float(condition.number(numbers.unit))
    close = np.isclose(values, wanted, rtol=10.0 ** (1 - SHOWN_DIGITS), atol=0) & (values != wanted)
    readable = (numbers.status == NUMBER) | (numbers.status == INFINITE)
    return Outcome(np.asarray(condition.compare(values, wanted)), blank), blank | (readable & ~close)


def _names_a_word(condition: Condition, column: Column, numbers: Decimals) -> bool:
    """Whether it is about a word among the numbers, as `price != on request` is."""
    if condition.needs_order or condition.has_plain_number:
        return False
    return bool((_holding(condition, column) & (numbers.status == NOT_A_NUMBER)).any())


class RowFilter:
    """The conditions of `where`, from the raw rows to the finished network."""

    def __init__(self, where: Sequence[str], blanks: str | None) -> None:
        with concerning("where"):
            self.conditions = [Condition.parse(text) for text in where]
        self._blanks = blanks
        self._settled: dict[Condition, Outcome] = {}  # what only the cells as they are written can tell
        self._unwanted: Mask | None = None  # the rows that are sure to fail

    def _failing(self, outcome: Outcome) -> Mask:
        return np.where(outcome.blank, self._blanks == "drop", ~outcome.passes)

    def _failing_cells(self, table: Table, condition: Condition, column: Column) -> Mask:
        parsed = read_other(table, column)
        if not parsed.numeric:
            return self._failing(condition.on_cells(parsed.values()))
        if parsed.numbers is None:
            return np.zeros(len(table), np.bool_)
        blank = matches(column.text(), NO_VALUE)
        if condition.asks_about_blanks:
            self._settled[condition] = Outcome(condition.compare(blank, True), np.zeros_like(blank))
        elif _names_a_word(condition, column, parsed.numbers):
            self._settled[condition] = _on_texts(condition, column)
        else:
            outcome, sure = _on_numbers(condition, parsed.numbers, blank)
            if condition.has_plain_number or not sure.all():
                return self._failing(outcome) & sure
            self._settled[condition] = outcome  # a column with blanks keeps no unit in the network
        return self._failing(self._settled[condition])

    def _failing_rows(self, rows: LinkRows, condition: Condition) -> Mask | None:
        table, roles, links = rows.tables.links, rows.roles, rows.links
        header = find_header(condition.column, table.headers)
        column = table.column(header) if header else roles.get(condition.column.lower())
        if column is None:
            return None
        if column is roles["from"] or column is roles["to"]:
            # A label or another spelling of the place is found only later.
            place = int(positions(texts([condition.value]), rows.names)[0])
            ends: Ints = links.tail if column is roles["from"] else links.head
            return None if place < 0 or condition.needs_order else np.asarray(~condition.compare(ends, place))
        if column is roles.get("mode"):
            # A group of modes, or a name that a table gives, is found only later too.
            is_known_later = rows.tables.mode_lists or (
                rows.tables.mode_names and not _holding(condition, column).any()
            )
            return None if is_known_later else self._failing(_on_texts(condition, column))
        return None if column in roles.values() else self._failing_cells(table, condition, column)

    def set_aside(self, rows: LinkRows) -> None:
        """Finds the unwanted rows, and excuses them from all checks.

        They stay in the table, because their places and modes remain those of the network. But their other cells are
        replaced by those of a wanted row, so that they have no say in a column's format, unit or currency.
        """
        if not self.conditions:
            return
        table = rows.tables.links
        unwanted = np.zeros(len(table), np.bool_)
        for condition in self.conditions:
            with suppress(InputError):  # it is raised again on the network, where more is known
                failing = self._failing_rows(rows, condition)
                unwanted |= False if failing is None else failing
        if not unwanted.any() or unwanted.all():
            return
        self._unwanted = unwanted
        table.excuse(unwanted)
        stand_ins = np.where(unwanted, unwanted.argmin(), np.arange(len(table)))
        in_use = {*rows.roles.values(), *rows.about_ends}
        table.columns = [column if column in in_use else column.take(stand_ins) for column in table.columns]

    def apply(self, net: Network, rows: Indices | None = None) -> Network:
        """The network with the links that pass. `rows` has the position in the table of each link, or None for all."""
        if not self.conditions and self._blanks is None:
            return net
        chosen = slice(None) if rows is None else rows
        known = {
            condition: Outcome(passes[chosen], blank[chosen]) for condition, (passes, blank) in self._settled.items()
        }
        unwanted = None if self._unwanted is None else self._unwanted[chosen]
        kept = links_to_keep(net, self.conditions, self._blanks, known, unwanted)
        return net if kept is None else net.with_only_links(*kept)
