"""The errors for a saved network that cannot be trusted."""

from collections.abc import Iterator
from contextlib import contextmanager

import pyarrow as pa

from wayfare.errors import InputError

_UNSOUND = (
    ArithmeticError, AttributeError, LookupError, OSError, RecursionError, StopIteration, TypeError, ValueError,
    pa.ArrowException,
)  # fmt: skip


def need_checksum(matches: bool, file: str) -> None:
    if not matches:
        raise InputError("the file is cut or altered: its checksum does not match; prepare it again", file)


@contextmanager
def reporting_damage(file: str) -> Iterator[None]:
    """Whatever goes wrong with content that has passed its checksum is the file's fault."""
    try:
        yield
    except InputError:
        raise
    except _UNSOUND as error:
        raise InputError(f"the file is damaged ({str(error)[:100]}); prepare it again", file) from None
