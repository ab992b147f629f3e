"""Chooses the cost among the columns of a links table."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from wayfare.errors import InputError, concerning
from wayfare.model.amounts import amount_of
from wayfare.model.spelling import find_header, listing, squeezed
from wayfare.options import spelled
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


def _candidates(table: Table, parsed_columns: Sequence[ParsedColumn]) -> list[str]:
    """The columns that are likeliest to be the cost. One of text may be among them, so that its fault gets reported."""
    quantities = [parsed for parsed in parsed_columns if is_quantity(parsed.column.name)]
    numeric = [parsed.column.name for parsed in quantities if parsed.numeric]
    unreadable = [parsed.column.name for parsed in quantities if not parsed.numeric]
    named_as_cost = [name for name in unreadable if squeezed(name) in ("cost", "price")]
    if not table.has_header and not numeric and len(parsed_columns) == 1:
        numeric = unreadable
    candidates = (
        usual("cost", numeric + named_as_cost)
        or numeric
        or usual("cost", unreadable)
        or [name for name in unreadable if squeezed(name) in _QUANTITIES]
    )
    if len(candidates) > 1 and not usual("cost", candidates):
        mostly_filled = [
            parsed.column.name for parsed in quantities if parsed.numeric and parsed.column.blanks().mean() < 0.5
        ]
        return mostly_filled or candidates
    return candidates


def _default(table: Table, parsed_columns: Sequence[ParsedColumn], built_in: Sequence[str]) -> str:
    candidates = _candidates(table, parsed_columns)
    if len(candidates) == 1:
        table.note(f"the cost is {candidates[0]!r}; {spelled('cost')} chooses another")
        return candidates[0]
    choosing = spelled("cost", "COLUMN")
    if candidates:
        cause = f"the cost could be {listing(candidates, 'or')}; choose with {choosing}"
    else:
        filled = [parsed.column.name for parsed in parsed_columns if sample(parsed.column)]
        looked_at = f" (looked at {listing(filled)})" if filled else ""
        cause = f"no column holds a cost{looked_at}; name one with {choosing}, or use {listing(built_in, 'or')}"
    raise CostNotChosen(cause, table.file, option="cost")


def choose_terms(
    table: Table, named: Terms, parsed_columns: Sequence[ParsedColumn], built_in: Sequence[str]
) -> dict[str, Decimal]:
    """The weight of each column or built-in measure in the cost."""
    terms: dict[str, Decimal] = {}
    for name, weight in named or [(_default(table, parsed_columns, built_in), 1)]:
        if weight is None and isinstance(name, str) and "=" in name and name not in table.headers:
            name, _, weight = name.rpartition("=")
        column = table.find(name)
        found = column.name if column else find_header(str(name), built_in)
        if found is None:
            hint = f"the columns are {listing(table.headers)}, and built in: {listing(built_in)}"
            if squeezed(str(name)) == "km":
                hint = "km needs a places table with lat and lon"
            raise InputError(f"there is no column {name!r} to use as the cost; {hint}", table.file, option="cost")
        with concerning("cost"):
            exact = amount_of(1 if weight is None else weight, f"the weight of {found!r}")
        if exact.is_infinite():
            raise InputError(f"the weight of {found!r} must be finite", option="cost")
        terms[found] = terms.get(found, Decimal(0)) + exact
    return terms
