"""What GraphML and GEXF share: a guarded walk over the XML, and the tables of the nodes and edges that it finds."""

import re
from typing import NamedTuple
from xml.parsers import expat

import numpy as np

from wayfare import limits
from wayfare.errors import InputError
from wayfare.readers.files.source import Source
from wayfare.readers.formats.graphs import keyed_table, state_direction
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import column_of
from wayfare.readers.tables.table import Table

_ROOT = re.compile(
    r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*+>)*+<(?:[\w.-]++:)?([\w.-]+)", re.DOTALL | re.IGNORECASE
)


def is_xml(source: Source) -> bool:
    return re.match(r"\s*<(\?xml|!--|!DOCTYPE|graphml|gexf|html|\w+\s+xmlns)", source.head, re.IGNORECASE) is not None


def root_element(source: Source) -> str | None:
    """The name of the outermost element, if the source is XML and has that near its start."""
    found = _ROOT.match(source.head) if is_xml(source) else None
    return found[1] if found else None


class Elements:
    """The nodes or the edges of a file: their XML attributes, their data, and their lines."""

    def __init__(self) -> None:
        self.tags: list[dict[str, str]] = []
        self.data: list[dict[str, str]] = []
        self.lines: list[int] = []
        self.defaults: dict[str, str] = {}


class OpenElement(NamedTuple):
    name: str
    attributes: dict[str, str]
    data: dict[str, str]  # from the elements within it


class GraphWalk:
    """A subclass says what the elements of its format mean, in `enter` and `leave`."""

    def __init__(self, source: Source, options: TableOptions) -> None:
        self.source = source
        self.options = options
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.EntityDeclHandler = lambda *_: self.refuse("XML entities are not accepted")
        self.found = {"node": Elements(), "edge": Elements()}
        self.two_way: list[bool] = []  # for each edge
        self.open: list[OpenElement] = []
        self._text: list[str] = []
        self.parser.CharacterDataHandler = self._text.append
        self._deepest = limits.NESTING.value
        self._has_graph = False

    def enter(self, name: str, attributes: dict[str, str]) -> dict[str, str]:
        """Takes note of an element that begins. Returns where to keep the data within it."""
        raise NotImplementedError

    def leave(self, element: OpenElement, text: str) -> None:
        raise NotImplementedError

    def refuse(self, cause: str) -> None:
        raise InputError(cause, self.source.name, self.parser.CurrentLineNumber)

    def add(self, kind: str, attributes: dict[str, str]) -> dict[str, str]:
        """Adds a node or an edge, and returns its data."""
        elements = self.found[kind]
        elements.tags.append(attributes)
        elements.data.append(dict(elements.defaults))
        elements.lines.append(self.parser.CurrentLineNumber)
        return elements.data[-1]

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(" ")[2]
        if len(self.open) >= self._deepest:
            raise limits.NESTING.exceeded(self.source.name)
        if name == "graph" and len(self.open) == 1:
            if self._has_graph:
                self.refuse("the file holds several graphs, and they are not one network; save each in its own file")
            self._has_graph = True
        self.open.append(OpenElement(name, attributes, self.enter(name, attributes)))
        self._text.clear()

    def _end(self, _: str) -> None:
        self.leave(self.open.pop(), "".join(self._text))

    def _table(self, kind: str, roles: dict[str, str]) -> Table:
        elements = self.found[kind]
        keys = {role: column_of(name, [tag.get(name) for tag in elements.tags]) for role, name in roles.items()}
        table = keyed_table(self.source.name, keys, elements.data, self.options)
        table.rows = np.array(elements.lines, np.int32)
        return table

    def tables(self) -> tuple[Table, Table]:
        """Walks the file, and returns its links and its places."""
        try:
            self.parser.Parse(self.source.data, True)
        except expat.ExpatError as error:
            raise InputError(f"broken XML: {expat.ErrorString(error.code)}", self.source.name, error.lineno) from None
        except InputError:
            raise
        except (LookupError, ValueError) as error:  # an encoding that expat lacks
            raise InputError(f"broken XML: {error}; save it as UTF-8", self.source.name) from None
        links = self._table("edge", {"from": "source", "to": "target"})
        state_direction(links, np.array(self.two_way, np.bool_))
        return links, self._table("node", {"place": "id"})
