"""The public functions that join a reader to a planner."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from functools import partial
from typing import Any, Protocol, TypeAlias, TypedDict, Unpack, cast

from wayfare.errors import InputError, collecting_warnings, warn
from wayfare.model.kinds.benchmark import Benchmark
from wayfare.model.kinds.scatter import Scatter, needs_links
from wayfare.model.measures.cost_terms import CostChoice, named_terms, repeatable
from wayfare.model.network import Network
from wayfare.model.nodes import with_nodes
from wayfare.model.questions.names import Names, as_list
from wayfare.model.travel import travel_measure
from wayfare.options import documented, spelled
from wayfare.readers.build.links.directions import Ways, one_way_network
from wayfare.readers.build.links.mode_names import read_mode_table, with_mode_names
from wayfare.readers.build.links.row_filter import RowFilter
from wayfare.readers.build.network import build_network
from wayfare.readers.build.prices.costs import CostNotChosen
from wayfare.readers.build.prices.measures import with_traits
from wayfare.readers.build.prices.place_costs import terms_of_links
from wayfare.readers.build.prices.sums import SumChoice, columns_named, with_sums
from wayfare.readers.build.projects.tasks import read_tasks
from wayfare.readers.build.stops.points import is_point_table, read_scatter
from wayfare.readers.files.source import Source, tracking_files
from wayfare.readers.formats.graphs import nodes_of
from wayfare.readers.formats.gtfs import format as gtfs
from wayfare.readers.formats.osm.format import OSM, check_street_options
from wayfare.readers.formats.row_labels import row_labels
from wayfare.readers.formats.saved import read_saved
from wayfare.readers.formats.squares import warn_of_free_links
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import network_reader, opened, read_network_tables
from wayfare.results.info import Info


class _Shaped(Protocol):
    """A DataFrame, an Arrow table or a matrix, of a library that need not be installed."""

    @property
    def shape(self) -> tuple[int, ...]: ...


class _Lazy(Protocol):
    """A Polars LazyFrame."""

    def collect(self) -> object: ...


TableSource: TypeAlias = str | os.PathLike[str] | Iterable[object] | _Shaped | _Lazy | Source
"""A path, an open file, a DataFrame, an Arrow table, a graph, a matrix, a list of records or a mapping of columns."""

Amount: TypeAlias = float | Decimal | str | timedelta
"""A number of 0 or more, which is taken exactly as it prints; or a duration, or a number with its unit."""


class ReadingOptions(TypedDict, total=False):
    """How to read a table, where it cannot be told from the table itself."""

    columns: Mapping[str, str | int] | None
    sheet: str | int | None
    encoding: str | None
    separator: str | None
    decimal: str | None
    header_row: int | None
    day_first: bool | None
    skip_bad_rows: bool


Reading = ReadingOptions  # the name under which it was released


def table_options(reading: Mapping[str, Any]) -> TableOptions:
    unknown = [name for name in reading if name not in ReadingOptions.__annotations__]
    if unknown:
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
    return TableOptions(**{name: value for name, value in reading.items() if value is not None})


def _refuse_settings(file: str | None, settings: Mapping[str, object]) -> None:
    given = [name for name, value in settings.items() if value is not None]
    if given:
        cause = f"this file fixes its own places, costs and rules, so {', '.join(map(spelled, given))} cannot apply"
        raise InputError(cause, file, option=given[0])


def _read_streets(source: TableSource) -> Network:
    content = opened(source)
    is_osm = isinstance(content, Source) and OSM.recognises(content)
    return read(content, profile="foot", cost="km") if is_osm else read(content)


@documented
def read(
    source: TableSource,
    *,
    places: TableSource | None = None,
    changes: TableSource | None = None,
    cost: CostChoice = None,
    change_cost: Amount | None = None,
    two_way: bool | None = None,
    one_way: bool = False,
    where: str | Iterable[str] | None = (),
    blanks: str | None = None,
    profile: str | os.PathLike[str] | Mapping[str, object] | None = None,
    travel_time: Names = None,
    measures: SumChoice = None,
    mode_names: TableSource | None = None,
    layer: str | None = None,
    crs: str | int | None = None,
    join_within: Amount | None = None,
    feeds: Iterable[TableSource] | str | os.PathLike[str] = (),
    streets: TableSource | None = None,
    **reading: Unpack[ReadingOptions],
) -> Network:
    """Reads a network from a file, a folder, a DataFrame, a NetworkX graph, a sparse matrix or a list of records.

    The format is told from the content. A table of tasks gives a project, and a tour benchmark gives its own tour.

    Returns:
        The network. Its `info()` says how the source was read, and what was assumed.

    Raises:
        InputError: The source cannot be read, or an argument does not fit it. The error names the file, row and cause.
        LimitExceeded: The source is beyond a stated limit. The message says how to raise it.

    Example:
        >>> read([{"from": "A", "to": "B", "price": 5, "hours": 2}], two_way=True)
        <Network of 2 places, 1 link; cost: price>
    """
    if two_way and one_way:
        raise InputError("links cannot be both two-way and one-way", option="two_way")
    if one_way:
        two_way = False
    cost = repeatable(cost)
    terms = named_terms(cost)
    cost_columns = tuple(str(name).partition("=")[0] for name, _ in terms)
    timed_by = tuple(map(str, as_list(travel_time)))
    options = replace(
        table_options(reading), wanted=cost_columns, summed=(*timed_by, *columns_named(measures)), profile=profile
    )
    of_layers: dict[str, Any] = {"layer": layer, "crs": crs, "join_within": join_within}
    options = replace(options, **of_layers)
    only_for_links = {
        **of_layers,
        "places": places,
        "changes": changes,
        "change_cost": change_cost,
        "cost": terms or None,
        "two_way": two_way or None,
    }
    of_columns = {"measures": measures or None, "mode_names": mode_names}
    row_filter = RowFilter(list(map(str, as_list(where))), blanks)
    is_matrix = False
    more_feeds = list(feeds) if isinstance(feeds, list | tuple) else [feeds]
    if gtfs.is_list_of_feeds(source):
        listed = cast(list[TableSource], source)
        source, more_feeds = listed[0], [*listed[1:], *more_feeds]
    with tracking_files() as paths:
        content = opened(source)
        labels = row_labels(source)
        nodes = nodes_of(source)
        del source  # with `content` below, this frees the bytes of a large file before the network is built
        check_street_options(content, profile, two_way)
        mode_table = read_mode_table(mode_names, options)
        read_network = network_reader(content)
        if more_feeds:
            read_network = partial(gtfs.read_several, more=[*map(opened, more_feeds)])
        if read_network:
            fixed = {**only_for_links, "columns": options.columns or None}
            if read_network is read_saved:
                del fixed["cost"]
            _refuse_settings(getattr(content, "name", None), fixed)
            net = read_network(content, options)
            if isinstance(net, Scatter) and (where or measures):
                raise needs_links("where" if where else "measures", net.places.file)
            if two_way is False:
                net = one_way_network(net, as_written=one_way)
            net = with_sums(with_mode_names(net, mode_table), measures)
            net = row_filter.apply(net.with_cost(cost) if terms else net)
        else:
            tables = read_network_tables(content, places, changes, options)
            tables.mode_names = mode_table
            is_matrix = tables.is_matrix
            del content
            if not is_matrix and tables.shapes is None and is_point_table(tables.links):
                needing_links = {"places": places, "changes": changes, "change_cost": change_cost}
                needing_links |= {"where": where or None, **of_columns}
                net = read_scatter(tables.links, terms, needing_links)
            elif tables.lists_tasks:
                _refuse_settings(tables.links.file, {**only_for_links, **of_columns})
                net = row_filter.apply(read_tasks(tables.links))
            else:
                of_links = terms_of_links(tables, terms, list(measures) if isinstance(measures, Mapping) else [])
                ways = Ways(two_way, as_written=one_way)
                net = build_network(tables, of_links, change_cost, ways, measures, row_filter)
                net = replace(with_traits(net, measures or ()), row_labels=() if is_matrix else labels)
                net = net if nodes is None else replace(net, places=with_nodes(net.places, nodes))
                net = net if of_links is terms else net.with_cost(cost)
        if streets is not None:
            net = gtfs.with_streets(net, partial(_read_streets, streets))
    if timed_by:
        net = replace(net, travel_time=timed_by)
        travel_measure(net)  # refuses a name that is no measure
    net = net.read_from(paths) if isinstance(net, Benchmark) else replace(net, sources=tuple(paths))
    if is_matrix:
        warn_of_free_links(net)
    return net


def describe(source: Any, **reading: Any) -> Info:
    """`read(...).info()`, which also answers when the table does not say which column is the cost."""
    source = opened(source)
    reading.update({name: opened(reading[name]) for name in ("places", "changes", "mode_names") if name in reading})
    try:
        with collecting_warnings() as caught:
            net = read(source, **reading)
    except CostNotChosen as error:
        return Info(read(source, **{**reading, "cost": "hops"}), error.cause)
    for warning in caught:
        warn(str(warning), warning.option)
    return Info(net, None)
