"""Which way each link runs, as the user, a direction column or a cost for each way says."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from wayfare.model.links import ONE_WAY, TWO_WAY, UNSTATED, have_returns
from wayfare.model.network import Network
from wayfare.options import spelled
from wayfare.readers.build.links.direction_column import Runs, find_direction_column, read_runs
from wayfare.readers.build.links.each_way import EachWay, find_costs_each_way, turned
from wayfare.readers.tables.cells import read_names
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.ends import Ends
from wayfare.readers.tables.table import NetworkTables, Table

# Shares of the two-way rows whose return has a row of its own.
_NEARLY_ALL = 0.9
_MANY = 0.3


@dataclass(frozen=True)
class Ways:
    """What the user said. `two_way=False` speaks only for the rows that state no direction themselves."""

    two_way: bool | None = None
    as_written: bool = False


@dataclass(frozen=True)
class Oriented:
    """Tables in which each link runs as written or both ways."""

    tables: NetworkTables
    ends: Ends
    direction: NDArray[np.uint8]
    roles: dict[str, Column]


def _has_a_row_each_way(table: Table, ends: Ends, column: Column, runs: NDArray[np.int8]) -> bool:
    """Whether `oneway` only describes the street, as in OSMnx's edge tables."""
    both = np.flatnonzero(runs == Runs.BOTH)
    if len(both) == 0:
        return False
    (tail, head), _ = read_names(*ends)
    share = have_returns(tail[both], head[both])
    if share >= _NEARLY_ALL or (share >= _MANY and table.find("reversed")):
        table.note(f"each way of a street has its own row, so links run as written, whatever {column.name!r} says")
        return True
    if share >= _MANY:
        table.warn(
            f"{column.name!r} makes links two-way of which {share:.0%} also have a row for the return; if each row is "
            f"one direction, give {spelled('one_way')}",
            "one_way",
        )
    return False


def _is_from_osmnx(table: Table, ends: Ends) -> bool:
    return bool(ends[0].name == "u" and table.find("key") and table.find("reversed"))


def _stated_runs(table: Table, ends: Ends, ways: Ways) -> tuple[dict[str, Column], NDArray[np.int8]]:
    """The column that states directions, under its role, and how each row runs."""
    found = find_direction_column(table, ends)
    roles = {} if found is None else {found.role: found.column}
    if ways.two_way or ways.as_written:
        return roles, np.full(len(table), Runs.BOTH if ways.two_way else Runs.FORWARD, np.int8)
    if found is None:
        return roles, np.full(len(table), Runs.UNSTATED, np.int8)
    if found.describes_street and _is_from_osmnx(table, ends):
        table.note(f"this is an edge table of OSMnx, so links run as written, whatever {found.column.name!r} says")
        return roles, np.full(len(table), Runs.FORWARD, np.int8)
    runs = read_runs(table, found)
    if found.describes_street and _has_a_row_each_way(table, ends, found.column, runs):
        runs[:] = Runs.FORWARD
    return roles, runs


def _with_a_row_each_way(
    tables: NetworkTables, ends: Ends, each_way: EachWay, runs: NDArray[np.int8], ways: Ways
) -> tuple[NetworkTables, Ends]:
    forward = each_way.has_forward & (runs != Runs.BACKWARD) & (runs != Runs.CLOSED)
    backward = each_way.has_backward & (runs != Runs.FORWARD) & (runs != Runs.CLOSED)
    if ways.two_way:
        forward = backward = each_way.has_forward | each_way.has_backward
    rows, way = np.nonzero(np.column_stack([forward, backward]))
    backwards = way == 1
    # Where a way without costs is opened by the user, it takes those of the other way.
    takes_reverse = np.where(backwards, each_way.has_backward[rows], ~each_way.has_forward[rows])
    return turned(tables, ends, rows, backwards, each_way.pairs, takes_reverse)


def _directions(runs: NDArray[np.int8], ways: Ways, two_way_unless_stated: bool) -> NDArray[np.uint8]:
    direction_of = np.full(len(Runs), ONE_WAY, np.uint8)
    direction_of[Runs.BOTH] = TWO_WAY
    if ways.two_way is None:
        direction_of[Runs.UNSTATED] = TWO_WAY if two_way_unless_stated else UNSTATED
    return direction_of[runs]


def orient(tables: NetworkTables, ends: Ends, ways: Ways) -> Oriented:
    table = tables.links
    each_way = find_costs_each_way(table)
    if each_way and each_way.states_direction:
        roles: dict[str, Column] = {}
        runs = np.full(len(table), Runs.FORWARD if ways.as_written else Runs.BOTH, np.int8)
    else:
        roles, runs = _stated_runs(table, ends, ways)
    if each_way:
        tables, ends = _with_a_row_each_way(tables, ends, each_way, runs, ways)
        runs = np.full(len(tables.links), Runs.FORWARD, np.int8)
    elif ((runs == Runs.BACKWARD) | (runs == Runs.CLOSED)).any():
        rows = np.flatnonzero(runs != Runs.CLOSED)
        runs = runs[rows]
        tables, ends = turned(tables, ends, rows, runs == Runs.BACKWARD)
    if tables.links is not table:
        roles = {role: tables.links.find(column.name) or column for role, column in roles.items()}
    return Oriented(tables, ends, _directions(runs, ways, tables.two_way_unless_stated), roles)


def one_way_network(net: Network, as_written: bool) -> Network:
    """A finished network whose links of unstated direction, or all its links, run only as written."""
    direction = net.links.direction.clip(ONE_WAY)
    if as_written and (direction == TWO_WAY).any():
        net = net.with_only_links(np.arange(len(direction)), "links run only as written")
        direction[:] = ONE_WAY
    return replace(net, links=replace(net.links, direction=direction))
