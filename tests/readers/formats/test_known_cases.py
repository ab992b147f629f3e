"""One small file for each format, or fault of a format, that real files have shown."""

import pytest

from tests.support.known_cases import Says, check_case

CASES = {
    "route xlsx-merged-cells/mode.xlsx A C --one-way --change-cost 5": 7,
    "route xlsx-merged-cells/from.xlsx A C --one-way": 3,
    "longest xlsx-merged-cells/tasks.xlsx": 14,
    "route xlsx-leading-zeros/mixed.xlsx 10001 10002 --one-way": 7,
    "route packed/links.csv.bz2 A B --one-way": 1,
    "route code-page/euc_jp.csv 東京 大阪 --two-way": 1,
    "route no-problem-line/roads.gr 0 2": 7,
    "route gmns-cut-headers/net 1 3": 12,
    "route gmns-nan/g 1 3 --modes auto": 2,
    "route gmns-group/g 1 2 --modes auto": 1,
    "route full-width/links.csv Ash Oak --one-way": 15,
    "route tntp-thru-node/net.tntp 1 2 --cost length": 9,
    "route geojson-links/links.geojson 1 2 --one-way": 5,
    "route gml/n.gml Ash Oak --cost hops": 2,
    "route gexf/n.gexf b a": 4,
    'route pajek/n.net Oak "Ash Field"': 7,
    "route matrix-market/n.mtx 1 3": 7,
    "route dot/n.dot ash yew --cost hops": Says("DOT"),
    "longest primavera-xer/p.xer": Says("Primavera"),
    "route graphml-two-graphs/g.graphml a c --cost hops": Says("several graphs"),
}


@pytest.mark.parametrize("command", CASES)
def test_a_known_case(cli, command):
    check_case(cli, command, CASES[command])
