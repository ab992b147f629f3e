"""Many questions at once: joins a reader, the planner, threads or a cluster, and a writer."""

import os
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any, Unpack, overload

import numpy as np
import pyarrow as pa

from wayfare import limits, progress
from wayfare.api import ReadingOptions, table_options
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.arrays import Ints, Units, aligned
from wayfare.model.names import Names
from wayfare.model.network import Network
from wayfare.planners.many.batch import SEARCHES_FOR_A_PAIR, Answers, answer_queries
from wayfare.planners.many.matrix import cost_matrix, places_or_all
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.readers.build.queries import read_queries
from wayfare.readers.files.source import tracking_files
from wayfare.readers.formats.frames import instance_of
from wayfare.readers.options import TableOptions
from wayfare.results.batch import Batch, Written
from wayfare.results.matrix import Matrix
from wayfare.writers.atomic import Destination, replacing
from wayfare.writers.files import STREAMED_FORMATS, format_of, save, write_tables

CELLS_IN_A_TASK = 2_000_000
ROWS_IN_A_TASK = 20_000
ROWS_WITH_PATHS = 8_192  # a path may take a hundred times the memory of the rest of its row


def _write(
    net: Network, parts: Iterable[Answers], output: Destination, inputs: Iterable[str], partitioned: bool
) -> Written:
    written = Written(net, os.fspath(output), 0, 0)

    def tables() -> Iterator[pa.Table]:
        for table, answered in parts:
            written.rows += len(table)
            written.answered += answered
            progress.report(f"{written.rows:,} rows written")
            yield table

    if partitioned:
        from wayfare.writers.parts import write_parts

        write_parts(tables(), output)
    else:
        extension = format_of(output, STREAMED_FORMATS)
        with replacing(output, [*net.sources, *inputs]) as stream:
            write_tables(tables(), stream, extension)
    return written


def _block(restricted: RestrictedNetwork, origins: Ints, destinations: Ints | None) -> Units:
    columns = places_or_all(restricted.net, None) if destinations is None else aligned(destinations)
    return cost_matrix(restricted, aligned(origins), columns, 1).units


@overload
def matrix(
    net: Network, origins: Names = ..., destinations: Names = ..., *, output: None = None, **options: Any
) -> Matrix: ...
@overload
def matrix(
    net: Network, origins: Names = ..., destinations: Names = ..., *, output: Destination, **options: Any
) -> Written: ...
def matrix(  # type: ignore[misc]
    net: Network,
    origins: Names = None,
    destinations: Names = None,
    *,
    avoid: Names = (),
    modes: Names = None,
    long: bool = False,
    workers: int | None = None,
    client: Any = None,
    output: Destination | None = None,
) -> Matrix | Written:
    """The cost from each origin to each destination; by default, between all places.

    With `output` it goes to that file, a row for each origin or, with `long`, for each pair. With a Dask `client` the
    cluster does the work, and `output` is a folder of Parquet files in the long form, of any size.

    >>> import numpy, wayfare
    >>> net = wayfare.read([("A", "B", 2), ("B", "C", 3)], two_way=False)
    >>> numpy.asarray(wayfare.matrix(net, ["A", "C"], ["B", "C"])).tolist()
    [[2.0, 5.0], [inf, 0.0]]
    """
    restricted = RestrictedNetwork(net, avoid, modes)
    rows, columns = places_or_all(net, origins), places_or_all(net, destinations)
    if client is None:
        result = cost_matrix(restricted, rows, columns, workers, long)
        if output is None:
            return result
        save(result, output)
        return Written(net, os.fspath(output), result.units.size, int((result.units < UNREACHED).sum()))
    from wayfare.cluster import on_cluster

    step = max(min(CELLS_IN_A_TASK // max(len(columns), 1), len(rows) // 16), 1)
    groups = [rows[start : start + step] for start in range(0, len(rows) or 1, step)]
    work = partial(_block, destinations=None if destinations is None else columns)
    blocks = on_cluster(client, restricted.for_searches(len(rows), workers), work, groups)
    if output is None:
        limits.MATRIX_CELLS.check(len(rows) * len(columns), f"{len(rows):,} by {len(columns):,} places")
        return Matrix(net, rows, columns, np.concatenate(list(blocks)), long)
    parts = (
        Answers(Matrix(net, group, columns, units).to_arrow(long=True), int((units < UNREACHED).sum()))
        for group, units in zip(groups, blocks, strict=True)
    )
    return _write(net, parts, output, (), partitioned=True)


def run_batch(
    restricted: RestrictedNetwork,
    queries: Any,
    options: TableOptions,
    paths: bool,
    workers: int | None,
    client: Any,
    output: Destination | None,
) -> Batch | Written:
    net, rest = restricted.net, read_queries(queries, options)
    with tracking_files() as inputs:
        first = next(rest)
    restricted = restricted.for_searches(int(len(first) * SEARCHES_FOR_A_PAIR), workers)
    size = ROWS_WITH_PATHS if paths and output else len(first) + 1 if client is None else ROWS_IN_A_TASK
    parts = (part[start : start + size] for part in chain([first], rest) for start in range(0, len(part) or 1, size))
    if client is None:
        answers: Iterator[Answers] = (answer_queries(restricted, part, paths, workers) for part in parts)
    else:
        from wayfare.cluster import on_cluster

        answers = on_cluster(client, restricted, partial(answer_queries, paths=paths, workers=1), parts)
    if output is not None:
        return _write(net, answers, output, inputs, partitioned=client is not None)
    tables, answered = zip(*answers, strict=True)
    index = queries.index if instance_of(queries, "pandas", "DataFrame") else None
    return Batch(net, pa.concat_tables(tables), sum(answered), tuple(inputs), index)


@overload
def batch(net: Network, queries: Any, *, output: None = None, **options: Any) -> Batch: ...
@overload
def batch(net: Network, queries: Any, *, output: Destination, **options: Any) -> Written: ...
def batch(  # type: ignore[misc]
    net: Network,
    queries: Any,
    *,
    paths: bool = False,
    avoid: Names = (),
    modes: Names = None,
    workers: int | None = None,
    client: Any = None,
    output: Destination | None = None,
    **reading: Unpack[ReadingOptions],
) -> Batch | Written:
    """The cheapest route for each from/to row of a file, a DataFrame or a list. A row that has none says why.

    With `output` the rows stream to that file, and memory stays level however many there are. With a Dask `client`
    the cluster does the work, and `output` is a folder of Parquet files.

    >>> import wayfare
    >>> net = wayfare.read([("A", "B", 2), ("B", "C", 3)], two_way=True)
    >>> rows = wayfare.batch(net, [{"from": "A", "to": "C"}, {"from": "A", "to": "X"}]).to_dict()["rows"]
    >>> [(row["cost"], row["status"]) for row in rows]
    [(5, 'ok'), (None, 'unknown place')]
    """
    return run_batch(
        RestrictedNetwork(net, avoid, modes), queries, table_options(reading), paths, workers, client, output
    )
