"""Checks the arguments of a question. Each error carries the name of its argument as `option`.

These run on every query, so they use `try`, which is free, where other code would use `errors.concerning`.
"""

from decimal import Decimal

from wayfare.errors import InputError
from wayfare.model.base.spelling import as_name, listing
from wayfare.model.filtering.mode_names import find_mode
from wayfare.model.measures.amounts import amount_of
from wayfare.model.measures.quantities import converted
from wayfare.model.measures.units import HOUR, SECOND
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.questions.names import Name, Names, as_list

_UNIT_OF_OPTION = {"time_limit": SECOND, "per_day": HOUR}


def whole_number(value: object, what: str, *, least: int, option: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise InputError(f"{what} must be a whole number, {least} or more, not {value!r}", option=option)
    return int(value.__index__())


def amount(value: object, what: str, *, option: str) -> Decimal:
    """An exact number, 0 or more. An option that is a time also takes a duration."""
    try:
        exact = converted(value, _UNIT_OF_OPTION[option], what) if option in _UNIT_OF_OPTION else None
        if exact is None:
            return amount_of(value, what)
        number = Decimal(exact.numerator) / exact.denominator
        if number != exact:
            raise InputError(f"{what} must have an exact decimal form, and {value} is {float(exact):.4g}...")
        return number
    except InputError as error:
        error.option = option
        raise


def name_list(names: Names, option: str, places: Places | None = None) -> list[Name]:
    """A tuple that is a node of a graph is one name, unless its parts are places too."""
    if names is None or (type(names) is tuple and not names):  # the defaults, which most queries keep
        return []
    if type(names) is tuple and places is not None and names in places and not all(part in places for part in names):
        return [names]
    try:
        return as_list(names)
    except InputError as error:
        error.option = option
        raise


def find_place(places: Places, name: Name, option: str) -> int:
    try:
        return places.find(name)
    except InputError as error:
        error.option = option
        raise


def find_places(places: Places, names: Names, option: str) -> list[int]:
    return [find_place(places, name, option) for name in name_list(names, option, places)]


def _find_mode(net: Network, name: str) -> int:
    number = find_mode(net.links.modes, net.mode_keys, name)
    if number is not None:
        return number
    known = f"the modes are {listing(net.modes)}" if net.modes else "the links have no mode column"
    raise InputError(f"no link has the mode {name!r}; {known}", option="modes")


def _find_modes(net: Network, name: str) -> list[int]:
    """The mode of this name, or the modes of the group that has it."""
    members = set(map(str.casefold, net.links.mode_groups.get(name.casefold(), ())))
    in_group = [number for number, mode in enumerate(net.mode_keys or net.links.modes) if mode.casefold() in members]
    return in_group or [_find_mode(net, name)]


def mode_mask(net: Network, modes: Names) -> bytes:
    """A byte for each mode, set where the mode is allowed. Empty if all modes are allowed."""
    wanted = name_list(modes, "modes")
    if not wanted:
        return b""
    mask = bytearray(len(net.links.modes))
    for mode in wanted:
        for number in _find_modes(net, as_name(mode).strip()):
            mask[number] = 1
    return b"" if all(mask) else bytes(mask)
