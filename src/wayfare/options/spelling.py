"""Spells an option as its reader would give it: `--cost` in a terminal, `cost=` in Python, a field on the page."""

import re
import shlex
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from enum import Enum, auto

from wayfare.options.option import NEEDED, Kind, Option
from wayfare.options.table import OPTIONS


class Front(Enum):
    """Who reads the messages. The HTTP API has Python's arguments, and so Python's spelling."""

    PYTHON = auto()
    TERMINAL = auto()
    PAGE = auto()


_front = ContextVar("front", default=Front.PYTHON)


@contextmanager
def speaking_to(front: Front) -> Iterator[None]:
    """Makes the messages of this thread name options as that front does."""
    token = _front.set(front)
    try:
        yield
    finally:
        _front.reset(token)


def current_front() -> Front:
    """Who reads the messages of this thread."""
    return _front.get()


def _as_word(value: object) -> str:
    if isinstance(value, list | tuple):
        return " > ".join(map(_as_word, value))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)


def value_words(value: object) -> list[str]:
    """A value as the command line takes it: a word for each item of a list or a mapping."""
    if value is None:
        return []
    if isinstance(value, Mapping):
        return [word for name, item in value.items() for word in _pair_words(name, item)]
    if isinstance(value, list | tuple):
        return [_as_word(item) for item in value]
    return [_as_word(value)]


def _pair_words(name: object, item: object) -> list[str]:
    return [f"{name}={word}" for word in value_words(item)]


def flag_words(option: Option, value: object) -> list[str]:
    """The words that give `option` this value on the command line."""
    flag, _, opposite = option.command_flags[0].partition("/")
    if option.kind is not Kind.SWITCH:
        return [word for item in value_words(value) for word in (flag, item)]
    if value:
        return [flag]
    # Where the default is false already, only an opposite flag such as --month-first says anything.
    return [opposite] if opposite and value is not None and option.default is None else []


def _in_terminal(option: Option, value: object) -> str:
    if not option.command_flags:
        return option.metavar or option.name.upper()
    if value is None:
        return option.command_flags[0].partition("/")[0]
    return " ".join(_quoted(word) for word in flag_words(option, value))


def _quoted(word: str) -> str:
    """Letters beyond ASCII need no quotes in a shell, though `shlex` would add them."""
    return word if re.fullmatch(r"[\w@%+=:,./-]+", word) else shlex.quote(word)


def _in_python(option: Option, value: object) -> str:
    if value is None:
        return f"{option.name}=True" if option.kind is Kind.SWITCH else f"{option.name}="
    return f"{option.name}={value!r}"


def _find(name: str) -> Option:
    rows = [option for option in OPTIONS if option.name == name]
    if not rows:
        raise KeyError(f"the table of options has no {name!r}")
    return next((option for option in rows if option.command_flags), rows[0])


def spelled(name: str, value: object = None) -> str:
    """The option, with a value if one is given, as the reader of a message would give it.

    >>> spelled("cost", "hours")
    "cost='hours'"
    >>> with speaking_to(Front.TERMINAL):
    ...     spelled("columns", {"from": "NAME", "to": "NAME"}), spelled("day_first", False)
    ('--column from=NAME --column to=NAME', '--month-first')
    """
    option, front = _find(name), _front.get()
    if front is Front.PAGE and option.label:
        return f"“{option.label}”"
    if front is Front.PAGE:
        return f"{_in_terminal(option, value)} (on the command line)"
    if front is Front.PYTHON and option.in_python:
        return _in_python(option, value)
    return _in_terminal(option, value)


def help_for(option: Option, front: Front) -> str:
    """The option's help, and what holds when it is not given."""

    def mention(found: re.Match[str]) -> str:
        return f"`{found[1]}`" if front is Front.PYTHON else spelled(found[1])

    with speaking_to(front):
        text = re.sub(r"\{(\w+)\}", mention, option.help)
    default = option.otherwise
    if not default and option.default not in (None, False, (), NEEDED):
        default = str(option.default)
    return f"{text} Default: {default}." if default else text
