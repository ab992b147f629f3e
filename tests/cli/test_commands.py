import json
import shlex
import subprocess
import sys

import pytest

import wayfare
from wayfare.cli.main import COMMANDS

LONDON = (
    "london-tube/london.connections.csv --places london-tube/london.stations.csv --column from=station1 "
    "--column to=station2 --cost time --two-way"
)
RATES = '"rate-sheet/model data.xlsx" --cost "Fixed Freight Cost" --cost "Bunker/ Fuel Cost" --change-cost 50'
ROUND = 'Bank "Camden Town" "Notting Hill Gate" Westminster --change-cost 5'


@pytest.mark.parametrize(
    ("command", "cost"),
    [
        (f"route {LONDON} Brixton Epping", 49),
        (f"route {LONDON} Brixton Epping --change-cost 5", 59),
        (f"route {LONDON} Wimbledon Stanmore", 54),
        (f"route {LONDON} Wimbledon Stanmore --change-cost 5", 72),
        (f"circuit {LONDON} {ROUND}", 64),
        (f"circuit {LONDON} {ROUND} --free-change-at-stops", 63),
        (
            f'tour {LONDON} --start Bank --sequence "Brixton > Angel" --sequence "Paddington > Victoria > Stratford" '
            "--change-cost 5",
            100,
        ),
        (f'route {RATES} "Singapore Warehouse" "Wuxi Warehouse"', 1105),
        (f'route {RATES} "Wuxi Warehouse" "Singapore Warehouse"', 975),
        ("route linerlib/dist_dense.csv CNSHA NLRTM --cost Distance", 10521),
        ("route linerlib/dist_sparse.csv PABLB PAONX", 44),
        ("route dimacs/rome99.gr 1 3353", 30305),
        ("route dimacs/USA-road-d.NY.rebuilt.gr.gz 1 264346", 495306),
        ("route gmns/Lima 1 100 --cost length", 13196),
        ("route gmns/Arlington_Signals 1 6 --modes bike", 0.142045455),
        ("route osmnx-graphml/piedmont.graphml 53017091 53116664 --cost length", 4073.976),
        ("route openflights/routes.dat LHR JFK", pytest.approx(5540, abs=1)),
    ],
)
def test_known_answers_on_public_data(cli, data, monkeypatch, command, cost):
    monkeypatch.chdir(data)
    done = cli(*shlex.split(command), "--json")
    assert done.code == 0, done.err
    trip = json.loads(done.out)
    assert trip["cost"] == cost
    assert sum(leg["cost"] + leg["change_cost"] for leg in trip["legs"]) == pytest.approx(trip["cost"])


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(cli, command):
    assert f"  wayfare {command}" in cli(command, "--help").out.partition("Example")[2]


def test_version(cli):
    assert cli("--version").out == f"wayfare {wayfare.__version__}\n"


def test_the_itinerary_folds_legs_and_ends_with_the_total(cli, write):
    path = write("from,to,mode,price\nA,B,rail,0.1\nB,C,rail,0.2\nC,D,road,4\n")
    assert cli("route", path, "A", "D", "--change-cost", 2, "--one-way").out.splitlines() == [
        "Route from A to D",
        "",
        "From  To  Mode                Cost",
        "A     C   rail                 0.3  via B",
        "  > change from rail to road     2",
        "C     D   road                   4",
        "Total price                    6.3  (3 legs, 1 change)",
    ]


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("B A", 1, "'A' cannot be reached from 'B'"),
        ("A Bb", 2, "did you mean 'B'"),
        ("A", 2, "Missing argument"),
        ("A B --cost hours", 2, "no column 'hours'"),
        ("A B --cost cost=x", 2, "weight of 'cost'"),
        ("A B --column from", 2, "ROLE=NAME"),
        ("A B --column start=1", 2, "no role"),
        ("A B --places none.csv", 2, "no such file"),
        ("A B --change-cost -1", 2, "0 or more"),
        ("A B --two-way --one-way", 2, "both"),
        ("A B --encoding hex", 2, "no text encoding"),
        ("A B -o out.doc", 2, "extension"),
        ("A B -o missing/out.csv", 2, "no such folder"),
        ("A B -o links.csv", 2, "inputs"),
        ("A B -o out.geojson", 2, "longitude"),
        ("A B --header-row 9", 2, "beyond the end"),
    ],
)
def test_failures_have_an_exit_code_and_a_message(cli, write, monkeypatch, arguments, code, message):
    monkeypatch.chdir(write("from,to,cost\nA,B,1\n").parent)
    done = cli("route", "links.csv", *arguments.split())
    assert (done.code, done.out) == (code, "")
    assert message in done.err


def test_info_answers_even_when_no_cost_is_chosen(cli, write):
    facts = json.loads(cli("info", write("Rates\nfrom;to;km;hours\nA;B;1,5;2\nC;D;1;2\n"), "--json").out)
    assert (facts["places"], facts["islands"], facts["cost"], list(facts["measures"])) == (4, 2, None, ["km", "hours"])
    assert all(
        any(word in note for note in facts["notes"]) for word in ("semicolons", "decimal comma", "row 2", "--cost")
    )


def test_standard_input_a_narrow_terminal_and_no_pandas(process):
    done = process(
        "route",
        "-",
        "Łódź",
        "B",
        input="from,to,cost\nŁódź,B,1\n".encode(),
        env={"PYTHONIOENCODING": "ascii", "PYTHONPROFILEIMPORTTIME": "1"},
    )
    assert (done.returncode, b"\\u0141" in done.stdout, b" pandas" in done.stderr) == (0, True, False)


def test_a_closed_pipe_is_quiet(write):
    path = write("from,to,cost\n" + "".join(f"{at},{at + 1},1\n" for at in range(20000)))
    command = [sys.executable, "-m", "wayfare", "route", path, "0", "20000", "--full", "--one-way"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
        running.stdout.close()
        assert running.stderr.read() == b""


def test_shell_completion(process):
    words = {"_WAYFARE_COMPLETE": "bash_complete", "COMP_WORDS": "wayfare route a.csv A B --trad", "COMP_CWORD": "5"}
    assert process(env=words).stdout == b"plain,--trade-off\n"


@pytest.mark.parametrize(("no_color", "styled"), [("", True), ("1", False)])
def test_no_color_turns_styling_off(cli, monkeypatch, no_color, styled):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("NO_COLOR", no_color)
    assert ("\x1b[" in cli("demo").out) == styled


def test_prepare_says_what_it_wrote_and_a_command_that_works(cli, write, tmp_path):
    saved = str(tmp_path / "my roads.wayfare")
    *_, wrote, command = cli(
        "prepare", str(write("from,to,km\nOld Ash,-1,3\n")), "--two-way", "-o", saved
    ).out.splitlines()
    assert wrote.startswith(f"Wrote {saved} (")
    assert "Route from Old Ash to -1" in cli(*shlex.split(command)[1:]).out
