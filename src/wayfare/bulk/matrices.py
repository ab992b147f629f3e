"""`matrix`: every origin against every destination."""

import os
from functools import partial
from typing import TYPE_CHECKING, cast, overload

import numpy as np

from wayfare.bulk.frame import Frame
from wayfare.bulk.streaming import write_answers
from wayfare.errors import concerning
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Ints, Units, aligned
from wayfare.model.network import Network, need_network
from wayfare.model.questions.names import Names
from wayfare.model.times.clock import Time
from wayfare.options import documented
from wayfare.options.asked import remembering
from wayfare.planners.many.batch import Answers
from wayfare.planners.many.client import DaskClient
from wayfare.planners.many.matrix import check_matrix_size, cost_matrix, sites_or_all
from wayfare.planners.points.finder import StopFinder
from wayfare.planners.points.islands import ARRIVES, LEAVES
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.timetables.asked import Asked, Duration
from wayfare.readers.build.stops.table import is_table_of_stops, read_place_list
from wayfare.readers.options import TableOptions
from wayfare.results.batch import Written
from wayfare.results.matrix import Matrix
from wayfare.writers.atomic import Destination
from wayfare.writers.files import save

if TYPE_CHECKING:
    from wayfare.planners.timetables.many import MatrixQuestion

CELLS_IN_A_TASK = 2_000_000
FEWEST_MATRIX_TASKS = 16


def _matrix_block(restricted: RestrictedNetwork, origins: Ints, destinations: Ints | None) -> Units:
    """One task of a cluster. None stands for all places, so that they need not be sent with every task."""
    columns = np.arange(len(restricted.net.places), dtype=np.int32) if destinations is None else aligned(destinations)
    return cost_matrix(restricted, aligned(origins), columns, workers=1).units


def _origins_of_each_task(origins: Ints, column_count: int) -> list[Ints]:
    """At least one group, though it may be empty."""
    rows_that_fit = CELLS_IN_A_TASK // max(column_count, 1)
    size = max(min(rows_that_fit, len(origins) // FEWEST_MATRIX_TASKS), 1)
    return [origins[start : start + size] for start in range(0, max(len(origins), 1), size)]


def _names(net: Network, given: Names | Frame, option: str) -> Names:
    """A table has a column of places, or the coordinates of points."""
    if is_table_of_stops(given):
        with concerning(option):
            given = read_place_list(given, net.places, TableOptions())
    return cast(Names, given)


def _count_reached(units: Units) -> int:
    return int((units < UNREACHED).sum())


def _saved(result: Matrix, output: Destination | None) -> Matrix | Written:
    if output is None:
        return result
    with concerning("output"):
        save(result, output)
    return Written(result.network, os.fspath(output), result.units.size, _count_reached(result.units))


def _timed_matrix(
    question: "MatrixQuestion", long: bool, workers: int | None, client: DaskClient | None, output: Destination | None
) -> Matrix | Written:
    if client is None:
        return _saved(question.answer(question.units(workers), long), output)

    from wayfare.cluster import on_cluster

    net = question.searcher.net
    blocks = question.in_blocks(FEWEST_MATRIX_TASKS, CELLS_IN_A_TASK)
    solved = on_cluster(client, RestrictedNetwork(net), question.work(), [block.task() for block in blocks])
    if output is None:
        return question.answer(question.joined(solved), long)
    question.check_dates()
    parts = (
        Answers(block.matrix(units, long=True).to_arrow(), _count_reached(units))
        for block, units in zip(blocks, solved, strict=True)
    )
    return write_answers(net, parts, output, partitioned=True)


@overload
def matrix(
    net: Network,
    origins: Names | Frame = None,
    destinations: Names | Frame = None,
    *,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    long: bool = False,
    workers: int | None = None,
    client: DaskClient | None = None,
    output: None = None,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
) -> Matrix: ...
@overload
def matrix(
    net: Network,
    origins: Names | Frame = None,
    destinations: Names | Frame = None,
    *,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    long: bool = False,
    workers: int | None = None,
    client: DaskClient | None = None,
    output: Destination,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
) -> Written: ...
@remembering
@documented
def matrix(
    net: Network,
    origins: Names | Frame = None,
    destinations: Names | Frame = None,
    *,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    long: bool = False,
    workers: int | None = None,
    client: DaskClient | None = None,
    output: Destination | None = None,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
) -> Matrix | Written:
    """The cost from each origin to each destination.

    Either side may be a table, with a column of places or with `lat` and `lon`.

    A pair without a route, or with an avoided end, costs infinity. With both `client` and `output`, the output is a
    folder of Parquet files that has a row for each pair, and need not fit in memory.

    Returns:
        The matrix, which NumPy and pandas can take. With `output`, a `Written` that counts the pairs.

    Raises:
        UnknownPlace: A name matches no place, or several.
        InputError: A mode is unknown, `workers` is out of range, or `output` names no format that can be written.
        LimitExceeded: The matrix has too many cells to hold in memory.
        WayfareError: The Dask cluster failed.

    Example:
        >>> import numpy, wayfare
        >>> net = wayfare.read([("A", "B", 2), ("B", "C", 3)], two_way=False)
        >>> numpy.asarray(wayfare.matrix(net, ["A", "C"], ["B", "C"])).tolist()
        [[2.0, 5.0], [inf, 0.0]]
    """
    need_network(net)
    origins, destinations = _names(net, origins, "origins"), _names(net, destinations, "destinations")
    asked = Asked(depart, arrive_by, None, fastest, change_time, walk)
    if asked.is_timed(net):
        from wayfare.planners.timetables.choosing import Request
        from wayfare.planners.timetables.many import MatrixQuestion

        question = MatrixQuestion.of(net, Request.of(asked, avoid, modes, snap), origins, destinations)
        return _timed_matrix(question, long, workers, client, output)
    finder = StopFinder(net)
    rows = sites_or_all(finder, origins, "origins", LEAVES)
    columns = sites_or_all(finder, destinations, "destinations", ARRIVES)
    restricted = finder.question(avoid, modes, snap)
    net = restricted.view
    if client is None:
        return _saved(cost_matrix(restricted, rows, columns, workers, long), output)

    from wayfare.cluster import on_cluster

    groups = _origins_of_each_task(rows, len(columns))
    work = partial(_matrix_block, destinations=None if destinations is None and not finder.needs else columns)
    blocks = on_cluster(client, restricted.for_searches(len(rows), workers), work, groups)
    if output is None:
        check_matrix_size(rows, columns)
        return Matrix(net, rows, columns, np.concatenate(list(blocks)), long)
    parts = (
        Answers(Matrix(net, group, columns, units).to_arrow(long=True), _count_reached(units))
        for group, units in zip(groups, blocks, strict=True)
    )
    return write_answers(net, parts, output, partitioned=True)
