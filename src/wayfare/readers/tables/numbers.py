"""Numbers as people write them. The format is decided for a whole column at once."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.kernels.text.decimals import BLANK, NOT_A_NUMBER, NUMBER
from wayfare.model.base.arrays import Mask, matches, text, to_arrow, to_numpy, whole
from wayfare.model.measures.amounts import Decimals
from wayfare.model.measures.durations import duration_parts
from wayfare.model.measures.units import CURRENCY, HOUR, Unit, time_unit, unit_named
from wayfare.options import spelled
from wayfare.readers.tables.cell_units import in_one_unit
from wayfare.readers.tables.columns import Column, as_text
from wayfare.readers.tables.digits import plain_digits, with_plain_digits
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.units import unit_among

_SPACES = " \u00a0\u202f\u2009"
_AMOUNT = (
    rf"^[{_SPACES}]*(?P<sign>[-−+]?)(?P<before>{CURRENCY})?[{_SPACES}]*"
    rf"(?P<body>[-−]?[\d.,]+(?:['’{_SPACES}]\d[\d.,]*)*(?:[eE][-+]?\d+)?)"
    rf"[{_SPACES}]*(?P<after>{CURRENCY}|[^\d\s{_SPACES}.,:]{{1,14}}\.?|(?i:nautical miles?))?[{_SPACES}]*$"
)
NO_VALUE = r"(?i)^\s*(|-|–|—|\\N|null|none|nan|n/?a|#n/a)\s*$"
_NUMERIC = re.compile(rf"{_AMOUNT}|^[-+]?(?i:inf|infinity|nan)$|^∞$")
_CODE = re.compile(r"\d+ ?[A-Z]")  # 4D and 12 W are names more often than days and weeks
MARK_NAMES = {".": "point", ",": "comma"}


def looks_numeric(cell: str) -> bool:
    """Whether it is a number, an amount with its currency or unit, or a duration."""
    if len(cell) >= 100 or not cell.strip(".,") or _CODE.fullmatch(cell):
        return False
    cell = plain_digits(cell)
    found = _NUMERIC.match(cell)
    if found is not None and (not found["after"] or unit_named(found["after"])):
        return True
    return duration_parts(cell) is not None


def _pattern(mark: str) -> str:
    """Numbers with this decimal mark, and thousands grouped in the Western or the Indian way."""
    group = "[,_]" if mark == "." else "[._]"
    grouped = rf"[1-9]\d{{0,2}}({group}\d{{3}})+|[1-9]\d?({group}\d\d)+{group}\d{{3}}"
    return rf"^-?(({grouped}|\d+)([{mark}]\d*)?|[{mark}]\d+)([eE][-+]?\d+)?$"


def _decimal_mark(table: Table, column: Column, bodies: pa.Array) -> str:
    """The mark that the user gave or that some cell proves. Failing that, the file's separator is a hint."""
    if table.options.decimal and not table.options.borrowed:
        return table.options.decimal
    fits = {mark: matches(bodies, _pattern(mark)) for mark in ".,"}
    only_with = {".": fits["."] & ~fits[","], ",": fits[","] & ~fits["."]}
    if only_with["."].any() and only_with[","].any():
        rarer, usual = sorted(only_with.values(), key=np.count_nonzero)
        odd, example = int(rarer.argmax()), int(usual.argmax())
        raise table.error(
            odd,
            column,
            f"{column.cell(odd)!r} and {column.cell(example)!r} in row "
            f"{table.rows[example]} have different decimal marks; choose with {spelled('decimal')}",
            option="decimal",
        )
    for mark, proof in only_with.items():
        if proof.any():
            return mark
    if table.options.decimal:
        return table.options.decimal
    # A cell such as 1,200 has a mark, and is a number both ways.
    ambiguous = {mark: fits["."] & fits[","] & matches(bodies, f"[{mark}]") for mark in ".,"}
    if table.separator == ";" and not ambiguous["."].any():
        return ","
    unsure = ambiguous["."] if table.separator == ";" else ambiguous[","]
    unsure = unsure | (ambiguous["."] & table.from_spreadsheet)
    if table.separator == "," or not unsure.any():
        return "."
    first = int(unsure.argmax())
    raise table.error(
        first,
        column,
        f"{column.cell(first)!r} could have a decimal mark or a thousands separator; "
        f"choose with {spelled('decimal', 'point')} or {spelled('decimal', 'comma')}",
        option="decimal",
    )


def _part(groups: pa.Array, name: str) -> pa.Array:
    return as_text(pc.struct_field(groups, name))


def _respell(table: Table, column: Column, cells: pa.Array, written: Mask) -> tuple[pa.Array, pa.Array]:
    """The cells of the mask `written` in the plain form that the kernel reads, and the word or sign beside each."""
    empty = text("")
    groups = pc.extract_regex(pc.if_else(to_arrow(written), cells, empty), _AMOUNT)
    bodies = pc.binary_join_element_wise(_part(groups, "sign"), _part(groups, "body"), empty)
    for old, new in ((r"^\+", ""), ("−", "-"), (f"['’{_SPACES}]", "_")):
        bodies = pc.replace_substring_regex(bodies, old, new)
    mark = table.decimal or _decimal_mark(table, column, bodies)
    if matches(bodies, "," if mark == "." else "[.,]").any():
        table.note(f"{column.name!r} has a decimal {MARK_NAMES[mark]}")
    plain = pc.replace_substring(pc.replace_substring_regex(bodies, "[,_]" if mark == "." else "[._]", ""), ",", ".")
    misfit = pc.if_else(groups.is_valid(), text("?"), pc.replace_substring(cells, "∞", "inf"))
    signs = pc.binary_join_element_wise(_part(groups, "before"), _part(groups, "after"), text(" "))
    return pc.if_else(to_arrow(matches(bodies, _pattern(mark))), plain, misfit), signs


def _integers(cells: pa.Array | pa.ChunkedArray) -> Decimals:
    parsed = Decimals.of_integers(to_numpy(cells).astype(np.int64, copy=False))
    parsed.status[to_numpy(cells.is_null())] = BLANK
    return parsed


def _numbers_and_signs(table: Table, column: Column) -> tuple[Decimals, pa.Array | None]:
    """The numbers as they are written, and the word or sign beside each, unless all are plain."""
    if pa.types.is_signed_integer(column.cells.type):
        return _integers(column.cells), None
    cells = column.text()
    parsed = Decimals.parse(cells)
    written = np.full(len(cells), pa.types.is_string(column.cells.type)) if column.native is None else ~column.native
    point_in_doubt = table.decimal is None and (
        table.separator == ";" or table.from_spreadsheet or table.options.decimal == ","
    )
    has_other_spellings = (written & (parsed.status == NOT_A_NUMBER)).any()
    if has_other_spellings or (point_in_doubt and (written & matches(cells, r"\.")).any()):
        column = with_plain_digits(column)
        plain, signs = _respell(table, column, whole(column.text()), written)
        return Decimals.parse(plain), signs
    return parsed, None


def read_numbers(table: Table, column: Column, unit: Unit | None = None) -> Decimals:
    """The numbers, all in one unit: the column's own, else `unit`, else the one that the cells suggest.

    Raises where the column's format is in doubt. Single cells that are no number only get that status.
    """
    unit = column.unit or unit_among(column.name, table.headers) or unit
    if pa.types.is_duration(column.cells.type):
        ticks = replace(_integers(column.cells.cast(pa.int64())), unit=time_unit(column.cells.type.unit))
        return ticks.in_unit(unit if unit is not None and unit.is_time else HOUR)
    numbers, signs = _numbers_and_signs(table, column)
    if column.row_units is not None:
        signs = (
            column.row_units if signs is None else pc.if_else(to_arrow(matches(signs, r"\S")), signs, column.row_units)
        )
    return replace(numbers, unit=unit) if signs is None else in_one_unit(table, column, numbers, signs, unit)


def describe_cell(column: Column, index: int) -> str:
    cell = column.cell(index)
    return repr(cell if len(cell) < 60 else cell[:57] + "...") if cell else "a blank"


def unfit_amounts(values: Decimals) -> Mask:
    return np.asarray((values.status == BLANK) | (values.status == NOT_A_NUMBER) | (values.mantissa < 0))


def amount_fault(column: Column, index: int) -> str:
    return f"expected a number, 0 or more, found {describe_cell(column, index)}"


def read_amounts(table: Table, column: Column, values: Decimals | None = None, optional: bool = False) -> Decimals:
    """Numbers of 0 or more, or `inf`. Any other cell makes its row bad; an optional one may be blank."""
    values = values or read_numbers(table, column)
    unfit = unfit_amounts(values)
    if optional and unfit.any():
        values.status[matches(column.text(), NO_VALUE)] = BLANK
        unfit &= values.status != BLANK
    table.reject(unfit, column, lambda index: amount_fault(column, index))
    return values


def read_floats(table: Table, column: Column) -> np.typing.NDArray[np.float64]:
    """NaN for a blank. A cell that is no number makes its row bad."""
    values = read_numbers(table, column)
    floats = np.where(values.status == NUMBER, values.floats(), np.nan)
    unfit = ~np.isfinite(floats)
    if unfit.any():
        table.reject(
            unfit & ~matches(column.text(), NO_VALUE),
            column,
            lambda index: f"expected a number, found {describe_cell(column, index)}",
        )
    return floats
