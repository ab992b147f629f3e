"""Turns the numeric columns into measures, and the chosen ones into the cost."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from wayfare.errors import InputError
from wayfare.model.amounts import Amounts, Decimals, to_amounts, weighted_sum
from wayfare.model.arrays import Indices
from wayfare.model.links import Links
from wayfare.model.network import built_in_measure
from wayfare.model.places import Places
from wayfare.model.spelling import listing, squeezed
from wayfare.readers.build.changes import ChangeRules
from wayfare.readers.tables.cells import (
    ParsedColumn,
    read_names,
)
from wayfare.readers.tables.numbers import amount_fault, unfit_amounts
from wayfare.readers.tables.quantities import is_quantity
from wayfare.readers.tables.table import Table

_CURRENCY_HEADERS = ("currency", "wahrung", "devise", "moneda")


def warn_of_currencies(table: Table) -> None:
    for column in table.columns:
        if squeezed(column.name) in _CURRENCY_HEADERS:
            used = sorted({name.upper() for name in read_names(column)[1].to_pylist()})
            if len(used) > 1:
                table.warn(
                    f"{column.name!r} holds {listing(used, most=5)}, and amounts are added as they stand", "cost"
                )


def other_measures(
    table: Table, parsed_columns: Sequence[ParsedColumn], rows: Indices | None
) -> tuple[dict[str, Decimals], dict[str, InputError]]:
    """The numeric columns that can be summed along any trip, and why the others cannot."""
    measures = {}
    faults = {}
    for parsed in parsed_columns:
        column = parsed.column
        if parsed.numbers is None or not is_quantity(column.name):
            continue
        numbers = parsed.numbers if rows is None else parsed.numbers.take(rows)
        unfit = unfit_amounts(numbers)
        if unfit.any():
            first = int(unfit.argmax() if rows is None else rows[unfit.argmax()])
            faults[column.name] = table.error(first, column, amount_fault(column, first))
        else:
            measures[column.name] = numbers
    unreadable = {parsed.column.name: parsed.fault for parsed in parsed_columns if parsed.numeric and parsed.fault}
    for name, fault in (unreadable | faults).items():
        table.note(f"{name!r} is no measure, because of row {fault.row}: {fault.cause}")
    return measures, faults


def _sole_term(terms: Mapping[str, Decimal]) -> str | None:
    """The measure that is the cost all by itself, if one is."""
    return next(iter(terms)) if list(terms.values()) == [1] else None


def _column_measures(
    table: Table, columns: Mapping[str, Decimals], terms: Mapping[str, Decimal], rules: ChangeRules
) -> dict[str, Amounts]:
    measures = {}
    for name, values in columns.items():
        if name in rules.measures:
            changes = rules.measures[name]
        elif name == _sole_term(terms):
            changes = rules.direct
        else:
            changes = Decimals.zeros(len(rules.changes))
        try:
            measures[name] = to_amounts(name, values, changes)
        except InputError as error:
            if name in terms:
                raise
            table.note(f"{name!r} is no measure: {error.cause}")
    return measures


def price_links(
    table: Table,
    places: Places,
    links: Links,
    *,
    columns: Mapping[str, Decimals],
    terms: Mapping[str, Decimal],
    rules: ChangeRules,
) -> tuple[Amounts, dict[str, Amounts]]:
    """The cost and the measures. Where the cost is simply one measure, change costs count in its total."""
    sole_term = _sole_term(terms)
    try:
        measures = _column_measures(table, columns, terms, rules)
        if sole_term is not None and sole_term in columns and sole_term not in rules.measures:
            return measures[sole_term], measures
        for name in [term for term in terms if term not in columns]:
            measures[name] = built_in_measure(name, places, links, len(rules.changes))
        change_costs = to_amounts("change cost", Decimals.zeros(len(links)), rules.direct)
        weighted = [(measures[name], weight) for name, weight in terms.items()]
        cost = weighted_sum(" + ".join(terms), [*weighted, (change_costs, Decimal(1))])
    except InputError as error:
        raise InputError(error.cause, table.file, error.row, error.column, option=error.option or "cost") from None
    if sole_term is not None and sole_term in columns:
        measures[sole_term] = cost
    return cost, measures
