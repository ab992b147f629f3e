"""`batch`: a route for each row of a table."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import IO, Any, TypeAlias, Unpack, cast, overload

import pyarrow as pa

from wayfare.api import ReadingOptions, table_options
from wayfare.bulk.frame import Frame
from wayfare.bulk.streaming import write_answers
from wayfare.errors import concerning
from wayfare.model.network import Network, need_network
from wayfare.model.questions.names import Names
from wayfare.model.questions.queries import Queries
from wayfare.model.times.clock import Time
from wayfare.options import documented
from wayfare.options.asked import remembering
from wayfare.planners.many.batch import SEARCHES_FOR_A_PAIR, Answers, answer_queries
from wayfare.planners.many.client import DaskClient
from wayfare.planners.points.finder import restrict
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.timetables.asked import Asked, Duration
from wayfare.readers.build.queries import read_queries
from wayfare.readers.files.source import tracking_files
from wayfare.readers.formats.format import instance_of
from wayfare.readers.options import TableOptions
from wayfare.results.batch import Batch, Written
from wayfare.writers.atomic import Destination

ROWS_IN_A_TASK = 20_000
TIMED_ROWS_IN_A_TASK = 1_000  # each is a whole search, and a journey until its part is done
ROWS_WITH_PATHS = 8_192  # a path may take a hundred times the memory of the rest of its row


Columns: TypeAlias = Mapping[str, Iterable[object]]
Rows: TypeAlias = Iterable[Mapping[str, object] | Sequence[object]]
QueryTable: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes] | Frame | Columns | Rows
"""A path, an open file, or a table in memory."""


def _read_parts(queries: QueryTable, options: TableOptions, with_times: bool) -> Iterator[Queries]:
    with concerning("queries"):
        yield from read_queries(queries, options, with_times)


def _cut(parts: Iterable[Queries], most_rows: int) -> Iterator[Queries]:
    """A part without rows is kept, since it carries the columns."""
    for part in parts:
        for start in range(0, max(len(part), 1), most_rows):
            yield part[start : start + most_rows]


def run_batch(
    net: Network,
    queries: QueryTable,
    options: TableOptions,
    asked: Asked,
    *,
    paths: bool = False,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    workers: int | None = None,
    client: DaskClient | None = None,
    output: Destination | None = None,
) -> Batch | Written:
    """`batch`, for a caller that has its own `TableOptions`."""
    need_network(net)
    options = replace(options, links_file=net.links.file)
    unread = _read_parts(queries, options, with_times=asked.has_time or net.timetable is not None)
    with tracking_files() as inputs:
        first = next(unread)
    parts: Iterable[Queries] = chain([first], unread)
    if paths and output:
        parts = _cut(parts, ROWS_WITH_PATHS)
    work: Callable[..., Answers]
    if first.times is not None or asked.is_timed(net):
        from wayfare.planners.timetables.batch import answer_in_time
        from wayfare.planners.timetables.choosing import Request

        restricted = RestrictedNetwork(net)
        work = partial(answer_in_time, request=Request.of(asked, avoid, modes, snap), paths=paths)
        parts = _cut(parts, TIMED_ROWS_IN_A_TASK)
    else:
        restricted = restrict(net, avoid, modes, snap).for_searches(int(len(first) * SEARCHES_FOR_A_PAIR), workers)
        work = partial(answer_queries, paths=paths, snap=snap)

    if client is None:
        answers: Iterator[Answers] = (work(restricted, part, workers=workers) for part in parts)
    else:
        from wayfare.cluster import on_cluster

        answers = on_cluster(client, restricted, partial(work, workers=1), _cut(parts, ROWS_IN_A_TASK))
    if output is not None:
        return write_answers(net, answers, output, inputs=inputs, partitioned=client is not None)
    tables, answered = zip(*answers, strict=True)
    index = cast(Any, queries).index if instance_of(queries, "pandas", "DataFrame") else None
    return Batch(net, pa.concat_tables(tables), sum(answered), tuple(inputs), index)


@overload
def batch(
    net: Network,
    queries: QueryTable,
    *,
    paths: bool = False,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    workers: int | None = None,
    client: DaskClient | None = None,
    output: None = None,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
    **reading: Unpack[ReadingOptions],
) -> Batch: ...
@overload
def batch(
    net: Network,
    queries: QueryTable,
    *,
    paths: bool = False,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    workers: int | None = None,
    client: DaskClient | None = None,
    output: Destination,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
    **reading: Unpack[ReadingOptions],
) -> Written: ...
@remembering
@documented
def batch(
    net: Network,
    queries: QueryTable,
    *,
    paths: bool = False,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    workers: int | None = None,
    client: DaskClient | None = None,
    output: Destination | None = None,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
    **reading: Unpack[ReadingOptions],
) -> Batch | Written:
    """The cheapest route for each from/to row of a file, a DataFrame or a list.

    An end may be a point, in the columns `from_lat`, `from_lon`, `to_lat` and `to_lon`.

    A row with an unknown place or without a route is no error: its `status` and `reason` say what is wrong. With
    `output` the rows stream to that file, and memory stays level however many there are.

    On a timetable, a row may have its own time to depart and its own deadline, in columns such as `depart` and
    `arrive_by`. The arguments of those names hold where it has none.

    Returns:
        The rows in their order, with their own columns and those of the answer. With `output`, a `Written` that
        counts them.

    Raises:
        UnknownPlace: A name in `avoid` matches no place, or several.
        InputError: The queries cannot be read, a mode is unknown, `workers` is out of range, or `output` names no
            format that can be streamed.
        WayfareError: The Dask cluster failed.

    Example:
        >>> import wayfare
        >>> net = wayfare.read([("A", "B", 2), ("B", "C", 3)], two_way=True)
        >>> rows = wayfare.batch(net, [{"from": "A", "to": "C"}, {"from": "A", "to": "X"}]).to_dict()["rows"]
        >>> [(row["cost"], row["status"]) for row in rows]
        [(5, 'ok'), (None, 'unknown place')]
    """
    asked = Asked(depart, arrive_by, None, fastest, change_time, walk)
    restrictions: dict[str, Any] = {"avoid": avoid, "modes": modes, "snap": snap}
    options = table_options(reading)
    return run_batch(
        net, queries, options, asked, paths=paths, workers=workers, client=client, output=output, **restrictions
    )
