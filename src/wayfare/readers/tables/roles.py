"""Finds the column for each role by its usual names."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from wayfare.errors import InputError
from wayfare.model.spelling import listing, squeezed, words
from wayfare.options import spelled
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.table import Table


def _tiers(names: str) -> list[list[str]]:
    """Names between two bars rank alike."""
    return [tier.split() for tier in names.split("|")]


FROM = "from source origin src start orig departure tail u von quelle de origen origem origine depart desde da".split()
TO = "to target destination dst dest end arrival head v sink nach ziel a vers destino destinazione arrivee".split()
FROM += "van od fra откуда 起点 出发地 出発地 출발지".split()
TO += "hasta naar do til куда 终点 目的地 到着地 도착지".split()
USUAL = {
    "mode": _tiers("mode | travelmode transportmode modeoftransport transportationmode shippingmode shipmode modality "
                   "modus verkehrsmittel modo transport | line linie ligne linea linename lineid"),
    "two_way": _tiers("twoway bidirectional bothways undirected istwoway"),
    "directed": _tiers("directed oneway isdirected isoneway"),
    "place": _tiers("place | id placeid nodeid stopid stationid | name placename stopname stationname | "
                    "node stop station location city port terminal hub site code places stops ort"),
    "label": _tiers("label | name placename stopname stationname nodename | displayname title"),
    "lat": _tiers("lat latitude stoplat breitengrad"),
    "lon": _tiers("lon lng long longitude stoplon langengrad"),
    "x": _tiers("x xcoord"),
    "y": _tiers("y ycoord"),
    "change_cost": _tiers("changecost transfercost switchcost interchangecost change"),
    "from_mode": _tiers("frommode modefrom fromline modein inmode | from"),
    "to_mode": _tiers("tomode modeto toline modeout outmode | to"),
    "course": _tiers("course | coursename subject module kurs | name"),
    "hours": _tiers("hours | time duration cost effort studyhours stunden"),
    "after": _tiers("after | prerequisite prerequisites prereq requires predecessors predecessor dependson depends "
                    "waitsfor follows"),
    "sequence": _tiers("sequence | list quest group job"),
    "task": _tiers("task | activity taskid activityid job | id | name taskname"),
    "duration": _tiers("duration | durationdays durationhours dauer | days hours weeks time"),
    "cost": _tiers("cost costs | price fare tariff rate kosten preis prix cout coste costo precio prezzo custo preco "
                   "цена 费用 料金 비용 | weight"),
}  # fmt: skip
_NO_END = re.compile(r"time|date|day|year|lat$|latitude|lon$|lng|longitude|mode|cost|price|^[xy]$|hour|zone$")
_IDENTIFIER = {"id", "ids", "osmid", "fid", "number", "no", "nr", "code", "index", "key", "zip", "row", "uuid"}
_COORDINATE = {"lat", "latitude", "lon", "lng", "longitude", "x", "y"}


def usual(role: str, headers: Sequence[str]) -> list[str]:
    """The headers that have the best-ranked usual name of a role."""
    keys = [squeezed(header) for header in headers]
    for tier in USUAL[role]:
        if found := [header for header, key in zip(headers, keys, strict=True) if key in tier]:
            return found
    if role in ("mode", "cost"):
        hints = {"mode"} if role == "mode" else {"cost", "costs", "price", "fare"}
        return [header for header in headers if hints.intersection(words(header))]
    return []


def is_quantity(header: str) -> bool:
    """Whether a numeric column may be summed along a trip: identifiers and coordinates may not."""
    parts = words(header)
    if not parts or parts[0] == "unnamed":
        return False
    return parts[-1] not in _IDENTIFIER and not _COORDINATE.intersection(parts)


def end_pairs(headers: Sequence[str]) -> list[tuple[str, str]]:
    """The likeliest pairs of headers for the two ends of a link."""
    by_key: dict[str, list[str]] = {}
    for header in headers:
        by_key.setdefault(squeezed(header), []).append(header)
    starts, ends = (next((by_key[key] for key in side if key in by_key), []) for side in (FROM, TO))
    if starts and ends:
        return [(start, end) for start in starts for end in ends]
    markers = [(start, end) for start in FROM[:7] for end in TO[:7]]
    for marks in (markers, [("1", "2"), ("a", "b")]):
        pairs = {}
        for key in by_key:
            for start, end in marks:
                if key.startswith(start) and end + key[len(start) :] in by_key:
                    pairs[key, end + key[len(start) :]] = key[len(start) :]
                if key.endswith(start) and key[: -len(start)] + end in by_key:
                    pairs[key, key[: -len(start)] + end] = key[: -len(start)]
        pairs = {pair: rest for pair, rest in pairs.items() if len(rest) > 1 and not _NO_END.search(rest)}
        if best := [pair for pair, rest in pairs.items() if rest.endswith("id")] or list(pairs):
            return [(by_key[start][0], by_key[end][0]) for start, end in best]
    starts, ends = (
        [header for header in headers if set(words(header)) & set(side[:3]) and not _NO_END.search(squeezed(header))]
        for side in (FROM, TO)
    )
    return [(start, end) for start in starts for end in ends if start != end]


def _columns_error(table: Table, cause: str) -> InputError:
    return InputError(cause, table.file, option=table.options.columns_option)


def find_role(table: Table, role: str, taken: Sequence[Column | None] = ()) -> Column | None:
    """The column that the user, the format or a usual name gives this role."""
    if role in table.options.columns:
        return table.column(table.options.columns[role], table.options.columns_option)
    if role in table.fixed:
        return table.fixed[role]
    found = usual(role, [column.name for column in table.columns if column not in taken])
    if len(found) > 1:
        choices = listing(found, "or")
        raise _columns_error(table, f"{choices} could be the {role} column; choose with {table.options.naming(role)}")
    return table.column(found[0]) if found else None


def missing_role(table: Table, *roles: str) -> InputError:
    return _columns_error(
        table,
        f"found no {listing(roles, 'or')} column among {listing(table.headers)}; name it with "
        f"{table.options.naming(*roles)} (or give {spelled('header_row')} or {spelled('separator')}, if these are "
        "not the headers)",
    )


def need_role(table: Table, role: str, position: int, taken: Sequence[Column | None] = ()) -> Column:
    """As `find_role`; a table without a header has it at `position`, from 1."""
    found = find_role(table, role, taken) or (None if table.has_header else table.find(position))
    if found is None:
        raise missing_role(table, role)
    return found


def _likely_ends(table: Table) -> tuple[str, str]:
    """The headers of the two ends, with "" for one that cannot be found."""
    if not table.has_header and len(table.columns) > 1:
        return table.headers[0], table.headers[1]
    pairs = end_pairs(table.headers) if table.has_header else []
    if len(pairs) > 1:
        choices = " or ".join(f"{start!r} to {end!r}" for start, end in pairs[:5])
        raise _columns_error(table, f"links could run from {choices}; choose with {table.options.naming('from', 'to')}")
    if pairs:
        return pairs[0]
    start, end = (next((name for name in table.headers if squeezed(name) in side), "") for side in (FROM, TO))
    return start, end


def find_ends(table: Table) -> tuple[Column, Column]:
    option = table.options.columns_option
    chosen = {
        role: table.column(name, option) for role, name in table.options.columns.items() if role in ("from", "to")
    }
    start, end = (chosen.get(role) or table.fixed.get(role) for role in ("from", "to"))
    if not (start and end):
        start_header, end_header = _likely_ends(table)
        start = start or table.find(start_header)
        end = end or table.find(end_header)
    if not (start and end):
        if COURSES.recognises(table.headers) and squeezed(usual("course", table.headers)[0]) != "name":
            raise InputError("this is a table of courses, and not of links: give it to `curriculum`", table.file)
        raise missing_role(table, *(role for role, found in (("from", start), ("to", end)) if not found))
    if start is end:
        raise InputError("from and to are the same column", table.file, column=start.name, option=option)
    return start, end


@dataclass(frozen=True)
class Kind:
    """A kind of table: the sheet names that it goes by, and the headers that give it away."""

    sheets: tuple[str, ...]
    key_roles: tuple[str, ...]
    recognises: Callable[[Sequence[str]], bool]
    single_column: bool = False


def _having(*roles: str) -> Callable[[Sequence[str]], bool]:
    return lambda headers: all(usual(role, headers) for role in roles)


def further_predecessors(headers: Sequence[str]) -> list[str]:
    """Headers such as `Predecessor 2`."""
    number = re.compile(r"\d+\W*$")
    return [header for header in headers if number.search(header) and usual("after", [number.sub("", header)])]


def names_tasks(headers: Sequence[str]) -> bool:
    """A table that also has two ends, such as start and end dates, must call its tasks just that."""
    if not _having("task", "duration")(headers) or any("successor" in squeezed(header) for header in headers):
        return False
    if not usual("after", headers):
        return bool(further_predecessors(headers)) or (
            not end_pairs(headers) and squeezed(usual("task", headers)[0]) in ("task", "activity")
        )
    return not end_pairs(headers) or squeezed(usual("task", headers)[0]) not in ("id", "name")


QUERIES = Kind(("queries",), ("from", "to"), lambda headers: bool(end_pairs(headers)))
LINKS = Kind(
    ("links", "edges", "connections", "tasks"),
    ("from", "to", "task"),
    lambda headers: QUERIES.recognises(headers) or names_tasks(headers),
)
PLACES = Kind(("places", "nodes"), ("place",), _having("place"), single_column=True)
STOPS = Kind(("stops",), ("place",), _having("place"), single_column=True)
CHANGES = Kind(
    ("changes",),
    ("from_mode", "to_mode"),
    lambda headers: any(usual(role, headers) for role in ("place", "from_mode", "to_mode")),
)
COURSES = Kind(("courses",), ("course",), _having("course", "hours"))
