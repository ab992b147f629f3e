"""The immutable network that every question is asked on."""

import threading
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from wayfare.errors import InputError
from wayfare.kernels.index.hierarchy import Hierarchy
from wayfare.kernels.paths.rules import Rules
from wayfare.kernels.paths.states import StateGraph
from wayfare.model import geography
from wayfare.model.amounts import Amounts, Number
from wayfare.model.arrays import Ints
from wayfare.model.links import TWO_WAY, Changes, Links
from wayfare.model.places import Places
from wayfare.model.spelling import counted, find_header, listing

if TYPE_CHECKING:
    from wayfare.results.info import Info

Derived = TypeVar("Derived")


@dataclass(frozen=True, eq=False)
class Index:
    """A contraction hierarchy over the states, as `Hierarchy` takes it."""

    rank: Ints
    core: int
    first: Ints
    second: Ints
    kept: NDArray[np.uint8]


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Places, links and change rules. Made by `wayfare.read`; immutable, and safe to share between threads."""

    places: Places
    links: Links
    changes: Changes
    cost: Amounts
    cost_terms: Mapping[str, Number]  # the weight of each measure in the cost
    measures: Mapping[str, Amounts]
    columns: Mapping[str, str] = field(default_factory=dict)  # the column that was read for each role
    notes: tuple[str, ...] = ()
    skipped_rows: int = 0
    sources: tuple[str, ...] = ()  # the files that it was read from
    index: Index | None = None
    prepared: bool = False  # also where an index was found not to pay

    def __post_init__(self) -> None:
        self.__dict__.update(_derived={}, _lock=threading.RLock())

    def __getstate__(self) -> dict[str, Any]:
        return {part.name: getattr(self, part.name) for part in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self.__post_init__()

    def __repr__(self) -> str:
        sizes = {"place": len(self.places), "link": len(self.links), "mode": len(self.modes)}
        contents = ", ".join(counted(size, noun) for noun, size in sizes.items() if size)
        return f"<Network of {contents}; cost: {self.cost_name}>"

    @property
    def modes(self) -> list[str]:
        return [mode for mode in self.links.modes if mode]

    @property
    def cost_name(self) -> str:
        return " + ".join(name if weight == 1 else f"{weight} x {name}" for name, weight in self.cost_terms.items())

    def derived(self, key: Hashable, make: Callable[[], Derived]) -> Derived:
        """Something that follows from the network, made once, on first use."""
        known: dict[Hashable, Derived] = self.__dict__["_derived"]
        if key not in known:
            with self.__dict__["_lock"]:
                if key not in known:
                    known[key] = make()
        return known[key]

    @property
    def rules(self) -> Rules:
        changes = self.changes
        return self.derived(
            "rules",
            lambda: Rules(
                len(self.places),
                len(self.links.modes),
                changes.place,
                changes.from_mode,
                changes.to_mode,
                self.cost.changes,
            ),
        )

    def states(self, merge_free: bool = True) -> StateGraph:
        """The graph that trips are searched on."""
        links = self.links
        return self.derived(
            ("states", merge_free),
            lambda: StateGraph(
                len(self.places),
                links.tail,
                links.head,
                links.mode,
                (links.direction == TWO_WAY).view(np.uint8),
                self.cost.links,
                self.rules,
                merge_free,
            ),
        )

    def hierarchy(self) -> Hierarchy | None:
        index = self.index
        if index is None:
            return None
        return self.derived("hierarchy", lambda: Hierarchy(self.states(), *vars(index).values()))

    def measure(self, name: str, also: Sequence[str] = ()) -> tuple[str, Amounts]:
        """A measure with its proper name: a column, or else `hops` or `km`. An error also offers `also`."""
        found = find_header(name, self.measures)
        if found is not None:
            return found, self.measures[found]
        fault = self.links.attributes.faults.get(find_header(name, self.links.attributes.faults) or "")
        if fault is not None:
            raise InputError(*fault.args)
        found = find_header(name, built_in_measures(self.places))
        if found is None:
            known = dict.fromkeys([*self.measures, *built_in_measures(self.places), *also])
            raise InputError(f"there is no measure {name!r}; the measures are {listing(known)}")
        return found, self.derived(found, lambda: built_in_measure(found, self.places, self.links, len(self.changes)))

    def open_to_filters(self) -> "Network":
        """The network that a filter takes its links from."""
        return self

    def where(self, *conditions: str, blanks: str | None = None) -> "Network":
        """The same places, with only the links that meet every condition, such as `"Draft >= 12"`.

        Where a link's cell is blank, `blanks` must say whether to "keep" or "drop" it. An index is not carried over.
        """
        from wayfare.model.filters import filtered

        listed = (one for given in conditions for one in (given if isinstance(given, list | tuple) else [given]))
        return filtered(self, listed, blanks)

    def info(self) -> "Info":
        """What was read and what was assumed."""
        from wayfare.results.info import Info

        return Info(self)

    def save(self, path: str | PathLike[str]) -> None:
        """Writes a `.wayfare` file, index included, that `wayfare.read` and every command can open."""
        from wayfare.writers.saved import save_network

        save_network(self, path)

    def to_networkx(self) -> Any:
        """A `MultiDiGraph` with an edge for each way that an open link runs. Change rules are left out."""
        from wayfare.writers.graphs import to_networkx

        return to_networkx(self)


def need_network(net: object) -> None:
    if not isinstance(net, Network):
        raise InputError(f"expected a network, not {type(net).__name__}: pass it through wayfare.read() first")


def built_in_measures(places: Places) -> list[str]:
    return ["hops", "km"] if places.geographic else ["hops"]


def built_in_measure(name: str, places: Places, links: Links, rule_count: int) -> Amounts:
    if name == "hops":
        return Amounts(np.ones(len(links), np.int64), np.zeros(rule_count, np.int64))
    lengths = geography.kilometres(places, links.tail, links.head)
    if len(unknown := np.flatnonzero(np.isnan(lengths))):
        raise InputError("km needs the coordinates of both ends", links.file, int(links.rows[unknown[0]]))
    return geography.as_measure(lengths, rule_count)
