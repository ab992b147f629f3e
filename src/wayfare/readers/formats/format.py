"""What the registry needs to know about a format."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from wayfare.model.network import Network
from wayfare.readers.files.blocks import Blocks
from wayfare.readers.files.source import Source
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.roles import Kind
from wayfare.readers.tables.table import NetworkTables, Table


@dataclass(frozen=True)
class Format:
    """A way in which data may come: how to recognise it, and a function for each thing that it can give.

    Attributes:
        name: What a user would call it.
        recognises: Tests the content of a source of the type `takes`. It must be quick, and must not raise.
        takes: `Source` for a file, `Path` for a folder, or `object` for something in memory.
        network: Reads a finished network, whose places, costs and rules the format fixes.
        tables: Reads the tables that make a network. Its last argument is the source of places that the user gave, or
            None. Without this function, the format's `table` is taken as the links.
        table: Reads one table of the given kind.
        only_kind: The one kind of table that the format holds, if it cannot hold any other.
        parts: Reads a table a part at a time, from the blocks of a file and the first of them. It returns None if this
            file can only be read whole.
        sheets: Lists the sheets that the user may choose from.
        unpack: Gives the one file inside, which is then read in its own format.
        refusal: For a format that is known and not read: says what the source is, and how to get a table from it.
    """

    name: str
    recognises: Callable[[Any], bool]
    takes: type = Source
    network: Callable[[Any, TableOptions], Network] | None = None
    tables: Callable[[Any, TableOptions, object], NetworkTables] | None = None
    table: Callable[[Any, Kind, TableOptions], Table] | None = None
    only_kind: Kind | None = None
    parts: Callable[[Blocks, Source, Kind, TableOptions], Iterator[Table] | None] | None = None
    sheets: Callable[[Source], list[str]] | None = None
    unpack: Callable[[Source], Source] | None = None
    refusal: Callable[[Any], str] | None = None

    def holds(self, kind: Kind) -> bool:
        """Whether it can give a table of this kind."""
        return self.table is not None and self.only_kind in (None, kind)


def instance_of(value: object, module: str, name: str) -> bool:
    """Without importing the module: a value of its class exists only if something already has."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))
