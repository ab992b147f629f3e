"""Writes a network as a `.wayfare` file."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from wayfare.model.amounts import Amounts
from wayfare.model.arrays import text_buffers, to_numpy
from wayfare.model.attributes import Attributes
from wayfare.model.benchmark import Benchmark
from wayfare.model.network import Network
from wayfare.model.project import Project
from wayfare.model.saved_format import ALIGNMENT, MAGIC, PREFIX, VERSION
from wayfare.writers.atomic import Destination, replacing

Json = dict[str, Any]


class _Body:
    """Collects arrays, and gives the header's entry for each."""

    def __init__(self) -> None:
        self.parts: list[Any] = []
        self.size = 0
        self.entries: dict[int, Json] = {}

    def array(self, values: NDArray[Any] | None) -> Json | None:
        if values is None:
            return None
        data = np.ascontiguousarray(values, values.dtype.newbyteorder("<")).view(np.uint8)
        entry = {"offset": self.size, "count": len(values)}
        padding = bytes(-len(data) % ALIGNMENT)
        self.parts += [data, padding]
        self.size += len(data) + len(padding)
        return entry

    def column(self, values: pa.Array | None) -> Json | None:
        if values is None:
            return None
        entry: Json = {"blank": self.array(to_numpy(values.is_null()).view(np.uint8) if values.null_count else None)}
        if pa.types.is_string(values.type):
            offsets, data = text_buffers(values)
            text = data[offsets[0] : offsets[-1]]
            return {**entry, "type": "text", "offsets": self.array(offsets - offsets[0]), "values": self.array(text)}
        if pa.types.is_floating(values.type):
            return {**entry, "type": "float", "values": self.array(to_numpy(values.cast(pa.float64())))}
        kind = {"type": "time", "unit": values.type.unit} if pa.types.is_timestamp(values.type) else {"type": "integer"}
        return {**entry, **kind, "values": self.array(to_numpy(values.cast(pa.int64())))}

    def attributes(self, attributes: Attributes) -> Json:
        return {
            "columns": {name: self.column(values) for name, values in attributes.columns.items()},
            "faults": {
                name: [fault.cause, fault.file, fault.row, fault.column] for name, fault in attributes.faults.items()
            },
        }

    def amounts(self, amounts: Amounts) -> Json:
        if id(amounts) not in self.entries:  # the cost is often one of the measures
            arrays = self.arrays(amounts, "links", "changes")
            self.entries[id(amounts)] = {**arrays, "digits": int(amounts.digits), "rounded": bool(amounts.rounded)}
        return self.entries[id(amounts)]

    def arrays(self, owner: object, *names: str) -> Json:
        return {name: self.array(getattr(owner, name)) for name in names}


def _stated_tour(net: Benchmark, body: _Body) -> Json:
    return {"returns": net.returns, **body.arrays(net, "before", "after")}


def _header(net: Network, body: _Body) -> Json:
    places, links, index = net.places, net.links, net.index
    return {
        "places": {
            "names": body.column(places.names),
            "labels": body.column(places.labels),
            **body.arrays(places, "x", "y", "rows"),
            "geographic": places.geographic,
            "attributes": body.attributes(places.attributes),
            "file": places.file,
            "noun": places.noun,
        },
        "links": {
            **body.arrays(links, "tail", "head", "direction", "rows", "mode"),
            "modes": links.modes,
            "attributes": body.attributes(links.attributes),
            "file": links.file,
            "shapes": None if links.shapes is None else body.arrays(links.shapes, "first", "x", "y"),
        },
        "changes": body.arrays(net.changes, "place", "from_mode", "to_mode"),
        "cost": body.amounts(net.cost),
        "cost_terms": dict(net.cost_terms),
        "measures": {name: body.amounts(amounts) for name, amounts in net.measures.items()},
        "columns": dict(net.columns),
        "notes": net.notes,
        "skipped_rows": net.skipped_rows,
        "instance": _stated_tour(net, body) if isinstance(net, Benchmark) else None,
        "durations": body.amounts(net.durations) if isinstance(net, Project) else None,
        "index": None
        if index is None
        else {"core": index.core, **body.arrays(index, "rank", "first", "second", "kept")},
        "prepared": net.prepared,
        "credit": net.credit,
    }


def write_network(net: Network, stream: BinaryIO) -> None:
    body = _Body()
    digest = hashlib.sha256()
    header = json.dumps(_header(net, body)).encode()
    header += b" " * (-len(header) % ALIGNMENT)
    for part in (PREFIX.pack(MAGIC, VERSION, len(header)), header, *body.parts):
        digest.update(part)
        stream.write(part)
    stream.write(digest.digest())


def save_network(net: Network, path: Destination, inputs: Iterable[Destination] = ()) -> None:
    with replacing(path, [*net.sources, *inputs]) as stream:
        write_network(net, stream)
