"""The command line that asks what a Python call asks."""

from collections.abc import Mapping

from wayfare.options.spelling import flag_words, value_words
from wayfare.options.table import options_of

CHOSEN_BY_A_FLAG = {"alternatives": "k", "trade_off": "against"}
"""These functions have no command of their own. `wayfare route` calls each when it is given that option."""


def command_for(
    question: str, source: str, reading: Mapping[str, object], arguments: Mapping[str, object]
) -> list[str]:
    """The words after `wayfare`."""
    function = question.replace("-", "_")
    options = {option.name: option for option in options_of(function, "read") if option.on_command_line}
    command, given = function, {**arguments, **reading}
    if function in CHOSEN_BY_A_FLAG:
        deciding = options[CHOSEN_BY_A_FLAG[function]]
        command, given = "route", {deciding.name: deciding.default, **given}

    positional = [source]
    for option in options.values():
        if option.positional:
            positional += value_words(given.pop(option.name, None))
    flags = [word for name, value in given.items() for word in flag_words(options[name], value)]
    if any(word.startswith("-") and word != "-" for word in positional):
        return [command, *flags, "--", *positional]
    return [command, *positional, *flags]
