"""GEXF, as Gephi and NetworkX save it."""

from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import labelled_graph
from wayfare.readers.formats.xml_graphs import GraphWalk, OpenElement, root_element
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.table import NetworkTables

_OWN_ATTRIBUTES = ("label", "weight", "kind")
_DEFAULT_WEIGHT = "1"  # Gephi leaves it out


class _GexfWalk(GraphWalk):
    def __init__(self, source: Source, options: TableOptions) -> None:
        super().__init__(source, options)
        self.titles: dict[tuple[str, str], str] = {}  # by the class and id of an attribute
        self.edge_type = "undirected"
        self.changes_in_time = False

    def enter(self, name: str, attributes: dict[str, str]) -> dict[str, str]:
        parent = self.open[-1] if self.open else OpenElement("", {}, {})
        if name == "graph":
            self.edge_type = attributes.get("defaultedgetype", self.edge_type)
        elif name == "attribute":
            key = attributes.get("id", "")
            self.titles[parent.attributes.get("class", ""), key] = attributes.get("title") or key
        elif name in self.found:
            return self._enter_part(name, attributes)
        elif name == "attvalue" and parent.name == "attvalues":
            owner = self.open[-2]
            key = attributes.get("for") or attributes.get("id", "")
            owner.data[self.titles.get((owner.name, key), key)] = attributes.get("value", "")
            self.changes_in_time |= owner.name == "edge" and ("start" in attributes or "timestamp" in attributes)
        elif name == "position":
            parent.data.update({axis: attributes[axis] for axis in "xy" if axis in attributes})
        elif name in ("spells", "slices"):
            self.changes_in_time = True
        return {}

    def _enter_part(self, kind: str, attributes: dict[str, str]) -> dict[str, str]:
        if kind == "edge":
            self.two_way.append(attributes.get("type", self.edge_type) != "directed")
        self.changes_in_time |= "start" in attributes or "end" in attributes
        data = self.add(kind, attributes)
        data.update({name: attributes[name] for name in _OWN_ATTRIBUTES if name in attributes})
        return data

    def leave(self, element: OpenElement, text: str) -> None:
        if element.name == "default" and len(self.open) > 1 and self.open[-1].name == "attribute":
            kind = self.open[-2].attributes.get("class", "")
            if kind in self.found:
                self.found[kind].defaults[self.titles[kind, self.open[-1].attributes.get("id", "")]] = text
        elif element.name == "edges":
            edges = self.found["edge"].data
            if any("weight" in edge for edge in edges):
                for edge in edges:
                    edge.setdefault("weight", _DEFAULT_WEIGHT)


def read_gexf(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    walk = _GexfWalk(source, options)
    links, places = walk.tables()
    if walk.changes_in_time:
        links.warn("the graph changes in time; its dates are not read, so every edge counts, at its last values")
    return labelled_graph(links, places)


GEXF = Format("GEXF", lambda source: root_element(source) == "gexf", tables=read_gexf)
