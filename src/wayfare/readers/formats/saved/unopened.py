"""A stand-in for a part of a mapped file, which turns into that part when it is first used."""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any

_LOCK = threading.RLock()  # opening one part may open those that it is checked against


@cache
def _stand_in_type(kind: type) -> type:
    def open_then_get(self: Any, name: str) -> Any:
        if name == "__class__":
            return kind
        with _LOCK:
            if type(self) is not kind:  # another thread may have come first
                state = object.__getattribute__(self, "__dict__")
                state.update(vars(state["_open"]()))
                del state["_open"]
                object.__setattr__(self, "__class__", kind)
        return getattr(self, name)

    return type(kind.__name__, (kind,), {"__getattribute__": open_then_get})


def unopened(kind: type, open_part: Callable[[], object]) -> Any:
    """An instance of `kind` whose fields come from `open_part()`. If that raises, so does every use of it.

    Once open it is a plain instance, so nothing else needs to know of it, and later uses cost nothing more.
    """
    stand_in: Any = object.__new__(_stand_in_type(kind))
    object.__getattribute__(stand_in, "__dict__")["_open"] = open_part
    return stand_in
