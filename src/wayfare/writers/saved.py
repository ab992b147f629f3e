"""Writes a network as a `.wayfare` file. docs/saved-networks.md describes the format."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import fields
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
from xxhash import xxh3_64

from wayfare.errors import InputError
from wayfare.model.network import Network
from wayfare.model.saving.frame import ALIGNMENT, DIGEST_BYTES, MAGIC, PREFIX, VERSION
from wayfare.model.saving.parts import NOT_SAVED, PARTS
from wayfare.writers.atomic import Destination, replacing


def _as_stream(column: pa.Array) -> pa.Buffer:
    batch = pa.record_batch([column], [""])
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, batch.schema) as writer:
        writer.write_batch(batch)
    return sink.getvalue()


class _Packer:
    """Turns values into entries of the header, and collects the parts and the blocks that those refer to."""

    def __init__(self) -> None:
        self.parts: list[dict[str, Any]] = []
        self.blocks: list[tuple[int, str]] = []  # the length and the checksum of each
        self.body: list[bytes | memoryview] = []
        self.numbers: dict[int, int] = {}  # by the id of a part: the cost is often one of the measures

    def entry(self, value: Any) -> Any:
        match value:
            case np.generic():
                return self.entry(value.item())
            case None | bool() | int() | float() | str():
                return value
            case tuple():
                return [self.entry(item) for item in value]
            case list():
                return {"list": [self.entry(item) for item in value]}
            case Mapping():
                return {"map": [[self.entry(key), self.entry(item)] for key, item in value.items()]}
            case Decimal() | Fraction():
                return {"decimal" if isinstance(value, Decimal) else "fraction": str(value)}
            case date():
                return {"datetime" if isinstance(value, datetime) else "date": value.isoformat()}
            case InputError():
                return {"fault": [value.cause, value.file, self.entry(value.row), value.column, value.option]}
            case np.ndarray() if value.ndim == 1 and value.dtype.kind in "biuf":
                data = np.ascontiguousarray(value, value.dtype.newbyteorder("<"))
                return {"array": [data.dtype.str[1:], self.block(data.view(np.uint8).data)]}
            case pa.Array():
                return {"column": self.block(memoryview(_as_stream(value)))}
        return {"part": self.part(value)}

    def block(self, data: memoryview) -> int:
        padding = bytes(-len(data) % ALIGNMENT)
        checksum = xxh3_64(data)
        checksum.update(padding)
        self.body += [data, padding]
        self.blocks.append((len(data), checksum.hexdigest()))
        return len(self.blocks) - 1

    def part(self, part: Any) -> int:
        """The number of a part. It comes after those that it holds."""
        kind = part.__class__
        if kind not in PARTS:
            raise TypeError(f"a {kind.__name__} cannot be saved: it is not among the PARTS")
        if id(part) not in self.numbers:
            # An optional field that is not used is left out, so that a release which lacks it opens the file.
            entries = {
                field.name: self.entry(getattr(part, field.name))
                for field in fields(part)
                if field.init
                and not isinstance(part, NOT_SAVED.get(field.name, ()))
                and not (field.default is None and getattr(part, field.name) is None)
            }
            self.numbers[id(part)] = len(self.parts)
            self.parts.append({"type": kind.__name__, "fields": entries})
        return self.numbers[id(part)]


def write_network(net: Network, stream: BinaryIO) -> None:
    packer = _Packer()
    packer.part(net)
    header = json.dumps({"parts": packer.parts, "blocks": packer.blocks}).encode()
    header += b" " * (-(PREFIX.size + len(header) + DIGEST_BYTES) % ALIGNMENT)
    start = PREFIX.pack(MAGIC, VERSION, len(header)) + header
    for data in (start, hashlib.sha256(start).digest(), *packer.body):
        stream.write(data)


def save_network(net: Network, path: Destination, inputs: Iterable[Destination] = ()) -> None:
    with replacing(path, [*net.sources, *inputs]) as stream:
        write_network(net, stream)
