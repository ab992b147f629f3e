"""Tables with a cost for each way of a link: pgRouting's `reverse_cost`, or AequilibraE's `time_ab` and `time_ba`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError
from wayfare.model.base.arrays import Indices, Mask, matches, take, whole
from wayfare.model.base.spelling import listing, words
from wayfare.readers.build.links.end_details import detail_pairs
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.ends import Ends
from wayfare.readers.tables.evidence import Values, values_of
from wayfare.readers.tables.numbers import NO_VALUE
from wayfare.readers.tables.quantities import Meaning, meaning_of
from wayfare.readers.tables.table import NetworkTables, Table

# For each word that marks the way back, those that mark the way there. That often has none.
_FORWARD_MARKS = {
    "reverse": ("", "forward"), "rev": ("", "fwd"), "backward": ("forward", ""), "bwd": ("fwd", ""),
    "back": ("", "forward", "out"), "return": ("", "outward", "outbound"), "ba": ("ab",), "tf": ("ft",),
}  # fmt: skip
_REVERSE_COST = ("reverse", "cost")
_JOINED = dict.fromkeys(["rcost", "reversecost", "revcost"], _REVERSE_COST)
_TICKETS = {"fare", "price", "ticket"}  # a return fare pays for both ways
_NO_WAY = rf"{NO_VALUE}|^\s*-\d"
_NO_WAY_IN_PGROUTING = rf"{_NO_WAY}|^(1000000(\.0*)?|1(\.0*)?[eE]\+?0?6)$"  # osm2po writes a million


class CostPair(NamedTuple):
    name: str  # of the one column that the two become
    forward: Column
    backward: Column


@dataclass(frozen=True)
class EachWay:
    pairs: list[CostPair]
    has_forward: Mask
    has_backward: Mask
    states_direction: bool  # as in pgRouting, where a direction column only repeats what the costs say


def _words(header: str) -> tuple[str, ...]:
    parts = words(header)
    return _JOINED.get("".join(parts), parts)


def _forward_headers(backward: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
    """If these words mark a way back: each spelling of the way there, with what both are about."""
    for mark in (word for word in backward if word in _FORWARD_MARKS):
        subject = tuple(word for word in backward if word != mark)
        for other in _FORWARD_MARKS[mark] if subject else ():
            if other:
                yield tuple(other if word == mark else word for word in backward), subject
            elif mark != "return" or not _TICKETS.intersection(subject):
                yield subject, subject
    if backward == _REVERSE_COST:
        yield ("length",), ("length",)  # pgRouting's older tables have no `cost`


def _pairs(table: Table) -> Iterator[CostPair]:
    by_words = {_words(column.name): column for column in table.columns}
    for parts, backward in by_words.items():
        for header, subject in _forward_headers(parts):
            forward = by_words.get(header)
            if forward and values_of(forward) in (Values.WHOLE_NUMBERS, Values.AMOUNTS):
                name = "_".join(subject)
                keeps_name = header == subject or table.find(name) or _is_wanted(table, forward)
                yield CostPair(forward.name if keeps_name else name, forward, backward)
                break


def _is_wanted(table: Table, column: Column) -> bool:
    return column in map(table.find, table.options.wanted)


def _lack_a_cost(columns: Sequence[Column], no_way: str) -> Mask:
    """The rows in which none of these columns has one."""
    return np.asarray(np.logical_and.reduce([matches(column.text(), no_way) for column in columns]))


def find_costs_each_way(table: Table) -> EachWay | None:
    """None also where the user asked for a reverse cost by name, and so wants the rows as they stand."""
    pairs = list(_pairs(table)) if table.has_header and "two_way" not in table.fixed else []
    costs = [pair for pair in pairs if meaning_of(pair.name) is not Meaning.TRAIT]
    has_direction = bool(pairs and table.find("direction"))
    if not (costs or has_direction) or any(_is_wanted(table, pair.backward) for pair in pairs):
        return None
    table.note(
        f"{listing(pair.backward.name for pair in pairs)} hold against the written direction; a blank or negative "
        "cost is no way"
    )
    is_pgrouting = any("reverse" in _words(pair.backward.name) for pair in costs)
    if has_direction and not is_pgrouting:
        everywhere = np.ones(len(table), np.bool_)
        return EachWay(pairs, everywhere, everywhere, states_direction=False)
    no_way = _NO_WAY_IN_PGROUTING if is_pgrouting else _NO_WAY
    no_forward = _lack_a_cost([pair.forward for pair in costs], no_way)
    no_backward = _lack_a_cost([pair.backward for pair in costs], no_way)
    # A row without any cost stays, so that it is reported.
    unpriced = no_forward & no_backward & np.logical_or.reduce([pair.forward.blanks() for pair in pairs])
    return EachWay(pairs, ~no_forward | unpriced, ~no_backward, states_direction=is_pgrouting)


def _one_or_other(name: str, one: Column, other: Column, rows: Indices, takes_other: Mask) -> Column:
    """The cells of `one` at these rows, and those of `other` where `takes_other` says so."""
    alike = one.cells.type == other.cells.type
    cells = pa.concat_arrays([whole(column.cells if alike else column.text()) for column in (one, other)])
    chosen = rows + takes_other * len(one.cells)
    if alike and one.native is None and other.native is None:
        return Column(name, take(cells, chosen))
    return Column(name, take(cells, chosen), np.concatenate([one.from_numbers(), other.from_numbers()])[chosen])


def turned(
    tables: NetworkTables,
    ends: Ends,
    rows: Indices,
    backwards: Mask,
    costs: Sequence[CostPair] = (),
    takes_reverse: Mask | None = None,
) -> tuple[NetworkTables, Ends]:
    """The tables with these rows of links, of which those that are `backwards` have their ends exchanged."""
    table = tables.links
    if len(rows) == 0:
        raise InputError("no link runs either way", table.file)
    new: dict[Column, Column] = {}
    for one, other in [ends, *(pair for _, pair in detail_pairs(table, ends))]:
        new[one] = _one_or_other(one.name, one, other, rows, backwards)
        new[other] = _one_or_other(other.name, other, one, rows, backwards)
    reverse = backwards if takes_reverse is None else takes_reverse
    for pair in costs:
        new[pair.forward] = _one_or_other(pair.name, pair.forward, pair.backward, rows, reverse)
        new[pair.backward] = _one_or_other(pair.backward.name, pair.backward, pair.forward, rows, ~reverse)
    merged = {new[pair.backward] for pair in costs}
    links = replace(table)
    links.keep(rows, new)
    links.columns = [column for column in links.columns if column not in merged]
    shapes = None if tables.shapes is None else tables.shapes.take(rows, backwards)
    tables = replace(tables, links=links, shapes=shapes, attributes=tables.attributes.take(rows))
    return tables, (new[ends[0]], new[ends[1]])
