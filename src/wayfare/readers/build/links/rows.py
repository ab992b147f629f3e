"""The first step from a table to a network: which rows are links, between which places, and which way they run."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError
from wayfare.model.links import TWO_WAY, Links
from wayfare.options import spelled
from wayfare.readers.build.links.directions import Ways, orient
from wayfare.readers.build.links.end_details import detail_pairs, places_from_details
from wayfare.readers.build.links.modes import find_mode_column
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import read_names, reject_blank_names
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.ends import Ends, find_ends
from wayfare.readers.tables.stated_units import take_units_row
from wayfare.readers.tables.table import NetworkTables, Table


@dataclass(frozen=True)
class LinkRows:
    tables: NetworkTables  # with a row for each link, which runs as written or both ways
    roles: dict[str, Column]
    links: Links  # without modes
    names: pa.Array  # that the links' ends number
    about_ends: frozenset[Column]  # such as `from_lat` and `to_lat`: they describe places, and are no costs

    @property
    def is_directed(self) -> bool:
        """Whether the user, the format or a column has said how the links run."""
        if self.tables.two_way_unless_stated and (self.links.direction == TWO_WAY).all():
            return bool({"two_way", "directed"} & self.roles.keys())
        return bool(self.links.direction.any())


def _trimmed_ends(table: Table) -> Ends:
    """Leaves only the rows that are links, of which there must be some, and returns their ends."""
    if table.fixed:
        if len(table) == 0:
            raise InputError("there are no links", table.file)
        return find_ends(table)
    layout.require_rows(table)
    take_units_row(table)
    headers = [column.name for column in find_ends(table)]

    def ends() -> Ends:
        """Dropping rows makes the columns anew."""
        start, end = (table.columns[table.headers.index(header)] for header in headers)
        return start, end

    layout.drop_footer(table, ends())
    layout.drop_headings(table, ends())
    layout.require_rows(table)
    layout.fill_down(table, ends()[0])
    return ends()


def read_link_rows(tables: NetworkTables, ways: Ways) -> LinkRows:
    oriented = orient(tables, _trimmed_ends(tables.links), ways)
    tables, (start, end) = oriented.tables, oriented.ends
    table = tables.links
    (tail, head), names = read_names(start, end)
    reject_blank_names(table, start, tail)
    reject_blank_names(table, end, head)
    roles = {"from": start, "to": end}
    about_ends = frozenset(column for _, pair in detail_pairs(table, oriented.ends) for column in pair)
    if mode_column := find_mode_column(table, [start, end, *oriented.roles.values(), *about_ends]):
        roles["mode"] = mode_column
    if about_ends and tables.places is None:
        tables = replace(tables, places=places_from_details(table, oriented.ends, np.concatenate([tail, head]), names))
    if tables.places is None:
        tables = replace(tables, places=tables.added_places, added_places=None)
    links = Links(tail, head, oriented.direction, table.rows, np.empty(0, np.int32), file=table.file)
    return LinkRows(tables, roles | oriented.roles, links, names, about_ends)


@contextmanager
def advising_on_direction(links: Links) -> Iterator[None]:
    """Adds the doubt about direction to an error that asks for another option, so that one more try settles both."""
    try:
        yield
    except InputError as error:
        complete = (links.tail >= 0) & (links.head >= 0)
        known = replace(links, tail=links.tail[complete], head=links.head[complete])
        if error.option is not None and len(known) > 1 and (lacking := known.lacking_returns()):
            advice = f"If they run both ways, also give {spelled('two_way')}"
            error.cause += f"\n{lacking:.0%} of the links have no return link. {advice}"
            error.args = (error.cause, *error.args[1:])
        raise
