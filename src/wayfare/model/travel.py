"""Which measure says how long a link takes."""

from decimal import Decimal

import numpy as np

from wayfare.errors import InputError, concerning
from wayfare.model.base.arrays import Units
from wayfare.model.base.spelling import listing, words
from wayfare.model.measures.amounts import Amounts, weighted_sum
from wayfare.model.measures.units import MINUTE
from wayfare.model.network import Network
from wayfare.options import spelled

_UNITS = {"hours", "minutes", "days"}
_TIME_WORDS = {"time", "duration", "zeit", "dauer", "duree", "temps", "tiempo", "duracion", "tempo"}


def in_minutes(seconds: Units, rule_count: int = 0) -> Amounts:
    """A measure that is shown in minutes, and whose units are seconds."""
    return Amounts(seconds, np.zeros(rule_count, np.int64), divisor=int(MINUTE.size), unit=MINUTE)


def is_time(name: str, amounts: Amounts) -> bool:
    """By its unit, or by its name if it has no unit."""
    return amounts.unit.is_time if amounts.unit else bool(_TIME_WORDS.intersection(words(name)))


def costs_time(net: Network) -> bool:
    """Whether the cost is a time, and so no price."""
    return all(
        weight == 1 and name in net.measures and is_time(name, net.measures[name])
        for name, weight in net.cost_terms.items()
    )


def _named(net: Network) -> tuple[str, Amounts]:
    terms = dict(map(net.measure, net.travel_time))
    for name, amounts in terms.items():
        if amounts.unit is not None and not amounts.unit.is_time:
            raise InputError(f"{name!r} is in {amounts.unit}, and so is no travel time")
    if len(terms) == 1:
        return next(iter(terms.items()))
    name = " + ".join(terms)
    unit = next((amounts.unit for amounts in terms.values() if amounts.unit), None)
    return name, weighted_sum(name, [(amounts, Decimal(1)) for amounts in terms.values()], unit)


def time_measures(net: Network) -> list[str]:
    return [name for name, amounts in net.measures.items() if is_time(name, amounts)]


def plain_travel_measure(net: Network) -> tuple[str, Amounts] | None:
    """The measure that the user named; else the only time that the user defined, or that there is; else the cost."""
    if net.travel_time:
        with concerning("travel_time"):
            return net.derived("travel time", lambda: _named(net))
    times = time_measures(net)
    times = [name for name in times if name in net.sums] or times
    if len(times) == 1:
        return net.measure(times[0])
    return (net.cost_name, net.cost) if costs_time(net) else None


def travel_measure(net: Network) -> tuple[str, Amounts]:
    """The travel time and its name. Its `seconds` is None if it has no unit. Raises where it is not plain."""
    found = plain_travel_measure(net)
    if found is not None:
        return found
    naming = spelled("travel_time", "MEASURE")
    if times := time_measures(net):
        cause = f"the travel time could be {listing(times, 'or')}; choose with {naming}, and name several to add them"
    elif unreadable := [
        name for name in net.links.attributes.faults if _TIME_WORDS.union(_UNITS).intersection(words(name))
    ]:
        raise net.links.attributes.fault(unreadable[0])
    else:
        cause = f"no measure is plainly the travel time; if a column holds it, name that with {naming}"
    raise InputError(cause, net.links.file, option="travel_time")
