"""Format 1, which is no longer written: one checksum over the whole file, and a header with fixed keys."""

import hashlib
import json
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from wayfare.errors import InputError
from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Ints, to_arrow
from wayfare.model.indexing.indexes import Index
from wayfare.model.kinds.benchmark import Benchmark
from wayfare.model.kinds.project import Project
from wayfare.model.links import ANY, TWO_WAY, Changes, Links
from wayfare.model.measures.amounts import Amounts
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.saving.frame import DIGEST_BYTES, PREFIX
from wayfare.model.saving.parts import check_amounts, need, need_range
from wayfare.readers.formats.saved.damage import need_checksum

Json = dict[str, Any]
Value = TypeVar("Value")
_ALIGNMENT = 8


def _typed(value: Any, kind: type[Value]) -> Value:
    need(type(value) is kind, f"expected {kind.__name__}")
    if isinstance(value, str):
        value.encode("utf-8", "surrogateescape")
    return value  # type: ignore[no-any-return]


def _text_or_none(value: Any) -> str | None:
    return None if value is None else _typed(value, str)


class _Body:
    def __init__(self, data: memoryview) -> None:
        self.data = data
        self.known: dict[str, Amounts] = {}

    def array(self, entry: Json, kind: str, count: int | None = None) -> NDArray[Any]:
        offset = _typed(entry["offset"], int)
        length = _typed(entry["count"], int)
        need(offset % _ALIGNMENT == 0 and length >= 0 and count in (None, length), "an array has the wrong length")
        return np.frombuffer(self.data, f"<{kind}", length, offset).astype(kind, copy=False)

    def numbers(self, entry: Json, least: int, limit: int, count: int | None = None) -> Ints:
        values = self.array(entry, "i4", count)
        need_range(values, least, limit)
        return values

    def column(self, entry: Json, count: int | None = None) -> pa.Array:
        if entry["type"] == "text":
            offsets = self.array(entry["offsets"], "i4", None if count is None else count + 1)
            buffers = [None, pa.py_buffer(offsets), pa.py_buffer(self.array(entry["values"], "u1"))]
            values = pa.Array.from_buffers(pa.string(), len(offsets[1:]), buffers)
        else:
            values = to_arrow(self.array(entry["values"], "f8" if entry["type"] == "float" else "i8", count))
            values = values.cast(pa.timestamp(entry["unit"])) if entry["type"] == "time" else values
        if entry["blank"] is not None:
            valid = np.packbits(self.array(entry["blank"], "u1", len(values)) == 0, bitorder="little")
            values = pa.Array.from_buffers(values.type, len(values), [pa.py_buffer(valid), *values.buffers()[1:]])
        values.validate(full=True)
        return values

    def names(self, entry: Json, count: int | None = None) -> pa.Array:
        need(entry["type"] == "text" and entry["blank"] is None, "names must be text")
        return self.column(entry, count)

    def attributes(self, entry: Json, count: int) -> Attributes:
        columns = {_typed(name, str): self.column(column, count) for name, column in entry["columns"].items()}
        faults = {
            name: InputError(_typed(cause, str), _text_or_none(file), row and _typed(row, int), _text_or_none(column))
            for name, (cause, file, row, column) in entry["faults"].items()
        }
        return Attributes(columns, faults)

    def amounts(self, entry: Json, links: int, changes: int) -> Amounts:
        parts = self.array(entry["links"], "i8", links), self.array(entry["changes"], "i8", changes)
        if str(entry) not in self.known:
            amounts = Amounts(*parts, _typed(entry["digits"], int), _typed(entry["rounded"], bool))
            check_amounts(amounts, links, changes)
            self.known[str(entry)] = amounts
        return self.known[str(entry)]


def _places(entry: Json, body: _Body) -> Places:
    names = body.names(entry["names"])
    count = len(names)
    need(count and (entry["x"] is None) == (entry["y"] is None), "the places are incomplete")
    return Places(
        names,
        None if entry["labels"] is None else body.names(entry["labels"], count),
        None if entry["x"] is None else body.array(entry["x"], "f8", count),
        None if entry["y"] is None else body.array(entry["y"], "f8", count),
        _typed(entry["geographic"], bool),
        body.attributes(entry["attributes"], count),
        _text_or_none(entry["file"]),
        None if entry["rows"] is None else body.array(entry["rows"], "i4", count),
        _typed(entry["noun"], str),
    )


def _links(entry: Json, body: _Body, place_count: int) -> Links:
    tail = body.numbers(entry["tail"], 0, place_count)
    modes = tuple(_typed(mode, str) for mode in entry["modes"])
    direction = body.array(entry["direction"], "u1", len(tail))
    need(direction.max(initial=0) <= TWO_WAY, "a direction is unknown")
    return Links(
        tail,
        body.numbers(entry["head"], 0, place_count, len(tail)),
        direction,
        body.numbers(entry["rows"], 0, 2**31, len(tail)),
        body.numbers(entry["mode"], 0, len(modes), len(tail) if modes else 0),
        modes,
        body.attributes(entry["attributes"], len(tail)),
        _text_or_none(entry["file"]),
    )


def _stated_tour(entry: Json, body: _Body, places: int, links: int) -> Json:
    need(links == places * places > 1, "the tour does not fit the links")
    before = body.numbers(entry["before"], 0, places)
    after = body.numbers(entry["after"], 0, places, len(before))
    return {"returns": _typed(entry["returns"], bool), "before": before, "after": after}


def _maker(header: Json, body: _Body, places: int, links: int) -> Callable[..., Network]:
    """The type of network that the file holds, with what only that type has."""
    if header["instance"] is not None:
        return partial(Benchmark, **_stated_tour(header["instance"], body, places, links))
    if header["durations"] is not None:
        return partial(Project, durations=body.amounts(header["durations"], places, 0))
    return Network


def _index(entry: Json, body: _Body) -> Index:
    rank, first, second = (body.array(entry[name], "i4") for name in ("rank", "first", "second"))
    return Index(rank, _typed(entry["core"], int), first, second, body.array(entry["kept"], "u1"))


def _network(header: Json, body: _Body) -> Network:
    places = _places(header["places"], body)
    links = _links(header["links"], body, len(places))
    rules = header["changes"]
    at = body.numbers(rules["place"], ANY, len(places))
    changes = Changes(
        at, *(body.numbers(rules[side], ANY, len(links.modes), len(at)) for side in ("from_mode", "to_mode"))
    )
    need(all(type(weight) in (int, float) for weight in header["cost_terms"].values()), "a weight is no number")
    net = _maker(header, body, len(places), len(links))(
        places,
        links,
        changes,
        body.amounts(header["cost"], len(links), len(at)),
        header["cost_terms"],
        {_typed(name, str): body.amounts(measure, len(links), len(at)) for name, measure in header["measures"].items()},
        {role: _typed(name, str) for role, name in header["columns"].items()},
        tuple(_typed(note, str) for note in header["notes"]),
        _typed(header["skipped_rows"], int),
        index=None if header["index"] is None else _index(header["index"], body),
        prepared=_typed(header["prepared"], bool),
    )
    net.hierarchy()
    return net


def read_format_1(data: memoryview, header_length: int, file: str) -> Network:
    need_checksum(hashlib.sha256(data[:-DIGEST_BYTES]).digest() == data[-DIGEST_BYTES:], file)
    need(header_length % _ALIGNMENT == 0, "its start is wrong")
    header = json.loads(bytes(data[PREFIX.size : PREFIX.size + header_length]))
    return _network(header, _Body(data[PREFIX.size + header_length : -DIGEST_BYTES]))
