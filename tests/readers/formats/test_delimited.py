import csv
import gzip
import io
import unicodedata
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare

CLEAN = "from,to,mode,cost\nZürich,Genève,rail,1200.5\nGenève,Lyon,rail,15\nLyon,Nîmes,road,2\n"
SEMICOLONS = CLEAN.replace(",", ";")


def links_of(net):
    return [(tail, head, data.get("mode"), data["cost"]) for tail, head, data in net.to_networkx().edges(data=True)]


VARIANTS = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman")},
    "decomposed": unicodedata.normalize("NFD", CLEAN),
    "gzip": gzip.compress(CLEAN.encode()),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace(",", "   "),
    "sep line": "sep=;\n" + SEMICOLONS,
    "cr": CLEAN.replace("\n", "\r"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "quoted": "\n".join(", ".join(f'"{cell}"' for cell in line.split(",")) for line in CLEAN.splitlines()),
    "title": "Rates for 2026, all lanes\nFrom: the office,,,\n\n" + CLEAN,
    "blanks": "\n,,,,,\n" + "".join(f",{line},\n \n" for line in CLEAN.splitlines()),
    "totals": CLEAN + "Total,,,1217.5\n\nPrices are without tax\n",
    "bare totals": CLEAN + ",,,1217.5\n",
    "comments": "# made by hand\n" + CLEAN.replace("\nLyon", "\n# a, b, c, d\nLyon"),
    "commented header": "# " + CLEAN,
    "no header": CLEAN.partition("\n")[2],
    "headers": CLEAN.replace("from,to,mode,cost", " Origin ,DESTINATION,Travel_Mode,Cost (USD)"),
    "german headers": SEMICOLONS.replace("from;to;mode;cost", "Von;Nach;Verkehrsmittel;Preis"),
    "padded": CLEAN.replace("Genève,Lyon,rail", " Genève\u00a0, Lyon , RAIL "),
    "thousands": CLEAN.replace("1200.5", '"1,200.50"'),
    "decimal comma": SEMICOLONS.replace("1200.5", "1.200,50"),
    "spaced thousands": SEMICOLONS.replace("1200.5", "1\u202f200,50 €").replace("15", "15 EUR"),
    "dollars": CLEAN.replace("1200.5", "$1200.5").replace("15", "$ 15"),
    "exponent": CLEAN.replace("1200.5", "1.2005e3"),
    "durations": CLEAN.replace("1200.5", "1200:30").replace(",2\n", ",2:00:00\n"),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_a_variant_reads_as_the_clean_file(write, name):
    expected = [("Zürich", "Genève", "rail", 1200.5), ("Genève", "Lyon", "rail", 15), ("Lyon", "Nîmes", "road", 2)]
    assert links_of(wayfare.read(write(VARIANTS[name]))) == expected


@pytest.mark.filterwarnings("ignore:.*pass encoding=")
@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp932", "東京 大阪 名古屋"),
        ("gbk", "北京 上海 广州"),
        ("cp950", "台北 高雄 台中"),
        ("cp949", "서울 부산 대구"),
        ("cp1251", "Москва Казань Тверь"),
        ("cp1253", "Αθήνα Πάτρα Βόλος"),
        ("cp1250", "Łódź Kraków Gdańsk"),
        ("cp1250", "Plzeň Třebíč Přerov"),
        ("cp1254", "İzmir Muğla Eskişehir"),
        ("cp1252", "Århus Tromsø Malmö"),
        ("cp1252", "São Coruña Besançon"),
    ],
)
def test_code_pages_are_told_apart(write, encoding, names):
    one, two, three = names.split()
    path = write(f"from,to,cost\n{one},{two},1\n{two},{three},1\n", encoding=encoding)
    assert list(wayfare.read(path).places) == names.split()


@pytest.mark.filterwarnings("ignore:.*differ only in case")
@given(
    st.lists(st.text('ab,;"\n #é', min_size=1, max_size=6).map(str.strip).filter(bool), min_size=2, max_size=6),
    st.sampled_from(",;\t|"),
)
def test_any_quoted_name_comes_back(names, separator):
    stream = io.StringIO()
    rows = [(tail, head, 1) for tail, head in pairwise(names)]
    csv.writer(stream, delimiter=separator, quoting=csv.QUOTE_NONNUMERIC).writerows([("from", "to", "cost"), *rows])
    net = wayfare.read(io.StringIO(stream.getvalue()))
    assert [
        (net.places[tail], net.places[head], 1) for tail, head in zip(net.links.tail, net.links.head, strict=True)
    ] == rows


def test_rows_are_the_ones_in_the_editor(write):
    net = wayfare.read(write('Title\n\nfrom,to,cost,note\nA,B,1,"two\nlines"\n\n# comment\nB,C,1,\n'))
    assert [leg.row for leg in wayfare.route(net, "A", "C").legs] == [4, 8]


@pytest.mark.parametrize("cost", ["-2", "NaN", "abc", "", "1.2.3", "5 km", "-inf", "1:75"])
def test_a_bad_cost_names_file_row_and_column(write, cost):
    path = write(f"from,to,time\nA,B,1\nB,C,{cost}\n")
    with pytest.raises(wayfare.InputError) as caught:
        wayfare.read(path)
    assert (caught.value.file, caught.value.row, caught.value.column) == (str(path), 3, "time")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("from,to,cost\n", "a header and no rows"),
        ("", "empty"),
        ("from,to\nA,B\n", "no column holds a cost"),
        ("from,to,km,hours\nA,B,1,2\n", "could be 'km' or 'hours'"),
        ("here,there,cost\nA,B,1\n", "columns={.from.: .here., .to.: .there.}"),
        ("from;to;cost\nA;B;1.200\n", "'1.200' could.*decimal="),
        ("from\tto\tcost\nA\tB\t1,200\n", "'1,200' could.*decimal="),
        ("from;to;cost\nA;B;1.5\nB;C;2,5\n", "different decimal marks"),
        ("from,to,cost\nA,B,$1\nB,C,2 €\n", "different currencies"),
        ("from,to,cost\nA,B,1\nA,B,1,200\n", "row 3: expected 3 cells, found 4"),
        ('from,to,cost\nA,B,1\n"B,C,1\nC,D,1\n', "row 3: a quotation mark"),
        ("from,to,cost\nA,B,1\nB\n", "row 3.*a blank"),
        ("from,to,cost,two_way\nA,B,1,maybe\n", "expected yes or no"),
        ("from,to,cost\nZürich,Genève,1\n".encode() + "Nîmes,B,1\n".encode("cp1252"), "row 3.*encoding="),
        (b"\x7fELF\2\1\1\0\0\0", "not text"),
    ],
)
def test_what_is_in_doubt_is_refused(write, content, message):
    with pytest.raises(wayfare.InputError, match=message):
        wayfare.read(write(content))


@pytest.mark.parametrize(("decimal", "cost"), [(",", 1200), ("point", 1.2)])
def test_the_decimal_flag_settles_it(write, decimal, cost):
    assert links_of(wayfare.read(write("from;to;cost\nA;B;1.200\n"), decimal=decimal))[0][3] == cost


def test_ten_bad_rows_are_listed_or_all_skipped(write):
    path = write("from,to,cost\nA,B,1\n" + "B,C,x\n" * 14)
    with pytest.raises(wayfare.InputError, match="14 bad rows") as caught:
        wayfare.read(path)
    assert str(caught.value).count("found 'x'") == 10
    with pytest.warns(wayfare.WayfareWarning, match="left out 14 bad rows"):
        net = wayfare.read(path, skip_bad_rows=True)
    assert (list(net.places), net.info().to_dict()["skipped_rows"]) == (["A", "B"], 14)


@pytest.mark.parametrize(
    ("header", "returns"), [("two_way", [1, 0, 0]), ("directed", [0, 1, 0]), ("OneWay", [0, 1, 1])]
)
def test_a_column_decides_direction_by_row(write, header, returns):
    graph = wayfare.read(write(f"from,to,cost,{header}\nA,B,1,Yes\nA,C,1,false\nA,D,1,\n")).to_networkx()
    assert [graph.has_edge(place, "A") for place in "BCD"] == returns


@pytest.mark.parametrize(
    "dates",
    [
        "1999 2001 2010",
        "1999-12-31 2000-01-02 2000-02-01",
        "31/12/1999 02/01/2000 01/02/2000",
        "12/31/1999 01/02/2000 02/01/2000",
        "31.12.1999 2.1.2000 1.2.2000",
        "31-Dec-1999 2-Jan-2000 1-Feb-2000",
        "1999年12月31日 2000年1月2日 2000年2月1日",
        "44BC AD9 800",
    ],
)
def test_dates_in_usual_spellings_order_places(dates):
    net = wayfare.read([("C", "B", 1), ("B", "A", 1)], places={"place": list("ABC"), "built": dates.split()})
    assert wayfare.longest(net, by="built").places == list("ABC")


def test_a_date_in_doubt_needs_the_flag():
    links, places = [("A", "B", 1)], {"place": list("AB"), "built": ["01/02/2000", "02/01/2000"]}
    with pytest.raises(wayfare.InputError, match="day_first=True or day_first=False"):
        wayfare.longest(wayfare.read(links, places=places), by="built")
    assert wayfare.longest(wayfare.read(links, places=places, day_first=True), by="built").places == ["B", "A"]


@pytest.mark.parametrize("note", ["x" * 3_000_000, '"' + "x\n" * 1_500_000 + '"'], ids=["one line", "many lines"])
def test_rows_longer_than_arrows_usual_block_are_read(write, note):
    rows = "A,B,1,\n" * 500 + f"B,C,2,{note}\nC,D,3,{note}\nD,E,4"
    assert wayfare.route(wayfare.read(write(f"from,to,cost,note\n{rows}"), one_way=True), "A", "E").cost == 10
