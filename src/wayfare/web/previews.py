"""The first rows of the visitor's table, and the roles that its columns can be given."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from wayfare.api import table_options
from wayfare.errors import WayfareError, collecting_warnings
from wayfare.model.network import Network
from wayfare.options.table import HOW_TO_READ_A_TABLE
from wayfare.readers.registry import is_table, read_table, sheets_of
from wayfare.readers.tables.evidence import Values, values_of
from wayfare.readers.tables.roles import LINKS
from wayfare.writers.text.columns import show

Json = dict[str, Any]
SHOWN_ROWS = 6
MOST_COLUMNS = 60
_LONGEST_CELL = 60

ROLE_TITLES = {
    "links": {
        "from": "From", "to": "To", "mode": "Mode", "two_way": "Both ways?", "directed": "One way?",
        "depart": "Departs", "arrive": "Arrives", "date": "Date", "days": "Weekdays",
        "valid_from": "Valid from", "valid_to": "Valid to",
    },
    "points": {"place": "Name", "lat": "Latitude", "lon": "Longitude"},
    "tasks": {
        "task": "Task", "label": "Name", "duration": "Duration", "after": "Comes after", "successors": "Comes before",
        "type": "Kind of link", "lag": "Lag", "level": "Outline level", "parent": "Part of",
    },
    "courses": {"course": "Course", "hours": "Hours", "after": "Helped by", "requires": "Requires"},
}  # fmt: skip


def table_reading(reading: Mapping[str, Any]) -> dict[str, Any]:
    """The options that any table takes."""
    return {option.name: reading[option.name] for option in HOW_TO_READ_A_TABLE if option.name in reading}


def layout_of(source: Any, reading: Mapping[str, Any]) -> Json:
    """The sheets and headers of a file, as far as they can be made out, and its first rows if it is a plain table."""
    found: Json = {"sheets": [], "headers": []}
    with suppress(WayfareError), collecting_warnings():
        found["sheets"] = sheets_of(source)
        if not is_table(source):
            return found
        table = read_table(source, LINKS, table_options(table_reading(reading)))
        found["headers"] = table.headers
        columns = [
            {
                "header": column.name,
                "cells": [show(column.cell(row))[:_LONGEST_CELL] for row in range(min(len(table), SHOWN_ROWS))],
                "numeric": values_of(column) in (Values.WHOLE_NUMBERS, Values.AMOUNTS),
            }
            for column in table.columns[:MOST_COLUMNS]
        ]
        found["table"] = {"columns": columns, "rows": len(table), "has_roles": True}
    return found


def links_table(net: Network) -> Json:
    """The first links, for a source whose columns the user cannot give other roles."""
    first = np.arange(min(len(net.links), SHOWN_ROWS))
    ends = {"from": net.places.show(net.links.tail[first]), "to": net.places.show(net.links.head[first])}
    columns = [{"header": header, "cells": list(map(show, names)), "numeric": False} for header, names in ends.items()]
    for name, amounts in list(net.measures.items())[:MOST_COLUMNS]:
        cells = [show(amounts.value(units)) for units in amounts.links[first].tolist()]
        columns.append({"header": name, "cells": cells, "numeric": True})
    return {"columns": columns, "rows": len(net.links), "has_roles": False}
