"""Saves a result in the format that the file's extension names."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import BinaryIO

import pyarrow as pa

from wayfare.errors import InputError
from wayfare.model.base.spelling import listing
from wayfare.results.result import Result
from wayfare.writers import tables
from wayfare.writers.atomic import Destination, replacing
from wayfare.writers.maps.geojson import to_geojson
from wayfare.writers.maps.gpx import to_gpx
from wayfare.writers.text.results import whole_text
from wayfare.writers.tsplib import to_tsplib_tour


def _picture(result: Result) -> str:
    from wayfare.writers.figures.page import to_page

    return to_page(result)


TABLE_FORMATS = (".csv", ".tsv", ".xlsx", ".parquet", ".jsonl")
STREAMED_FORMATS = (*TABLE_FORMATS, ".json")
_TEXTS: dict[str, Callable[[Result], str]] = {
    ".json": lambda result: tables.to_json(result.to_dict()),
    ".geojson": lambda result: tables.to_json(to_geojson(result)),
    ".gpx": to_gpx,
    ".txt": lambda result: "\n".join(line.text for line in whole_text(result, full=True)),
    ".tour": to_tsplib_tour,
    ".html": _picture,
}
FORMATS = (*TABLE_FORMATS, *_TEXTS)


def format_of(path: Destination, formats: Iterable[str] = FORMATS) -> str:
    extension = Path(path).suffix.lower()
    if extension not in formats:
        raise InputError(f"the extension picks the format, and must be {listing(formats, 'or')}", os.fspath(path))
    return extension


def write_tables(parts: Iterable[pa.Table], stream: BinaryIO, extension: str, result: Result | None = None) -> None:
    if extension == ".xlsx":
        from wayfare.writers.workbook import write_workbook

        write_workbook(parts, stream, result)
    elif extension == ".parquet":
        tables.write_parquet(parts, stream)
    elif extension == ".json":
        tables.write_json_rows(parts, stream)
    elif extension == ".jsonl":
        tables.write_json_lines(parts, stream)
    else:
        tables.write_csv(parts, stream, "\t" if extension == ".tsv" else ",")


def write(result: Result, stream: BinaryIO, extension: str) -> None:
    if extension in _TEXTS:
        stream.write(_TEXTS[extension](result).encode() + b"\n")
    else:
        write_tables(result.tables(), stream, extension, result)


def save(result: Result, path: Destination, inputs: Iterable[Destination] = ()) -> None:
    extension = format_of(path)
    with replacing(path, [*result.sources, *inputs]) as stream:
        write(result, stream, extension)
