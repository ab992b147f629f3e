"""Each source reaches the reader of its format, or is named and refused."""

import gzip
import io
import tarfile
import zipfile

import openpyxl
import pytest

import wayfare
from wayfare import limits
from wayfare.readers import registry
from wayfare.readers.files import blocks
from wayfare.readers.formats.format import Format

LINKS = "from,to,cost\nA,B,1\nB,C,2\n"


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(name):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo(name))
    return packed.getvalue()


def ole(stream):
    """Made up: only the mark at the start, and one entry of the directory."""
    return b"\xd0\xcf\x11\xe0".ljust(512, b"\0") + stream.encode("utf-16-le").ljust(128, b"\0")


REFUSED = {
    "several files": (zipped({"stops.txt": "a", "trips.txt": "b"}), "zip archive of 'stops.txt' and 'trips.txt'"),
    "empty zip": (zipped({}), "empty zip archive"),
    "zip in a zip": (zipped({"inner.zip": zipped({"a.csv": LINKS})}), "zip archive of 'inner.zip'"),
    "gzip in a zip": (zipped({"a.csv.gz": gzip.compress(LINKS.encode())}), "unpack it"),
    "cut zip": (zipped({"a.csv": LINKS})[:40], "cut short or damaged"),
    "docx": (zipped({"word/document.xml": "<a/>"}), "a Word document"),
    "odt": (zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": "<a/>"}), "OpenDocument"),
    "doc": (ole("WordDocument"), "a Word document"),
    "encrypted": (ole("EncryptedPackage"), "password"),
    "other OLE": (ole("Props"), "no workbook in it"),
    "broken xls": (ole("Workbook"), "cannot be read as a workbook"),
    "broken xlsb": (zipped({"xl/workbook.bin": "?"}), "cannot be read as a workbook"),
    "tar": (tarred("links.csv"), "tar archive of 'links.csv'"),
    "7z": (b"7z\xbc\xaf\x27\x1c\0\4", "7-Zip"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_container_without_a_table_is_named(write, name):
    content, message = REFUSED[name]
    path = write(content, "data.xlsx")
    with pytest.raises(wayfare.InputError, match=message) as as_links:
        wayfare.read(path)
    with pytest.raises(wayfare.InputError, match=message) as as_places:
        wayfare.read([("A", "B", 1)], places=path)
    assert as_links.value.file == as_places.value.file == str(path)


def test_a_zip_of_one_file_is_read_as_that_file(write):
    path = write(zipped({"data/": "", "data/links.csv": LINKS, "__MACOSX/data/._links.csv": "x"}), "links.zip")
    assert wayfare.route(wayfare.read(path, one_way=True), "A", "C").cost == 3
    with pytest.raises(wayfare.InputError, match=r"bad\.zip/links\.csv, row 4"):
        wayfare.read(write(zipped({"links.csv": LINKS + "C,D,x\n"}), "bad.zip"))


def test_zipped_queries_may_be_longer_than_a_block(write, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 64)
    queries = write(zipped({"queries.csv": "from,to\nA,C\nB,C\n"}), "queries.zip")
    answers = wayfare.batch(wayfare.read(write(LINKS), one_way=True), queries)
    assert answers.to_arrow()["cost"].to_pylist() == [3, 2]


def test_a_zipped_file_keeps_to_the_limits(write):
    path = write(zipped({"links.csv": LINKS + "A,B,1\n" * 1000}), "links.zip")
    with limits.replaced({limits.FILE_BYTES: 1000}), pytest.raises(wayfare.LimitExceeded, match="unpacked"):
        wayfare.read(path)


def test_only_a_workbook_has_sheets(write, tmp_path):
    book = openpyxl.Workbook()
    book.create_sheet("Rates")
    book.save(tmp_path / "book.zip")
    assert registry.sheets_of(tmp_path / "book.zip") == ["Sheet", "Rates"]
    assert registry.sheets_of(write(LINKS)) == registry.sheets_of([("A", "B")]) == []


def test_one_entry_adds_a_format_to_every_way_of_reading(write, monkeypatch):
    net = wayfare.read(write(LINKS), one_way=True)
    drawing = Format("DOT", lambda source: source.head.startswith("digraph"), refusal=lambda _: "export the edges")
    monkeypatch.setattr(registry, "FORMATS", (drawing, *registry.FORMATS))
    path = write("digraph { A -> B }", "graph.txt")
    for read in (wayfare.read, wayfare.read_courses, lambda queries: wayfare.batch(net, queries)):
        with pytest.raises(wayfare.InputError, match="export the edges"):
            read(path)


def test_a_folder_needs_a_known_file(tmp_path):
    with pytest.raises(wayfare.InputError, match=r"link\.csv \(GMNS\) or routes\.dat"):
        wayfare.read(tmp_path)
    with pytest.raises(wayfare.InputError, match="found a folder"):
        wayfare.read_courses(tmp_path)


def test_given_airports_serve_a_folder_of_routes(write, tmp_path):
    write("XX,1,AAA,1,BBB,2,,0,320\n", "routes.dat")
    airports = '1,"A","A","X","AAA","AAAA",0,0,0\n2,"B","B","X","BBB","BBBB",0,1,0\n'
    net = wayfare.read(tmp_path, places=write(airports, "elsewhere.dat"), one_way=True)
    assert wayfare.route(net, "AAA", "BBB").cost == pytest.approx(111.2, abs=0.1)
