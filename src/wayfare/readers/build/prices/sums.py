"""Measures that the user defines as the sum of columns."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TypeAlias

from wayfare.errors import InputError, concerning, warn
from wayfare.model.base.spelling import find_header, listing
from wayfare.model.measures.amounts import Amounts, amount_of, weighted_sum
from wayfare.model.measures.units import Unit
from wayfare.model.network import Network
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.units import unit_in_header

SumChoice: TypeAlias = Mapping[str, str | int | Iterable[str | int] | Mapping[str, object]] | None
"""For each new measure, its column, a list of columns, or a weight for each of some columns."""


@dataclass(frozen=True)
class Sum:
    name: str
    parts: Mapping[str, Decimal]  # the weight of each column or built-in measure

    def unit(self, units: Mapping[str, Unit | None]) -> Unit | None:
        """The unit that its name states, or else the first among its parts. A part without one is taken to share it."""
        plain = {part: unit for part, weight in self.parts.items() if weight == 1 and (unit := units[part])}
        unit = unit_in_header(self.name) or next(iter(plain.values()), None)
        for part, other in plain.items():
            if unit is not None and not other.converts_to(unit):
                cause = f"{self.name!r} is in {unit}, and its part {part!r} in {other}; give that part a weight"
                raise InputError(cause, option="measures")
        return unit

    def amounts(self, measures: Mapping[str, Amounts], at_changes: Amounts | None = None) -> Amounts:
        """`at_changes` is what the change rules state of the sum itself."""
        units = {part: measures[part].unit for part in self.parts}
        unit = self.unit(units)
        bare = [part for part, weight in self.parts.items() if weight == 1 and units[part] is None]
        if bare and unit is not None and any(other and other.size != unit.size for other in units.values()):
            warn(f"in the measure {self.name!r}, {listing(bare)} has no unit, and is taken to be in {unit}", "measures")
        terms = [(measures[part], weight) for part, weight in self.parts.items()]
        with concerning("measures"):
            return weighted_sum(self.name, terms if at_changes is None else [*terms, (at_changes, Decimal(1))], unit)


def _weighted(given: object, headers: Sequence[str]) -> list[tuple[object, object]]:
    if isinstance(given, Mapping):
        return list(given.items())
    parts = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return [
        (part.rpartition("=")[0], part.rpartition("=")[2])
        if isinstance(part, str) and "=" in part and part not in headers
        else (part, 1)
        for part in parts
    ]


def _read_sum(name: str, given: object, headers: Sequence[str], find: Callable[[str], str | None]) -> Sum:
    parts: dict[str, Decimal] = {}
    for wanted, weight in _weighted(given, headers):
        part = find(str(wanted))
        if part is None:
            raise InputError(f"there is no column {wanted!r} for the measure {name!r}; there are {listing(headers)}")
        exact = amount_of(weight, f"the weight of {part!r}")
        if part in parts or exact.is_infinite():
            raise InputError(f"the measure {name!r} must name {part!r} once, with a finite weight")
        parts[part] = exact
    if not parts or not name.strip():
        raise InputError(f"a measure needs a name and at least one column, unlike {name!r}")
    if name in headers and name not in parts:
        raise InputError(f"there is a column {name!r} already; give the measure another name")
    return Sum(name, parts)


def columns_named(chosen: SumChoice) -> list[str]:
    sums = chosen.values() if isinstance(chosen, Mapping) else ()
    return [str(name) for given in sums for name, _ in _weighted(given, ())]


def _read_sums(chosen: SumChoice, headers: Sequence[str], find: Callable[[str], str | None]) -> list[Sum]:
    """`find` gives the proper name of a column or a built-in measure. A sum may replace a column that is part of it."""
    with concerning("measures"):
        if chosen is not None and not isinstance(chosen, Mapping):
            raise InputError(
                f"measures must map names to columns, such as {{'hours': ['ride', 'wait']}}, not {chosen!r}"
            )
        return [_read_sum(str(name), given, headers, find) for name, given in (chosen or {}).items()]


def sums_of_columns(chosen: SumChoice, table: Table, built_in: Sequence[str]) -> list[Sum]:
    def find(name: str) -> str | None:
        column = table.find(name)
        return column.name if column else find_header(name, built_in)

    return _read_sums(chosen, table.headers, find)


def needed_parts(terms: Iterable[str], sums: Sequence[Sum]) -> list[str]:
    """The columns and built-in measures that the cost and the sums are made of."""
    defined = {each.name for each in sums}
    parts = [*(term for term in terms if term not in defined), *(part for each in sums for part in each.parts)]
    return list(dict.fromkeys(parts))


def with_sums(net: Network, chosen: SumChoice) -> Network:
    """For a network that comes ready made, as a saved one does."""
    if not chosen:
        return net
    sums = _read_sums(chosen, list(net.measures), lambda name: find_header(name, net.measure_names))
    for defined in sums:
        if defined.name in net.cost_terms:
            raise InputError(f"{defined.name!r} is the cost here; give the measure another name", option="measures")
    parts = dict(net.measure(part) for defined in sums for part in defined.parts)
    return replace(
        net,
        measures={**net.measures, **{defined.name: defined.amounts(parts) for defined in sums}},
        sums={**net.sums, **{defined.name: defined.parts for defined in sums}},
    )
