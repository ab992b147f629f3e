"""A column that says which currency the amounts of each row are in."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from wayfare.model.base.spelling import listing, words
from wayfare.model.measures.amounts import Decimals
from wayfare.model.measures.units import currency
from wayfare.options import spelled
from wayfare.readers.tables.cells import ParsedColumn, read_names
from wayfare.readers.tables.roles import usual
from wayfare.readers.tables.table import Table

_HEADER_WORDS = {
    "currency",
    "ccy",
    "curr",
    "cur",
    "wahrung",
    "waehrung",
    "devise",
    "moneda",
    "moeda",
    "valuta",
    "divisa",
}


def _currencies_in(parsed: ParsedColumn) -> list[str]:
    """The distinct currencies of a column whose header or cells show that it holds them."""
    column = parsed.column
    if parsed.numeric or parsed.dates is not None:
        return []
    named = bool(_HEADER_WORDS.intersection(words(column.name)))
    if not named and not currency(column.cell(0)):
        return []
    spellings: list[str] = read_names(column)[1].to_pylist()
    if not named and not all(map(currency, spellings)):
        return []
    return sorted({str(currency(sign) or currency(sign.upper()) or sign.upper()) for sign in spellings})


def with_currencies(
    table: Table, others: Sequence[ParsedColumn], amounts: Mapping[str, Decimals]
) -> dict[str, Decimals]:
    """Gives the prices the one currency that such a column names. Where it names several, warns."""
    amounts = dict(amounts)
    found = {parsed.column.name: used for parsed in others if (used := _currencies_in(parsed))}
    for header, used in found.items():
        if len(used) > 1:
            advice = f"convert them to one, or keep one with {spelled('where', f'{header} = {used[0]}')}"
            mixed = f"{header!r} holds the currencies {listing(used, most=5)}, and amounts are added as they stand"
            table.warn(f"{mixed}; {advice}", "cost")
    signs = {used[0] for used in found.values()}
    if len(signs) > 1:
        table.warn(f"{listing(found)} name different currencies, and amounts are added as they stand", "cost")
    elif signs and all(len(used) == 1 for used in found.values()):
        for name in usual("cost", list(amounts)):
            amounts[name] = replace(amounts[name], unit=amounts[name].unit or currency(*signs))
    return amounts
