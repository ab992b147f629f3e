"""The bytes of a file, and its text as UTF-8."""

import bz2
import codecs
import gzip
import io
import lzma
import mmap
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import IO, Any

from wayfare import limits
from wayfare.errors import InputError, warn
from wayfare.model.saving.frame import MAGIC, MOST_BYTES_READ_WHOLE
from wayfare.options import spelled
from wayfare.readers.options import TableOptions

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PACKINGS: dict[bytes, Any] = {
    b"\x1f\x8b": gzip,
    b"\xfd7zXZ\0": lzma,
    **{b"BZh%d1AY" % level: bz2 for level in range(1, 10)},
}
UNPACKING_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError)
READ_BYTES = 2**23
_opened: ContextVar[list[str]] = ContextVar("opened")
HEAD_BYTES = 2**16  # enough to tell a file's format


@contextmanager
def tracking_files() -> Iterator[list[str]]:
    """Lists the files that are read meanwhile, so that no result is saved over one."""
    paths: list[str] = []
    outer = _opened.get([])
    token = _opened.set(paths)
    try:
        yield paths
    finally:
        _opened.reset(token)
        outer += paths


@dataclass
class Source:
    """A whole file in memory, unpacked. `notes` gathers what was assumed in reading it."""

    name: str
    data: bytes
    path: Path | None = None
    notes: list[str] = field(default_factory=list)
    guessed_encoding: str | None = None
    mapped: mmap.mmap | None = None  # a large saved network, of which `data` is only the start

    @property
    def extension(self) -> str:
        return Path(re.sub(r"\.(gz|bz2|xz)$", "", self.name.lower())).suffix

    @cached_property
    def marked_encoding(self) -> str | None:
        """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
        for mark, encoding in _MARKS.items():
            if self.data.startswith(mark):
                return encoding
        even = self.data[0:400:2]
        odd = self.data[1:400:2]
        for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
            if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 8:
                return encoding
        return None

    @cached_property
    def head(self) -> str:
        """The start of the text, good enough to tell its format."""
        return self.data[:HEAD_BYTES].decode(self.marked_encoding or "utf-8", "replace")

    def _encoding(self, options: TableOptions) -> str | None:
        """None for plain UTF-8. An encoding that was given for another file counts only if this one is not UTF-8."""
        if self.marked_encoding:
            return self.marked_encoding
        if options.encoding and not options.borrowed:
            return options.encoding
        if b"\0" in self.data[:HEAD_BYTES]:
            raise InputError("this is not text, nor any other format that Wayfare reads", self.name)
        if _is_utf8(self.data):
            return None
        self.guessed_encoding = options.encoding or self.guessed_encoding or self._guess_code_page()
        return self.guessed_encoding

    def _recoded(self, encoding: str) -> bytes:
        try:
            return self.data.decode(encoding).lstrip("\ufeff").encode()
        except UnicodeError as error:
            start = getattr(error, "start", 0)
            found = self.data[start : start + 4]
            cause = f"the bytes {found!r} are not {encoding}; name the file's encoding with {spelled('encoding')}"
            raise InputError(cause, self.name, _row_at(self.data, start), option="encoding") from None

    def utf8(self, options: TableOptions) -> bytes:
        encoding = self._encoding(options)
        data = self.data if encoding is None else self._recoded(encoding)
        self.notes.append(f"{self.name}: the encoding is {(encoding or 'utf-8').removesuffix('-sig')}")
        data = data.removesuffix(b"\x1a")  # how DOS marks the end of a file
        if (zero := data.find(b"\0")) >= 0:
            raise InputError("a zero byte: the file is damaged", self.name, _row_at(data, zero))
        return data

    def text(self, options: TableOptions) -> str:
        """With every line ending in a line feed."""
        return self.utf8(options).decode("utf-8", "replace").replace("\r\n", "\n").replace("\r", "\n")

    def _guess_code_page(self) -> str:
        from wayfare.readers.files.codepages import likely_pages

        # A line that is valid UTF-8 speaks against any code page.
        stretches = re.finditer(rb"[A-Za-z]{0,30}[\x80-\xff][^\r\n]{0,4000}", self.data)
        lines = [found[0] for found in islice(stretches, 1000) if len(found[0]) < 4000]
        foreign = [line for line in lines if not _is_utf8(line)]
        pages = likely_pages(b"\n".join(lines)) if 2 * len(foreign) > len(lines) else {}
        if not pages:
            example = foreign[0] if foreign else b""
            raise InputError(
                f"cannot tell the encoding of {example[:40]!r}; name it with {spelled('encoding')}, "
                "or save the file as UTF-8",
                self.name,
                _row_at(self.data, self.data.find(example)),
                option="encoding",
            )
        (page, word), *others = pages.items()
        if others and page != "cp1252":
            other_page, other_word = others[0]
            warn(
                f"{self.name}: read as {page}, where a name is {word!r}; if it should be {other_word!r}, "
                f"pass {spelled('encoding', other_page)}",
                option="encoding",
            )
        self.notes.append(
            f"{self.name}: the encoding is a guess, by which a word is {word!r}; {spelled('encoding')} overrides it"
        )
        return page


def _row_at(data: bytes, offset: int) -> int:
    return data.count(b"\n", 0, offset) + 1


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def packing_of(data: bytes) -> Any:
    """The module that unpacks a file which starts so, or None."""
    return next((module for magic, module in _PACKINGS.items() if data.startswith(magic)), None)


def _unpack(data: bytes, name: str) -> bytes:
    packing = packing_of(data)
    if packing is None:
        return data
    unpacked = io.BytesIO()
    try:
        with packing.open(io.BytesIO(data)) as stream:
            while block := stream.read(READ_BYTES):
                limits.check_unpacked(len(data), unpacked.tell() + len(block), name)
                unpacked.write(block)
    except UNPACKING_ERRORS as error:
        raise InputError(f"cannot be unpacked: {error}", name) from None
    return unpacked.getvalue()


def _drain(stream: IO[Any], name: str) -> bytes:
    """Reads a stream of unknown length, and gives up early on a line that never ends."""
    received = io.BytesIO()
    line = 0  # the bytes since the last block that had a line end
    while block := stream.read(READ_BYTES):
        block = block.encode("utf-8", "replace") if isinstance(block, str) else block
        received.write(block)
        line = 0 if b"\n" in block or b"\r" in block else line + len(block)
        limits.FILE_BYTES.check(received.tell(), name)
        if line > limits.LINE_BYTES.value and line > limits.ALWAYS_UNPACKED:
            raise limits.LINE_BYTES.exceeded(name)
    return received.getvalue()


def is_file(source: object) -> bool:
    return isinstance(source, str | os.PathLike) or callable(getattr(source, "read", None))


@contextmanager
def open_stream(source: Any) -> Iterator[tuple[IO[Any], str, Path | None]]:
    """A path, `-` for standard input, or an open file: its stream, its name, and its path if it has one."""
    if hasattr(source, "read"):
        yield source, str(getattr(source, "name", "input")), None
        return
    if source == "-":
        yield sys.stdin.buffer, "standard input", None
        return
    path = Path(source)
    name = os.fspath(source)
    try:
        stream = path.open("rb")
    except FileNotFoundError:
        raise InputError("there is no such file", name) from None
    except (OSError, ValueError) as error:
        raise _unreadable(error, name) from None
    _opened.get([]).append(str(path.resolve()))
    with stream:
        yield stream, name, path


def _unreadable(error: Exception, name: str) -> InputError:
    return InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}", name)


def _mapped(stream: IO[bytes]) -> mmap.mmap | None:
    """The content of a file, if that is a large saved network and its file system can map it."""
    if os.fstat(stream.fileno()).st_size <= MOST_BYTES_READ_WHOLE:
        return None
    # Past the stream's buffer, because bytes left in it would make a later `read` copy the whole file twice.
    is_saved = os.read(stream.fileno(), len(MAGIC)) == MAGIC
    os.lseek(stream.fileno(), 0, os.SEEK_SET)
    try:
        return mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) if is_saved else None
    except OSError:
        return None


def load(source: Any) -> Source:
    with open_stream(source) as (stream, name, path):
        try:
            limits.FILE_BYTES.check(path.stat().st_size if path else 0, name)
            if path and path.is_file() and (mapped := _mapped(stream)):
                return Source(name, mapped[:HEAD_BYTES], path, mapped=mapped)
            data = stream.read() if path and path.is_file() else _drain(stream, name)
        except (OSError, UnicodeError, ValueError) as error:
            raise _unreadable(error, name) from None
    return from_bytes(data, name, path)


def from_bytes(data: bytes, name: str, path: Path | None = None) -> Source:
    data = _unpack(data, name)
    if not data or data.isspace():
        raise InputError("the file is empty", name)
    return Source(name, data, path)
