"""Files that are written whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from wayfare.errors import InputError

Destination = str | os.PathLike[str]
_NAME_KEPT_IN_A_DRAFT = 80  # characters, because file systems limit the length of a name


def check_destination(path: Destination, inputs: Iterable[Destination] = ()) -> None:
    name = os.fspath(path)
    for source in inputs:
        if os.path.exists(source) and os.path.exists(path) and os.path.samefile(source, path):
            raise InputError("this is one of the inputs; write the result to another file", name)
    if os.path.isdir(path):
        raise InputError("this is a folder; name a file", name)
    if not os.path.isdir(os.path.dirname(os.path.abspath(path))):
        raise InputError("cannot be written: there is no such folder", name)


@contextmanager
def reporting_failure(path: Destination) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", os.fspath(path)) from None


def draft_beside(target: Path) -> Path:
    """A hidden name in the same folder, from which a rename is atomic."""
    return target.with_name(f".{target.name[:_NAME_KEPT_IN_A_DRAFT]}.{secrets.token_hex(4)}.part")


@contextmanager
def replacing(path: Destination, inputs: Iterable[Destination] = ()) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` only if the block ends well."""
    check_destination(path, inputs)
    target = Path(os.path.realpath(path))
    draft = draft_beside(target)
    with reporting_failure(path):
        if target.exists() and not target.is_file():  # a pipe or a device is not ours to replace
            with target.open("wb") as stream:
                yield stream
            return
        try:
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
