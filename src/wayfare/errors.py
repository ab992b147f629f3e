"""Everything that Wayfare raises or warns about.

A message that mentions an option gets its name from `wayfare.options.spelled`, so that it suits whoever reads it. The
option that an error concerns is its `option`. No code looks for either in the text.
"""

import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType


class WayfareError(Exception):
    """The base of all errors.

    Attributes:
        option: The argument that is at fault, or that would put things right. None if there is no such argument.
    """

    def __init__(self, *args: object, option: str | None = None) -> None:
        super().__init__(*args)
        self.option = option


class InputError(WayfareError, ValueError):
    """A file, a table or an argument is not what was expected.

    Attributes:
        cause: What is wrong, without the place.
        file: The name of the file or table, or None.
        row: The row as an editor numbers it, or None.
        column: The header of the column, or None.
    """

    def __init__(
        self,
        cause: str,
        file: str | None = None,
        row: int | None = None,
        column: str | None = None,
        *,
        option: str | None = None,
    ) -> None:
        super().__init__(cause, file, row, column, option=option)
        self.cause = cause
        self.file = file
        self.row = row
        self.column = column

    def __str__(self) -> str:
        location = []
        if self.file:
            location.append(self.file)
        if self.row is not None:
            location.append(f"row {self.row}")
        if self.column:
            location.append(f"column {self.column!r}")
        return f"{', '.join(location)}: {self.cause}" if location else self.cause


class UnknownPlace(InputError, LookupError):
    """A name matches no place, or several.

    Attributes:
        name: The name as it was given.
        suggestions: The nearest names that exist.
    """

    def __init__(
        self, cause: str, name: str = "", suggestions: Sequence[str] = (), *, option: str | None = None
    ) -> None:
        super().__init__(cause, option=option)
        self.args = (cause, name, suggestions)
        self.name = name
        self.suggestions = list(suggestions)


class NoRoute(WayfareError):
    """No plan exists.

    Attributes:
        origin: The place from which `destination` cannot be reached, or None.
        destination: The place or the course that cannot be reached, or None.
    """

    def __init__(
        self, message: str, origin: str | None = None, destination: str | None = None, *, option: str | None = None
    ) -> None:
        super().__init__(message, option=option)
        self.origin = origin
        self.destination = destination


class LimitExceeded(WayfareError):
    """The input or the search is beyond a stated limit. The message says how to raise it."""


class MissingExtra(WayfareError, ImportError):
    """An optional package is needed. The message has the install command."""


class WayfareWarning(UserWarning):
    """The answer stands, but the input may not mean what it seems to.

    Attributes:
        option: The argument that would settle the doubt, or None.
    """

    def __init__(self, *args: object, option: str | None = None) -> None:
        super().__init__(*args)
        self.option = option


@contextmanager
def concerning(option: str) -> Iterator[None]:
    """Gives this option to any error from the block that has none yet."""
    try:
        yield
    except WayfareError as error:
        error.option = error.option or option
        raise


_collected: ContextVar[list[WayfareWarning] | None] = ContextVar("collected", default=None)


@contextmanager
def collecting_warnings() -> Iterator[list[WayfareWarning]]:
    """Lists this thread's warnings in place of issuing them."""
    collected: list[WayfareWarning] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)


def warn(message: str, option: str | None = None) -> None:
    """Issues a `WayfareWarning` that points at the line of the user's own code."""
    warning, collected = WayfareWarning(message, option=option), _collected.get()
    if collected is not None:
        collected.append(warning)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "wayfare":
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
