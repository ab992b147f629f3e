"""The immutable network that every question is asked on."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from decimal import Decimal
from os import PathLike
from typing import TYPE_CHECKING, Any, Self, TypeVar, cast

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError, concerning
from wayfare.kernels.index.hierarchy import Hierarchy
from wayfare.kernels.paths.rules import Rules
from wayfare.kernels.paths.states import StateGraph
from wayfare.kernels.paths.turns import TurnRules
from wayfare.model.base.arrays import Indices
from wayfare.model.base.cores import core_count
from wayfare.model.base.memo import Memo
from wayfare.model.base.spelling import counted, find_header, listing
from wayfare.model.filtering.conditions import Condition
from wayfare.model.filtering.filters import links_to_keep
from wayfare.model.indexing.building import customisable_index
from wayfare.model.indexing.contraction import contract
from wayfare.model.indexing.indexes import Index, TreeIndex
from wayfare.model.indexing.weights import Customised
from wayfare.model.links import TWO_WAY, Changes, Links
from wayfare.model.measures.amounts import Amounts, Number
from wayfare.model.measures.cost_terms import CostChoice, named_terms, repeatable
from wayfare.model.places import Places
from wayfare.model.pricing import repricing
from wayfare.model.pricing.built_in import built_in_measure, built_in_measures
from wayfare.model.pricing.change_prices import StatedChanges
from wayfare.model.pricing.place_costs import place_amounts, place_terms, with_returns_apart
from wayfare.model.times.timetable import Departures, Timetable
from wayfare.output import Result, writers

if TYPE_CHECKING:
    import networkx
    import plotly.graph_objects

Derived = TypeVar("Derived")


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Places, links and change rules. Made by `wayfare.read`; immutable, and safe to share between threads.

    Attributes:
        places: The places. It has a length, `in` tests a name, and iterating gives each place as results show it.
        modes: The names of the modes. Empty if the links have none.
        columns: The header of the column that was read for each role, such as `from` and `to`.
        notes: What was assumed while reading, and what a filter removed.
        credit: Whom the data must be credited to, or None.
        changes: The change rules. Its length is their number.
        cost: The exact cost of each link and rule. Its `step` is the smallest difference that is told apart.
    """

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
    index: TreeIndex | Index | None = None
    prepared: bool = False  # also where an index was found not to pay
    credit: str | None = None  # what the data's licence asks to be shown with every answer
    timetable: Timetable | None = None
    travel_time: tuple[str, ...] = ()  # the measures that the user named as such
    traits: tuple[str, ...] = ()  # the measures that are not known to have a meaningful total, such as `lanes`
    row_labels: tuple[tuple[str | None, pa.Array], ...] = ()  # each level of a DataFrame's index, with its name
    mode_keys: tuple[str, ...] = ()  # what the links call each mode, where a table has given the modes names
    stated_changes: tuple[StatedChanges, ...] = ()  # from which another cost works out its own rules
    sums: Mapping[str, Mapping[str, Decimal]] = field(default_factory=dict)  # the parts of each defined measure

    def __post_init__(self) -> None:
        self.__dict__.update(_derived=Memo(), _lasting=Memo())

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
    def measure_names(self) -> list[str]:
        """The measures that were read, then the built-in ones."""
        return list(dict.fromkeys([*self.measures, *built_in_measures(self.places)]))

    @property
    def cost_name(self) -> str:
        return " + ".join(name if weight == 1 else f"{weight} x {name}" for name, weight in self.cost_terms.items())

    def derived(self, key: Hashable, make: Callable[[], Derived]) -> Derived:
        """Something that follows from the network, made once, on first use."""
        memo: Memo = self.__dict__["_derived"]
        return memo.get(key, make)

    def lasting(self, key: Hashable, make: Callable[[], Derived]) -> Derived:
        """`derived` for what follows from the places and links alone, and so is shared with other costs."""
        memo: Memo = self.__dict__["_lasting"]
        return memo.get(key, make)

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

    def _state_graph(self, *, merge_free: bool = True, searchable: bool = True) -> StateGraph:
        links = self.links
        return StateGraph(
            len(self.places),
            links.tail,
            links.head,
            links.mode,
            (links.direction == TWO_WAY).view(np.uint8),
            self.cost.links,
            self.rules,
            merge_free,
            None if self.places.through is None else self.places.through.view(np.uint8),
            TurnRules(links.turns.first, links.turns.steps),
            keep_closed=not isinstance(self.index, Index) or self.index.keeps_closed,
            searchable=searchable,
        )

    def states(self, merge_free: bool = True) -> StateGraph:
        """The graph that trips are searched on."""
        return self.derived(("states", merge_free), lambda: self._state_graph(merge_free=merge_free))

    def topology(self) -> StateGraph:
        """`states` for those who search no links: it may lack their weights, or have those of another cost."""
        return self.derived("topology", self._topology)

    def _topology(self) -> StateGraph:
        # With modes, even a search on the index compares parallel links in the graph.
        is_light = isinstance(self.index, TreeIndex) and not self.links.modes
        return self._state_graph(searchable=False) if is_light else self.states()

    def build_index(self, threads: int, like: Customised | None = None) -> Self:
        """The same network, prepared. `like` is the index of another of the same places, whose order may serve."""
        graph = self.states() if self.links.modes else self._state_graph(searchable=False)
        built = customisable_index(graph, self.cost, threads, like) or contract(self.states(), threads)
        return self._with_index(built, graph)

    def hierarchy(self) -> Customised | Hierarchy | None:
        """The index in the form that is searched, or None if there is no index."""
        return self.derived("hierarchy", self._opened_index)

    def _opened_index(self) -> Customised | Hierarchy | None:
        index = self.index
        if index is None:
            return None
        try:
            if isinstance(index, TreeIndex):
                return Customised.opened(index, self.topology(), self.cost)
            return Hierarchy(self.states(), index.rank, index.core, index.first, index.second, index.kept)
        except InputError:
            raise
        except ValueError as error:
            file = next(iter(self.sources), None)
            raise InputError(f"the file is damaged ({error}); prepare it again", file) from None

    def _with_index(self, built: Customised | Index | None, topology: StateGraph | None) -> Self:
        """It shares what was derived from the states so far."""
        prepared = replace(self, index=built.index if isinstance(built, Customised) else built, prepared=True)
        known = self.__dict__["_derived"].known
        shared = {key: known[key] for key in ("rules", ("states", True)) if key in known}
        if isinstance(built, Customised):
            shared |= {"hierarchy": built} if topology is None else {"hierarchy": built, "topology": topology}
        prepared.__dict__["_derived"].known.update(shared)
        prepared.__dict__["_lasting"] = self.__dict__["_lasting"]
        return prepared

    def _customised(self) -> Customised | None:
        index = self.hierarchy() if isinstance(self.index, TreeIndex) else None
        return index if isinstance(index, Customised) else None

    def _indexed_like(self, other: "Network") -> Self:
        """With an index, if `other` has one. That is a network of the same places, with other states."""
        return self if other.index is None else self.build_index(core_count(), other._customised())

    def measure(self, name: str, also: Sequence[str] = ()) -> tuple[str, Amounts]:
        """A measure with its proper name: a column, or else `hops` or `km`. An error lists `also` as choices too."""
        found = find_header(name, self.measures)
        if found is not None:
            return found, self.measures[found]
        unreadable = find_header(name, self.links.attributes.faults)
        if unreadable is not None:
            raise self.links.attributes.fault(unreadable)
        found = find_header(name, built_in_measures(self.places))
        if found is None:
            known = dict.fromkeys([*self.measure_names, *also])
            raise InputError(f"there is no measure {name!r}; the measures are {listing(known)}")
        return found, self.derived(found, lambda: built_in_measure(found, self.places, self.links, len(self.changes)))

    def with_only_links(self, kept: Indices, note: str) -> "Network":
        """The same places and rules with the links at these positions, and without an index."""
        # Where the cost is one of the measures, the two must remain one object.
        shortened = {
            amounts: replace(amounts, links=amounts.links[kept]) for amounts in {self.cost, *self.measures.values()}
        }
        return replace(
            self,
            links=self.links.take(kept),
            cost=shortened[self.cost],
            measures={name: shortened[amounts] for name, amounts in self.measures.items()},
            notes=(*self.notes, note),
            timetable=self.timetable and self.timetable.take(kept, len(self.links)),
            index=None,
            prepared=False,
        )

    def where(self, *conditions: str, blanks: str | None = None) -> "Network":
        """Keeps only the links that meet every condition.

        Args:
            *conditions: Each is a column, a comparison and a value, such as `"Draft >= 12"`. None is run as code.
            blanks: Whether to `"keep"` or `"drop"` a link whose cell is blank where a condition tests it.

        Returns:
            A network with the same places. It has an index if this one has.

        Raises:
            InputError: A condition is malformed or does not suit its column, or it meets a blank without `blanks`.
        """
        texts: list[str] = []
        for given in conditions:
            texts.extend(given if isinstance(given, list | tuple) else [given])
        if not texts and blanks is None:
            return self
        with concerning("where"):
            parsed = [Condition.parse(text) for text in texts]
        kept = links_to_keep(self, parsed, blanks)
        return self if kept is None else self.with_only_links(*kept)._indexed_like(self)

    def _with_prices(self, prices: repricing.Prices, changed: Indices | None = None) -> Self:
        """`changed` has the only links whose cost may differ, if those are known."""
        net = replace(self, **vars(prices), index=None, prepared=self.prepared and self.index is None)
        net.__dict__["_lasting"] = self.__dict__["_lasting"]
        index = self._customised()
        if index is None or not prices.give_same_states(self):
            return net._indexed_like(self)
        if net.cost is self.cost:
            return net._with_index(index, self.topology())
        index = index.with_cost(self.links, net.cost, core_count(), changed)
        return net._with_index(index, None if self.links.modes else self.topology())

    def _with_place_measures(self, cost: CostChoice) -> Self:
        """With a measure for each term that names an attribute of the places, which a link pays for its head."""
        net = self
        of_links = [*self.measure_names, *self.links.attributes.columns]
        for name, column in place_terms(named_terms(cost), list(self.places.attributes.columns), of_links).values():
            if self.timetable is not None:
                raise InputError("an attribute of the places cannot be part of the cost on a timetable", option="cost")
            if (net.links.direction == TWO_WAY).any():
                kept, links = with_returns_apart(net.links)
                doubled = net.with_only_links(kept, "each two-way link is two links, as places are part of the cost")
                net = cast(Self, replace(doubled, links=links)._indexed_like(net))
            net = net.with_measure(name, place_amounts(self.places, column)[net.links.head])
        return net

    def with_cost(self, cost: CostChoice) -> Self:
        """Plans by another cost, as reading the source with that cost would.

        Args:
            cost: A measure, several to add up, or a weight for each of some, such as `{"price": 1, "hours": 40}`.

        Returns:
            A network that shares the places and links of this one. It is prepared if this one is.

        Raises:
            InputError: A measure is unknown, a weight is no number, or the change costs do not suit the new cost.

        Example:
            >>> import wayfare
            >>> rows = [("from", "to", "price", "hours"), ("A", "B", 5, 2), ("A", "B", 9, 1)]
            >>> wayfare.route(wayfare.read(rows).with_cost({"price": 1, "hours": 10}), "A", "B").cost
            19
        """
        cost = repeatable(cost)
        priced = net = self._with_place_measures(cost)
        if cost is not None and isinstance(self.timetable, Departures) and self.timetable.guessed_cost:
            net = replace(self, timetable=replace(self.timetable, guessed_cost=None))
        return net._with_prices(repricing.with_cost(priced, cost))

    def with_measure(self, name: str, values: object, links: Iterable[int] | int | None = None) -> Self:
        """Gives a measure new values, or adds a measure. The cost and any sum that it is part of follow.

        Args:
            name: The measure. A new one needs values for all links.
            values: A value for each link, in order, or one value for them all. `inf` closes a link.
            links: The links to change: their positions, counted from 0 in the order of the source, or a flag for each
                link. The default is all.

        Returns:
            A network that shares the rest with this one. It is prepared if this one is.

        Raises:
            InputError: A value is negative or no number, their number is wrong, or a position is out of range.

        Example:
            >>> import wayfare
            >>> net = wayfare.prepare(wayfare.read([("A", "B", 1), ("B", "C", 1), ("A", "C", 5)], two_way=True))
            >>> wayfare.route(net.with_measure("cost", float("inf"), links=[1]), "A", "C").cost
            5
        """
        positions = None if links is None else repricing.link_positions(links, len(self.links))
        prices = repricing.with_measure(self, name, values, positions)
        return self._with_prices(prices, positions if prices.cost.exact_step == self.cost.exact_step else None)

    def info(self) -> Result:
        """Describes the network.

        Returns:
            An `Info`: what was read and what was assumed. It prints, converts and saves itself like any result.
        """
        return writers().describe_network(self)

    def plot(self, path: str | PathLike[str] | None = None) -> "plotly.graph_objects.Figure":
        """Draws the network: as a map if its places have coordinates, and otherwise as a diagram.

        Args:
            path: An `.html` file to write the picture to as well. It opens without a connection.

        Returns:
            A Plotly figure, which a notebook shows.

        Raises:
            InputError: `path` is no `.html` file that can be written.
            MissingExtra: Plotly is not installed.
        """
        return self.info().plot(path)

    def save(self, path: str | PathLike[str]) -> None:
        """Writes a `.wayfare` file, index included, that `wayfare.read` and every command can open.

        Args:
            path: The file. It is written whole or not at all.

        Raises:
            InputError: The file cannot be written, or the network was read from it.
        """
        writers().save_network(self, path)

    def to_networkx(self) -> "networkx.MultiDiGraph":
        """Converts the network for NetworkX. Change rules are left out.

        Returns:
            A graph with an edge for each way that an open link runs. An edge has `cost`, `weight` (the same), `row`,
            and the link's mode, measures and attributes.

        Raises:
            MissingExtra: NetworkX is not installed.
        """
        return writers().network_as_graph(self)


def need_network(net: object) -> None:
    if not isinstance(net, Network):
        raise InputError(f"expected a network, not {type(net).__name__}: pass it through wayfare.read() first")
