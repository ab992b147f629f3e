"""The mode of each link."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wayfare.model.base.arrays import Indices, Ints, Mask
from wayfare.readers.tables.cells import (
    read_names,
    sample,
)
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import looks_numeric
from wayfare.readers.tables.roles import find_role
from wayfare.readers.tables.table import Table


class LinkModes(NamedTuple):
    numbers: Ints  # of each link's mode; empty where there are no modes
    names: tuple[str, ...]
    rows: Indices | None  # the table's row for each link, or None where each row is one link


def _holds_words(column: Column) -> bool:
    cells = sample(column)
    return bool(cells) and not any(map(looks_numeric, cells))


def find_mode_column(table: Table, taken: Sequence[Column]) -> Column | None:
    """Without a header, it is the only column of words beside the two ends and a cost."""
    if table.has_header or "mode" in table.options.columns:
        return find_role(table, "mode", taken)
    wordy = [column for column in table.columns if column not in taken and _holds_words(column)]
    if len(wordy) == 1 and len(table.columns) > 3:
        table.note(f"{wordy[0].name} holds words, and is read as the mode")
        return wordy[0]
    return None


def _number_modes(lists: list[list[str]], in_use: Mask) -> tuple[list[list[int]], tuple[str, ...]]:
    """Each list as numbers, and the modes in their first spelling. A list that no link uses adds no mode."""
    number_of: dict[str, int] = {}
    names: list[str] = []
    numbered = []
    for modes, used in zip(lists, in_use, strict=True):
        if not used:
            numbered.append([0])
            continue
        for mode in modes:
            if mode.casefold() not in number_of:
                number_of[mode.casefold()] = len(names)
                names.append(mode)
        numbered.append([number_of[mode.casefold()] for mode in modes])
    return numbered, tuple(names)


def read_modes(
    column: Column | None, rows: Indices | None, split: Callable[[list[str]], list[list[str]]] | None
) -> LinkModes:
    """The modes in these rows (None for all). Where `split` finds several in a cell, its row gives a link for each."""
    no_modes = LinkModes(np.empty(0, np.int32), (), rows)
    if column is None:
        return no_modes
    (codes,), spellings = read_names(column)
    if rows is not None:
        codes = codes[rows]
    if (codes < 0).all():
        return no_modes
    cells: list[str] = [*spellings.to_pylist(), ""]  # a blank has the code -1
    in_use = np.zeros(len(cells), np.bool_)
    in_use[codes] = True
    numbered, names = _number_modes(split(cells) if split else [[cell] for cell in cells], in_use)
    all_lists = np.array([number for numbers in numbered for number in numbers], np.int32)
    if len(all_lists) == len(cells):
        return LinkModes(all_lists[codes], names, rows)

    list_sizes = np.array([len(numbers) for numbers in numbered])
    list_starts = np.cumsum(list_sizes) - list_sizes
    links_in_row = list_sizes[codes]
    first_link_of_row = np.cumsum(links_in_row) - links_in_row
    row_of_link = np.repeat(np.arange(len(codes)), links_in_row)
    position_in_list = np.arange(len(row_of_link)) - first_link_of_row[row_of_link]
    numbers = all_lists[list_starts[codes[row_of_link]] + position_in_list]
    return LinkModes(numbers, names, row_of_link if rows is None else rows[row_of_link])
