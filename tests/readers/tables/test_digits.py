import pytest

import wayfare


@pytest.mark.parametrize("cell", ["１２００．５", "￥１，２００．５", "\u3000１200.5", "١٬٢٠٠٫٥", "۱۲۰۰.۵", "१२००.५"])
def test_digits_of_other_widths_and_scripts(cell):
    net = wayfare.read([{"from": "A", "to": "B", "price": cell}], one_way=True)
    assert wayfare.route(net, "A", "B").cost == 1200.5


def test_a_superscript_is_no_digit():
    with pytest.raises(wayfare.InputError, match="1²"):
        wayfare.read([{"from": "A", "to": "B", "price": "1²"}])


def test_floats_that_were_printed_with_fewer_digits_are_rounded_to_fit():
    links = [(place, place + 1, "9.6086960944577") for place in range(300)] + [(0, 1, "0.010000000397364")]
    net = wayfare.read(links, one_way=True)
    assert wayfare.route(net, 0, 2).cost == pytest.approx(9.618696094855064, rel=1e-9)
