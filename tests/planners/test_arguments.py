"""Every error and warning about an argument carries its name, so that the page can mark the field."""

import warnings

import pytest

import wayfare
from wayfare.options import Front, speaking_to

LINKS = [("from", "to", "price", "hours"), ("A", "B", 1, 5), ("B", "C", 1, 5), ("A", "C", 9, 1)]
YEARS = {"place": ["A", "B", "C"], "year": [1990, None, 2000]}
COURSES = [("Algebra", 10, None), ("Logic", 3, "Algebra")]
ENDS = {"origin": "A", "destination": "C"}
VALID_ARGUMENTS = {
    "route": ENDS,
    "alternatives": ENDS,
    "trade_off": {**ENDS, "against": "hours"},
    "circuit": {"home": "A", "stops": ["C"]},
    "tour": {"start": "A", "sequences": [["B", "C"]]},
    "reach": {"origins": "A"},
    "batch": {"queries": [("A", "C")]},
}
ON_A_NETWORK = "route alternatives trade_off circuit tour longest reach matrix batch"
BAD_ARGUMENTS = [
    ("route alternatives trade_off longest", "origin", "X"),
    ("route alternatives trade_off longest", "destination", "X"),
    ("route trade_off", "via", ["B", "X"]),
    ("circuit", "home", "X"),
    ("circuit tour", "stops", ["X"]),
    ("tour", "start", "X"),
    ("tour", "end", "X"),
    ("tour", "sequences", [["B", "X"]]),
    ("tour", "sequences", ["B", "C"]),
    ("tour", "before", [["B", "X"]]),
    ("tour", "before", [["B"]]),
    ("tour", "before", [["C", "B"]]),
    ("tour", "seed", -1),
    ("tour", "iterations", 1.5),
    (ON_A_NETWORK, "avoid", ["X"]),
    ("route circuit tour reach", "avoid", ["A"]),
    (ON_A_NETWORK, "modes", ["ship"]),
    ("reach matrix", "origins", ["X"]),
    ("reach", "origins", []),
    ("reach", "within", "far"),
    ("matrix", "destinations", ["X"]),
    ("route alternatives trade_off circuit", "limits", {"days": 3}),
    ("route alternatives trade_off circuit", "limits", {"hours": 0}),
    ("route", "limits", {"hours": "soon"}),
    ("route", "limits", ["hours"]),
    ("alternatives trade_off tour", "time_limit", -1),
    ("alternatives trade_off", "max_labels", 0),
    ("trade_off", "against", "days"),
    ("trade_off", "against", "price"),
    ("trade_off", "tolerance", 2),
    ("trade_off", "tolerance", "some"),
    ("alternatives", "max_overlap", 2),
    ("alternatives", "max_overlap", -1),
    ("alternatives", "k", 0),
    ("longest", "by", None),
    ("longest", "by", "height"),
    ("longest", "by", "year"),
    ("tour matrix batch prepare", "workers", 0),
    ("matrix batch", "output", "costs.unknown"),
    ("batch", "queries", "no such file.csv"),
    ("curriculum", "known", ["X"]),
    ("curriculum", "per_day", 0),
    ("curriculum", "per_day", "all"),
]


@pytest.fixture(scope="module")
def net():
    return wayfare.read(LINKS, cost="price", places=YEARS, two_way=True)


@pytest.mark.parametrize(
    ("question", "option", "value"),
    [(question, option, value) for questions, option, value in BAD_ARGUMENTS for question in questions.split()],
)
def test_an_error_carries_its_argument(net, question, option, value):
    subject = COURSES if question == "curriculum" else net
    with pytest.raises(wayfare.WayfareError) as caught:
        getattr(wayfare, question)(subject, **{**VALID_ARGUMENTS.get(question, {}), option: value})
    assert caught.value.option == option
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    ("ask", "option"),
    [
        (lambda net: wayfare.trade_off(net, "A", "C", "hours", max_labels=1), "max_labels"),
        (lambda net: wayfare.alternatives(net, "A", "C", time_limit=0), "time_limit"),
        (lambda _: wayfare.curriculum([*COURSES, ("Logic", 1, "Latin")]), "known"),
    ],
)
def test_a_warning_carries_its_argument(net, ask, option):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ask(net)
    assert [warning.message.option for warning in caught] == [option]


@pytest.mark.parametrize(("front", "advice"), [(Front.PYTHON, "start='PLACE'"), (Front.TERMINAL, "--start PLACE")])
def test_advice_is_spelled_for_its_reader(net, front, advice):
    with speaking_to(front), pytest.raises(wayfare.InputError, match=advice):
        wayfare.tour(net)
