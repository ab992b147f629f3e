"""Collects the change rules: the default, the places' own costs, and a changes table."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wayfare.errors import InputError, concerning, warn
from wayfare.kernels.text.decimals import BLANK, INFINITE
from wayfare.model.base.arrays import Indices, Ints, Mask, matches, take, texts
from wayfare.model.base.spelling import counted, find_header, listing, squeezed
from wayfare.model.filtering.mode_names import ModeSpellings
from wayfare.model.links import ANY, Changes
from wayfare.model.measures.amounts import Decimals, measured
from wayfare.model.measures.quantities import names_unit
from wayfare.model.measures.units import CURRENCY, Unit
from wayfare.model.pricing.change_prices import DIRECT, ChangeRules, Pricing, StatedChanges, price_changes
from wayfare.options import spelled
from wayfare.readers.build.places import JoinedPlaces
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import read_names, sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import NO_VALUE, amount_fault, looks_numeric, read_numbers, unfit_amounts
from wayfare.readers.tables.roles import find_role, usual
from wayfare.readers.tables.stated_units import take_units_row
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.units import unit_in_header

_FORBIDDEN = r"(?i)^\s*(forbid|forbidden|never|no|impossible|not allowed)\s*$"
_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "description"}
_COST_HEADERS = ("cost", "changecost", "transfercost")
_UNKNOWN = -2
_WITH_UNIT = r"\d.*[^\d\s.,'’eE+-]|[^\d\s.,'’eE+-].*\d"


def _in_unit_of_measure(table: Table, column: Column, measure: str | None, unit: Unit | None) -> Decimals:
    """The numbers of a column, converted for the measure that they are added to."""
    numbers = read_numbers(table, column, unit)
    given = numbers.unit
    target = "the cost" if measure is None else f"{measure!r} of the links"
    if given is not None and unit is not None and not given.converts_to(unit):
        raise InputError(
            f"this is in {given}, and cannot be added to {target}, in {unit}", table.file, None, column.name
        )
    if given is not None and unit is None and not given.is_money:
        doubt = f"{column.name!r} is in {given}, but {target} has no unit"
        advice = "put its unit in its header, as in 'Time (min)'"
        if given != (column.unit or unit_in_header(column.name)):
            raise InputError(f"{doubt} to convert that to; {advice}", table.file)
        table.warn(f"{doubt}, and is taken to be in {given} too; {advice}")
    return numbers.in_unit(unit)


def _prices(table: Table, column: Column, measure: str | None, pricing: Pricing) -> Decimals:
    """A blank keeps its status, and states nothing."""
    numbers = _in_unit_of_measure(table, column, measure, pricing.unit(measure))
    status = numbers.status.copy()
    status[matches(column.text(), NO_VALUE)] = BLANK
    status[matches(column.text(), _FORBIDDEN)] = INFINITE
    values = replace(numbers, status=status)
    table.reject(unfit_amounts(values) & (status != BLANK), column, lambda index: amount_fault(column, index))
    return values


def _keys(table: Table, joined: JoinedPlaces, modes: ModeSpellings) -> tuple[list[Column | None], Ints]:
    """The place, from mode and to mode of each row."""
    roles = ["place", "from_mode", "to_mode"]
    if table.has_header:
        # The place column that the user named is meant for the places table, unless this one has it too.
        named = table.options.columns.get("place")
        place = table.find(named) if isinstance(named, str) and not named.isdecimal() else None
        columns = [place or next(map(table.column, usual("place", table.headers)), None)]
        columns += [find_role(table, role) for role in roles[1:]]
    elif len(table.columns) == 4:
        columns = [*table.columns[:3]]
    else:
        raise InputError(
            "without a header, expected the four columns place, from_mode, to_mode and cost",
            table.file,
            option="changes",
        )
    keys = np.full((3, len(table)), ANY, np.int32)
    number_of = {spelling.casefold(): number for spelling, number in reversed(modes)}
    for role, column, key in zip(roles, columns, keys, strict=True):
        if column is not None:
            (codes,), names = read_names(column)
            if role == "place":
                found = joined.places.find_all(names)
                found = np.where(found < 0, _UNKNOWN, found)
            else:
                found = np.array([number_of.get(name.casefold(), _UNKNOWN) for name in names.to_pylist()], np.int32)
            found[(found == _UNKNOWN) & matches(names, r"(?i)^(\*|any|all)$")] = ANY
            key[:] = np.append(found, ANY)[codes]
            unknown = np.flatnonzero(key == _UNKNOWN)
            if len(unknown):
                example = listing(take(names, np.unique(codes[unknown])).to_pylist(), "or", most=3)
                table.warn(
                    f"{counted(len(unknown), 'rule')} cannot apply, from row {table.rows[unknown[0]]} on: no "
                    f"link has the {role.rpartition('_')[2]} {example}",
                    option="changes",
                )
    return columns, keys


def _reject_conflicts(table: Table, keys: Ints, prices: Sequence[Decimals]) -> Mask:
    """Marks contradictory rows as bad, and returns the rules that can apply, once each."""
    values = np.array([np.where(price.status == INFINITE, np.inf, price.floats()) for price in prices])
    stated = np.array([price.status != BLANK for price in prices])
    known, same_mode = (keys != _UNKNOWN).all(axis=0), (keys[1] == keys[2]) & (keys[1] != ANY)
    table.reject(
        known & same_mode & values.any(axis=0), None, lambda _: "staying in one mode is no change, and is free"
    )
    _, firsts, groups = np.unique(keys, axis=1, return_index=True, return_inverse=True)
    first = firsts[groups.ravel()]
    table.reject(
        known & ((values != values[:, first]) | (stated != stated[:, first])).any(axis=0),
        None,
        lambda index: f"row {table.rows[first[index]]} gives the same change another price",
    )
    return np.asarray(known & ~same_mode & (first == np.arange(len(first))))


def _report_unused(table: Table, unused: Sequence[str]) -> None:
    if not unused:
        return
    message = (
        f"{listing(unused)} went unused; {spelled('columns')} names the place, from_mode or to_mode, and a measure "
        "goes by its name in the links"
    )
    if _REMARKS.issuperset(map(squeezed, unused)):
        table.note(message)
    else:
        table.warn(message, "columns")


def _measure_columns(columns: Sequence[Column], pricing: Pricing) -> dict[str | None, Column]:
    """By name; or else by unit, as `hours` is the column for the links' `minutes`."""
    found: dict[str | None, Column] = {}
    for column in columns:
        if name := find_header(column.name, pricing.units):
            found[name] = column
    for column in columns:
        unit = column.unit or unit_in_header(column.name)
        is_free = column not in found.values() and squeezed(column.name) not in _COST_HEADERS
        if is_free and unit is not None and (name := pricing.in_unit_like(unit)):
            found.setdefault(name, column)
    return found


def _says_money(column: Column) -> bool:
    unit = column.unit or unit_in_header(column.name)
    return bool((unit is not None and unit.is_money) or matches(column.text(), CURRENCY).any())


def _as_stated(column: Column, prices: Decimals) -> Decimals:
    """Bare numbers lose the unit of today's cost, so that another cost can give them its own."""
    has_unit = column.unit or unit_in_header(column.name) or column.row_units is not None
    return prices if has_unit or matches(column.text(), _WITH_UNIT).any() else replace(prices, unit=None)


def _priced_columns(
    table: Table, columns: Sequence[Column], pricing: Pricing
) -> tuple[dict[str | None, Column], Column | None]:
    """The column for each measure that has one or for the cost itself, and which of them is named like a cost."""
    if not table.has_header:
        return {DIRECT: columns[0]}, columns[0]
    direct = next((column for column in columns if squeezed(column.name) in _COST_HEADERS), None)
    found = _measure_columns([column for column in columns if column is not direct], pricing)
    if direct is None and not found:
        direct = next(map(table.column, usual("cost", [column.name for column in columns])), None)
        if direct is None:
            known = f"expected 'cost' or one of the measures {listing(pricing.units)}"
            raise InputError(
                f"found no cost column among {listing(table.headers)}; {known}", table.file, option="changes"
            )
    if direct is None:
        return found, None
    measure = pricing.meaning_of_cost(found, _says_money(direct))
    return {**found, measure: direct}, direct


def _table_rules(table: Table, joined: JoinedPlaces, modes: ModeSpellings, pricing: Pricing) -> StatedChanges:
    take_units_row(table)
    # The rule for all changes has nothing but prices, and must not be taken for a totals row.
    priced = [column for column in table.columns if any(map(looks_numeric, sample(column)))]
    layout.drop_footer(table, priced or table.columns[-1:])
    key_columns, keys = _keys(table, joined, modes)
    others = [column for column in table.columns if column not in key_columns]
    columns, direct = _priced_columns(table, others, pricing)
    unused = [column for column in others if column not in columns.values() and not column.blanks().all()]
    _report_unused(table, [column.name for column in unused])
    prices = {measure: _prices(table, column, measure, pricing) for measure, column in columns.items()}
    first = next(iter(columns.values()))
    silent = np.logical_and.reduce([price.status == BLANK for price in prices.values()])
    table.reject(silent, first, lambda index: amount_fault(first, index))
    kept = _reject_conflicts(table, keys, list(prices.values()))
    if (good := table.good_rows()) is not None:
        kept &= good
    of_column = {columns[measure].name: values.take(kept) for measure, values in prices.items()}
    measures = {name: of_column[column.name] for name, column in columns.items() if name and column is not direct}
    stated = StatedChanges(Changes(*np.ascontiguousarray(keys[:, kept])), measures=measures)
    if direct is None:
        return stated
    as_stated = _as_stated(direct, of_column[direct.name])
    return replace(stated, direct=as_stated, may_be_money=table.has_header, says_money=_says_money(direct))


def _at_places(places: Ints, prices: Decimals) -> StatedChanges:
    return StatedChanges(Changes(places, *np.full((2, len(places)), ANY, np.int32)), prices)


def _place_prices(table: Table, column: Column, row_of: Indices, pricing: Pricing) -> tuple[Ints, Decimals]:
    judged = replace(
        table, faults=[], bad=None, rejections=[], unreadable=0, skipped=0
    )  # its other faults are dealt with
    prices = _prices(judged, column, DIRECT, pricing)
    stated = prices.status != BLANK
    if (good := judged.good_rows()) is not None:
        stated &= good
        table.skipped += judged.skipped
    places = np.flatnonzero(np.append(stated, False)[row_of]).astype(np.int32)
    return places, _as_stated(column, prices.take(row_of[places]))


def _place_rules(joined: JoinedPlaces, pricing: Pricing) -> StatedChanges:
    if not joined.change_costs:
        return _at_places(np.empty(0, np.int32), Decimals.zeros(0))
    places, prices = zip(*(_place_prices(*stated, pricing) for stated in joined.change_costs), strict=True)
    distinct, firsts = np.unique(np.concatenate(places), return_index=True)
    return _at_places(distinct, Decimals.joined(prices).take(firsts))


def _default_rule(change_cost: object, modes: ModeSpellings, pricing: Pricing) -> StatedChanges:
    with concerning("change_cost"):
        amount = measured(change_cost, pricing.cost_unit, "the change cost")
    if len({number for _, number in modes}) < 2 and amount:
        naming = spelled("columns", {"mode": "NAME"})
        warn(f"the change cost has no effect: the links do not have several modes ({naming} names them)", "change_cost")
    price = Decimals.parse(texts(["inf"])) if amount is None else Decimals.of_fractions([amount])
    has_unit = not isinstance(change_cost, int | float) and names_unit(change_cost, pricing.cost_unit)
    return _at_places(np.array([ANY], np.int32), replace(price, unit=pricing.cost_unit if has_unit else None))


def read_changes(
    table: Table | None, joined: JoinedPlaces, change_cost: object, modes: ModeSpellings, pricing: Pricing
) -> ChangeRules:
    """For the same change, `change_cost` overrules the table, and the table overrules a place's own cost."""
    sources = [] if change_cost is None else [_default_rule(change_cost, modes, pricing)]
    if table is not None and len(table) > 0:
        sources.append(_table_rules(table, joined, modes, pricing))
    sources.append(_place_rules(joined, pricing))
    return price_changes(sources, pricing)
