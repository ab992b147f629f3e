"""Formats that are known and not read. Each is named, with the way to get a table from it."""

import re
from collections.abc import Callable

from wayfare.readers.files import archives
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.xml_graphs import root_element

_Test = Callable[[Source], bool]
_FROM_PRIMAVERA = "in P6, use File > Export > Spreadsheet for the activities, with their durations and predecessors"
_FROM_PROJECT = "in Project, use File > Save As > Excel Workbook, with the ID, Name, Duration and Predecessors"
_FROM_PROGRAM = "export its table as .csv from the program that made it"
_COPY_THE_TABLE = "copy its table into a spreadsheet, and save that as .xlsx or .csv"
_TO_GEOPACKAGE = "convert it with QGIS, or with `ogr2ogr lines.gpkg FILE`"
_DOT_COMMENTS = r"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+"


def _starting(*marks: bytes) -> _Test:
    return lambda source: source.data.startswith(marks)


def _text(pattern: str) -> _Test:
    return lambda source: re.match(pattern, source.head, re.DOTALL) is not None


def _xml(*roots: str) -> _Test:
    return lambda source: root_element(source) in roots


def _zip_with(pattern: str) -> _Test:
    return lambda source: any(re.fullmatch(pattern, member) for member in archives.zip_members(source) or [])


def _is_project_file(source: Source) -> bool:
    return archives.is_ole(source) and archives.has_ole_stream(source, "TBkndTask")


_KNOWN: list[tuple[str, _Test, str]] = [
    (
        "a Graphviz DOT file",
        _text(rf'(?i){_DOT_COMMENTS}(strict\s+)?(di)?graph(\s+\w+|\s*"[^"]*")?{_DOT_COMMENTS}\{{'),
        "convert it with Graphviz, by `gv2gml FILE -o graph.gml`",
    ),
    ("a LEDA graph", _text(r"(#.*?\n|\s)*+LEDA\.GRAPH"), "save it as GML or GraphML"),
    ("a Primavera XER file", _text(r"ERMHDR\t"), _FROM_PRIMAVERA),
    ("a Primavera XML file", _xml("APIBusinessObjects"), _FROM_PRIMAVERA),
    ("an MS Project file", _is_project_file, _FROM_PROJECT),
    ("an MS Project XML file", _xml("Project"), _FROM_PROJECT),
    ("an MS Project MPX file", _text(r"MPX[,;][^\n]*[,;](ANSI|MAC|850|437)\b"), _FROM_PROJECT),
    ("a GanttProject or Planner file", _xml("project"), _FROM_PROGRAM),
    ("a PDF document", _starting(b"%PDF-"), _COPY_THE_TABLE),
    ("an RTF document", _starting(b"{\\rtf"), _COPY_THE_TABLE),
    ("a web page", _xml("html", "HTML"), "open it in a spreadsheet, and save that as .xlsx or .csv"),
    ("a workbook in Excel 2003's XML", _xml("Workbook"), "open it, and save it as .xlsx"),
    ("a picture", _starting(b"\x89PNG\r\n", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0"), "give the table itself"),
    ("a drawing", _xml("svg", "mxfile", "mxGraphModel"), "list its links in a table of from, to and cost"),
    ("a Mermaid diagram", _text(r"\s*(graph|flowchart) +(TD|TB|BT|LR|RL)\b"), "list its links in a table"),
    ("a KML file", _xml("kml"), _TO_GEOPACKAGE),
    ("a KMZ file", _zip_with(r"[^/]*\.kml"), _TO_GEOPACKAGE),
    ("a GPX file", _xml("gpx"), _TO_GEOPACKAGE),
    ("a Geography Markup Language file", _xml("FeatureCollection"), _TO_GEOPACKAGE),
    ("a TopoJSON file", _text(r'\s*\{\s*"type"\s*:\s*"Topology"'), _TO_GEOPACKAGE),
    ("an SQLite database", _starting(b"SQLite format 3\0"), "export a table by `sqlite3 -csv -header FILE QUERY`"),
    ("an Access database", _starting(b"\0\1\0\0Standard "), "in Access, use External Data > Export > Excel"),
    ("a dBase table", lambda source: source.extension == ".dbf", "give its .shp file, or save it as .xlsx"),
    ("a pickle", _starting(b"\x80\2", b"\x80\3", b"\x80\4\x95", b"\x80\5\x95"), "load it in Python, and read that"),
    ("a NumPy file", _starting(b"\x93NUMPY"), "load it with `numpy.load`, and read the array"),
    ("a MATLAB or HDF5 file", _starting(b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT", b"\x89HDF\r\n"), _FROM_PROGRAM),
    ("an R data file", _starting(b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"), "in R, save its table with `write.csv`"),
    ("a Git LFS pointer", _starting(b"version https://git-lfs"), "get the file itself with `git lfs pull`"),
]


def _refused(name: str, recognises: _Test, way_out: str) -> Format:
    return Format(name, recognises, refusal=lambda _: f"this is {name}, which Wayfare does not read; {way_out}")


UNREAD = tuple(_refused(*known) for known in _KNOWN)
