"""Writes answers part by part, so that they need not fit in memory."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import IO, TYPE_CHECKING, Any, Protocol, TypeAlias, Unpack, cast, overload

import numpy as np
import pyarrow as pa

from wayfare import progress
from wayfare.api import ReadingOptions, table_options
from wayfare.errors import concerning
from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.arrays import Ints, Units, aligned
from wayfare.model.clock import Time
from wayfare.model.names import Names
from wayfare.model.network import Network, need_network
from wayfare.model.queries import Queries
from wayfare.options import documented
from wayfare.options.asked import remembering
from wayfare.planners.many.batch import SEARCHES_FOR_A_PAIR, Answers, answer_queries
from wayfare.planners.many.client import DaskClient
from wayfare.planners.many.matrix import check_matrix_size, cost_matrix, sites_or_all
from wayfare.planners.points.finder import StopFinder, restrict
from wayfare.planners.points.islands import ARRIVES, LEAVES
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.timetables.asked import Asked, Duration
from wayfare.readers.build.queries import read_queries
from wayfare.readers.build.stops import is_table_of_stops, read_place_list
from wayfare.readers.files.source import tracking_files
from wayfare.readers.formats.format import instance_of
from wayfare.readers.options import TableOptions
from wayfare.results.batch import Batch, Written
from wayfare.results.matrix import Matrix
from wayfare.writers.atomic import Destination, replacing
from wayfare.writers.files import STREAMED_FORMATS, format_of, save, write_tables


def write_answers(
    net: Network, parts: Iterable[Answers], output: Destination, *, inputs: Iterable[str] = (), partitioned: bool
) -> Written:
    """Streams the parts to one file or, if `partitioned`, to a folder with a Parquet file for each."""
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
        with concerning("output"):
            extension = format_of(output, STREAMED_FORMATS)
        with replacing(output, [*net.sources, *inputs]) as stream:
            write_tables(tables(), stream, extension)
    return written
