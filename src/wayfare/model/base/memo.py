"""Things that are made once, on first use."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Made = TypeVar("Made")


class Memo:
    """Threads may share it. Making one thing may ask for another."""

    def __init__(self) -> None:
        self.known: dict[Hashable, Any] = {}
        self.lock = threading.RLock()

    def get(self, key: Hashable, make: Callable[[], Made]) -> Made:
        known: dict[Hashable, Made] = self.known
        if key not in known:
            with self.lock:
                if key not in known:
                    known[key] = make()
        return known[key]
