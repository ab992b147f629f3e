"""Writes answers part by part, so that they need not fit in memory."""

import os
from collections.abc import Iterable, Iterator

import pyarrow as pa

from wayfare import progress
from wayfare.errors import concerning
from wayfare.model.network import Network
from wayfare.planners.many.batch import Answers
from wayfare.results.batch import Written
from wayfare.writers.atomic import Destination, replacing
from wayfare.writers.files import STREAMED_FORMATS, format_of, write_tables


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
