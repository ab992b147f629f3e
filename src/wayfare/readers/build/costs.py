"""Chooses the cost among the columns of a links table."""

from collections.abc import Sequence
from decimal import Decimal

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import BLANK
from wayfare.model.cost_terms import Terms, named_terms, weighted_terms
from wayfare.model.spelling import find_header, listing, squeezed
from wayfare.options import spelled
from wayfare.readers.tables.cells import ParsedColumn, sample
from wayfare.readers.tables.evidence import numbers_the_rows
from wayfare.readers.tables.quantities import Meaning, is_quantity, meaning_of
from wayfare.readers.tables.roles import usual
from wayfare.readers.tables.table import Table

_QUANTITIES = {"time", "hours", "minutes", "duration", "distance", "length", "km", "miles"}


class CostNotChosen(InputError):
    """The table does not say which column is the cost."""


def _is_mostly_filled(parsed: ParsedColumn) -> bool:
    blank = parsed.column.blanks() if parsed.numbers is None else parsed.numbers.status == BLANK
    return bool(blank.mean() < 0.5)


def _may_be_a_cost(parsed: ParsedColumn) -> bool:
    """By its header and its values. A column that merely numbers the rows may not, unless its header says so."""
    meaning = meaning_of(parsed.column.name)
    if meaning is Meaning.UNKNOWN:
        return not numbers_the_rows(parsed.column) and len(set(sample(parsed.column)) - {"0", "1"}) > 0
    return meaning is not Meaning.TRAIT


def _numeric_candidates(numeric: Sequence[ParsedColumn]) -> list[str]:
    if len(numeric) > 1:
        numeric = list(filter(_may_be_a_cost, numeric)) or numeric
    if len(numeric) > 1:
        filled = list(filter(_is_mostly_filled, numeric))
        priced = usual("cost", [parsed.column.name for parsed in numeric])
        if priced and not usual("cost", [parsed.column.name for parsed in filled]):
            return [*priced, *(parsed.column.name for parsed in filled)]
        numeric = filled or numeric
    names = [parsed.column.name for parsed in numeric]
    return usual("cost", [name for name in names if meaning_of(name) is not Meaning.RATE]) or names


def _candidates(table: Table, parsed_columns: Sequence[ParsedColumn]) -> list[str]:
    """The columns that are likeliest to be the cost. One of text may be among them, so that its fault gets reported."""
    quantities = [parsed for parsed in parsed_columns if is_quantity(parsed.column.name)]
    numeric = [parsed for parsed in quantities if parsed.numeric]
    unreadable = [parsed.column.name for parsed in quantities if not parsed.numeric and sample(parsed.column)]
    found = _numeric_candidates(numeric)
    if named_as_cost := [name for name in unreadable if squeezed(name) in ("cost", "price")]:
        return usual("cost", found + named_as_cost)
    if not table.has_header and not numeric and len(parsed_columns) == 1:
        return unreadable
    return found or usual("cost", unreadable) or [name for name in unreadable if squeezed(name) in _QUANTITIES]


def _doubt_about(table: Table, chosen: str, parsed_columns: Sequence[ParsedColumn]) -> str | None:
    """Why the one candidate may still be the wrong cost."""
    meaning = meaning_of(chosen)
    if meaning is Meaning.RATE:
        return "it looks like a rate, and is added up as it stands"
    if meaning is Meaning.TRAIT:
        return "it does not look like a price, a time or a distance"
    others = [parsed.column.name for parsed in parsed_columns if parsed.numeric and parsed.column.name != chosen]
    if squeezed(chosen) == "weight" and not table.fixed:
        rivals = [name for name in others if meaning_of(name) in (Meaning.PRICE, Meaning.TRAVEL)]
        return f"it could also be {listing(rivals, 'or')}" if rivals else None
    parts = [name for name in others if meaning_of(name) is Meaning.PRICE and is_quantity(name)]
    return f"{listing(parts)} may be part of the price too" if parts and not table.fixed else None


def _advice_on_blanks(table: Table, candidates: Sequence[str]) -> str:
    """So that the next try does not end at the blank cells of the chosen column."""
    gappy = [name for name in candidates if table.column(name).blanks().any()]
    if not gappy or table.options.skip_bad_rows:
        return ""
    advice = f"If you choose that, and those rows are no links, also give {spelled('skip_bad_rows')}"
    return f"\nSome rows have no {listing(gappy, 'or', most=5)}. {advice}"


def _default(table: Table, parsed_columns: Sequence[ParsedColumn], built_in: Sequence[str]) -> str:
    candidates = _candidates(table, parsed_columns)
    if len(candidates) == 1:
        if doubt := _doubt_about(table, candidates[0], parsed_columns):
            table.warn(f"the cost is {candidates[0]!r}, though {doubt}; {spelled('cost')} chooses another", "cost")
        else:
            table.note(f"the cost is {candidates[0]!r}; {spelled('cost')} chooses another")
        return candidates[0]
    choosing = spelled("cost", "COLUMN")
    if candidates:
        cause = f"the cost could be {listing(candidates, 'or')}; choose with {choosing}"
        if sum(meaning_of(name) is Meaning.PRICE for name in candidates) > 1:
            cause += ", or name several to add them up"
        elif all(meaning_of(name) in (Meaning.UNKNOWN, Meaning.TRAIT) for name in candidates):
            cause += f", or give {spelled('cost', 'hops')} to count the links"
        cause += _advice_on_blanks(table, candidates)
    else:
        filled = [parsed.column.name for parsed in parsed_columns if sample(parsed.column)]
        looked_at = f" (looked at {listing(filled)})" if filled else ""
        meanings = {"hops": "to count the links", "km": "for straight lines"}
        others = " or ".join(f"{spelled('cost', name)} {meanings.get(name, '')}".strip() for name in built_in)
        cause = f"no column holds a cost{looked_at}; name one with {choosing}, or give {others}"
    raise CostNotChosen(cause, table.file, option="cost")


def choose_terms(
    table: Table,
    named: Terms,
    parsed_columns: Sequence[ParsedColumn],
    built_in: Sequence[str],
    defined: Sequence[str] = (),
) -> dict[str, Decimal]:
    """The weight of each column or measure in the cost. `defined` has the measures that the user has defined."""
    named = named or named_terms(usual("cost", defined)[:1])

    def find(name: str | int) -> str:
        column = None if name in defined else table.find(name)
        found = column.name if column else find_header(str(name), defined) or find_header(str(name), built_in)
        if found is None:
            hint = f"the columns are {listing(table.headers)}, and built in: {listing(built_in)}"
            if squeezed(str(name)) == "km":
                hint = "km needs a places table with lat and lon"
            raise InputError(f"there is no column {name!r} to use as the cost; {hint}", table.file, option="cost")
        return found

    return weighted_terms(named or [(_default(table, parsed_columns, built_in), 1)], table.headers, find)
