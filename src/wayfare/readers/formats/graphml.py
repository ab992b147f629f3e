"""GraphML, as OSMnx, NetworkX and igraph save it."""

from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import credit_of, mark_geographic
from wayfare.readers.formats.xml_graphs import GraphWalk, OpenElement, is_xml
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.table import NetworkTables


class _GraphmlWalk(GraphWalk):
    def __init__(self, source: Source, options: TableOptions) -> None:
        super().__init__(source, options)
        self.graph: dict[str, str] = {}
        self.key_names: dict[str, str] = {}

    def enter(self, name: str, attributes: dict[str, str]) -> dict[str, str]:
        if not self.open and name != "graphml":
            self.refuse(f"this is XML with a <{name}> element, and not GraphML")
        if name == "hyperedge":
            self.refuse("a hyperedge is no link")
        if name == "key":
            self.key_names[attributes.get("id", "")] = attributes.get("attr.name") or attributes.get("id", "")
        elif name in self.found and self.open[-1].name == "graph":
            if name == "edge":
                undirected = self.open[-1].attributes.get("edgedefault") == "undirected"
                self.two_way.append(attributes.get("directed", "false" if undirected else "true") in ("false", "0"))
            return self.add(name, attributes)
        return self.graph if name == "graph" and len(self.open) == 1 else {}

    def leave(self, element: OpenElement, text: str) -> None:
        if element.name == "data":
            key = element.attributes.get("key", "")
            self.open[-1].data[self.key_names.get(key, key)] = text
        elif element.name == "default" and self.open[-1].name == "key":
            declared = self.open[-1].attributes
            for kind, elements in self.found.items():
                if declared.get("for", "all") in (kind, "all"):
                    elements.defaults[self.key_names[declared.get("id", "")]] = text


def read_graphml(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    walk = _GraphmlWalk(source, options)
    links, places = walk.tables()
    mark_geographic(places, walk.graph.get("crs"))
    return NetworkTables(links, places, credit=credit_of(walk.graph))


GRAPHML = Format("GraphML", is_xml, tables=read_graphml)
OTHER_XML = Format("XML", is_xml, refusal=lambda _: "this is XML or HTML, and not a table; save it as .csv or .xlsx")
