"""The places of a network, and how a query finds one."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import UnknownPlace
from wayfare.kernels.text.tokens import Vocabulary
from wayfare.model.arrays import Floats, Indices, Ints, encode, take, text, text_buffers, to_arrow, to_numpy
from wayfare.model.attributes import Attributes
from wayfare.model.spelling import as_name, listing, loose, loose_all, nearest

UNKNOWN = -1
AMBIGUOUS = -2


class _Lookup:
    """From a spelling to the one place that has it."""

    def __init__(self, *spellings: pa.Array) -> None:
        self.vocabulary = Vocabulary()
        words = [np.asarray(self.vocabulary.numbers(*text_buffers(part), add=True)) for part in spellings]
        # The last slot answers for the -1 of an unknown word.
        self.place = np.full(len(self.vocabulary) + 1, UNKNOWN, np.int32)
        places = np.arange(len(spellings[0]), dtype=np.int32)
        for numbers in words:
            self.place[numbers] = places
        for numbers in words:
            self.place[numbers[self.place[numbers] != places]] = AMBIGUOUS

    def one(self, spelling: str) -> int:
        return int(self.place[self.vocabulary.find(spelling.encode("utf-8", "replace"))])

    def many(self, spellings: pa.Array) -> Ints:
        return self.place[np.asarray(self.vocabulary.numbers(*text_buffers(spellings)), np.int32)]


@dataclass(frozen=True, eq=False, repr=False)
class Places:
    """Iterating gives each place as results show it."""

    names: pa.Array
    labels: pa.Array | None = None  # the name itself, where a place has no label
    x: Floats | None = None
    y: Floats | None = None
    geographic: bool = False  # x and y are longitude and latitude
    attributes: Attributes = field(default_factory=Attributes)
    file: str | None = None
    rows: Ints | None = None  # 0 for a place that only the links name
    noun: str = "place"

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[str]:
        yield from self.shown.to_pylist()

    def __getitem__(self, place: int) -> str:
        return str(self.shown[place].as_py())

    def __contains__(self, name: object) -> bool:
        return self.match(as_name(name)) >= 0

    def __repr__(self) -> str:
        return f"<{len(self):,} {self.noun}s: {listing(self.shown[:5].to_pylist())}{' ...' * (len(self) > 5)}>"

    def __getstate__(self) -> dict[str, Any]:
        return {part.name: getattr(self, part.name) for part in fields(self)}

    @cached_property
    def shown(self) -> pa.Array:
        """Labels, with the name added to those that several places share."""
        if self.labels is None:
            return self.names
        codes, _ = encode(self.labels)
        shared = (np.bincount(codes)[codes] > 1) & to_numpy(pc.not_equal(self.labels, self.names))
        if not shared.any():
            return self.labels
        longer = pc.binary_join_element_wise(self.labels, text(" ("), self.names, text(")"), text(""))
        return pc.if_else(to_arrow(shared), longer, self.labels)

    def show(self, places: Indices) -> list[str]:
        return list(take(self.shown, places).to_pylist())

    @cached_property
    def _by_name(self) -> _Lookup:
        return _Lookup(self.names)

    @cached_property
    def _by_label(self) -> _Lookup:
        return self._by_name if self.labels is None else _Lookup(self.labels, self.shown)

    @cached_property
    def _loose_spellings(self) -> list[pa.Array]:
        return [loose_all(part) for part in (self.names, self.labels, self.labels and self.shown) if part is not None]

    @cached_property
    def _loosely(self) -> _Lookup:
        return _Lookup(*self._loose_spellings)

    def match(self, name: str) -> int:
        """`find`, with UNKNOWN or AMBIGUOUS in place of an error."""
        place = self._by_name.one(name)
        if place == UNKNOWN:
            place = self._by_label.one(name)
        if place == UNKNOWN and name != name.strip():
            return self.match(name.strip())
        return self._loosely.one(loose(name)) if place == UNKNOWN else place

    def find(self, name: object) -> int:
        """The place of that name or label: exactly, or else ignoring case, accents and outer spaces."""
        place = self.match(as_name(name))
        if place < 0:
            raise self.unknown(as_name(name))
        return place

    def find_all(self, names: pa.Array) -> Ints:
        """`find` for trimmed names in bulk, with UNKNOWN or AMBIGUOUS in place of an error."""
        places = self._by_name.many(names)
        if len(left := np.flatnonzero(places == UNKNOWN)):
            places[left] = self._by_label.many(take(names, left))
        if len(left := np.flatnonzero(places == UNKNOWN)):
            places[left] = self._loosely.many(loose_all(take(names, left)))
        return places

    def completions(self, typed: str, most: int) -> list[str]:
        """The places whose name or label holds `typed`: whole matches first, then those that begin with it."""
        wanted, ranks = loose(as_name(typed)).encode("utf-8", "replace"), np.full(len(self), 3, np.int8)
        for spellings in self._loose_spellings:
            at, whole = (
                to_numpy(pc.find_substring(spellings, wanted)),
                to_numpy(pc.binary_length(spellings)) == len(wanted),
            )
            ranks = np.minimum(ranks, np.select([(at == 0) & whole, at == 0, at > 0], [0, 1, 2], 3), dtype=np.int8)
        found = np.flatnonzero(ranks < 3)
        return self.show(found[np.argsort(ranks[found], kind="stable")[:most]])

    def unknown(self, name: str) -> UnknownPlace:
        alike = np.logical_or.reduce([to_numpy(pc.equal(part, text(loose(name)))) for part in self._loose_spellings])
        if alike.any():
            choices = self.show(np.flatnonzero(alike))
            return UnknownPlace(f"{name!r} could be {listing(choices, 'or', most=10)}", name, choices)
        known = self.names if self.labels is None else pa.concat_arrays([self.shown, self.names])
        close = nearest(name, known[:2_000_000].to_pylist())
        hint = f"; did you mean {listing(close, 'or')}?" if close else ""
        if not close and len(self):
            hint = f"; names look like {listing(self.shown[:3].to_pylist())}"
        return UnknownPlace(f"no {self.noun} is named {name!r}{hint}", name, close)
