"""The cost and the measures of a network after a change. They are what reading the changed source would give."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Protocol

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError, concerning, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.text.decimals import BLANK, INFINITE, NUMBER
from wayfare.model.base.arrays import Indices, Mask, to_numpy
from wayfare.model.base.spelling import find_header, listing
from wayfare.model.links import Changes, Links
from wayfare.model.measures.amounts import Amounts, Decimals, Number, to_amounts, unit_of_sum, weighted_sum
from wayfare.model.measures.cost_terms import CostChoice, named_terms, plain_weights, sole_term, weighted_terms
from wayfare.model.measures.new_values import NO_UNITS, as_decimals, given_amounts, with_changes, with_links
from wayfare.model.measures.units import Unit, unit_named
from wayfare.model.pricing.change_prices import ChangeRules, Pricing, StatedChanges, price_changes

Weights = Mapping[str, Decimal]

_UNSTATED_CHANGES = (
    "this file does not say which measure its change costs belong to, and they are taken as those of any cost; "
    "prepare it again from its source to be sure"
)


class Priced(Protocol):
    """The parts of a network that its cost follows from."""

    @property
    def links(self) -> Links: ...
    @property
    def changes(self) -> Changes: ...
    @property
    def stated_changes(self) -> tuple[StatedChanges, ...]: ...
    @property
    def cost(self) -> Amounts: ...
    @property
    def cost_terms(self) -> Mapping[str, Number]: ...
    @property
    def measures(self) -> Mapping[str, Amounts]: ...
    @property
    def measure_names(self) -> list[str]: ...
    @property
    def sums(self) -> Mapping[str, Weights]: ...
    def measure(self, name: str) -> tuple[str, Amounts]: ...


@dataclass(frozen=True)
class Prices:
    """The fields of a network that a change replaces."""

    changes: Changes
    stated_changes: tuple[StatedChanges, ...]
    cost: Amounts
    cost_terms: Mapping[str, Number]
    measures: Mapping[str, Amounts]
    sums: Mapping[str, Weights]

    @classmethod
    def of(cls, net: Priced) -> "Prices":
        return cls(net.changes, net.stated_changes, net.cost, net.cost_terms, net.measures, net.sums)

    def give_same_states(self, net: Priced) -> bool:
        """The states of a place depend on which rules apply there, and on which of those are free."""
        old, new = (
            (rules.place, rules.from_mode, rules.to_mode, cost.changes == 0)
            for rules, cost in ((net.changes, net.cost), (self.changes, self.cost))
        )
        return all(map(np.array_equal, old, new))


def _exact_terms(net: Priced) -> dict[str, Decimal]:
    return {name: Decimal(str(weight)) for name, weight in net.cost_terms.items()}


def _sum(name: str, weights: Weights, measures: Mapping[str, Amounts], unit: Unit | None = None) -> Amounts:
    return weighted_sum(name, [(measures[part], weight) for part, weight in weights.items()], unit)


def _column_as_measure(net: Priced, name: str) -> tuple[str, Amounts]:
    """A measure, or a column of numbers that was not taken for one."""
    attributes = net.links.attributes
    found = None if find_header(name, net.measures) else find_header(name, attributes.columns)
    if found is None or found in attributes.faults:
        return net.measure(name)
    cells = attributes.columns[found]
    if not (pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type)):
        raise InputError(f"{found!r} holds no amounts; the measures are {listing(net.measure_names)}")
    values = to_numpy(cells, -1)
    if len(unfit := np.flatnonzero(~(values >= 0))):
        raise InputError("expected a number, 0 or more", net.links.file, int(net.links.rows[unfit[0]]), found)
    amounts = given_amounts(found, values, len(values), None)
    return found, replace(amounts, changes=np.zeros(len(net.changes), np.int64))


def _inferred_changes(net: Priced) -> tuple[StatedChanges, ...]:
    """For a network that holds only the outcome of its rules, as a file of format 1 does."""
    own = {name: amounts for name, amounts in net.measures.items() if amounts is not net.cost and amounts.changes.any()}
    # What the cost has beyond those measures was stated of the cost itself, or of the one measure that it is.
    rest = [int(units) * net.cost.exact_step for units in net.cost.changes % UNREACHED]
    for name, weight in _exact_terms(net).items():
        if name in own:
            step = own[name].exact_step * Fraction(weight)
            rest = [left - int(units) * step for left, units in zip(rest, own[name].changes % UNREACHED, strict=True)]
    if any(rest):
        warn(_UNSTATED_CHANGES, "cost")
    direct = Decimals.of_fractions([max(left, Fraction(0)) for left in rest])
    direct.status[net.cost.changes >= UNREACHED] = INFINITE
    measures = {name: as_decimals(amounts, amounts.changes) for name, amounts in own.items()}
    for prices in measures.values():
        prices.status[(prices.mantissa == 0) & (prices.status == NUMBER)] = BLANK
    of_table = np.logical_or.reduce([np.zeros(len(rest), np.bool_), *(each.changes > 0 for each in own.values())])

    def source(chosen: Mask, measures: Mapping[str, Decimals]) -> StatedChanges:
        rules = Changes(net.changes.place[chosen], net.changes.from_mode[chosen], net.changes.to_mode[chosen])
        prices = {name: each.take(chosen) for name, each in measures.items()}
        return StatedChanges(rules, direct.take(chosen), prices, may_be_money=bool(measures))

    return source(of_table, measures), source(~of_table, {})


def _at_changes(name: str, prices: Decimals | None, rules: ChangeRules, unit: Unit | None) -> Amounts:
    """Amounts for the rules alone."""
    return to_amounts(name, replace(Decimals.zeros(0), unit=unit), prices or Decimals.zeros(len(rules.changes)))


def _under_rules(
    measures: Mapping[str, Amounts], sums: Mapping[str, Weights], terms: Weights, rules: ChangeRules
) -> tuple[dict[str, Amounts], Amounts]:
    """The measures with what these rules add to each, and what the rules add to the cost."""
    stated = {name: _at_changes(name, rules.measures.get(name), rules, measures[name].unit) for name in measures}
    added = dict(stated)
    for name, parts in sums.items():
        weights = {name: Decimal(1)} | {part: weight for part, weight in parts.items() if part in stated}
        added[name] = _sum(name, weights, stated, measures[name].unit)
    direct = _at_changes("change cost", rules.direct, rules, rules.direct.unit)
    to_cost = weighted_sum(
        "change cost", [*((added[name], weight) for name, weight in terms.items()), (direct, Decimal(1))]
    )
    return {name: with_changes(name, amounts, added[name]) for name, amounts in measures.items()}, to_cost


def with_cost(net: Priced, cost: CostChoice) -> Prices:
    measures = dict(net.measures)

    def find(name: str | int) -> str:
        found, measures[found] = _column_as_measure(net, str(name))
        return found

    with concerning("cost"):
        headers = [*net.measures, *net.links.attributes.columns]
        terms = weighted_terms(named_terms(cost), headers, find) or _exact_terms(net)
        sole = sole_term(terms)
        changes, stated, to_cost = net.changes, net.stated_changes, None
        if len(changes):
            units = {name: amounts.unit for name, amounts in measures.items()}
            pricing = Pricing(units, terms, unit_of_sum([(units[name], weight) for name, weight in terms.items()]))
            rules = price_changes(stated or _inferred_changes(net), pricing)
            changes, stated = rules.changes, rules.stated
            measures, to_cost = _under_rules(measures, net.sums, terms, rules)
        name = " + ".join(terms)
        total = _sum(name, terms, measures) if sole is None else measures[sole]
        if to_cost is not None:
            total = with_changes(name, total, to_cost)
    # Where the cost is simply one column, change costs count in its total.
    if sole is not None and sole != "hops" and (sole != "km" or sole in net.measures):
        measures[sole] = total
    return Prices(changes, stated, total, plain_weights(terms), measures, net.sums)


def link_positions(links: object, count: int) -> Indices:
    """The positions that a caller gave: a list of them, one, or a flag for each link."""
    listed = links if hasattr(links, "__len__") or not hasattr(links, "__iter__") else list(links)
    given = np.atleast_1d(sorted(listed) if isinstance(listed, set) else listed)  # type: ignore[call-overload]
    if given.dtype == np.bool_ and given.shape == (count,):
        return np.flatnonzero(given)
    if given.ndim > 1 or (given.dtype.kind not in "iu" and len(given)):
        raise InputError("links must be positions, counted from 0, or a flag for each link", option="links")
    if len(outside := given[(given < 0) | (given >= count)]):
        raise InputError(f"there is no link {outside[0]}: the {count:,} links are counted from 0", option="links")
    ordered = np.sort(given)
    if len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
        raise InputError(f"link {repeated[0]} is given twice", option="links")
    return np.asarray(given, np.intp)


def _replaced(name: str, amounts: Amounts, positions: Indices | None, new: Amounts) -> Amounts:
    if positions is None:
        return with_changes(name, new, amounts)
    return with_links(name, amounts, positions, new)


def _summed_again(
    name: str, total: Amounts, weights: Weights, measures: Mapping[str, Amounts], positions: Indices | None
) -> Amounts:
    """A sum of measures, after those changed at some links, or at all."""
    chosen = slice(None) if positions is None else positions
    parts = {part: replace(measures[part], links=measures[part].links[chosen], changes=NO_UNITS) for part in weights}
    return _replaced(name, total, positions, _sum(name, weights, parts, total.unit))


def _meant_by(net: Priced, name: str) -> str:
    """Where no column is named "cost", that name stands for the measure that is the cost."""
    if find_header(name, ["cost"]) is None or find_header(name, [*net.measures, *net.links.attributes.columns]):
        return name
    if (sole := sole_term(_exact_terms(net))) is None:
        raise InputError(f"the cost is a weighted sum; give new values to {listing(net.cost_terms, 'or')}")
    return sole


def with_measure(net: Priced, name: str, values: object, positions: Indices | None) -> Prices:
    count = len(net.links)
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"a measure needs a name, not {name!r}", option="name")
    with concerning("name"):
        name = _meant_by(net, name)
        if positions is not None or find_header(name, net.measures):
            name, old = _column_as_measure(net, name)
        else:
            name = find_header(name, net.links.attributes.columns) or name
            unit = unit_named(name) if len(name) > 1 else None
            old = Amounts(NO_UNITS, np.zeros(len(net.changes), np.int64), unit=unit)
    measures, sums, changed = dict(net.measures), dict(net.sums), {name}
    with concerning("values"):
        new = given_amounts(name, values, count if positions is None else len(positions), old.unit)
        measures[name] = _replaced(name, old, positions, new)
        for total, parts in net.sums.items():
            if total == name:
                sums[name] = {name: Decimal(1), **parts}  # it no longer follows from its other parts alone
            elif name in parts:
                _need_parts(total, parts, name)
                known = {part: measures.get(part) or net.measure(part)[1] for part in parts}
                measures[total] = _summed_again(total, measures[total], parts, known, positions)
                changed.add(total)
        cost, terms = net.cost, _exact_terms(net)
        if changed & terms.keys():
            sole = sole_term(terms)
            if sole is not None and net.measures.get(sole) is cost:
                cost = measures[sole]
            else:
                cost = _summed_again(" + ".join(terms), cost, terms, measures, positions)
    return replace(Prices.of(net), cost=cost, measures=measures, sums=sums)


def _need_parts(total: str, parts: Weights, name: str) -> None:
    if total in parts:
        cause = f"{name!r} is a part of {total!r}, which has values of its own too; give the new values to {total!r}"
        raise InputError(cause, option="name")
