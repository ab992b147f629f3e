"""Turns the numeric columns into measures, and the chosen ones into the cost."""

import math
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import NUMBER
from wayfare.model.base.arrays import Indices
from wayfare.model.base.spelling import words
from wayfare.model.links import Links
from wayfare.model.measures.amounts import Amounts, Decimals, to_amounts, unit_of_sum, weighted_sum
from wayfare.model.measures.cost_terms import sole_term
from wayfare.model.measures.units import KILOMETRE
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.pricing.built_in import built_in_measure
from wayfare.model.pricing.change_prices import ChangeRules, Pricing
from wayfare.readers.build.prices.sums import Sum, needed_parts
from wayfare.readers.tables.cells import ParsedColumn
from wayfare.readers.tables.numbers import amount_fault, unfit_amounts
from wayfare.readers.tables.quantities import Meaning, is_quantity, meaning_of
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.units import says_length, says_time, unit_in_header

_ADDING_UP = frozenset(
    "co2 co2e carbon emission emissions fuel energy kwh litres liters gallons calories climb ascent descent gain "
    "delay wait waiting penalty risk effort hops stops steps crossings tax taxes surcharge tolls fees charges".split()
)
_HUGE = 1000  # times the median
_NOISE = 1e-9  # times the median: what is left of a computed 0
_TOLERATED_ERROR = 1e-5  # as a share of the amount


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


def with_traits(net: Network, defined: Container[str]) -> Network:
    """Marks the measures that nothing shows to have a meaningful total. Those that the user `defined` have one."""

    def adds_up(name: str, amounts: Amounts) -> bool:
        meaning = meaning_of(name)
        if meaning is not Meaning.RATE and _ADDING_UP.intersection(words(name)[:1]):  # as in co2_kg
            return True
        if meaning is Meaning.UNKNOWN:
            # Cells such as 40ft do not make a container's size a distance.
            has_unit = unit_in_header(name) or (amounts.unit and not amounts.unit.is_length)
            return bool(has_unit or says_time(name) or says_length(name) or _ADDING_UP.intersection(words(name)))
        return meaning in (Meaning.PRICE, Meaning.TRAVEL)

    traits = (
        name
        for name, amounts in net.measures.items()
        if name not in defined and not amounts.changes.any() and not adds_up(name, amounts)
    )
    return replace(net, traits=tuple(traits))


def _report_lost_digits(table: Table, name: str, values: Decimals, amounts: Amounts, matters: bool) -> None:
    """One huge amount, as often stands for a closed link, leaves little room for the decimals of the others."""
    written = values.floats()
    positive = written[written > 0]
    if len(positive) == 0 or positive.max() < _HUGE * (median := np.median(positive)):
        return
    lost = np.abs(amounts.floats(amounts.links) - written) > written * _TOLERATED_ERROR
    lost &= (written > median * _NOISE) & (values.status == NUMBER)
    if lost.any():
        (table.warn if matters else table.note)(
            f"beside {positive.max():g}, {name!r} is rounded to steps of {amounts.step:g}, so that amounts as small "
            f"as {written[lost].min():g} may tie; write inf for a link that is closed"
        )


def _column_measures(
    table: Table,
    columns: Mapping[str, Decimals],
    needed: Container[str],
    changes: Mapping[str, Decimals],
    rule_count: int,
) -> dict[str, Amounts]:
    measures = {}
    for name, values in columns.items():
        try:
            measures[name] = to_amounts(name, values, changes.get(name) or Decimals.zeros(rule_count), table.computed)
        except InputError as error:
            if name in needed:
                raise
            table.note(f"{name!r} is no measure: {error.cause}")
            continue
        if measures[name].rounded:
            _report_lost_digits(table, name, values, measures[name], matters=name in needed)
    return measures


def _warn_of_weights(table: Table, pricing: Pricing) -> None:
    """A weight is for each unit of its own column. That is a surprise where the other terms are converted."""
    unit = pricing.cost_unit
    for name, weight in pricing.terms.items():
        own = pricing.units.get(name)
        if unit is None or own is None or weight == 1 or own.size == unit.size or not own.converts_to(unit):
            continue
        if not math.isclose(weight, own.size / unit.size, rel_tol=0.01):
            table.warn(f"{name!r} has a weight, and so is not converted: 1 {own} counts as {weight} {unit}", "cost")


def _at_changes_only(name: str, prices: Decimals, link_count: int) -> Amounts:
    return to_amounts(name, replace(Decimals.zeros(link_count), unit=prices.unit), prices)


def pricing_of(columns: Mapping[str, Decimals], sums: Sequence[Sum], terms: Mapping[str, Decimal]) -> Pricing:
    units = {name: values.unit for name, values in columns.items()}
    parts = {"hops": None, "km": KILOMETRE, **units}
    units |= {defined.name: defined.unit(parts) for defined in sums}
    all_units = parts | units
    return Pricing(units, terms, unit_of_sum([(all_units[name], weight) for name, weight in terms.items()]))


def price_links(
    table: Table,
    places: Places,
    links: Links,
    *,
    columns: Mapping[str, Decimals],
    sums: Sequence[Sum],
    pricing: Pricing,
    rules: ChangeRules,
) -> tuple[Amounts, dict[str, Amounts]]:
    """The cost and the measures. Where the cost is simply one measure, change costs count in its total."""
    terms = pricing.terms
    sole = sole_term(terms)
    defined = {defined.name: defined for defined in sums}
    needed = needed_parts(terms, sums)
    # In the usual case, the cost is ready as soon as its column is.
    is_ready = sole in columns and sole not in rules.measures and sole not in defined
    changes = {**rules.measures, sole: rules.direct} if sole and is_ready else rules.measures
    _warn_of_weights(table, pricing)
    try:
        measures = _column_measures(table, columns, needed, changes, len(rules.changes))
        for name in needed:
            if name not in columns:
                measures[name] = built_in_measure(name, places, links, len(rules.changes))
        parts = dict(measures)
        for name in defined:
            has_rules = name in rules.measures and name not in columns
            own = _at_changes_only(name, rules.measures[name], len(links)) if has_rules else None
            measures[name] = defined[name].amounts(parts, own)
        if sole is not None and is_ready:
            cost = measures[sole]
        else:
            weighted = [(measures[name], weight) for name, weight in terms.items()]
            direct = _at_changes_only("change cost", rules.direct, len(links))
            cost = weighted_sum(" + ".join(terms), [*weighted, (direct, Decimal(1))])
    except InputError as error:
        raise InputError(error.cause, table.file, error.row, error.column, option=error.option or "cost") from None
    if sole is not None and sole in pricing.units:
        measures[sole] = cost
    return cost, {name: measures[name] for name in (*defined, *measures)}
