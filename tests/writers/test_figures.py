import json

import numpy as np
import pytest
from hypothesis import given, settings

import wayfare
from tests.support.cases import cases, network
from wayfare.examples import EXAMPLES
from wayfare.options.commands import command_for
from wayfare.writers.figures import canvas, figure


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_draws_one_file_that_holds_all_it_needs(cli, tmp_path, name):
    one = EXAMPLES[name]
    done = cli(*command_for(one.question, one.path, one.reading, one.arguments), "--plot", tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert (done.code, "Plotly.newPlot" in page, "<script src" in page[:2000], len(page) > 10**6) == (
        0,
        True,
        False,
        True,
    )


@settings(max_examples=25)
@given(cases())
def test_every_result_is_a_valid_figure(case):
    net = case.read()
    ends = "p0", wayfare.reach(net, "p0").places[-1]
    results = [
        wayfare.route(net, *ends),
        wayfare.alternatives(net, *ends),
        wayfare.reach(net, "p0"),
        wayfare.matrix(net),
    ]
    for result in [*results, wayfare.trade_off(net, *ends, ["hours", "changes"]), net.info()]:
        assert len(result.plot().data) == len(json.loads(json.dumps(figure(result), allow_nan=False))["data"])


def test_modes_are_in_the_legend_and_names_are_escaped():
    rows = [("from", "to", "mode", "cost"), ("<b>x</b>", "B", "<i>rail", 1), ("B", "C", "road", 1)]
    drawn = figure(wayfare.route(wayfare.read(rows), "<b>x</b>", "C"))
    assert [trace["name"] for trace in drawn["data"] if trace["showlegend"]] == ["&lt;i&gt;rail", "road", "change"]
    assert "<b>x" not in json.dumps([drawn["layout"], [trace["hovertext"] for trace in drawn["data"]]])


def test_a_flight_across_the_date_line_goes_the_short_way():
    places = [{"place": "A", "lat": 35, "lon": 140}, {"place": "B", "lat": 37, "lon": -122}]
    flight = next(
        one for one in figure(wayfare.route(network("A>B 1", places=places), "A", "B"))["data"] if one["name"]
    )
    assert np.ptp(flight["x"][:-1]) == pytest.approx(98)


@pytest.mark.parametrize("mapped", [True, False])
def test_a_large_network_is_thinned(mapped):
    rows = [(at, at + step, 1) for at in range(40_000) for step in (1, 200) if at + step < 40_000 and (at + 1) % 200]
    places = [{"place": at, "x": at % 200, "y": at // 200} for at in range(40_000)] if mapped else None
    drawn = figure(wayfare.route(wayfare.read(rows, places=places, two_way=True), 0, 39_998))
    assert 300 < len(drawn["data"][0]["x"]) <= 3 * canvas.MOST_LINKS


def test_a_network_draws_itself(tmp_path):
    net = wayfare.read([("Ash", "Elm", 1)], two_way=True)
    assert "Elm" in net.plot(tmp_path / "net.html").to_json()
    assert "Elm" in (tmp_path / "net.html").read_text()
