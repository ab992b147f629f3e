import pytest

import wayfare
from wayfare.options import Front, speaking_to


@pytest.mark.parametrize(
    ("front", "advice"),
    [(Front.TERMINAL, " (--full prints all)"), (Front.PYTHON, " (to_pandas() has all)"), (Front.PAGE, "")],
)
def test_a_shortened_table_advises_what_its_reader_can_use(front, advice):
    net = wayfare.read(
        [{"from": f"P{number}", "to": f"P{number + 1}", "cost": 1} for number in range(44)], two_way=True
    )
    with speaking_to(front):
        assert str(wayfare.reach(net, "P0")).splitlines()[-1] == f"... and 5 more rows{advice}"
