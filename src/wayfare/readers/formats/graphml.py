"""GraphML, as OSMnx, NetworkX and igraph save it."""

import re
from typing import NamedTuple
from xml.parsers import expat

import numpy as np

from wayfare import limits
from wayfare.errors import InputError
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import keyed_table, mark_geographic, state_direction
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import column_of
from wayfare.readers.tables.table import NetworkTables


def is_xml(source: Source) -> bool:
    return re.match(r"\s*<(\?xml|!--|!DOCTYPE|graphml|html)", source.head, re.IGNORECASE) is not None


class _Elements:
    """The nodes or the edges of a file: their XML attributes, their data, and their lines."""

    def __init__(self) -> None:
        self.tags: list[dict[str, str]] = []
        self.data: list[dict[str, str]] = []
        self.lines: list[int] = []
        self.defaults: dict[str, str] = {}


class _OpenElement(NamedTuple):
    name: str
    attributes: dict[str, str]
    data: dict[str, str]  # from the <data> elements within it


class _Handler:
    def __init__(self, file: str) -> None:
        self.file = file
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.characters
        self.parser.EntityDeclHandler = lambda *_: self.refuse("XML entities are not accepted")
        self.found = {"node": _Elements(), "edge": _Elements()}
        self.graph: dict[str, str] = {}
        self.key_names: dict[str, str] = {}
        self.open: list[_OpenElement] = []
        self.text: list[str] = []
        self.deepest = limits.NESTING.value

    def refuse(self, cause: str) -> None:
        raise InputError(cause, self.file, self.parser.CurrentLineNumber)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(" ")[2]
        data = self.graph if name == "graph" and len(self.open) == 1 else {}
        if len(self.open) >= self.deepest:
            raise limits.NESTING.exceeded(self.file)
        if not self.open and name != "graphml":
            self.refuse(f"this is XML with a <{name}> element, and not GraphML")
        if name == "hyperedge":
            self.refuse("a hyperedge is no link")
        if name == "key":
            self.key_names[attributes.get("id", "")] = attributes.get("attr.name") or attributes.get("id", "")
        elif name in self.found and self.open[-1].name == "graph":
            if name == "edge":
                undirected = self.open[-1].attributes.get("edgedefault") == "undirected"
                attributes.setdefault("directed", "false" if undirected else "true")
            elements = self.found[name]
            data = dict(elements.defaults)
            elements.tags.append(attributes)
            elements.data.append(data)
            elements.lines.append(self.parser.CurrentLineNumber)
        self.open.append(_OpenElement(name, attributes, data))
        self.text = []

    def characters(self, text: str) -> None:
        self.text.append(text)

    def end(self, _: str) -> None:
        name, attributes, _data = self.open.pop()
        if name == "data":
            key = attributes.get("key", "")
            self.open[-1].data[self.key_names.get(key, key)] = "".join(self.text)
        elif name == "default" and self.open[-1].name == "key":
            declared = self.open[-1].attributes
            for kind, elements in self.found.items():
                if declared.get("for", "all") in (kind, "all"):
                    elements.defaults[self.key_names[declared.get("id", "")]] = "".join(self.text)


def read_graphml(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    handler = _Handler(source.name)
    try:
        handler.parser.Parse(source.data, True)
    except expat.ExpatError as error:
        raise InputError(f"broken XML: {expat.ErrorString(error.code)}", source.name, error.lineno) from None
    except LookupError as error:
        raise InputError(f"broken XML: {error}", source.name) from None
    tables = []
    for kind, roles in (("edge", {"from": "source", "to": "target"}), ("node", {"place": "id"})):
        elements = handler.found[kind]
        keys = {role: column_of(name, [tag.get(name) for tag in elements.tags]) for role, name in roles.items()}
        tables.append(keyed_table(source.name, keys, elements.data, options))
        tables[-1].rows = np.array(elements.lines, np.int32)
    links, places = tables
    state_direction(
        links, np.array([tag["directed"] in ("false", "0") for tag in handler.found["edge"].tags], np.bool_)
    )
    mark_geographic(places, handler.graph.get("crs"))
    return NetworkTables(links, places)


GRAPHML = Format("GraphML", is_xml, tables=read_graphml)
OTHER_XML = Format("XML", is_xml, refusal=lambda _: "this is XML or HTML, and not a table; save it as .csv or .xlsx")
