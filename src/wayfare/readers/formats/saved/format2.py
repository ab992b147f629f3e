"""Format 2: a header that lists the parts of a network, and blocks with a checksum each."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import fields
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from itertools import accumulate
from typing import Any, get_type_hints

import numpy as np
import pyarrow as pa
from xxhash import xxh3_64_hexdigest

from wayfare.errors import InputError
from wayfare.model.base.arrays import aligned
from wayfare.model.network import Network
from wayfare.model.saving.frame import ALIGNMENT, DIGEST_BYTES, PREFIX
from wayfare.model.saving.parts import CHECKS, PARTS, need
from wayfare.readers.formats.saved.annotations import conforms
from wayfare.readers.formats.saved.damage import need_checksum, reporting_damage
from wayfare.readers.formats.saved.unopened import unopened

_PARTS_BY_NAME = {kind.__name__: kind for kind in PARTS}
_FROM_TEXT: dict[str, Callable[[str], object]] = {
    "decimal": Decimal,
    "fraction": Fraction,
    "date": date.fromisoformat,
    "datetime": datetime.fromisoformat,
}
_annotations_of = cache(get_type_hints)


class _Blocks:
    """The body of a file. No block is given out unless it matches its checksum."""

    def __init__(self, body: memoryview, listed: list[tuple[int, str]], file: str) -> None:
        self.body = body
        self.listed = listed
        self.file = file
        self.starts = [0, *accumulate(length + -length % ALIGNMENT for length, _ in listed)]
        need_checksum(self.starts[-1] == len(body), file)

    def __getitem__(self, number: int) -> memoryview:
        length, checksum = self.listed[number]
        padded = self.body[self.starts[number] : self.starts[number + 1]]
        need_checksum(xxh3_64_hexdigest(padded) == checksum, self.file)
        return padded[:length]


class _Unpacker:
    """Turns entries of the header into values. The parts that the network itself holds are left unopened."""

    def __init__(self, parts: list[dict[str, Any]], blocks: _Blocks) -> None:
        self.parts = parts
        self.blocks = blocks
        self.checks: dict[int, set[Callable[[Any, Any], None]]] = defaultdict(set)  # by the id of an unopened part
        self.unopened: dict[int, Any] = {}  # by number
        self.net = self.part(len(parts) - 1, self.unopened_part)

    def value(self, entry: Any, part: Callable[[int], object]) -> Any:
        match entry:
            case str():
                entry.encode("utf-8", "surrogateescape")  # raises for text that could not be printed
                return entry
            case None | bool() | int() | float():
                return entry
            case list():
                return tuple(self.value(item, part) for item in entry)
            case {"list": list(items)}:
                return [self.value(item, part) for item in items]
            case {"map": list(pairs)}:
                return dict(self.value(pairs, part))
            case {"fault": [str(cause), str() | None as file, int() | None as row, str() | None as column, option]}:
                return InputError(self.value(cause, part), file, row, column, option=option)
            case {"array": [str(kind), int(block)]} if kind[0] in "biuf":
                return aligned(np.frombuffer(self.blocks[block], f"<{kind}").astype(kind, copy=False))
            case {"column": int(block)}:
                cells = pa.ipc.open_stream(pa.py_buffer(self.blocks[block])).read_next_batch().column(0)
                cells.validate(full=True)
                return cells
            case {"part": int(number)}:
                return part(number)
        ((kind, text),) = entry.items()
        return _FROM_TEXT[kind](text)

    def kind_of(self, number: int) -> type:
        """The class of a part. To leave out what a later release has added could change the answers."""
        name = self.parts[number]["type"]
        kind = _PARTS_BY_NAME.get(name)
        unknown = self.parts[number]["fields"].keys() - {field.name for field in fields(kind)} if kind else {name}
        if unknown or kind is None:
            cause = f"this holds {min(unknown)[:40]!r}, which only a newer Wayfare reads: upgrade it"
            raise InputError(cause, self.blocks.file)
        return kind

    def part(self, number: int, inner_part: Callable[[int], object] | None = None) -> Any:
        kind = self.kind_of(number)
        entries = self.parts[number]["fields"]
        values = {name: self.value(entry, inner_part or self.part) for name, entry in entries.items()}
        for name, value in values.items():
            need(conforms(value, _annotations_of(kind)[name]), f"{name} has the wrong type")
        return kind(**values)

    def unopened_part(self, number: int) -> Any:
        if number not in self.unopened:
            self.unopened[number] = unopened(self.kind_of(number), partial(self.checked_part, number))
        return self.unopened[number]

    def checked_part(self, number: int) -> Any:
        with reporting_damage(self.blocks.file):
            part = self.part(number)
            for check in self.checks[id(self.unopened[number])]:
                check(part, self.net)
        return part

    def arrange_checks(self) -> None:
        """Notes the checks of each unopened part, and runs those of the network's other values."""
        waiting = set(map(id, self.unopened.values()))
        for name, check in CHECKS.items():
            held = getattr(self.net, name, None)
            if isinstance(held, Mapping):
                held = tuple(held.values())
            for value in held if isinstance(held, tuple) else [held]:
                if id(value) in waiting:
                    self.checks[id(value)].add(check)
                elif value is not None:
                    check(value, self.net)


def read_format_2(data: memoryview, header_length: int, file: str, *, lazily: bool) -> Network:
    header_end = PREFIX.size + header_length
    body_start = header_end + DIGEST_BYTES
    need_checksum(hashlib.sha256(data[:header_end]).digest() == data[header_end:body_start], file)
    header = json.loads(bytes(data[PREFIX.size : header_end]))
    unpacker = _Unpacker(header["parts"], _Blocks(data[body_start:], header["blocks"], file))
    net: Network = unpacker.net
    need(isinstance(net, Network), "it holds no network")
    unpacker.arrange_checks()
    if not lazily:
        for part in unpacker.unopened.values():
            vars(part)  # opens it
        net.hierarchy()
    return net
