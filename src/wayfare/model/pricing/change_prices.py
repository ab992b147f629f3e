"""What the change rules state, and what that makes each change cost under a given choice of the cost."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import BLANK, INFINITE, NUMBER
from wayfare.model.base.arrays import Mask
from wayfare.model.links import Changes
from wayfare.model.measures.amounts import Decimals
from wayfare.model.measures.price_names import named_as_prices
from wayfare.model.measures.units import Unit
from wayfare.model.pricing.precedence import StatedRules, resolve

DIRECT = None
"""In place of a measure's name: what a rule adds to the cost itself."""

_Rules = StatedRules[str | None]


@dataclass(frozen=True, eq=False)
class StatedChanges:
    """The rules of one source, whatever the cost is. A price with the status BLANK is not stated."""

    rules: Changes
    direct: Decimals | None = None  # without a unit if it was a bare number, which is then in that of the cost
    measures: Mapping[str, Decimals] = field(default_factory=dict)
    may_be_money: bool = False  # `direct` is a table's column named like a cost
    says_money: bool = False  # and that column names a currency


@dataclass
class ChangeRules:
    changes: Changes
    direct: Decimals  # what each rule adds to the cost itself
    measures: dict[str, Decimals]
    stated: tuple[StatedChanges, ...]


@dataclass(frozen=True)
class Pricing:
    """The measures that a change may count in, each with its unit, and the weight of those that make the cost."""

    units: Mapping[str, Unit | None]
    terms: Mapping[str, Decimal]
    cost_unit: Unit | None

    def unit(self, measure: str | None) -> Unit | None:
        return self.cost_unit if measure is None else self.units[measure]

    def money(self, names: Sequence[str]) -> list[str]:
        return named_as_prices(names) or [name for name in names if (unit := self.units.get(name)) and unit.is_money]

    def in_unit_like(self, unit: Unit) -> str | None:
        """The one measure of this kind, or the one such among the terms of the cost."""
        alike = [name for name, other in self.units.items() if other is not None and other.converts_to(unit)]
        likeliest = [name for name in alike if name in self.terms] or alike
        return likeliest[0] if len(likeliest) == 1 else None

    def meaning_of_cost(self, beside: Iterable[str | None], says_money: bool) -> str | None:
        """The measure that a table's cost column adds to, given the measures of its other columns; or DIRECT.

        Beside hours that count, or with a currency that the cost lacks, a cost is money.
        """
        stated = set(beside)
        is_foreign = says_money and not self.money(list(self.terms))
        prices = self.money([name for name in self.units if name not in stated])
        return prices[0] if prices and (is_foreign or stated & self.terms.keys()) else DIRECT


def _placed(source: StatedChanges, pricing: Pricing) -> _Rules:
    """The prices by measure, with the direct one in the unit of what it adds to."""
    prices: dict[str | None, Decimals] = {**source.measures}  # type: ignore[dict-item]
    if source.direct is not None:
        measure = pricing.meaning_of_cost(source.measures, source.says_money) if source.may_be_money else DIRECT
        given, unit = source.direct.unit, pricing.unit(measure)
        if (
            given is not None
            and source.direct.mantissa.any()
            and not (given.converts_to(unit) if unit else given.is_money)
        ):
            target = f"a cost in {unit}" if unit else "a cost that has no unit"
            raise InputError(f"the change costs are in {given}, and cannot be added to {target}", option="cost")
        prices[measure] = source.direct.in_unit(unit)
    return StatedRules(np.stack([source.rules.place, source.rules.from_mode, source.rules.to_mode]), prices)


def _overruling(rules: _Rules, rivals: Sequence[str]) -> _Rules:
    """A cost and a price are one thing said in two ways, so a rule that gives either also says 0 of the other."""
    count = rules.keys.shape[1]
    stated = {measure: price.status != BLANK for measure, price in rules.prices.items()}
    none = np.zeros(count, np.bool_)
    zeroed: dict[str | None, Mask] = dict.fromkeys(rivals, stated.get(DIRECT, none))
    zeroed[DIRECT] = np.logical_or.reduce([none, *(stated.get(name, none) for name in rivals)])
    prices = dict(rules.prices)
    for measure, rows in zeroed.items():
        price = prices.get(measure) or Decimals.zeros(count)
        status = np.where(stated.get(measure, none), price.status, np.where(rows, NUMBER, BLANK))
        prices[measure] = replace(price, status=status.astype(np.uint8))
    return StatedRules(rules.keys, prices)


def price_changes(stated: Sequence[StatedChanges], pricing: Pricing) -> ChangeRules:
    """For the same change, an earlier source overrules a later one."""
    sources = [_placed(source, pricing) for source in stated]
    priced = {measure for source in sources for measure in source.prices}
    rivals = [name for name in pricing.money(list(pricing.terms)) or pricing.terms if name in priced]
    rules = resolve([_overruling(source, rivals) for source in sources])
    forbidden = np.logical_or.reduce([price.status == INFINITE for price in rules.prices.values()])
    for price in rules.prices.values():
        price.status[forbidden], price.mantissa[forbidden] = INFINITE, 0
    measures = {name: price for name, price in rules.prices.items() if name is not None}
    direct = replace(rules.prices[DIRECT], unit=pricing.cost_unit)
    return ChangeRules(Changes(*rules.keys), direct, measures, tuple(source for source in stated if len(source.rules)))
