"""Cells that name other tasks: `Dig; Buy`, `2 3`, `3SS+2d`. Whole columns are read at once, for speed."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from string import ascii_letters

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.kernels.text.tokens import Vocabulary
from wayfare.model.base.arrays import Indices, Ints, Mask, matches, take, text, text_buffers, texts, to_arrow, to_numpy
from wayfare.model.base.spelling import loose
from wayfare.model.places import Places
from wayfare.readers.tables.columns import as_text

# The four kinds in the order of KIND_NAMES, as project software spells them in several languages.
_KIND_CODES = (
    "FS SS FF SF", "EA AA EE AE", "FD DD FF DF", "FC CC FF CF", "TI II TT IT", "FI II FF IF", "ZR RR ZZ RZ",
    "ОН НН ОО НО",
)  # fmt: skip
_KIND_WORDS = ("finishstart startstart finishfinish startfinish", "endstart startstart endend startend")
_KINDS = {loose(code): kind for codes in (*_KIND_CODES, *_KIND_WORDS) for kind, code in enumerate(codes.split())}
_CODE = "|".join(sorted({code for codes in _KIND_CODES for code in codes.split()}))
_UNIT = r"[^\d\s,;|+\-−()\[\]]"  # a letter of it; Arrow takes milliseconds to prepare the class of all letters
_LAG = rf"[-+−] ?e?[\d.,]+ ?{_UNIT}*(?: [\d.]+[dhm])*| [\d.]+[dhw]?|[=>]P[-\dTDHMW]+"
# `3SS+2d`, `Dig (FS + 2 days)`, Smartsheet's `3FS +1d 4h`, Primavera's `A10: FS 2` and GanttProject's `3-SS=P2D`.
_WITH_KIND = rf"^(?P<name>.+?)[ :(\[-]*(?P<suffix>(?i:{_CODE}) ?(?:{_LAG})?)[)\]]?$"
_WITH_LAG = rf"^(?P<name>.+?)[ (]*(?P<suffix>\+ ?[\d.,]+ ?{_UNIT}*|[-−] ?[\d.,]+ ?{_UNIT}+)\)?$"
NO_TASK = (
    r"(?i)^\s*([-–—_/.]*|0|0\.0|-1|\[\]|\\N|null|none|nan|nil|no|n/?a|n\.a\.|#n/a|keine?r?|aucune?|ningun[oa]|"
    r"no (pre-?req|predec|depend)[^,;]*|sin (pre)?r?requisitos?|nenhuma?|nessun[oa]|brak|нет|无|無|なし|없음)\s*$"
)
"""What people write where a task waits for nothing."""

# A mark separates only where it is no part of a name, so the surest marks are tried first.
_SURE_MARKS = r"[;|\n；]"
_USUAL_MARKS = r"[;|\n；,，、]"
_ALL_MARKS = r"[;|,\s]"
_PLAIN_ORDER = (None, _SURE_MARKS, _USUAL_MARKS, _ALL_MARKS)  # None leaves a cell whole
_ORDER_WITH_LAGS = (_SURE_MARKS, _USUAL_MARKS, None, _ALL_MARKS)  # `3FS+2,5` names two tasks, and has no lag of 2.5
_RARE_MARKS = r"[;|\n,&/+]| and | und | et | y | e "
_LIST_SYNTAX = r"""^[\[({]|[\])}]$|['"]"""
_RANGE_MARK = r"(?: ?[-–] ?| to )"
_LONGEST_RANGE = 1000
_CUT_SHORT = r"^(\.\.\.|…)$"  # how MS Project ends a list that is too long for it

Finder = Callable[[pa.Array], tuple[Ints, pa.Array | None]]


@dataclass(frozen=True, eq=False)
class References:
    """An entry for each name, in the order of the cells."""

    cell: Indices
    task: Ints  # negative for a name that is no task's
    written: pa.Array
    suffix: pa.Array  # what follows the name, such as `SS+2d`

    def take(self, chosen: Indices) -> "References":
        return References(self.cell[chosen], self.task[chosen], take(self.written, chosen), take(self.suffix, chosen))

    def name(self, entry: int) -> str:
        """The name alone, without a kind or a lag that is plainly one."""
        written, suffix = str(self.written[entry].as_py()), str(self.suffix[entry].as_py())
        name = written.removesuffix(suffix).rstrip(" -")
        return name if name[-1:].isdecimal() else written

    def at_rows(self, cells: Ints, cell_count: int) -> tuple[Indices, Indices]:
        """For rows that hold these cells (-1 for a blank), each reference's row and its entry here."""
        sizes = np.bincount(self.cell, minlength=cell_count + 1)
        row = np.repeat(np.arange(len(cells)), sizes[cells])
        starts = (np.cumsum(sizes) - sizes)[cells] - (np.cumsum(sizes[cells]) - sizes[cells])
        return row, starts[row] + np.arange(len(row))


def kind_named(cell: str) -> int | None:
    """`SS`, `start-to-start` or `PR_SS`, as a position in KIND_NAMES."""
    letters = re.sub(r"[\s_>-]", "", loose(cell).removeprefix("pr_").partition("(")[0])
    return _KINDS.get(letters, _KINDS.get(letters.replace("to", "")))


def split_suffix(suffix: str) -> tuple[int | None, str]:
    """The kind of dependency, if one is written, and the lag as it is written."""
    kind = kind_named(suffix[:2]) if suffix[:2].isalpha() else None
    lag = suffix if kind is None else suffix[2:].strip()
    if lag.startswith(("=", ">")):
        lag = ("-" if "-" in lag else "") + lag[1:].replace("-", "")
    return kind, lag


def _tokens(cells: pa.Array, marks: str | None) -> tuple[Indices, pa.Array]:
    """The pieces of the cells, each with the position of its cell."""
    if marks is None:
        return np.arange(len(cells)), cells
    if marks == _RARE_MARKS:
        cells = pc.replace_substring_regex(cells, _LIST_SYNTAX, "")
    lists = pc.split_pattern_regex(cells, marks)
    pieces = pc.utf8_trim_whitespace(lists.flatten())
    filled = np.flatnonzero(to_numpy(pc.binary_length(pieces)))
    return to_numpy(pc.list_parent_indices(lists))[filled], take(pieces, filled)


def _with_suffixes(tokens: pa.Array, find: Callable[[pa.Array], Ints]) -> tuple[Ints, pa.Array]:
    tasks = find(tokens).copy()
    suffixes = pa.repeat(text(""), len(tokens))
    for pattern in (_WITH_LAG, _WITH_KIND):
        open_tokens = tasks < 0
        if not open_tokens.any():
            break
        open_tokens[open_tokens] = matches(tokens.filter(to_arrow(open_tokens)), pattern)
        if open_tokens.any():
            parts = pc.extract_regex(tokens.filter(to_arrow(open_tokens)), pattern)
            tasks[open_tokens] = find(as_text(pc.struct_field(parts, "name")))
            suffixes = pc.replace_with_mask(suffixes, to_arrow(open_tokens), as_text(pc.struct_field(parts, "suffix")))
    return tasks, suffixes


def _exact_finder(names: pa.Array) -> Callable[[pa.Array], Ints]:
    vocabulary = Vocabulary()
    vocabulary.numbers(*text_buffers(names), add=True)
    return lambda tokens: np.asarray(vocabulary.numbers(*text_buffers(tokens)), np.int32)


def _finders(places: Places, exactly: Callable[[pa.Array], Ints]) -> list[Finder]:
    """From the strictest and quickest way to match a name to the most forgiving."""

    def loosely(names: pa.Array) -> Ints:
        tasks = places.find_all(names)
        missing = np.flatnonzero(tasks < 0)
        if not len(missing):
            return tasks
        # A spreadsheet or a DataFrame may have made 2.0 of the id 2, in either column.
        bare = pc.replace_substring_regex(take(names, missing), r"^#|\.0+$", "")
        as_whole, as_float = (
            places.find_all(bare),
            places.find_all(pc.binary_join_element_wise(bare, text("0"), text("."))),
        )
        tasks[missing] = np.where(as_whole >= 0, as_whole, as_float)
        return tasks

    return [
        lambda tokens: (exactly(tokens), None),
        lambda tokens: _with_suffixes(tokens, exactly),
        lambda tokens: _with_suffixes(tokens, loosely),
    ]


def _attempt(cells: pa.Array, among: Indices, marks: str | None, find: Finder) -> References:
    cell, tokens = _tokens(take(cells, among), marks)
    tasks, suffixes = find(tokens)
    return References(among[cell], tasks, tokens, pa.repeat(text(""), len(tokens)) if suffixes is None else suffixes)


def _joined(parts: list[References]) -> References:
    together = References(
        np.concatenate([part.cell for part in parts]),
        np.concatenate([part.task for part in parts]),
        pa.concat_arrays([part.written for part in parts]),
        pa.concat_arrays([part.suffix for part in parts]),
    )
    return together.take(np.argsort(together.cell, kind="stable"))


def _with_letters_apart(cells: pa.Array, unread: Mask, places: Places) -> pa.Array:
    """Where each task is one letter, `BDE` is three of them."""
    letters = "".join(places.names.to_pylist())
    joined = unread & matches(cells, f"^[{letters}]{{2,}}$") & ~matches(cells, f"^.({_CODE})$")
    return pc.if_else(to_arrow(joined), pc.replace_substring_regex(cells, "(.)", r"\1;"), cells)


def _spelled_out(cell: str, is_task: Callable[[str], bool]) -> str:
    """`2-4` is `2;3;4`, where all three are tasks."""

    def numbers(found: re.Match[str]) -> str:
        names = [str(number) for number in range(int(found[1]), int(found[2]) + 1)[:_LONGEST_RANGE]]
        is_range = 1 < len(names) < _LONGEST_RANGE and not is_task(found[0]) and all(map(is_task, names))
        return ";".join(names) if is_range else found[0]

    return re.sub(rf"(?<![^;, ])(\d{{1,9}}){_RANGE_MARK}(\d{{1,9}})(?![^;,])", numbers, cell)


def _with_ranges_spelled_out(cells: pa.Array, unread: Mask, places: Places) -> pa.Array:
    ranges = unread.copy()
    ranges[unread] = matches(cells.filter(to_arrow(unread)), rf"\d{_RANGE_MARK}\d")
    if not ranges.any():
        return cells
    names = set(places.names.to_pylist())
    spelled = texts(_spelled_out(cell, names.__contains__) for cell in cells.filter(to_arrow(ranges)).to_pylist())
    return pc.replace_with_mask(cells, to_arrow(ranges), spelled)


def read_references(cells: pa.Array, places: Places) -> References:
    """A cell is split in the first way that leaves only names of tasks. If there is none, its unknown names remain."""
    exactly = _exact_finder(places.names)
    unread: Mask = ~matches(cells, NO_TASK) | (exactly(cells) >= 0)
    finders = _finders(places, exactly)
    orders = (_PLAIN_ORDER, _ORDER_WITH_LAGS, (*_ORDER_WITH_LAGS, _RARE_MARKS))
    ways = [(marks, find) for find, order in zip(finders, orders, strict=True) for marks in order]
    if 0 < len(places) <= len(ascii_letters) and matches(places.names, "^[A-Za-z]$").all():
        cells = _with_letters_apart(cells, unread, places)
    parts = []
    for marks, find in ways:
        among = np.flatnonzero(unread)
        if not len(among):
            break
        if marks is not None:
            among = among[matches(take(cells, among), f"{marks}|{_LIST_SYNTAX}" if marks == _RARE_MARKS else marks)]
        if len(among):
            found = _attempt(cells, among, marks, find)
            unread[among] = False
            unread[found.cell[found.task < 0]] = True
            parts.append(found.take(np.flatnonzero(~unread[found.cell])))
    cells = _with_ranges_spelled_out(cells, unread, places)
    rest = _attempt(cells, np.flatnonzero(unread), _USUAL_MARKS, finders[-1])
    named = (rest.task >= 0) | ~matches(rest.written, NO_TASK) | matches(rest.written, _CUT_SHORT)
    return _joined([*parts, rest.take(np.flatnonzero(named))])
