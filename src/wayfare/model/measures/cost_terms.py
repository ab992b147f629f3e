"""How a caller names the cost: one measure, or several, each with a weight."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TypeAlias

from wayfare.errors import InputError, concerning
from wayfare.model.measures.amounts import Number, amount_of

CostChoice: TypeAlias = str | int | Iterable[str | int] | Mapping[str, object] | None
Terms: TypeAlias = Sequence[tuple[str | int, object]]


def repeatable(cost: CostChoice) -> CostChoice:
    """In a form that can be gone through twice."""
    return list(cost) if isinstance(cost, Iterator) else cost


def named_terms(cost: CostChoice) -> Terms:
    """Each name, with its weight, or None where the name may still end in `=WEIGHT`."""
    if isinstance(cost, Mapping):
        return list(cost.items())
    if isinstance(cost, Iterable) and not isinstance(cost, str):
        return [(name, None) for name in cost]
    return [] if cost is None else [(cost, None)]


def weighted_terms(named: Terms, headers: Container[str], find: Callable[[str | int], str]) -> dict[str, Decimal]:
    """The weight of each term, under the proper name that `find` gives it."""
    terms: dict[str, Decimal] = {}
    for name, weight in named:
        if weight is None and isinstance(name, str) and "=" in name and name not in headers:
            name, _, weight = name.rpartition("=")
        found = find(name)
        with concerning("cost"):
            exact = amount_of(1 if weight is None else weight, f"the weight of {found!r}")
        if exact.is_infinite():
            raise InputError(f"the weight of {found!r} must be finite", option="cost")
        terms[found] = terms.get(found, Decimal(0)) + exact
    return terms


def plain_weights(terms: Mapping[str, Decimal]) -> dict[str, Number]:
    return {name: int(weight) if weight == weight.to_integral() else float(weight) for name, weight in terms.items()}


def sole_term(terms: Mapping[str, Decimal]) -> str | None:
    """The measure that is the cost all by itself, if one is."""
    return next(iter(terms)) if list(terms.values()) == [1] else None
