"""GeoPackage, FlatGeobuf and shapefiles, through pyogrio.

GDAL gets only copies under names of our own, so that no name or content makes it open anything else.
"""

import tempfile
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

from wayfare import extras, limits
from wayfare.errors import InputError, warn
from wayfare.model.base.spelling import find_header, listing
from wayfare.options import spelled
from wayfare.readers.files import archives
from wayfare.readers.files.source import Source, load
from wayfare.readers.formats.gis.layer import Layer, from_geometries
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import column_of, distinct_names
from wayfare.readers.tables.table import Table, numbered_rows

LINES, POINTS = "LineString", "Point"
_SHAPEFILE_MARK = b"\0\0\x27\x0a"
_SQLITE_ID_AT = 68
_STATED_LENGTH = slice(24, 28)  # of a .shp file, in words of two bytes
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_Files = dict[str, Callable[[], bytes]]
"""The files of a folder or an archive: how to get each one's content, by its name."""


def is_geopackage(source: Source) -> bool:
    data = source.data
    return data.startswith(b"SQLite format 3\0") and (data.startswith(b"GP", _SQLITE_ID_AT) or b"gpkg_contents" in data)


def is_flatgeobuf(source: Source) -> bool:
    return source.data.startswith(b"fgb\3fgb")


def is_shapefile(source: Source) -> bool:
    """A .shp file, or a zip archive with one."""
    members = archives.zip_members(source) or []
    return source.data.startswith(_SHAPEFILE_MARK) or any(name.lower().endswith(".shp") for name in members)


def holds_shapefile(folder: Path) -> bool:
    return any(folder.glob("*.[sS][hH][pP]"))


def _content(path: Path) -> bytes:
    return load(path).data if path.stat().st_size else b""


def _files_of(source: Source | Path) -> _Files:
    if isinstance(source, Path):
        return {path.name: partial(_content, path) for path in sorted(source.iterdir()) if path.is_file()}
    if members := archives.zip_members(source):
        return {name: partial(archives.member_content, source, name) for name in members}
    if source.path is None or source.path.suffix.lower() not in _SHAPEFILE_PARTS:
        raise InputError("a shapefile needs the .shx and .dbf files beside it; give a zip archive of all", source.name)
    beside = _files_of(source.path.parent)
    return {name: content for name, content in beside.items() if Path(name).stem == source.path.stem}


def _copy_shapefiles(source: Source | Path, folder: Path, file: str) -> dict[str, Path]:
    """The copy of each shapefile, by its name."""
    files = _files_of(source)
    lowered = {name.lower(): content for name, content in files.items()}
    copies: dict[str, Path] = {}
    size = 0
    for number, name in enumerate(name for name in files if name.lower().endswith(".shp")):
        stem = name[: -len(".shp")]
        if stem.lower() + ".shx" not in lowered:
            raise InputError(f"the shapefile {name!r} lacks its .shx file", file)
        for extension in _SHAPEFILE_PARTS:
            if content := lowered.get(stem.lower() + extension):
                data = content()
                if extension == ".shp" and len(data) < 2 * int.from_bytes(data[_STATED_LENGTH]):
                    raise InputError(f"the shapefile {name!r} is cut short", file)
                size += (folder / f"{number}{extension}").write_bytes(data)
                limits.check_unpacked(len(source.data) if isinstance(source, Source) else size, size, file)
        short = PurePosixPath(stem).name
        copies[stem if short in copies else short] = folder / f"{number}.shp"
    return copies


def _choose(kinds: dict[str, str | None], wanted: str, options: TableOptions, file: str) -> str:
    """The layer that the user named, or the only one, or the only one with the wanted kind of geometry."""
    if options.layer is not None:
        if (found := find_header(options.layer, kinds)) is None:
            cause = f"there is no layer {options.layer!r}; the layers are {listing(kinds)}"
            raise InputError(cause, file, option="layer")
        return found
    fitting = [name for name, kind in kinds.items() if wanted in (kind or "")] or list(kinds)
    if not fitting:
        raise InputError("there is no layer in it", file)
    if len(fitting) > 1:
        advice = "export the one that you want" if options.borrowed else f"choose with {spelled('layer', 'NAME')}"
        raise InputError(f"it has the layers {listing(fitting)}; {advice}", file, option="layer")
    return fitting[0]


def _table(file: str, headers: Sequence[str], fields: Sequence[Any], count: int, options: TableOptions) -> Table:
    limits.COLUMNS.check(len(headers), file)
    columns = [
        column_of(name, list(values) if values.dtype == "float32" else values.tolist())
        for name, values in zip(distinct_names(headers), fields, strict=True)
    ]
    return Table(file, columns, numbered_rows(count), options)


def _read_copy(source: Source | Path, folder: Path, file: str, wanted: str, options: TableOptions) -> Layer:
    pyogrio, shapely = extras.require("pyogrio"), extras.require("shapely")
    encoding = None
    if isinstance(source, Path) or is_shapefile(source):
        copies = _copy_shapefiles(source, folder, file)
        kinds = {name: pyogrio.list_layers(copy)[0][1] for name, copy in copies.items()}
        name = _choose(kinds, wanted, options, file)
        path, layer = copies[name], None
        encoding = None if options.borrowed else options.encoding
        if not path.with_suffix(".dbf").exists():
            warn(f"{file}: the shapefile lacks its .dbf file, so its features have no attributes")
    else:
        path = folder / ("copy.gpkg" if is_geopackage(source) else "copy.fgb")
        path.write_bytes(source.data)
        kinds = dict(pyogrio.list_layers(path).tolist())
        name = layer = _choose(kinds, wanted, options, file)
    about, _, shapes, fields = pyogrio.raw.read(path, layer, encoding, force_2d=True, datetime_as_string=True)
    count = len(shapes) if shapes is not None else max(map(len, fields), default=0)
    table = _table(f"{file}, layer {name!r}" if len(kinds) > 1 else file, about["fields"], fields, count, options)
    geometries = shapely.from_wkb([None] * count if shapes is None else shapes, on_invalid="ignore")
    return from_geometries(table, geometries, about["crs"])


def read_dataset(source: Source | Path, wanted: str, options: TableOptions) -> Layer:
    """`wanted` is `LINES` or `POINTS`, and tells which layer to take."""
    file = source.name if isinstance(source, Source) else str(source)
    errors = extras.require("pyogrio.errors")
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        # GDAL warns of a file's version number, and pyogrio of the measures and curves that it flattens.
        warnings.filterwarnings("ignore", module="pyogrio")
        try:
            return _read_copy(source, Path(folder), file, wanted, options)
        except UnicodeDecodeError:
            cause = f"its text is in another encoding than it states; name that with {spelled('encoding')}"
            raise InputError(cause, file, option="encoding") from None
        except (errors.DataSourceError, errors.DataLayerError) as error:
            cause = str(error).replace(folder, "").partition("; It might help")[0]
            raise InputError(f"cannot be read as a GIS layer, and may be cut short: {cause[:200]}", file) from None
