"""A folder in the General Modeling Network Specification: link.csv, node.csv and config.csv."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import pyarrow.compute as pc

from wayfare.model.base.arrays import text
from wayfare.readers.files.source import load
from wayfare.readers.formats.delimited import read_delimited
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import mark_geographic
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.roles import LINKS, PLACES
from wayfare.readers.tables.table import NetworkTables, Table

# What `all` stands for beside the uses that the links name, when the folder defines no uses.
_EVERYDAY_USES = ["walk", "bike", "auto"]
# A shapefile keeps ten letters of a header, and many GMNS tables have been through one.
_SHAPEFILE_LETTERS = 10
_LONG_HEADERS = (
    "from_node_id", "allowed_uses", "facility_type", "geometry_id", "parent_link_id", "bike_facility", "ped_facility",
    "jurisdiction", "parent_node_id",
)  # fmt: skip


def _as_specified(table: Table) -> Table:
    """With headers in full, and with blanks for NaN, which is how GMNS writes one."""
    in_full = {name[:_SHAPEFILE_LETTERS]: name for name in _LONG_HEADERS if table.find(name) is None}

    def restored(column: Column) -> Column:
        cells = pc.if_else(pc.equal(column.text(), text("NaN")), text(""), column.text())
        return replace(column, name=in_full.get(column.name.lower(), column.name), cells=cells)

    table.columns = list(map(restored, table.columns))
    table.decimal = "."
    return table


def _side_table(folder: Path, name: str, options: TableOptions) -> Table | None:
    if not (folder / name).is_file():
        return None
    return _as_specified(read_delimited(load(folder / name), PLACES, replace(options.for_another_file(), header_row=1)))


def _cells(table: Table | None, header: str) -> list[str]:
    column = None if table is None else table.find(header)
    return [] if column is None else [cell.strip() for cell in column.text().to_pylist()]


def _split(cell: str) -> list[str]:
    return [use.strip() for use in cell.replace(";", ",").split(",") if use.strip()]


def _expand(cell: str, groups: dict[str, str]) -> list[str]:
    """The uses in a cell, with each group replaced by its members."""
    uses = []
    waiting = _split(cell)
    seen = set()
    while waiting:
        use = waiting.pop(0)
        if use.casefold() not in seen:
            seen.add(use.casefold())
            if use.casefold() in groups:
                waiting += _split(groups[use.casefold()])
            else:
                uses.append(use)
    return uses


def _use_lists(defined: list[str], groups: dict[str, str]) -> Callable[[list[str]], list[list[str]]]:
    def lists(cells: list[str]) -> list[list[str]]:
        named = [_expand(cell, groups) for cell in cells]
        every = _expand(",".join([*(use for uses in named for use in uses), *(defined or _EVERYDAY_USES)]), groups)
        every = [use for use in every if use.casefold() != "all"]
        return [uses if uses and "all" not in map(str.casefold, uses) else every for uses in named]

    return lists


def read_gmns(folder: Path, options: TableOptions, _places: object) -> NetworkTables:
    links = _as_specified(read_delimited(load(folder / "link.csv"), LINKS, options))
    uses = links.find("allowed_uses")
    links.fixed.update({"from": links.column("from_node_id"), "to": links.column("to_node_id"), "mode": uses})
    places, config = (_side_table(folder, name, options) for name in ("node.csv", "config.csv"))
    if places is not None:
        places.fixed["place"] = places.column("node_id")
        mark_geographic(places, "".join(_cells(config, "crs")))
    links.note("GMNS: a link counts once for each of its allowed_uses, where a blank or 'all' allows every use")
    groups = _side_table(folder, "use_group.csv", options)
    members = dict(zip(map(str.casefold, _cells(groups, "use_group")), _cells(groups, "uses"), strict=False))
    lists = _use_lists(_cells(_side_table(folder, "use_definition.csv", options), "use"), members)
    return NetworkTables(
        links,
        places,
        cost="length" if links.find("length") else None,
        mode_lists=None if "mode" in options.columns else lists,
        mode_groups={} if "mode" in options.columns else {group: tuple(_expand(group, members)) for group in members},
    )


GMNS = Format("link.csv (GMNS)", lambda folder: (folder / "link.csv").is_file(), takes=Path, tables=read_gmns)
