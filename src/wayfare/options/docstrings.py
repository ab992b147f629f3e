"""Gives each public function the description of its arguments, from the table of options."""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from wayfare.options.spelling import Front, help_for
from wayfare.options.table import options_of

Function = TypeVar("Function", bound=Callable[..., Any])
_WIDTH = 100


def _arguments_section(function: Callable[..., Any]) -> str:
    positions = {name: position for position, name in enumerate(inspect.signature(function).parameters)}
    options = [option for option in options_of(function.__name__) if option.in_python]
    options.sort(key=lambda option: positions.get(option.name, len(positions)))
    entries = [
        textwrap.fill(
            f"{option.name}: {help_for(option, Front.PYTHON)}",
            _WIDTH,
            initial_indent=" " * 4,
            subsequent_indent=" " * 8,
        )
        for option in options
    ]
    return "\n".join(["Args:", *entries])


def documented(function: Function) -> Function:
    """Puts an `Args:` section before the `Returns:` section of the docstring. The function itself stays as it is."""
    if function.__doc__:  # `python -OO` drops docstrings
        description, *rest = re.split(r"\n\n(?=Returns:)", inspect.cleandoc(function.__doc__), maxsplit=1)
        function.__doc__ = "\n\n".join([description, _arguments_section(function), *rest])
    return function
