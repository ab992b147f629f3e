"""Chooses the cost among the columns of a links table."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from wayfare.errors import InputError
from wayfare.model.amounts import amount_of
from wayfare.model.spelling import find_header, listing, squeezed
from wayfare.readers.tables.cells import ParsedColumn, sample
from wayfare.readers.tables.roles import is_quantity, usual
from wayfare.readers.tables.table import Table

CostChoice = str | int | Iterable[str | int] | Mapping[str, object] | None
Terms = Sequence[tuple[str | int, object]]
_QUANTITIES = {"time", "hours", "minutes", "duration", "distance", "length", "km", "miles"}


class CostNotChosen(InputError):
    """The table does not say which column is the cost."""


def named_terms(cost: CostChoice) -> Terms:
    """Each name, with its weight, or None where the name may still end in `=WEIGHT`."""
    if isinstance(cost, Mapping):
        return list(cost.items())
    if isinstance(cost, Iterable) and not isinstance(cost, str):
        return [(name, None) for name in cost]
    return [] if cost is None else [(cost, None)]


def _default(table: Table, readings: Sequence[ParsedColumn], built_in: Sequence[str]) -> str:
    quantities = [one for one in readings if is_quantity(one.column.name)]
    numeric = [one.column.name for one in quantities if one.numeric]
    unreadable = [one.column.name for one in quantities if not one.numeric]
    plain = [name for name in unreadable if squeezed(name) in ("cost", "price")]
    if not table.has_header and not numeric and len(readings) == 1:
        numeric = unreadable
    candidates = (
        usual("cost", numeric + plain)
        or numeric
        or usual("cost", unreadable)
        or [name for name in unreadable if squeezed(name) in _QUANTITIES]
    )
    if len(candidates) > 1 and not usual("cost", candidates):
        mostly_filled = [one.column.name for one in quantities if one.numeric and one.column.blanks().mean() < 0.5]
        candidates = mostly_filled or candidates
    if len(candidates) == 1:
        table.note(f"the cost is {candidates[0]!r}; --cost chooses another")
        return candidates[0]
    if candidates:
        raise CostNotChosen(f"the cost could be {listing(candidates, 'or')}; choose with --cost COLUMN", table.file)
    filled = [one.column.name for one in readings if sample(one.column)]
    raise CostNotChosen(
        f"no column holds a cost{f' (looked at {listing(filled)})' if filled else ''}; name one with "
        f"--cost COLUMN, or use {listing(built_in, 'or')}",
        table.file,
    )


def choose_terms(
    table: Table, named: Terms, readings: Sequence[ParsedColumn], built_in: Sequence[str]
) -> dict[str, Decimal]:
    """The weight of each column or built-in measure in the cost."""
    terms: dict[str, Decimal] = {}
    for name, weight in named or [(_default(table, readings, built_in), 1)]:
        if weight is None and isinstance(name, str) and "=" in name and name not in table.headers:
            name, _, weight = name.rpartition("=")
        column = table.find(name)
        found = column.name if column else find_header(str(name), built_in)
        if found is None:
            hint = (
                "km needs a places table with lat and lon"
                if squeezed(str(name)) == "km"
                else (f"the columns are {listing(table.headers)}, and built in: {listing(built_in)}")
            )
            raise InputError(f"there is no column {name!r} to use as the cost; {hint}", table.file)
        exact = amount_of(1 if weight is None else weight, f"the weight of {found!r}")
        if exact.is_infinite():
            raise InputError(f"the weight of {found!r} must be finite")
        terms[found] = terms.get(found, Decimal(0)) + exact
    return terms
