"""The TNTP files of Transportation Networks for Research: a file of links, and one of nodes beside it."""

import re
from pathlib import Path

import numpy as np

from wayfare.errors import InputError
from wayfare.model.base.arrays import texts, to_arrow
from wayfare.model.base.spelling import counted, squeezed
from wayfare.readers.files.source import Source, load
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import name_table, state_direction
from wayfare.readers.formats.word_rows import read_word_rows
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.cells import read_names
from wayfare.readers.tables.columns import Column, column_of
from wayfare.readers.tables.roles import PLACES
from wayfare.readers.tables.table import NetworkTables, Table

_STANDARD_HEADERS = "init_node term_node capacity length free_flow_time b power speed toll link_type".split()
_NO_ROW = "^[<~]"  # metadata and comments
_LINKS_FILE = re.compile(r"(?<=[_-])net(work)?(?=[_.])", re.IGNORECASE)


def _is_trip_table(source: Source) -> bool:
    return re.match(r"\s*<NUMBER OF ZONES>", source.head) is not None and "\nOrigin" in source.head


def _is_links(source: Source) -> bool:
    return re.match(r"\s*(<NUMBER OF (ZONES|NODES|LINKS)>|~\s*init.node)", source.head, re.IGNORECASE) is not None


def _is_nodes(source: Source) -> bool:
    return source.extension == ".tntp" and re.match(r"\s*(node|\d)", source.head, re.IGNORECASE) is not None


def _stated(text: str, name: str) -> int | None:
    found = re.search(rf"^[ \t]*<{name}>[ \t]*([0-9]{{1,18}})\b", text, re.MULTILINE)
    return int(found[1]) if found else None


def _headers(text: str) -> list[str]:
    """The last comment above the links names the columns. Older files have spaces within a name, and tabs between."""
    first_row = re.search(r"^[ \t]*\d", text, re.MULTILINE)
    comments = re.findall(r"^[ \t]*~(.*)", text[: first_row.start() if first_row else 0], re.MULTILINE)
    for comment in reversed(comments):
        names = [name.strip() for name in comment.strip().split("\t" if "\t" in comment.strip() else None)]
        if len(names) > 2 and re.match("init|tail|from", names[0], re.IGNORECASE):
            return list(filter(None, names))
    return _STANDARD_HEADERS


def read_nodes(source: Source, options: TableOptions) -> Table:
    text = source.text(options).replace(";", " ")
    columns, rows = read_word_rows(text, source.name, f"{_NO_ROW}|^[A-Za-z]", ["node", "x", "y"])
    return Table(source.name, columns, rows, options, decimal=".", fixed={"place": columns[0]})


def _nodes_beside(links: Path | None) -> Path | None:
    if links is None or not _LINKS_FILE.search(links.name):
        return None
    names = (_LINKS_FILE.sub(word, links.name) for word in ("node", "nodes", "Node", "Nodes"))
    return next((path for path in map(links.with_name, names) if path.is_file()), None)


def _with_zones(nodes: Table | None, links: Table, first_through: int) -> Table:
    """The nodes that the file of nodes lists or the links name. Those below `first_through` may not be passed."""
    listed = nodes.columns[0].text().to_pylist() if nodes else []
    names = list(dict.fromkeys([*listed, *read_names(*links.columns[:2])[1].to_pylist()]))
    places = name_table(links.file, texts(names), links.options)
    if nodes is not None:
        places.file = nodes.file
        for column in nodes.columns[1:]:
            cell_of = dict(zip(listed, column.text().to_pylist(), strict=True))
            places.columns.append(column_of(column.name, [cell_of.get(name) for name in names]))
    is_zone = np.array([re.fullmatch("[0-9]{1,18}", name) is not None and int(name) < first_through for name in names])
    places.columns.append(Column("through", to_arrow(~is_zone.astype(np.bool_))))
    places.decimal = "."
    links.note(f"no route passes through the {counted(int(is_zone.sum()), 'zone')} below node {first_through}")
    return places


def read_links(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    file = source.name
    text = source.text(options).replace(";", " ")
    try:
        columns, rows = read_word_rows(text, file, _NO_ROW, _headers(text))
    except InputError:  # two tabs may only align the columns, so they are a blank cell only where a row is short
        columns, rows = read_word_rows(re.sub(r"(?<=\d\t)(?=\t\d)", "NaN", text), file, _NO_ROW, _headers(text))
    if len(columns) < 2:
        raise InputError("expected the two nodes of a link", file, int(rows[0]))
    links = Table(file, columns, rows, options, decimal=".", fixed={"from": columns[0], "to": columns[1], "mode": None})
    state_direction(links, np.zeros(len(rows), np.bool_))
    declared = _stated(text, "NUMBER OF LINKS")
    if declared not in (None, len(rows)):
        links.warn(f"it declares {declared:,} links, and holds {len(rows):,}; is it cut short?")
    beside = _nodes_beside(source.path)
    places = read_nodes(load(beside), options.for_another_file()) if beside else None
    first_through = _stated(text, "FIRST THRU NODE") or 1
    if first_through > 1:
        places = _with_zones(places, links, first_through)
    by_name = {squeezed(header): header for header in links.headers}
    return NetworkTables(links, places, cost=by_name.get("freeflowtime") or by_name.get("length"))


TRIPS = Format(
    "a TNTP trip table",
    _is_trip_table,
    refusal=lambda _: "this is a TNTP table of trips, which are demand and not links; give the _net.tntp file",
)
LINKS = Format("TNTP links", _is_links, tables=read_links)
NODES = Format("TNTP nodes", _is_nodes, table=lambda source, _, options: read_nodes(source, options), only_kind=PLACES)
