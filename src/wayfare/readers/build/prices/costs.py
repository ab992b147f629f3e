"""Chooses the cost among the columns of a links table."""

import re
from collections.abc import Sequence
from decimal import Decimal

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import BLANK
from wayfare.model.base.spelling import find_header, listing, squeezed, words
from wayfare.model.measures.cost_terms import Terms, named_terms, weighted_terms
from wayfare.options import spelled
from wayfare.readers.tables.cells import ParsedColumn, sample
from wayfare.readers.tables.evidence import numbers_the_rows
from wayfare.readers.tables.quantities import Meaning, is_quantity, meaning_of
from wayfare.readers.tables.roles import usual
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.units import unit_in_header

_USUAL_FOR_A_COST = frozenset(
    "w wt wgt weight weights c d t cij dij wij value val amount total metric travel transit "
    "peso poids gewicht вес 权重".split()
)
_RUNNING_TOTAL = re.compile(r"cumul|kumul|chainage|milepost|from(start|origin|first|terminus)")
_QUANTITIES = {"time", "hours", "minutes", "duration", "distance", "length", "km", "miles"}


class CostNotChosen(InputError):
    """The table does not say which column is the cost."""


def _is_mostly_filled(parsed: ParsedColumn) -> bool:
    blank = parsed.column.blanks() if parsed.numbers is None else parsed.numbers.status == BLANK
    return bool(blank.sum() < len(blank) / 2)


def _may_be_a_cost(parsed: ParsedColumn) -> bool:
    """By its header and its values. A column that merely numbers the rows may not, unless its header says so."""
    meaning = meaning_of(parsed.column.name)
    if meaning is Meaning.UNKNOWN:
        is_a_flag = set(sample(parsed.column)) <= {"0", "1"}
        return not is_a_flag and not numbers_the_rows(parsed.column)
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
    if table.has_header and table.columns[0].is_unnamed:  # the index of a data frame
        quantities = [parsed for parsed in quantities if parsed.column is not table.columns[0]]
    numeric = [parsed for parsed in quantities if parsed.numeric]
    unreadable = [parsed.column.name for parsed in quantities if not parsed.numeric and sample(parsed.column)]
    found = _numeric_candidates(numeric)
    if named_as_cost := [name for name in unreadable if squeezed(name) in ("cost", "price")]:
        return usual("cost", found + named_as_cost)
    if not table.has_header and not numeric and len(parsed_columns) == 1:
        return unreadable
    return found or usual("cost", unreadable) or [name for name in unreadable if squeezed(name) in _QUANTITIES]


def _is_plainly_a_cost(table: Table, parsed: ParsedColumn) -> bool:
    """By the format, by its position, by a unit, or by a header that is usual in lists of links."""
    header = parsed.column.name
    if table.fixed or parsed.column.is_unnamed or header.isdecimal() or _USUAL_FOR_A_COST.intersection(words(header)):
        return True
    return parsed.column.unit is not None or unit_in_header(header) is not None


def _doubt_about(table: Table, chosen: str, parsed_columns: Sequence[ParsedColumn]) -> str | None:
    """Why the one candidate may still be the wrong cost."""
    meaning = meaning_of(chosen)
    if meaning is Meaning.RATE:
        return "it looks like a rate, and is added up as it stands"
    if _RUNNING_TOTAL.search(squeezed(chosen)):
        return "it looks like a running total, and is added up as it stands"
    parsed = next(parsed for parsed in parsed_columns if parsed.column.name == chosen)
    if meaning is Meaning.TRAIT or (meaning is Meaning.UNKNOWN and not _is_plainly_a_cost(table, parsed)):
        return f"it does not look like a price, a time or a distance ({spelled('cost', 'hops')} counts the links)"
    others = [parsed.column.name for parsed in parsed_columns if parsed.numeric and parsed.column.name != chosen]
    if squeezed(chosen) == "weight" and not table.fixed:
        rivals = [name for name in others if meaning_of(name) in (Meaning.PRICE, Meaning.TRAVEL)]
        return f"it could also be {listing(rivals, 'or')}" if rivals else None
    parts = [name for name in others if meaning_of(name) is Meaning.PRICE and is_quantity(name)]
    return f"{listing(parts)} may be part of the price too" if parts and not table.fixed else None


def _advice_on_blanks(table: Table, candidates: Sequence[str]) -> str:
    """So that the next try does not end at a bad row, or at the blank cells of the chosen column."""
    if table.options.skip_bad_rows:
        return ""
    if table.faults:
        fault = InputError(table.faults[0].cause, None, table.faults[0].row, table.faults[0].column)
        return f"\nSome rows are bad, such as {fault}. If they are no links, also give {spelled('skip_bad_rows')}"
    gappy = [name for name in candidates if table.column(name).blanks().any()]
    if not gappy:
        return ""
    advice = f"If you choose that, and those rows are no links, also give {spelled('skip_bad_rows')}"
    return f"\nSome rows have no {listing(gappy, 'or', most=5)}. {advice}"


def _ask_which(table: Table, candidates: Sequence[str]) -> str:
    meanings = [meaning_of(name) for name in candidates]
    cause = f"the cost could be {listing(candidates, 'or')}; choose with {spelled('cost', 'COLUMN')}"
    if meanings.count(Meaning.PRICE) > 1:
        cause += ", or name several to add them up if they are parts of one price"
    elif set(meanings) <= {Meaning.UNKNOWN, Meaning.TRAIT}:
        cause += f", or give {spelled('cost', 'hops')} to count the links"
    return cause + _advice_on_blanks(table, candidates)


def _ask_for_one(parsed_columns: Sequence[ParsedColumn], built_in: Sequence[str]) -> str:
    filled = [parsed.column.name for parsed in parsed_columns if sample(parsed.column)]
    looked_at = f" (looked at {listing(filled)})" if filled else ""
    purposes = {"hops": " to count the links", "km": " for straight lines"}
    others = " or ".join(spelled("cost", name) + purposes.get(name, "") for name in built_in)
    return f"no column holds a cost{looked_at}; name one with {spelled('cost', 'COLUMN')}, or give {others}"


def _default(table: Table, parsed_columns: Sequence[ParsedColumn], built_in: Sequence[str]) -> str:
    candidates = _candidates(table, parsed_columns)
    if len(candidates) != 1:
        cause = _ask_which(table, candidates) if candidates else _ask_for_one(parsed_columns, built_in)
        raise CostNotChosen(cause, table.file, option="cost")
    chosen = candidates[0]
    if doubt := _doubt_about(table, chosen, parsed_columns):
        table.warn(f"the cost is {chosen!r}, though {doubt}; {spelled('cost')} chooses another", "cost")
    else:
        table.note(f"the cost is {chosen!r}; {spelled('cost')} chooses another")
    return chosen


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
