"""Finds the links that meet a list of conditions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from wayfare.errors import InputError, concerning, warn
from wayfare.model.base.arrays import Indices, Mask
from wayfare.model.base.spelling import counted, find_header, listing
from wayfare.model.filtering.conditions import Condition, Outcome
from wayfare.model.filtering.mode_names import find_mode
from wayfare.model.links import Links
from wayfare.model.measures.amounts import Amounts
from wayfare.model.places import Places
from wayfare.options import spelled

_ROW = "row"


class Filterable(Protocol):
    """The parts of a network that a condition can test."""

    @property
    def places(self) -> Places: ...
    @property
    def links(self) -> Links: ...
    @property
    def columns(self) -> Mapping[str, str]: ...
    @property
    def measures(self) -> Mapping[str, Amounts]: ...
    @property
    def mode_keys(self) -> tuple[str, ...]: ...
    @property
    def measure_names(self) -> list[str]: ...
    def measure(self, name: str) -> tuple[str, Amounts]: ...


def _roles_by_header(net: Filterable) -> dict[str, str]:
    roles = ["from", "to", "mode"] if net.links.modes else ["from", "to"]
    return {net.columns.get(role, role): role for role in roles}


def _find_column(net: Filterable, wanted: str) -> str:
    """The table's own headers win over the names of roles and of built-in measures."""
    roles = _roles_by_header(net)
    headers = [*net.measures, *net.links.attributes.columns, *roles]
    built_in = [name for name in [*roles.values(), *net.measure_names, _ROW] if name not in headers]
    name = find_header(wanted, dict.fromkeys(headers)) or find_header(wanted, built_in)
    if name is None:
        raise InputError(f"there is no column {wanted!r} to filter by; there are {listing(headers + built_in)}")
    return name


def _test(net: Filterable, condition: Condition) -> Outcome:
    links = net.links
    name = _find_column(net, condition.column)
    if name in links.attributes.columns:
        if condition.needs_order and name in links.attributes.faults:
            return condition.on_cells(links.attributes.ordered(name))
        return condition.on_cells(links.attributes.columns[name])
    role = None if name in net.measures else _roles_by_header(net).get(name, name)
    if role == "mode":
        if net.mode_keys and (number := find_mode(links.modes, net.mode_keys, condition.value)) is not None:
            condition = replace(condition, value=links.modes[number])
        return condition.on_texts(links.modes, links.mode)
    no_blanks = np.zeros(len(links), np.bool_)
    if role in ("from", "to"):
        if condition.needs_order:
            raise condition.wrong_kind("places", f"{condition.column} != {condition.value}")
        ends = links.tail if role == "from" else links.head
        return Outcome(condition.compare(ends, net.places.find(condition.value)), no_blanks)
    if name == _ROW and name not in net.measures:
        amounts = Amounts(links.rows.astype(np.int64), np.empty(0, np.int64))
    else:
        _, amounts = net.measure(name)
    return Outcome(condition.on_amounts(amounts), no_blanks)


def _refuse_undecided(links: Links, condition: Condition, undecided: Mask) -> None:
    positions = np.flatnonzero(undecided)
    if len(positions):
        raise InputError(
            f"a blank, in {counted(len(positions), 'link')} in all; say whether a blank passes {condition.text!r} "
            f"with {spelled('blanks', 'keep')} or {spelled('blanks', 'drop')}",
            links.file,
            int(links.rows[positions[0]]),
            condition.column,
            option="blanks",
        )


def _passing_links(
    net: Filterable,
    conditions: Sequence[Condition],
    blanks: str | None,
    known: Mapping[Condition, Outcome],
    unwanted: Mask | None,
) -> Mask:
    """Without `blanks`, a blank cell is an error, unless another condition removes its link anyway."""
    if blanks not in (None, "keep", "drop"):
        raise InputError(f"blanks must be 'keep' or 'drop', not {blanks!r}", option="blanks")
    outcomes = [known.get(condition) or _test(net, condition) for condition in conditions]
    passing = np.ones(len(net.links), np.bool_) if unwanted is None else ~unwanted
    for outcome in outcomes:
        passing &= np.where(outcome.blank, blanks != "drop", outcome.passes)
    if blanks is None:
        for condition, outcome in zip(conditions, outcomes, strict=True):
            _refuse_undecided(net.links, condition, outcome.blank & passing)
    return passing


def links_to_keep(
    net: Filterable,
    conditions: Sequence[Condition],
    blanks: str | None,
    known: Mapping[Condition, Outcome] | None = None,
    unwanted: Mask | None = None,
) -> tuple[Indices, str] | None:
    """The positions of the links that pass, and a note that says so. None if all pass.

    A reader passes on what it has found on the cells as they were written: `known` outcomes, and `unwanted` links.
    """
    with concerning("where"):
        passing = _passing_links(net, conditions, blanks, known or {}, unwanted)
    if passing.all():
        return None
    kept = np.flatnonzero(passing)
    note = f"{len(kept):,} of {counted(len(passing), 'link')} pass {listing(each.text for each in conditions)}"
    if len(kept) == 0:
        warn(note, option="where")
    return kept, note
