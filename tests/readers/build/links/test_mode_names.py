import pytest

import wayfare

LINKS = "from,to,line,time\nA,B,4,1\nB,C,7,1\nA,C,9,9\n"
LINES = "colour,line,name\ngreen,4,Harbour Line\ngrey,7,Orchard\n"


@pytest.fixture
def read(write):
    return lambda **options: wayfare.read(write(LINKS), one_way=True, **options)


def test_a_table_or_a_mapping_names_the_modes(read, write):
    for names in (
        write(LINES, "lines.csv"),
        {4: "Harbour Line", "7": "Orchard"},
        [(4, "Harbour Line"), (7, "Orchard")],
    ):
        net = read(mode_names=names)
        assert net.modes == ["Harbour Line", "Orchard", "9"]
    assert "change from Harbour Line to Orchard" in str(wayfare.route(net, "A", "C"))


@pytest.mark.parametrize("spelling", ["4", "harbour line", "Harbour"])
def test_a_mode_answers_to_its_name_and_to_its_key(read, spelling, tmp_path):
    names = {4: "Harbour Line", 7: "Orchard"}
    wayfare.prepare(read()).save(tmp_path / "n.wayfare")
    for net in (read(mode_names=names), wayfare.read(tmp_path / "n.wayfare", mode_names=names)):
        assert wayfare.route(net, "A", "C", modes=[spelling, 7]).cost == 2
        assert len(net.where(f"line = {spelling}").links) == 1
    assert len(read(mode_names=names, where=f"line != {spelling}").links) == 2
    assert len(read(mode_names=names, where=f"line = {spelling}").links) == 1
    assert wayfare.route(read(mode_names=names, changes=[{"from_mode": spelling, "cost": 3}]), "A", "C").cost == 5


def test_modes_that_share_a_name_stay_apart(read):
    assert read(mode_names={4: "Loop", 7: "Loop"}).modes == ["Loop (4)", "Loop (7)", "9"]


@pytest.mark.parametrize(
    ("table", "message"),
    [("line,name\n1,North\n", "no column holds any of the links' modes"), ("line,name\n4,a\n4,b\n", "row 3.*already")],
)
def test_a_table_that_does_not_fit_is_refused(read, write, table, message):
    with pytest.raises(wayfare.InputError, match=message):
        read(mode_names=write(table, "lines.csv"))
