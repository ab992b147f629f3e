"""A folder of Parquet files that appears whole or not at all."""

import os
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

import pyarrow as pa

from wayfare.errors import InputError
from wayfare.writers.atomic import Destination, draft_beside, reporting_failure
from wayfare.writers.tables import write_parquet

_PART = re.compile(r"part-\d{8}\.parquet")


def _holds_only_parts(folder: Path) -> bool:
    return folder.is_dir() and all(_PART.fullmatch(file.name) for file in folder.iterdir())


def write_parts(tables: Iterable[pa.Table], path: Destination) -> None:
    """The parts sort in the order of their rows. Only an earlier folder of such parts is replaced."""
    target = Path(os.path.realpath(path))
    draft, earlier = draft_beside(target), draft_beside(target)
    with reporting_failure(path):
        if target.exists() and not _holds_only_parts(target):
            raise InputError(
                "this exists, and is not the output of an earlier run; name a new folder",
                os.fspath(path),
                option="output",
            )
        try:
            draft.mkdir()
            for number, table in enumerate(tables):
                with (draft / f"part-{number:08}.parquet").open("wb") as stream:
                    write_parquet([table], stream)
                    os.fsync(stream.fileno())
            if target.exists():
                target.rename(earlier)
            draft.rename(target)
        finally:
            if earlier.exists() and not target.exists():
                earlier.rename(target)
            for leftover in (draft, earlier):
                shutil.rmtree(leftover, ignore_errors=True)
