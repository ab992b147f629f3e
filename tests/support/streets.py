"""Small OpenStreetMap files for tests. Node 10 * row + column + 11 stands on a grid with 100 m between its lines."""

import io
from xml.sax.saxutils import quoteattr

import wayfare

DEGREES = 0.1 / 111.19508  # in 100 m, at the equator


def position(node):
    """Latitude and longitude."""
    row, column = divmod(abs(node) - 11, 10)
    return round(row * DEGREES, 7), round(10 + column * DEGREES, 7)


def _tags(tags):
    return "".join(f"<tag k={quoteattr(key.replace('__', ':'))} v={quoteattr(value)}/>" for key, value in tags.items())


def node(number, **tags):
    """In a key, `__` stands for a colon."""
    lat, lon = position(number)
    return f'<node id="{number}" lat="{lat:.7f}" lon="{lon:.7f}">{_tags(tags)}</node>'


def way(number, nodes, **tags):
    tags = tags if "route" in tags else {"highway": "residential", **tags}
    refs = "".join(f'<nd ref="{ref}"/>' for ref in nodes)
    return f'<way id="{number}">{refs}{_tags(tags)}</way>'


def restriction(number, origin, via, target, **tags):
    """`via` is a node, or a list of ways."""
    members = [("way", origin, "from"), ("way", target, "to")]
    members += [("way", ref, "via") for ref in via] if isinstance(via, list) else [("node", via, "via")]
    listed = "".join(f'<member type="{kind}" ref="{ref}" role="{role}"/>' for kind, ref, role in members)
    return f'<relation id="{number}">{listed}{_tags({"type": "restriction", **tags})}</relation>'


def document(*elements):
    """With every node of a grid of 5 by 5 that the elements do not give."""
    text = "\n".join(elements)
    grid = [10 * row + column + 11 for row in range(5) for column in range(5)]
    nodes = "\n".join(node(number) for number in grid if f'<node id="{number}"' not in text)
    return f'<?xml version="1.0"?>\n<osm version="0.6">\n{nodes}\n{text}\n</osm>\n'


def streets(*elements, **reading):
    return wayfare.read(io.BytesIO(document(*elements).encode()), **reading)


def metres(net, origin, destination):
    """To the nearest metre, or None if there is no way."""
    try:
        return round(1000 * wayfare.route(net, origin, destination).totals["km"])
    except wayfare.NoRoute:
        return None


def as_pbf(xml, path):
    """Writes the elements in the order in which they stand."""
    import osmium

    with osmium.SimpleWriter(path) as writer:
        osmium.apply(osmium.io.FileBuffer(xml.encode(), "osm"), writer)
    return path
