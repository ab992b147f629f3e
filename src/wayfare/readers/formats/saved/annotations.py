"""Tests whether a value from a file has the type that its field is annotated with."""

from collections.abc import Iterator, Mapping
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin

import numpy as np


def _item_types(hint: Any) -> Iterator[type]:
    """The NumPy scalar types within an annotation. Where they stand in `NDArray` depends on NumPy's version."""
    kind = get_origin(hint) or hint
    if isinstance(kind, type) and issubclass(kind, np.generic):
        yield kind
    for argument in get_args(hint):
        yield from _item_types(argument)


def conforms(value: Any, hint: Any) -> bool:
    kind, arguments = get_origin(hint) or hint, get_args(hint)
    if kind in (Any, object):
        return True
    if kind in (Union, UnionType):
        return any(conforms(value, choice) for choice in arguments)
    if kind is Literal:
        return value in arguments
    if isinstance(value, np.ndarray):
        return any(np.issubdtype(value.dtype, item_type) for item_type in _item_types(hint))
    if not issubclass(value.__class__, (int, float) if kind is float else kind):
        return False
    if not arguments:
        return True
    if isinstance(value, Mapping):
        return all(conforms(key, arguments[0]) and conforms(item, arguments[1]) for key, item in value.items())
    if kind is tuple and arguments[-1] is not Ellipsis:
        return len(value) == len(arguments) and all(map(conforms, value, arguments))
    return all(conforms(item, arguments[0]) for item in value)
