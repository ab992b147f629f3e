"""Conditions on links, such as `Draft >= 12`. They are parsed, never evaluated as code."""

import math
import operator
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.amounts import Amounts
from wayfare.model.arrays import Mask, Units, encode, take, to_numpy
from wayfare.model.network import Network, built_in_measures
from wayfare.model.spelling import counted, find_header, listing, loose

_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "<>": operator.ne,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_FORM = re.compile(rf"""("[^"]*"\s*|'[^']*'\s*|[^<>=!]++)({"|".join(_COMPARISONS)})([^<>=!].*)""", re.DOTALL)
_NUMBER = re.compile(r"[-+]?((\d{1,40}\.?\d{0,40}|\.\d{1,40})(e[-+]?\d{1,3})?|inf)", re.IGNORECASE | re.ASCII)


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text


@dataclass(frozen=True)
class Condition:
    text: str
    column: str
    compare: Callable[[Any, Any], Any]
    value: str

    @classmethod
    def parse(cls, text: object) -> "Condition":
        found = _FORM.fullmatch(text.strip().replace("≥", ">=").replace("≤", "<=")) if isinstance(text, str) else None
        if found is None:
            raise InputError(
                f'a filter is COLUMN COMPARISON VALUE, such as "Draft >= 12", with one of = != < <= > >=; not {text!r}'
            )
        return cls(str(text), _unquoted(found[1]), _COMPARISONS[found[2]], _unquoted(found[3]))

    def misfit(self, holds: str, example: str) -> InputError:
        return InputError(f'{self.column!r} holds {holds}, so expected a filter such as "{example}", not {self.text!r}')

    def number(self) -> Decimal:
        if not _NUMBER.fullmatch(self.value):
            raise self.misfit("numbers", f"{self.column} >= 12.5")
        return Decimal(self.value)

    def on_integers(self, values: Units, digits: int = 0) -> Mask:
        """Exactly, by comparing the sign of each difference."""
        if self.number().is_infinite():
            return np.asarray(self.compare(values, float(self.number())))
        exact = Fraction(self.number()) * Fraction(10) ** digits
        below, above = (min(max(whole(exact), -(2**63)), 2**63 - 1) for whole in (math.floor, math.ceil))
        return np.asarray(self.compare((values > below).astype(np.int8) - (values < above), 0))

    def on_amounts(self, amounts: Amounts) -> Mask:
        if amounts.rounded:
            return np.asarray(self.compare(amounts.floats(amounts.links), float(self.number())))
        infinite = self.compare(math.inf, float(self.number()))
        return np.where(amounts.links < UNREACHED, self.on_integers(amounts.links, amounts.digits), infinite)

    def on_texts(self, spellings: Iterable[str | None], codes: Any) -> tuple[Mask, Mask]:
        if self.compare not in (operator.eq, operator.ne):
            raise self.misfit("text", f"{self.column} = {self.value}")
        keys = [*(loose(spelling or "") for spelling in spellings), ""]
        facts = np.array([(self.compare(key, loose(self.value)), not key and bool(self.value)) for key in keys])
        return facts[codes, 0], facts[codes, 1]

    def on_cells(self, cells: pa.Array) -> tuple[Mask, Mask]:
        if pa.types.is_string(cells.type):
            codes, spellings = encode(cells)
            return self.on_texts(spellings.to_pylist(), codes)
        blank = to_numpy(cells.is_null())
        if pa.types.is_floating(cells.type):
            return self.compare(to_numpy(cells), float(self.number())), blank
        if not pa.types.is_timestamp(cells.type):
            return self.on_integers(to_numpy(cells)), blank
        try:
            moment = pa.scalar(self.value).cast(cells.type).value
        except (pa.ArrowException, UnicodeError):
            raise self.misfit("dates", f"{self.column} >= 2024-01-31") from None
        return self.compare(to_numpy(cells.cast(pa.int64())), moment), blank

    def on_links(self, net: Network) -> tuple[Mask, Mask]:
        """Which links pass, and which have a blank."""
        links, none = net.links, np.zeros(len(net.links), np.bool_)
        roles = {net.columns.get(role, role): role for role in ["from", "to", *["mode"] * bool(links.modes)]}
        own = [*net.measures, *links.attributes.columns, *roles]
        others = [name for name in [*roles.values(), *built_in_measures(net.places)] if name not in own]
        name = find_header(self.column, dict.fromkeys(own)) or find_header(self.column, others)
        if name is None:
            raise InputError(f"there is no column {self.column!r} to filter by; there are {listing(own + others)}")
        if name in links.attributes.columns:
            by_value = self.compare not in (operator.eq, operator.ne) and name in links.attributes.faults
            return self.on_cells(links.attributes.ordered(name) if by_value else links.attributes.columns[name])
        role = None if name in net.measures else roles.get(name, name)
        if role == "mode":
            return self.on_texts(links.modes, links.mode)
        if role in ("from", "to"):
            if self.compare not in (operator.eq, operator.ne):
                raise self.misfit("places", f"{self.column} != {self.value}")
            return self.compare(links.tail if role == "from" else links.head, net.places.find(self.value)), none
        return self.on_amounts(net.measure(name)[1]), none


def _with_links(net: Network, kept: Units, note: str) -> Network:
    links = net.links
    arrays = {
        name: getattr(links, name)[kept]
        for name in ["tail", "head", "direction", "rows", *["mode"] * bool(links.modes)]
    }
    attributes = replace(
        links.attributes, columns={name: take(one, kept) for name, one in links.attributes.columns.items()}
    )
    amounts = {one: replace(one, links=one.links[kept]) for one in {net.cost, *net.measures.values()}}
    return replace(
        net.open_to_filters(),
        links=replace(links, attributes=attributes, **arrays),
        cost=amounts[net.cost],
        measures={name: amounts[one] for name, one in net.measures.items()},
        notes=(*net.notes, note),
        index=None,
        prepared=False,
    )


def filtered(net: Network, texts: Iterable[object], blanks: str | None) -> Network:
    if blanks not in (None, "keep", "drop"):
        raise InputError(f"blanks must be 'keep' or 'drop', not {blanks!r}")
    conditions, passing = [Condition.parse(text) for text in texts], np.ones(len(net.links), np.bool_)
    outcomes = [condition.on_links(net) for condition in conditions]
    for passes, blank in outcomes:
        passing &= np.where(blank, blanks != "drop", passes)
    for condition, (_, blank) in zip(conditions, outcomes, strict=True):
        if blanks is None and len(undecided := np.flatnonzero(blank & passing)):
            raise InputError(
                f"a blank, in {counted(len(undecided), 'link')} in all; say whether a blank passes {condition.text!r} "
                "with --blanks keep or --blanks drop",
                net.links.file,
                int(net.links.rows[undecided[0]]),
                condition.column,
            )
    if passing.all():
        return net
    kept = np.flatnonzero(passing)
    note = f"{len(kept):,} of {counted(len(passing), 'link')} pass {listing(one.text for one in conditions)}"
    if not len(kept):
        warn(note)
    return _with_links(net, kept, note)
