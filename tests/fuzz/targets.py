"""Each parser of ours as a function of bytes, with inputs to start from. Only a `WayfareError` may come out."""

import hashlib
import io
import json
import tempfile
import zipfile
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path

import wayfare
from wayfare import limits
from wayfare.errors import collecting_warnings
from wayfare.judge import PROBLEMS
from wayfare.judge.reading import ContestInput
from wayfare.model.kinds.benchmark import Benchmark
from wayfare.readers.files.merged_cells import fill_merged
from wayfare.readers.files.sheet_indents import read_indents
from wayfare.readers.files.source import Source
from wayfare.readers.files.workbook_archive import prepared_workbook

FIXTURES = Path(__file__).parent.parent / "fixtures"
EXAMPLES = FIXTURES.parent.parent / "examples"
SMALL = {limits.UNLINKED_PLACES: 1000, limits.TOUR_STOPS: 60}
LINKS = b"from,to,mode,cost,draft,day,note\nA,B,rail,1.5,12,2024-01-31,x\nB,C,road,2,,2023-05-01,\n"
PROJECT = b"""jobs (incl. supersource/sink ):  3
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors
1 1 2 2 3
2 1 1 3
3 1 0
***
REQUESTS/DURATIONS:
jobnr. mode duration
---
1 1 0 0
2 1 7 3
3 1 0 0
***
"""
SCHEDULE = b"""from,to,price,days,depart,arrive,hours,valid_to,cutoff,handling time,voyage
A,B,1,"Mon-Wed, Fri",8:10 pm,06:15+1,,31/12/2024,17:00,2h,v1
B,C,2,,2024-06-07T08:00+02:00,2024-06-07 12:00,,,,,v1
C,A,3,1.3.5..,,,1:30,,,,
\0place,timezone\nA,Europe/Paris\nB,UTC+2\nC,-3.5\n"""
FEED = {
    "agency": b"agency_timezone\nEurope/Berlin\n",
    "stops": b"stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\nA,a,50,8,,\nS,s,50.1,8,1,\n"
    b"B,s,50.1,8,0,S\nD,d,50.101,8,4,B\nC,c,50.102,8,,\n",
    "routes": b"route_id,route_type\nr,3\n",
    "trips": b"route_id,service_id,trip_id\nr,w,t\nr,x,u\n",
    "stop_times": b"trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type\nt,8:00:00,8:00:00,A,1,\n"
    b"t,,,C,2,1\nt,8:10:00,8:11:00,B,3,\nu,24:20:00,24:20:00,D,1,\nu,24:30:00,24:30:00,A,2,\n",
    "calendar": b"service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
    b"w,1,1,1,1,1,0,0,20240101,20241231\n",
    "calendar_dates": b"service_id,date,exception_type\nx,20240605,1\nw,20240606,2\n",
    "frequencies": b"trip_id,start_time,end_time,headway_secs\nt,8:00:00,9:00:00,1200\n",
    "transfers": b"from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time\n"
    b"S,S,,,2,60\n,,t,u,4,\n",
}
GRAPHML = b"""<graphml><key id="c" for="edge" attr.name="cost"><default>2</default></key>
<graph edgedefault="undirected"><node id="A"/><node id="B"/><edge source="A" target="B"><data key="c">1</data></edge>
</graph></graphml>"""
GEXF = b"""<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" title="cost">
<default>2</default></attribute></attributes><nodes><node id="1" label="2"/><node id="2" label="1"/></nodes>
<edges><edge source="1" target="2"><attvalues><attvalue for="0" value="3"/></attvalues></edge></edges></graph></gexf>"""
GML = b'graph [ node [ id 1 label "A" graphics [ x 1 y 2 ] ] node [ id 2 ] edge [ source 1 target 2 value 1e-2 ] ]'
PAJEK = b'*Network a\n*Vertices 3\n1 "A b" 0.1 0.2\n*Arcs :1 "bus"\n1 2 4\n*Edgeslist\n2 1 3\n*Vector v\n'
TNTP = b"<NUMBER OF LINKS> 2\n<FIRST THRU NODE> 2\n~ init_node term_node length ;\n1 2 5 ;\n2 3 0.5 ;\n"
GEOJSON = b"""{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"from": 1, "to": 2, "cost": 4}, "geometry": {"type": "LineString",
"coordinates": [[0, 0], [1, 0], [2, 0]]}},
{"type": "Feature", "properties": {"from": 2, "to": 3, "cost": 1}, "geometry": {"type": "MultiLineString",
"coordinates": [[[2, 1], [1, 0]], [[2, 0], [2, 1]]]}},
{"type": "Feature", "properties": {"name": "A"}, "geometry": {"type": "Point", "coordinates": [0, 0]}}]}"""
WKT = b'wkt,cost,oneway\n"LINESTRING (179 0, 180 0, 181 0)",4,no\n"SRID=4326;LINESTRING (179.5 0, 179.5 1)",1,-1\n'

OSM = b"""<osm version="0.6"><node id="1" lat="0" lon="0"/><node id="-2" lat="0.001" lon="0" version="2">
<tag k="barrier" v="gate"/><tag k="maxheight" v="6'6"/></node><node id="3" lat="0" lon="0.001"/>
<way id="1"><nd ref="1"/><nd ref="-2"/><tag k="highway" v="primary"/><tag k="maxspeed" v="30 mph"/></way>
<way id="2"><nd ref="-2"/><nd ref="3"/><tag k="route" v="ferry"/><tag k="duration" v="0:20"/></way></osm>"""


def named(data, name):
    stream = io.BytesIO(data)
    stream.name = name
    return stream


def zipped(*names):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in names:
            archive.writestr(zipfile.ZipInfo(name), LINKS, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def use(net):
    """What was accepted must also be fit for the kernels and the writers."""
    first, last = net.places[0], net.places[len(net.places) - 1]
    json.dumps(net.info().to_dict(), allow_nan=False)
    questions = [partial(wayfare.route, net, first, last), partial(wayfare.longest, net)]
    if isinstance(net, Benchmark):
        questions.append(partial(wayfare.tour, net, iterations=0, workers=1))
    for ask in questions:
        with suppress(wayfare.WayfareError):
            answer = ask()
            json.dumps(answer.to_dict(), allow_nan=False)
            str(answer)


def network(name, data):
    use(wayfare.read(named(data, name)))


def saved(data):
    """With its checksum put right, or no input would get past that."""
    network("a.wayfare", data[:-32] + hashlib.sha256(data[:-32]).digest())


def layer(data):
    """Joined by its named ends, and then where its lines meet."""
    network("a.geojson", data)
    use(wayfare.read(named(data, "a.geojson"), join_within=50))


def shown_in_workbook(data):
    """The members of an archive that Wayfare itself looks into, before calamine does."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("xl/workbook.xml", '<sheet name="Sheet1" id="1"/>')
        archive.writestr("xl/_rels/workbook.xml.rels", '<Relationship Id="1" Target="worksheets/sheet1.xml"/>')
        for name in ("xl/styles.xml", "xl/worksheets/sheet1.xml", "content.xml"):
            archive.writestr(name, data)
    for merges in prepared_workbook(Source("a.xlsx", packed.getvalue()))[1].values():
        fill_merged({1: ["From", "Rate", ""], 2: ["", "a", "b"], 3: ["A", 1.0, ""]}, merges, "a.xlsx")
    read_indents(Source("a.xlsx", packed.getvalue()), "Sheet1")


def on_the_clock(net):
    first, last = net.places.names[0].as_py(), net.places.names[-1].as_py()
    start = {"depart": "2024-06-05T07:00"}
    str(net.info())
    for ask in (
        partial(wayfare.route, net, first, last, depart_until="09:00", **start),
        partial(wayfare.route, net, first, last, arrive_by="2024-06-06"),
        partial(wayfare.circuit, net, first, [last], **start),
        partial(wayfare.reach, net, first, **start),
    ):
        with suppress(wayfare.NoRoute):
            answer = ask()
            json.dumps(answer.to_dict())
            str(answer)


def schedule(data):
    """The links, and after a NUL their places."""
    links, _, places = data.partition(b"\0")
    on_the_clock(wayfare.read(named(links, "a.csv"), places=io.BytesIO(places) if places else None))


def feed(data):
    """The tables of a feed, with a NUL between each two. Bad rows are skipped, so that more reach the search."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, table in zip(FEED, data.split(b"\0"), strict=False):
            archive.writestr(f"{name}.txt", table)
    on_the_clock(wayfare.read(named(packed.getvalue(), "a.zip"), skip_bad_rows=True))


def numbers(data):
    rows = b"".join(b"A\tB\t" + cell + b"\n" for cell in data.split(b"|"))
    network("a.tsv", b"from\tto\tcost\n" + rows)


def side_table(role, data):
    use(wayfare.read(io.BytesIO(LINKS), **{role: io.BytesIO(data)}))


def profile(data):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "profile.toml")
        path.write_bytes(data)
        use(wayfare.read(named(OSM, "a.osm"), profile=path))


def shapes(data):
    links = [{"from": "A", "to": "B", "geometry": data.decode("utf-8", "replace")}]
    use(wayfare.read(links, places=[{"id": "A", "lat": 0, "lon": 0}, {"id": "B", "lat": 0, "lon": 1}], cost="km"))


def courses(data):
    str(wayfare.curriculum(io.BytesIO(data), per_day=5, time_limit=0.1))


def filters(data):
    use(wayfare.read(io.BytesIO(LINKS), where=data.decode("utf-8", "surrogateescape"), blanks="keep"))


def contest(problem, data):
    for answer in import_module(f"wayfare.judge.{problem.replace('-', '_')}").solve(ContestInput(data, "input")):
        list(answer.explain())


TARGETS = {
    **{name: (partial(contest, name), [(FIXTURES / f"contests/{name}.in").read_bytes()]) for name in PROBLEMS},
    "schedule": (schedule, [SCHEDULE]),
    "gtfs": (feed, [b"\0".join(FEED.values())]),
    "dimacs": (partial(network, "a.gr"), [b"c roads\np sp 3 3\na 1 2 5\na 2 3 0.5\na 3 1 7\n"]),
    "tsplib": (
        partial(network, "a.tsp"),
        [
            b"TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 3.5 4\n3 6 1\nEOF\n",
            b"TYPE: SOP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
            b"EDGE_WEIGHT_SECTION\n3\n0 1 9\n-1 0 2\n-1 -1 0\n",
            b"DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\n",
        ],
    ),
    "pickups": (partial(network, "a.txt"), [b"3\n1 0 0\n2 3 4 0 3\n3 6 8 1 2\n-999\n"]),
    "psplib": (partial(network, "a.sm"), [PROJECT]),
    "saved": (saved, [(FIXTURES / "format-1.wayfare").read_bytes()]),
    "numbers": (numbers, ["1.200,50 €|3,5|1e3".encode(), b"$1,200.50|inf", b"2h|1:30", b"0.1|90071992547|1e-7"]),
    "units": (numbers, [b"2h 15m|3 days|PT1H30M|1:30:00.5|0 days 00:20:00", b"1 mi|0.5 km|3 ft", b"7 w|1ns"]),
    "filters": (
        filters,
        [b"draft >= 12", b"day < 2024-01-01", b"'mode' != rail", b"from = A", b"cost<=1.5e0", b"cost<$2"],
    ),
    "tables": (
        partial(network, "a.csv"),
        [LINKS, b'Rates\n\nVon;Nach;Preis;two_way\n"K\xf6ln";B;1,5;ja\nTotal;;1,5\n', b",A,B\nA,0,1\nB,2,\n"],
    ),
    "tasks": (partial(network, "a.csv"), [file.read_bytes() for file in sorted(EXAMPLES.glob("project/*"))]),
    "places": (partial(side_table, "places"), [b"id,name,lat,lon,change_cost,year\nA,Mill,1,2,3,1/2/1999\nB,,,,,\n"]),
    "changes": (partial(side_table, "changes"), [b"place,from_mode,to_mode,cost\nB,rail,road,3\n,road,,forbidden\n"]),
    "courses": (courses, [file.read_bytes() for file in sorted(EXAMPLES.glob("courses/*"))]),
    "json": (
        partial(network, "a.json"),
        [b'[{"from": "A", "to": 7, "cost": 1.5}]', b'{"nodes": [{"id": 1}], "links": [[1, 2, 3]], "directed": false}'],
    ),
    "zip": (partial(network, "a.zip"), [zipped("links.csv"), zipped("data/", "data/links.csv")]),
    "gexf": (partial(network, "a.gexf"), [GEXF]),
    "gml": (partial(network, "a.gml"), [GML]),
    "pajek": (partial(network, "a.net"), [PAJEK, b"*Vertices 3 1\n*Matrix\n2 0.5\n"]),
    "tntp": (partial(network, "a.tntp"), [TNTP]),
    "matrix-market": (
        partial(network, "a.mtx"),
        [
            b"%%MatrixMarket matrix coordinate real symmetric\n% a\n3 3 2\n2 1 4\n3 2 0.5\n",
            b"%%MatrixMarket matrix array integer general\n2 2\n0\n1\n2\n0\n",
        ],
    ),
    "geojson": (layer, [GEOJSON]),
    "wkt": (partial(network, "a.csv"), [WKT]),
    "workbook": (
        shown_in_workbook,
        [
            b'<cellXfs><xf><alignment indent="1"/></xf><row r="2" outlineLevel="1"><c r="A2"/></row></cellXfs>',
            b'<a><numFmt numFmtId="9" formatCode="00-0"/><cellXfs><xf numFmtId="9"/></cellXfs>'
            b'<c s="0"><v>7</v></c></a>',
            b'<table:table-row><table:table-cell table:number-rows-spanned="2"/>'
            b'<table:table-cell table:number-columns-spanned="2" office:value-type="float" office:value="7">'
            b"<text:p>07</text:p></table:table-cell></table:table-row>",
        ],
    ),
    "graphml": (partial(network, "a.graphml"), [GRAPHML]),
    "osm": (partial(network, "a.osm"), [(FIXTURES / "cases/streets/overlapping.osm").read_bytes(), OSM]),
    "profile": (profile, [b'base = "car"\nsignal_seconds = 2\ntags = ["lit"]\n[at_most.lit]\nno = 9.5\n']),
    "shapes": (shapes, [b"LINESTRING (0 0, 0.5 1e-1, 1 0)"]),
}


def attempt(target, data):
    """Whether the input was accepted."""
    try:
        with collecting_warnings(), limits.replaced(SMALL):
            TARGETS[target][0](data)
    except wayfare.WayfareError:
        return False
    return True
