"""The places of a network, and how a query finds one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import UnknownPlace
from wayfare.kernels.text.strings import Strings
from wayfare.kernels.text.tokens import Vocabulary
from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Floats, Indices, Ints, Mask, encode, take, text, text_buffers, to_arrow, to_numpy
from wayfare.model.base.spelling import as_name, listing, loose, loose_all
from wayfare.model.suggestions import suggestions

UNKNOWN = -1
AMBIGUOUS = -2

_OTHER_NAME = re.compile(r"^(name|code|id|iata|icao|alias)$|(stop|station|place)[ _]?(name|code)$")
_PLACES_IN_REPR = 5
# How well a spelling matches what was typed, best first.
_WHOLE, _AT_START, _INSIDE, _NO_MATCH = range(4)


class _Lookup:
    """From a spelling to the one place that has it."""

    def __init__(self, *spellings: pa.Array) -> None:
        self.vocabulary = Vocabulary(len(spellings[0]))
        words = [np.asarray(self.vocabulary.numbers(*text_buffers(part), add=True)) for part in spellings]
        # The last slot answers for the -1 of an unknown word.
        self.place = np.full(len(self.vocabulary) + 1, UNKNOWN, np.int32)
        places = np.arange(len(spellings[0]), dtype=np.int32)
        for numbers in words:
            self.place[numbers] = places
        # Where a later place has overwritten an earlier one, the two share a spelling.
        for numbers in words:
            self.place[numbers[self.place[numbers] != places]] = AMBIGUOUS

    def find(self, spelling: str) -> int:
        return self.place.item(self.vocabulary.find(spelling.encode("utf-8", "replace")))

    def find_all(self, spellings: pa.Array) -> Ints:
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
    through: Mask | None = None  # false where a trip may start, stop or end, but not pass; None if it may pass all
    nodes: tuple[Any, ...] | None = None  # of a graph, for the first so many places; they are not saved
    literal: Mask | None = None  # for those places: whether the name spells the node in Python

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[str]:
        yield from self.shown.to_pylist()

    def __getitem__(self, place: int) -> str:
        return str(self.shown[place].as_py())

    def __contains__(self, name: object) -> bool:
        return self._of_node(name) >= 0 or self.match(as_name(name)) >= 0

    def __repr__(self) -> str:
        first = listing(self.shown[:_PLACES_IN_REPR].to_pylist())
        more = " ..." if len(self) > _PLACES_IN_REPR else ""
        return f"<{len(self):,} {self.noun}s: {first}{more}>"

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

    @cached_property
    def _shown_strings(self) -> Strings:
        return Strings(*text_buffers(self.shown))

    def show(self, places: Indices) -> list[str]:
        return self._shown_strings.at(np.ascontiguousarray(places, np.int32))

    @cached_property
    def _by_name(self) -> _Lookup:
        return _Lookup(self.names)

    @cached_property
    def _by_label(self) -> _Lookup:
        return self._by_name if self.labels is None else _Lookup(self.labels, self.shown)

    @cached_property
    def _loose_spellings(self) -> list[pa.Array]:
        spellings = [self.names] if self.labels is None else [self.names, self.labels, self.shown]
        return [loose_all(part) for part in spellings]

    @cached_property
    def _loosely(self) -> _Lookup:
        return _Lookup(*self._loose_spellings)

    @cached_property
    def _by_other_names(self) -> list[_Lookup]:
        """For the attributes that are names too, such as `iata` or `station code`."""
        columns = [cells for name, cells in self.attributes.columns.items() if _OTHER_NAME.search(loose(name))]
        return [_Lookup(loose_all(pc.fill_null(cells.cast(pa.string()), text("")))) for cells in columns]

    @cached_property
    def _by_node(self) -> dict[object, int]:
        return {node: place for place, node in enumerate(self.nodes or ()) if node is not None}

    def _of_node(self, node: object) -> int:
        """As the graph finds it: `(1, 2)` is `(1.0, 2.0)`, and an object needs no name."""
        try:
            return UNKNOWN if self.nodes is None or type(node) is str else self._by_node.get(node, UNKNOWN)
        except TypeError:  # it has no hash, so it is no node
            return UNKNOWN

    def match(self, name: str) -> int:
        """`find`, with UNKNOWN or AMBIGUOUS in place of an error."""
        place = self._by_name.find(name)
        if place == UNKNOWN:
            place = self._by_label.find(name)
        if place == UNKNOWN and name != name.strip():
            return self.match(name.strip())
        if place == UNKNOWN:
            place = self._loosely.find(loose(name))
        if place == UNKNOWN and name:
            place = max([UNKNOWN, *(lookup.find(loose(name)) for lookup in self._by_other_names)])
        return place

    def find(self, name: object) -> int:
        """The place of that name or label: exactly, or else ignoring case, accents and outer spaces."""
        if self.nodes is not None and (place := self._of_node(name)) >= 0:
            return place
        place = self.match(as_name(name))
        if place < 0:
            raise self.unknown(as_name(name))
        return place

    def find_all(self, names: pa.Array) -> Ints:
        """`find` for trimmed names in bulk, with UNKNOWN or AMBIGUOUS in place of an error."""
        places = self._by_name.find_all(names)
        left = np.flatnonzero(places == UNKNOWN)
        if len(left):
            places[left] = self._by_label.find_all(take(names, left))
            left = np.flatnonzero(places == UNKNOWN)
        if len(left):
            places[left] = self._loosely.find_all(loose_all(take(names, left)))
            left = np.flatnonzero((places == UNKNOWN) & (to_numpy(pc.binary_length(names)) > 0))
        if len(left):
            for lookup in self._by_other_names:
                places[left] = np.maximum(places[left], lookup.find_all(loose_all(take(names, left))))
        return places

    def completions(self, typed: str, most: int) -> list[str]:
        """The places whose name or label holds `typed`: whole matches first, then those that begin with it."""
        wanted = loose(as_name(typed)).encode("utf-8", "replace")
        ranks = np.full(len(self), _NO_MATCH, np.int8)
        for spellings in self._loose_spellings:
            offset = to_numpy(pc.find_substring(spellings, wanted))
            same_length = to_numpy(pc.binary_length(spellings)) == len(wanted)
            cases = [(offset == 0) & same_length, offset == 0, offset > 0]
            ranks = np.minimum(ranks, np.select(cases, [_WHOLE, _AT_START, _INSIDE], _NO_MATCH), dtype=np.int8)
        found = np.flatnonzero(ranks < _NO_MATCH)
        return self.show(found[np.argsort(ranks[found], kind="stable")[:most]])

    def unknown(self, name: str) -> UnknownPlace:
        """The error for a name that matches no place or several, with suggestions."""
        alike = np.logical_or.reduce([to_numpy(pc.equal(part, text(loose(name)))) for part in self._loose_spellings])
        if alike.any():
            choices = self.show(np.flatnonzero(alike))
            return UnknownPlace(f"{name!r} could be {listing(choices, 'or', most=10)}", name, choices)
        close = suggestions(name, self.shown, self.names, self.attributes.columns)
        hint = ""
        if close:
            hint = f"; did you mean {listing(close, 'or')}?"
        elif len(self):
            hint = f"; names look like {listing(self.shown[:3].to_pylist())}"
        return UnknownPlace(f"no {self.noun} is named {name!r}{hint}", name, close)
