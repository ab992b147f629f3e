"""A file as blocks of whole lines, for input that need not fit in memory."""

import codecs
import io
from contextlib import ExitStack
from typing import IO, Any, Self

from wayfare import limits
from wayfare.errors import InputError
from wayfare.readers.files.source import UNPACKING_ERRORS, Source, open_stream, packing_of

BLOCK_BYTES = 2**21
ROWS_IN_A_PART = 2**17


class _Rejoined(io.RawIOBase):
    """A stream whose start has been read already."""

    def __init__(self, start: bytes, rest: IO[Any]) -> None:
        self.start = start
        self.rest = rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.start or self.rest.read(len(buffer))
        data = data.encode("utf-8", "replace") if isinstance(data, str) else data
        self.start = data[len(buffer) :]
        data = data[: len(buffer)]
        buffer[: len(data)] = data
        return len(data)


class Blocks:
    """The blocks of a file, unpacked. UTF-16 and UTF-32 become UTF-8, so that a line end is a single byte."""

    def __init__(self, source: Any) -> None:
        self.closing = ExitStack()
        stream, self.name, self.path = self.closing.enter_context(open_stream(source))
        self.stream: IO[bytes] = io.BufferedReader(_Rejoined(b"", stream))
        start = self.stream.read(8)
        self.stream = io.BufferedReader(_Rejoined(start, self.stream))
        self.packed = packing_of(start)
        if self.packed:
            self.stream = self.packed.open(self.stream)
        self.left = b""  # read, and not yet given out
        self.exhausted = False
        self.decoder: codecs.IncrementalDecoder | None = None
        self.begun = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.closing.close()

    def __iter__(self) -> Self:
        return self

    def _read(self) -> bytes:
        try:
            data = self.stream.read(BLOCK_BYTES)
            self.exhausted = len(data) < BLOCK_BYTES
            if not self.begun:
                encoding = Source(self.name, data).marked_encoding
                if encoding and encoding != "utf-8-sig":
                    self.decoder = codecs.getincrementaldecoder(encoding)()
            self.begun = True
            return self.decoder.decode(data, self.exhausted).encode() if self.decoder else data
        except (*UNPACKING_ERRORS, UnicodeError) as error:
            raise InputError(f"cannot be read: {error}", self.name) from None

    def __next__(self) -> bytes:
        while not self.exhausted:
            self.left += self._read()
            # A carriage return at the very end may be the first half of a line end.
            cut = max(self.left.rfind(b"\n"), self.left.rfind(b"\r", 0, -1)) + 1
            if cut and not self.exhausted:
                block = self.left[:cut]
                self.left = self.left[cut:]
                return block
            limits.LINE_BYTES.check(len(self.left) - cut, self.name)
        block = self.left
        self.left = b""
        if not block:
            raise StopIteration
        return block

    def with_the_rest(self, head: Source) -> Source:
        """For a format that can only be read whole."""
        parts = [head.data, self.left]
        size = len(head.data)
        packed_size = self.path.stat().st_size if self.path else 0
        while not self.exhausted:
            parts.append(self._read())
            size += len(parts[-1])
            limits.check_unpacked(packed_size if self.packed else size, size, self.name)
        if not head.data.strip():
            raise InputError("the file is empty", self.name)
        return Source(self.name, b"".join(parts), self.path)
