"""Tour benchmarks: TSPLIB's .tsp, .atsp and .sop, and the pickup-and-delivery files of Dumitrescu and others."""

import re

import numpy as np

from wayfare import limits
from wayfare.errors import InputError
from wayfare.kernels.text.decimals import INFINITE
from wayfare.model.amounts import Decimals, to_amounts
from wayfare.model.arrays import Floats, Indices, Ints, texts
from wayfare.model.benchmark import Benchmark
from wayfare.model.links import ONE_WAY, Changes, Links
from wayfare.model.places import Places
from wayfare.model.spelling import listing
from wayfare.readers.files.source import Source
from wayfare.readers.formats.tsplib.distances import FUNCTIONS
from wayfare.readers.formats.tsplib.sections import Numbers
from wayfare.readers.options import TableOptions

_KEYWORD = re.compile(r"^[ \t]*(?:(\w+_SECTION|EOF)\b[ \t]*:?|([A-Za-z]\w*)[ \t]*:(.*))", re.MULTILINE)
_TRIANGLES = [f"{part}_{by}" for part in ("UPPER", "LOWER", "UPPER_DIAG", "LOWER_DIAG") for by in ("ROW", "COL")]
_NO_PAIRS = np.empty(0, np.int32)


def is_tsplib(source: Source) -> bool:
    named = all(re.search(rf"(?m)^[ \t]*{key}[ \t]*:", source.head) for key in ("DIMENSION", "EDGE_WEIGHT_TYPE"))
    return named or source.extension in (".tsp", ".atsp", ".sop")


def is_pickups(source: Source) -> bool:
    number = r"[ \t]+[-+.\deE]+"
    layout = rf"\ufeff?\s*+\d+[ \t]*[\r\n]\s*+1({number}){{2}}[ \t]*[\r\n]\s*+2({number}){{4}}\s"
    return re.match(layout, source.head) is not None


def _network(
    file: str, costs: Decimals, rows: Ints, points: Floats | None, returns: bool, before: Ints, after: Ints
) -> Benchmark:
    """A link from each node to each other. Its row is the one that describes the node it leaves."""
    nodes = np.arange(len(rows), dtype=np.int32)
    costs.status[:: len(nodes) + 1] = INFINITE
    costs.mantissa[costs.status == INFINITE] = 0
    try:
        cost = to_amounts("cost", costs, Decimals.zeros(0))
    except InputError as error:
        raise InputError(error.cause, file) from None
    tail, head = np.repeat(nodes, len(nodes)), np.tile(nodes, len(nodes))
    links = Links(tail, head, np.full(len(tail), ONE_WAY, np.uint8), rows[tail], _NO_PAIRS, file=file)
    x, y = (None, None) if points is None else (points[:, 0].copy(), points[:, 1].copy())
    places = Places(texts(str(node + 1) for node in range(len(nodes))), x=x, y=y)
    changes = Changes(_NO_PAIRS, _NO_PAIRS, _NO_PAIRS)
    return Benchmark(
        places, links, changes, cost, {"cost": 1}, {"cost": cost}, returns=returns, before=before, after=after
    )


def _measured(points: Floats, function: str, file: str) -> Decimals:
    limits.TOUR_STOPS.check(len(points), file)
    if not (np.abs(points) < 1e13).all():
        raise InputError("the coordinates are too large for exact distances", file)
    return Decimals.of_integers(FUNCTIONS[function][1](points).astype(np.int64).ravel())


def _node_order(numbers: Numbers, start: int, width: int, first: int = 1) -> Indices:
    """The record of each node, where records begin with the node's number."""
    nodes = numbers.values[start::width]
    last = first + len(nodes) - 1
    repeated = np.ones(len(nodes), np.bool_)
    repeated[np.unique(nodes, return_index=True)[1]] = False
    wrong = repeated | (nodes < first) | (nodes > last) | (nodes != np.floor(nodes))
    numbers.refuse(wrong, f"each node from {first} to {last} once", start, width)
    return np.argsort(nodes)


def _points(numbers: Numbers, size: int, axes: int) -> tuple[Floats, Ints]:
    numbers.need(size * (axes + 1), f"DIMENSION {size:,}")
    order = _node_order(numbers, 0, axes + 1)
    return numbers.values.reshape(size, -1)[order, 1:], numbers.rows[:: axes + 1][order]


def _explicit(numbers: Numbers, size: int, form: str, ordered: bool) -> tuple[Decimals, Ints]:
    if form != "FULL_MATRIX" and form not in _TRIANGLES:
        raise InputError(f"EDGE_WEIGHT_FORMAT must be {listing(['FULL_MATRIX', *_TRIANGLES], 'or')}", numbers.file)
    count = size * size if form == "FULL_MATRIX" else size * (size + (1 if "DIAG" in form else -1)) // 2
    skipped = int(ordered and len(numbers) == count + 1 and numbers.values[0] == size)  # SOP files repeat the size
    numbers.need(count + skipped, f"DIMENSION {size:,} as {form}")
    limits.TOUR_STOPS.check(size, numbers.file)
    numbers.refuse((numbers.values < 0) & (numbers.values != -ordered), "a cost of 0 or more")
    entries = np.arange(skipped, count + skipped, dtype=np.int32)
    if form != "FULL_MATRIX":
        # In a symmetric matrix, one triangle by columns is the other by rows.
        upper, offset = form.startswith("UPPER") == form.endswith("ROW"), int("DIAG" not in form)
        row, column = np.triu_indices(size, offset) if upper else np.tril_indices(size, -offset)
        square = np.zeros((size, size), np.int32)
        square[row, column] = square[column, row] = entries
        entries = square.ravel()
    return numbers.exact.take(entries), numbers.rows[entries[:: size + 1] if "DIAG" in form else entries[::size]]


def _parts(text: str, file: str) -> tuple[dict[str, str], dict[str, Numbers]]:
    header: dict[str, str] = {}
    sections: dict[str, Numbers] = {}
    found, row, at = _KEYWORD.search(text), 1, 0
    while found and found[1] != "EOF":
        row, at = row + text.count("\n", at, found.start()), found.start()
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
    kind, function = header.get("TYPE", source.extension[1:].upper()), header.get("EDGE_WEIGHT_TYPE", "")
    if not re.fullmatch(r"[0-9]{1,18}", header.get("DIMENSION", "")) or (size := int(header["DIMENSION"])) < 2:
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
        costs = _measured(points, function, file)
        points = points[:, ::-1] if function == "GEO" else points
    after, before = np.nonzero((costs.mantissa < 0).reshape(size, size) & ~np.eye(size, dtype=np.bool_))
    costs.status[costs.mantissa < 0] = INFINITE
    return _network(file, costs, rows, points, kind != "SOP", before.astype(np.int32), after.astype(np.int32))


def read_pickups(source: Source, options: TableOptions) -> Benchmark:
    """The node count; the depot as `1 x y`; each other node as `id x y kind partner`, kind 1 a delivery; -999."""
    text = source.text(options).rstrip()
    numbers = Numbers(text.removesuffix("-999"), 1, source.name)
    size = int(min(numbers.values[0], 1e18))
    numbers.need(5 * size - 1, f"a file of {size:,} nodes")
    order = _node_order(numbers, 4, 5, first=2)
    records = numbers.values[4:].reshape(-1, 5)
    kinds, partners = records[:, 3], records[:, 4]
    numbers.refuse((kinds != 0) & (kinds != 1), "0 for a pickup or 1 for a delivery", 7, 5)
    other = records[order[np.clip(partners - 2, 0, size - 2).astype(np.int64)]]
    unpaired = (other[:, 0] != partners) | (other[:, 4] != records[:, 0]) | (other[:, 3] == kinds)
    numbers.refuse(unpaired, "a partner of the other kind that names this node", 8, 5)
    points = np.vstack([numbers.values[2:4], records[order, 1:3]])
    before, after = ((ends[kinds == 0] - 1).astype(np.int32) for ends in (records[:, 0], partners))
    rows = np.concatenate([numbers.rows[1:2], numbers.rows[4::5][order]])
    return _network(source.name, _measured(points, "EUC_2D", source.name), rows, points, True, before, after)
