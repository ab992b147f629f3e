"""TSPLIB's .tsp, .atsp and .sop."""

import re

import numpy as np

from wayfare import limits
from wayfare.errors import InputError
from wayfare.kernels.text.decimals import INFINITE
from wayfare.model.base.arrays import Floats, Ints
from wayfare.model.base.spelling import listing
from wayfare.model.kinds.benchmark import MOST_POINTS_IN_A_MATRIX, Benchmark
from wayfare.model.measures.amounts import Decimals
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.tsplib.distances import FUNCTIONS, IN_A_PLANE
from wayfare.readers.formats.tsplib.network import complete_network, distances_between, network_in_plane, node_order
from wayfare.readers.formats.tsplib.sections import Numbers
from wayfare.readers.options import TableOptions

_KEYWORD = re.compile(r"^[ \t]*(?:(\w+_SECTION|EOF)\b[ \t]*:?|([A-Za-z]\w*)[ \t]*:(.*))", re.MULTILINE)
_MUST_COME_AFTER = -1  # in an SOP matrix: the row's node comes after the column's
_TRIANGLES = [f"{part}_{by}" for part in ("UPPER", "LOWER", "UPPER_DIAG", "LOWER_DIAG") for by in ("ROW", "COL")]


def is_tsplib(source: Source) -> bool:
    named = all(re.search(rf"(?m)^[ \t]*{key}[ \t]*:", source.head) for key in ("DIMENSION", "EDGE_WEIGHT_TYPE"))
    return named or source.extension in (".tsp", ".atsp", ".sop")


def _points(numbers: Numbers, size: int, axes: int) -> tuple[Floats, Ints]:
    numbers.need(size * (axes + 1), f"DIMENSION {size:,}")
    order = node_order(numbers, 0, axes + 1)
    return numbers.values.reshape(size, -1)[order, 1:], numbers.rows[:: axes + 1][order]


def _explicit(numbers: Numbers, size: int, form: str, ordered: bool) -> tuple[Decimals, Ints]:
    if form != "FULL_MATRIX" and form not in _TRIANGLES:
        raise InputError(f"EDGE_WEIGHT_FORMAT must be {listing(['FULL_MATRIX', *_TRIANGLES], 'or')}", numbers.file)
    if form == "FULL_MATRIX":
        count = size * size
    elif "DIAG" in form:
        count = size * (size + 1) // 2
    else:
        count = size * (size - 1) // 2
    repeats_size = ordered and len(numbers) == count + 1 and numbers.values[0] == size  # as SOP files do
    skipped = 1 if repeats_size else 0
    numbers.need(count + skipped, f"DIMENSION {size:,} as {form}")
    limits.TOUR_STOPS.check(size, numbers.file)
    negative = numbers.values < 0
    if ordered:
        negative &= numbers.values != _MUST_COME_AFTER
    numbers.refuse(negative, "a cost of 0 or more")
    entries = np.arange(skipped, count + skipped, dtype=np.int32)
    if form != "FULL_MATRIX":
        # In a symmetric matrix, one triangle by columns is the other by rows.
        upper = form.startswith("UPPER") == form.endswith("ROW")
        offset = 0 if "DIAG" in form else 1
        row, column = np.triu_indices(size, offset) if upper else np.tril_indices(size, -offset)
        square = np.zeros((size, size), np.int32)
        square[row, column] = square[column, row] = entries
        entries = square.ravel()
    return numbers.exact.take(entries), numbers.rows[entries[:: size + 1] if "DIAG" in form else entries[::size]]


def _parts(text: str, file: str) -> tuple[dict[str, str], dict[str, Numbers]]:
    header: dict[str, str] = {}
    sections: dict[str, Numbers] = {}
    found = _KEYWORD.search(text)
    row = 1
    counted_to = 0
    while found and found[1] != "EOF":
        row += text.count("\n", counted_to, found.start())
        counted_to = found.start()
        following = _KEYWORD.search(text, found.end())
        if found[1] in ("FIXED_EDGES_SECTION", "EDGE_DATA_SECTION") or found[1] in sections:
            raise InputError(f"Wayfare cannot honour this {found[1]}", file, row)
        if found[1]:
            sections[found[1]] = Numbers(text[found.end() : following.start() if following else None], row, file)
        else:
            header[found[2].upper()] = (found[3].upper().split() or [""])[0]
        found = following
    return header, sections


def read_tsplib(source: Source, options: TableOptions) -> Benchmark:
    file = source.name
    header, sections = _parts(source.text(options), file)
    kind = header.get("TYPE", source.extension[1:].upper())
    function = header.get("EDGE_WEIGHT_TYPE", "")
    dimension = header.get("DIMENSION", "")
    size = int(dimension) if re.fullmatch(r"[0-9]{1,18}", dimension) else 0
    if size < 2:
        raise InputError("expected a line 'DIMENSION: N', with N at least 2", file)
    if kind not in ("TSP", "ATSP", "SOP"):
        raise InputError(f"TYPE must be TSP, ATSP or SOP, not {kind!r}", file)
    if function != "EXPLICIT" and function not in FUNCTIONS:
        raise InputError(f"EDGE_WEIGHT_TYPE must be {listing(['EXPLICIT', *FUNCTIONS], 'or')}, not {function!r}", file)
    needed = "EDGE_WEIGHT_SECTION" if function == "EXPLICIT" else "NODE_COORD_SECTION"
    if needed not in sections:
        raise InputError(f"there is no {needed}", file)
    if function == "EXPLICIT":
        costs, rows = _explicit(sections[needed], size, header.get("EDGE_WEIGHT_FORMAT", ""), kind == "SOP")
        points = _points(sections["DISPLAY_DATA_SECTION"], size, 2)[0] if "DISPLAY_DATA_SECTION" in sections else None
    else:
        points, rows = _points(sections[needed], size, FUNCTIONS[function][0])
        if kind != "SOP" and function in IN_A_PLANE and size > MOST_POINTS_IN_A_MATRIX:
            return network_in_plane(file, points, function, rows)
        costs = distances_between(points, function, file)
        points = points[:, ::-1] if function == "GEO" else points
    after, before = np.nonzero((costs.mantissa < 0).reshape(size, size) & ~np.eye(size, dtype=np.bool_))
    costs.status[costs.mantissa < 0] = INFINITE
    return complete_network(
        file, costs, rows, points, returns=kind != "SOP", before=before.astype(np.int32), after=after.astype(np.int32)
    )


TSPLIB = Format("TSPLIB", is_tsplib, network=read_tsplib)
