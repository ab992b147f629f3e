"""Collects the change rules: the default, the places' own costs, and a changes table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wayfare.errors import InputError, concerning, warn
from wayfare.kernels.text.decimals import INFINITE, NUMBER
from wayfare.model.amounts import Decimals, amount_of
from wayfare.model.arrays import Ints, Mask, matches, take, texts
from wayfare.model.links import ANY, Changes
from wayfare.model.spelling import counted, find_header, listing, squeezed
from wayfare.options import spelled
from wayfare.readers.build.places import JoinedPlaces
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import read_names
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import amount_fault, read_numbers, unfit_amounts
from wayfare.readers.tables.roles import find_role, usual
from wayfare.readers.tables.table import Table

_FORBIDDEN = r"(?i)^\s*(forbid|forbidden|never|no|impossible|not allowed)\s*$"
_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "description"}
_UNKNOWN = -2


@dataclass
class ChangeRules:
    changes: Changes
    direct: Decimals  # what each rule adds to the cost itself
    measures: dict[str, Decimals]


def _prices(table: Table, column: Column, optional: bool, forbidden: Mask) -> Decimals:
    numbers = read_numbers(table, column)
    values = replace(numbers, mantissa=numbers.mantissa.copy(), status=numbers.status.copy())
    values.status[forbidden], values.mantissa[forbidden] = INFINITE, 0
    if optional:
        values.status[column.blanks()] = NUMBER
    table.reject(unfit_amounts(values), column, lambda index: amount_fault(column, index))
    return values


def _keys(table: Table, joined: JoinedPlaces, modes: Sequence[str]) -> tuple[list[Column | None], Ints]:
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
    number_of = {mode.casefold(): number for number, mode in enumerate(modes)}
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
    known, same_mode = (keys != _UNKNOWN).all(axis=0), (keys[1] == keys[2]) & (keys[1] != ANY)
    table.reject(
        known & same_mode & values.any(axis=0), None, lambda _: "staying in one mode is no change, and is free"
    )
    _, firsts, groups = np.unique(keys, axis=1, return_index=True, return_inverse=True)
    first = firsts[groups.ravel()]
    table.reject(
        known & (values != values[:, first]).any(axis=0),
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


def _read_table(
    table: Table,
    joined: JoinedPlaces,
    modes: Sequence[str],
    measures: Sequence[str],
    terms: Mapping[str, object],
    default: Decimals,
) -> ChangeRules:
    layout.drop_footer(table, table.columns[-1:])
    key_columns, keys = _keys(table, joined, modes)
    others = [column for column in table.columns if column not in key_columns]
    of_measure = {name: column for column in others if (name := find_header(column.name, measures))}
    direct = next(
        (column for column in others if squeezed(column.name) in ("cost", "changecost", "transfercost")), None
    )
    for name in [name for name, column in of_measure.items() if column is direct]:
        if any(term in of_measure for term in terms if term != name):
            direct = None
        else:
            del of_measure[name]
    price = next((name for name in usual("cost", measures) if name not in of_measure), None)
    if direct is not None and price is not None and any(term in of_measure for term in terms):
        of_measure[price], direct = direct, None  # beside hours that count, a cost is money
    if direct is None and not of_measure:
        direct = next(map(table.column, usual("cost", [column.name for column in others])), None)
        direct = direct if table.has_header else others[0]
        if direct is None:
            raise InputError(
                f"found no cost column among {listing(table.headers)}; expected 'cost' or one of "
                f"the measures {listing(measures)}",
                table.file,
                option="changes",
            )
    used = (direct, *of_measure.values())
    _report_unused(table, [column.name for column in others if column not in used and not column.blanks().all()])
    priced = [column for column in used if column is not None]
    forbidden = np.logical_or.reduce([matches(column.text(), _FORBIDDEN) for column in priced])
    several = len(priced) > 1
    prices = {
        name: _prices(table, column, several and name not in terms, forbidden) for name, column in of_measure.items()
    }
    if direct is not None:
        added = _prices(table, direct, False, forbidden)
    elif any(term in of_measure for term in terms):
        added = Decimals.zeros(len(table))
    else:  # a table that says nothing of the cost leaves the default in force
        added = default.take(np.zeros(len(table), np.int64))
    added.status[forbidden], added.mantissa[forbidden] = INFINITE, 0
    kept = _reject_conflicts(table, keys, [added, *prices.values()])
    if (good := table.good_rows()) is not None:
        kept &= good
    return ChangeRules(
        Changes(*keys[:, kept]), added.take(kept), {name: values.take(kept) for name, values in prices.items()}
    )


def read_changes(
    table: Table | None,
    joined: JoinedPlaces,
    change_cost: object,
    modes: Sequence[str],
    measures: Sequence[str],
    terms: Mapping[str, object],
) -> ChangeRules:
    """A row of the changes table overrules a place's own cost; `change_cost` overrules the table's all-blank row."""
    with concerning("change_cost"):
        amount = amount_of(0 if change_cost is None else change_cost, "the change cost")
    default = Decimals.parse(texts([str(amount)]))
    places, direct = [joined.priced], [joined.change_costs]
    if change_cost is not None:
        places.append(np.array([ANY], np.int32))
        direct.append(default)
        if len(modes) < 2 and default.mantissa.any():
            naming = spelled("columns", {"mode": "NAME"})
            warn(
                f"the change cost has no effect: the links do not have several modes ({naming} names them)",
                "change_cost",
            )
    place = np.concatenate(places)
    rules = ChangeRules(Changes(place, *np.full((2, len(place)), ANY, np.int32)), Decimals.joined(direct), {})
    if table is None or len(table) == 0:
        return rules
    listed = _read_table(table, joined, modes, measures, terms, default)
    general = (listed.changes.from_mode == ANY) & (listed.changes.to_mode == ANY)
    if change_cost is not None:
        rows = np.where(general & (listed.changes.place == ANY), -1, np.arange(len(general)))
        listed.direct = Decimals.joined([listed.direct, default]).take(rows)
    kept = ~np.isin(place, listed.changes.place[general])
    pairs = zip(vars(rules.changes).values(), vars(listed.changes).values(), strict=True)
    return ChangeRules(
        Changes(*(np.concatenate([first[kept], second]) for first, second in pairs)),
        Decimals.joined([rules.direct.take(kept), listed.direct]),
        {name: Decimals.joined([Decimals.zeros(int(kept.sum())), values]) for name, values in listed.measures.items()},
    )
