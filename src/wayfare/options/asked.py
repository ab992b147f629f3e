"""Lets an answer remember what was asked, so that a workbook can state its question."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

_MOST_ITEMS = 30


def _in_words(value: Any) -> str:
    """A value as it is now, because a list may change later. A table or the like only gets its type."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping):
        return ", ".join(f"{name} {_in_words(item)}" for name, item in value.items())
    if isinstance(value, list | tuple | set | frozenset | range):
        items = list(value)
        parts = [
            " > ".join(map(str, item)) if isinstance(item, list) else _in_words(item) for item in items[:_MOST_ITEMS]
        ]
        return "; ".join(parts + [f"{len(items) - _MOST_ITEMS:,} more"] * (len(items) > _MOST_ITEMS))
    return f"({type(value).__name__})" if getattr(value, "shape", ()) else str(value)


def remembering(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Puts the optional arguments that were given into the answer's `asked`. Its title tells the others."""
    parameters = inspect.signature(function).parameters
    defaults = {name: each.default for name, each in parameters.items() if each.default is not each.empty}
    needed = len(parameters) - len(defaults)

    @wraps(function)
    def ask(*positional: Arguments.args, **named: Arguments.kwargs) -> Answer:
        answer = function(*positional, **named)
        if named or len(positional) > needed:
            given = {**dict(zip(parameters, positional, strict=False)), **named}
            chosen = (name for name, value in given.items() if name in defaults and value is not defaults[name])
            vars(answer)["asked"] = {name: said for name in chosen if (said := _in_words(given[name]))}
        return answer

    return ask
