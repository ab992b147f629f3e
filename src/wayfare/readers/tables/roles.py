"""Finds the column for each role by its usual names."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from wayfare.errors import InputError
from wayfare.model.base.spelling import listing, squeezed, words
from wayfare.model.measures.price_names import named_as_prices
from wayfare.options import spelled
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import end_pairs
from wayfare.readers.tables.plans.headers import heads_a_plan
from wayfare.readers.tables.table import Table


def _tiers(names: str) -> list[list[str]]:
    """Names between two bars rank alike."""
    return [tier.split() for tier in names.split("|")]


USUAL = {
    "mode": _tiers("mode | travelmode transportmode modeoftransport transportationmode shippingmode shipmode modality "
                   "modus verkehrsmittel modo transport | line linie ligne linea linename lineid"),
    "two_way": _tiers("twoway bidirectional bothways undirected istwoway isbidirectional bothdirections "
                      "bidireccional bidirecional bidirektional doblesentido doublesens"),
    "directed": _tiers("directed oneway isdirected isoneway unidirectional einbahn gerichtet "
                       "dirigido dirigida direcionado direcionada oriente sensunique sentidounico"),
    "place": _tiers("place | id placeid nodeid stopid stationid | name placename stopname stationname | "
                    "node stop station location city port terminal hub site code places stops ort"),
    "label": _tiers("label | name placename stopname stationname nodename | displayname title"),
    "lat": _tiers("lat latitude stoplat breitengrad"),
    "lon": _tiers("lon lng long longitude stoplon langengrad"),
    "through": _tiers("through passthrough thru passthru"),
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
}  # fmt: skip


def usual(role: str, headers: Sequence[str]) -> list[str]:
    """The headers that have the best-ranked usual name of a role."""
    if role == "cost":
        return named_as_prices(headers)
    keys = [squeezed(header) for header in headers]
    for tier in USUAL[role]:
        if found := [header for header, key in zip(headers, keys, strict=True) if key in tier]:
            return found
    return [header for header in headers if "mode" in words(header)] if role == "mode" else []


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


@dataclass(frozen=True)
class Kind:
    """A kind of table: the sheet names that it goes by, and the headers that give it away."""

    sheets: tuple[str, ...]
    key_roles: tuple[str, ...]
    recognises: Callable[[Sequence[str]], bool]
    single_column: bool = False


def _having(*roles: str) -> Callable[[Sequence[str]], bool]:
    return lambda headers: all(usual(role, headers) for role in roles)


def names_tasks(headers: Sequence[str]) -> bool:
    """Whether a row of cells is the header of a schedule. Its values decide whether the table is one."""
    return heads_a_plan(headers) or (_having("task", "duration")(headers) and bool(usual("after", headers)))


def _names_geometry(headers: Sequence[str]) -> bool:
    return any(squeezed(header) in ("wkt", "geometry", "geom", "thegeom") for header in headers)


QUERIES = Kind(("queries",), ("from", "to"), lambda headers: bool(end_pairs(headers)))
LINKS = Kind(
    ("links", "edges", "connections", "tasks"),
    ("from", "to", "task"),
    lambda headers: QUERIES.recognises(headers) or names_tasks(headers) or _names_geometry(headers),
)
PLACES = Kind(("places", "nodes"), ("place",), _having("place"), single_column=True)
STOPS = Kind(("stops",), ("place",), _having("place"), single_column=True)
CHANGES = Kind(
    ("changes",),
    ("from_mode", "to_mode"),
    lambda headers: any(usual(role, headers) for role in ("place", "from_mode", "to_mode")),
)
COURSES = Kind(("courses",), ("course",), _having("course", "hours"))
