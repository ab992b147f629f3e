"""The streets that a trip follows."""

import re
from itertools import groupby

from wayfare.model.arrays import Indices, take
from wayfare.model.network import Network
from wayfare.model.spelling import squeezed

_NAME_HEADERS = ("name", "street", "streetname", "stname", "roadname", "fullname")
_ROAD_WORDS = {
    **{kind: f"{kind} road" for kind in ("trunk", "primary", "secondary", "tertiary", "residential", "service")},
    **{f"{kind}_link": "slip road" for kind in ("motorway", "trunk", "primary", "secondary", "tertiary")},
    "unclassified": "road",
    "pedestrian": "pedestrian street",
}
_QUOTED = re.compile(r"""'([^']*)'|"([^"]*)\"""")


def _values(cell: object) -> list[str]:
    """OSMnx writes a Python list where it has merged ways."""
    text = "" if cell is None else str(cell).strip()
    if text.startswith(("['", '["')):
        return sorted(single or double for single, double in _QUOTED.findall(text))
    return [text] if text else []


def _street(name: object, ref: object, highway: object, junction: object) -> str:
    if known := _values(name) or _values(ref):
        return " / ".join(known)
    if junction in ("roundabout", "circular"):
        return "(roundabout)"
    kind = next(iter(_values(highway)), "unnamed")
    return f"({_ROAD_WORDS.get(kind, kind.replace('_', ' '))})"


def street_names(net: Network, links: Indices) -> list[str] | None:
    """Each link's street, or its kind in brackets where it has no name. None if the links are no streets."""
    columns = {squeezed(header): values for header, values in net.links.attributes.columns.items()}
    name = next((header for header in _NAME_HEADERS if header in columns), None)
    # Between places with labels, such as stations, those say more than the names of the lines do.
    if net.links.shapes is None or not ("highway" in columns or (name and net.places.labels is None)):
        return None
    cells = [
        take(columns[header], links).to_pylist() if header in columns else [None] * len(links)
        for header in (name or "name", "ref", "highway", "junction")
    ]
    return [street for tags, same in groupby(zip(*cells, strict=True)) for street in [_street(*tags)] * len([*same])]
