"""Turns the tables of a source into a network. All input is checked here, once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from wayfare.errors import InputError
from wayfare.model import geography
from wayfare.model.amounts import Amounts, Decimals, to_amounts, weighted_sum
from wayfare.model.arrays import Indices, Ints, take
from wayfare.model.attributes import Attributes
from wayfare.model.links import ONE_WAY, TWO_WAY, UNSTATED, Links
from wayfare.model.network import Network, built_in_measure, built_in_measures
from wayfare.model.places import Places
from wayfare.model.spelling import counted, listing, loose, squeezed
from wayfare.readers.build.changes import ChangeRules, read_changes
from wayfare.readers.build.costs import Terms, choose_terms, named_terms
from wayfare.readers.build.places import read_places, warn_of_case_twins
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import (
    DIRECTIONS,
    ParsedColumn,
    attributes_of,
    read_flags,
    read_names,
    read_other,
    reject_blank_names,
    sample,
)
from wayfare.readers.tables.numbers import amount_fault, looks_numeric, read_amounts, unfit_amounts
from wayfare.readers.tables.roles import find_ends, find_role, is_quantity
from wayfare.readers.tables.table import Bundle, Column, Table


def _spelled_directions(table: Table) -> Column | None:
    """A column `direction` counts if it says `both` or `one-way`, and not `north`."""
    column = next((one for one in table.columns if squeezed(one.name) == "direction"), None)
    return column if column and (cells := sample(column)) and {*map(loose, cells)} <= DIRECTIONS.keys() else None


def _warn_of_currencies(table: Table) -> None:
    for column in (one for one in table.columns if squeezed(one.name) in ("currency", "wahrung", "devise", "moneda")):
        if len(used := sorted({name.upper() for name in read_names(column)[1].to_pylist()})) > 1:
            table.warn(f"{column.name!r} holds {listing(used, most=5)}, and amounts are added as they stand", "cost")


def _directions(table: Table, two_way: bool | None) -> tuple[dict[str, Column], NDArray[np.uint8]]:
    direction = np.full(len(table), UNSTATED if two_way is None else TWO_WAY if two_way else ONE_WAY, np.uint8)
    for role in sorted(("two_way", "directed"), key=lambda role: role not in table.options.columns):
        if column := find_role(table, role) or (_spelled_directions(table) if role == "directed" else None):
            if not two_way:
                flags = read_flags(table, column, role)
                direction[flags >= 0] = np.where(flags == (role == "two_way"), TWO_WAY, ONE_WAY)[flags >= 0]
            return {role: column}, direction
    return {}, direction


def _mode_column(table: Table, taken: Sequence[Column]) -> Column | None:
    if table.has_header or "mode" in table.options.columns:
        return find_role(table, "mode", taken)
    wordy = [
        column
        for column in table.columns
        if column not in taken and (cells := sample(column)) and not any(map(looks_numeric, cells))
    ]
    if len(wordy) == 1 and len(table.columns) > 3:
        table.note(f"{wordy[0].name} holds words, and is read as the mode")
        return wordy[0]
    return None


def _modes(
    column: Column | None, chosen: Indices | None, split: Callable[[list[str]], list[list[str]]] | None
) -> tuple[Ints, tuple[str, ...], Indices | None]:
    """The mode of each link, the modes, and the row of each link: a row with a list of modes gives several."""
    if column is None:
        return np.empty(0, np.int32), (), chosen
    (codes,), spellings = read_names(column)
    codes = codes if chosen is None else codes[chosen]
    if (codes < 0).all():
        return np.empty(0, np.int32), (), chosen
    cells: list[str] = [*spellings.to_pylist(), ""]
    present = np.zeros(len(cells), np.bool_)
    present[codes] = True
    lists = split(cells) if split else [[cell] for cell in cells]
    modes: dict[str, tuple[int, str]] = {}
    numbers = [
        [modes.setdefault(mode.casefold(), (len(modes), mode))[0] for mode in listed] if used else [0]
        for listed, used in zip(lists, present, strict=True)
    ]
    flat = np.array([number for listed in numbers for number in listed], np.int32)
    names = tuple(mode for _, mode in modes.values())
    if len(flat) == len(cells):
        return flat[codes], names, chosen
    sizes = np.array([len(listed) for listed in numbers])
    source = np.repeat(np.arange(len(codes)), sizes[codes])
    within = np.arange(len(source)) - (np.cumsum(sizes[codes]) - sizes[codes])[source]
    return flat[(np.cumsum(sizes) - sizes)[codes[source]] + within], names, source if chosen is None else chosen[source]


def _check_coordinates(bundle: Bundle, places: Places, tail: Ints, head: Ints) -> NDArray[np.bool_] | None:
    """Where the cost needs km: marks the links without coordinates as bad, or returns them to be dropped."""
    table, unmapped = bundle.links, np.isnan(geography.kilometres(places, tail, head)) & (tail >= 0) & (head >= 0)

    def cause(index: int) -> str:
        assert places.x is not None
        return (
            f"km needs the coordinates of {places[tail[index] if np.isnan(places.x[tail[index]]) else head[index]]!r}"
        )

    if not bundle.may_lack_coordinates or not unmapped.any():
        table.reject(unmapped, None, cause)
        return None
    first = int(unmapped.argmax())
    table.skipped += int(unmapped.sum())
    table.warn(
        f"left out {counted(int(unmapped.sum()), 'link')}; the first is row {table.rows[first]}: {cause(first)}",
        option="places",
    )
    return unmapped


def _other_measures(
    table: Table, readings: Sequence[ParsedColumn], chosen: Indices | None
) -> tuple[dict[str, Decimals], dict[str, InputError]]:
    """The numeric columns that can be summed along any trip, and why the others cannot."""
    measures, faults = {}, {}
    for one in readings:
        if one.numbers is not None and is_quantity(one.column.name):
            numbers = one.numbers if chosen is None else one.numbers.take(chosen)
            if (unfit := unfit_amounts(numbers)).any():
                first = int(unfit.argmax() if chosen is None else chosen[unfit.argmax()])
                faults[one.column.name] = table.error(first, one.column, amount_fault(one.column, first))
            else:
                measures[one.column.name] = numbers
    for name, fault in {
        **{one.column.name: one.fault for one in readings if one.numeric and one.fault},
        **faults,
    }.items():
        table.note(f"{name!r} is no measure, because of row {fault.row}: {fault.cause}")
    return measures, faults


def _price(
    table: Table,
    places: Places,
    links: Links,
    columns: Mapping[str, Decimals],
    terms: Mapping[str, Decimal],
    rules: ChangeRules,
) -> tuple[Amounts, dict[str, Amounts]]:
    """The cost and the measures. Where the cost is simply one measure, change costs count in its total."""
    count, measures = len(rules.changes), {}
    simple = next(iter(terms)) if list(terms.values()) == [1] else ""
    try:
        for name, values in columns.items():
            try:
                alone = name == simple and name not in rules.measures
                changes = rules.direct if alone else rules.measures.get(name, Decimals.zeros(count))
                measures[name] = to_amounts(name, values, changes)
            except InputError as error:
                if name in terms:
                    raise
                table.note(f"{name!r} is no measure: {error.cause}")
        if simple in columns and simple not in rules.measures:
            return measures[simple], measures
        for name in terms.keys() - columns.keys():
            measures[name] = built_in_measure(name, places, links, count)
        direct = to_amounts("change cost", Decimals.zeros(len(links)), rules.direct)
        cost = weighted_sum(
            " + ".join(terms), [*((measures[name], terms[name]) for name in terms), (direct, Decimal(1))]
        )
    except InputError as error:
        raise InputError(error.cause, table.file, error.row, error.column, option=error.option or "cost") from None
    return cost, {**measures, simple: cost} if simple in columns else measures


def build_network(bundle: Bundle, cost: Terms, change_cost: object, two_way: bool | None) -> Network:
    table = bundle.links
    if not table.fixed:
        layout.require_rows(table)
        layout.drop_footer(table, find_ends(table))
    elif len(table) == 0:
        raise InputError("there are no links", table.file)
    ends = find_ends(table)
    (tail, head), used = read_names(*ends)
    for column, codes in zip(ends, (tail, head), strict=True):
        reject_blank_names(table, column, codes)
    roles, direction = _directions(table, two_way)
    mode_column = _mode_column(table, [*ends, *roles.values()])
    roles = {"from": ends[0], "to": ends[1], **({"mode": mode_column} if mode_column else {}), **roles}
    readings = [read_other(table, column) for column in table.columns if column not in roles.values()]
    readings = [one for one in readings if not (one.column.name.startswith("column ") and not sample(one.column))]
    joined = read_places(bundle.places, used)
    terms = choose_terms(table, cost or named_terms(bundle.cost), readings, built_in_measures(joined.places))
    known = {one.column.name: one.numbers for one in readings}
    priced = {name: read_amounts(table, table.column(name), known.get(name)) for name in terms if name in table.headers}
    if bundle.places is not None:
        tail, head = (np.append(joined.renumber, np.int32(-1))[end] for end in (tail, head))
    unmapped = _check_coordinates(bundle, joined.places, tail, head) if "km" in terms.keys() - priced else None

    good = table.good_rows()
    if unmapped is not None:
        good = ~unmapped if good is None else good & ~unmapped
    mode, modes, chosen = _modes(mode_column, None if good is None else np.flatnonzero(good), bundle.mode_lists)
    rows = table.rows
    if chosen is not None:
        tail, head, direction, rows = tail[chosen], head[chosen], direction[chosen], rows[chosen]
        priced = {name: values.take(chosen) for name, values in priced.items()}
    if good is not None and bundle.places is None:  # a name that only bad rows hold is no place
        kept, renumbered = np.unique(np.concatenate([tail, head]), return_inverse=True)
        tail, head = np.split(renumbered.astype(np.int32), 2)
        joined = replace(joined, places=Places(take(used, kept)))
    places = joined.places
    warn_of_case_twins(table, places.names)
    _warn_of_currencies(table)
    readings = [one for one in readings if one.column.name not in priced]
    others, faults = _other_measures(table, readings, chosen)
    columns = {name: {**priced, **others}[name] for name in table.headers if name in priced or name in others}
    links = Links(tail, head, direction, rows, mode, modes, file=table.file)
    rules = read_changes(bundle.changes, joined, change_cost, modes, list(columns), terms)
    total, measures = _price(table, places, links, columns, terms, rules)
    attributes = attributes_of([one for one in readings if one.column.name not in measures], chosen)
    links = replace(links, attributes=Attributes(attributes.columns, {**faults, **attributes.faults}))
    tables = [one for one in (table, bundle.places, bundle.changes) if one is not None]
    return Network(
        places,
        links,
        rules.changes,
        total,
        {name: int(weight) if weight == weight.to_integral() else float(weight) for name, weight in terms.items()},
        measures,
        {**{role: one.name for role, one in roles.items() if one in table.columns}, **joined.columns},
        tuple(dict.fromkeys(note for one in tables for note in one.notes)),
        sum(one.skipped for one in tables),
    )
