"""Reads contest input, and says where it is wrong."""

import codecs
from array import array
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from wayfare.errors import InputError, warn
from wayfare.kernels.core.constants import MAX_TOTAL
from wayfare.kernels.text.tokens import BadToken, Scanner, Vocabulary

Text = bytes | memoryview


class Answer(NamedTuple):
    number: int
    explain: Callable[[], Iterable[str]]


NO_WAY = -1


class ContestInput:
    def __init__(self, data: Text, file: str) -> None:
        start = bytes(data[:3])
        if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            data = bytes(data).decode("utf-16", "replace").encode()
        self.scanner = Scanner(memoryview(data)[3:] if start == codecs.BOM_UTF8 else data)
        self.file = file
        self._block = (0, "")
        if self.scanner.at_end():
            raise InputError("the input is empty", file)

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.scanner.line)

    def records(self, count: int, pattern: str, what: str, *vocabularies: Vocabulary) -> list["array[int]"]:
        """See `Scanner`. `what` names the records for an error."""
        self._block = (self.scanner.offset, pattern)
        try:
            return self.scanner.records(count, pattern, *vocabularies)
        except BadToken as error:
            line, token = error.args
            if token is None:
                declared = f": {count:,} are declared" if count > 1 else ""
                raise InputError(f"the input ends early, in {what}{declared}", self.file, line) from None
            expected = "a whole number" + (", 0 or more," if "i" not in pattern else "")
            found = token[:40].decode("utf-8", "replace")
            raise InputError(
                f"expected {expected} of up to 18 digits in {what}, found {found!r}", self.file, line
            ) from None

    def count(self, what: str) -> int:
        largest = self.scanner.largest
        number = self.records(1, "n", what)[0][0]
        self.scanner.largest = largest
        return number

    def error_in_record(self, index: int, cause: str) -> InputError:
        """An error at one of the records that were read last."""
        self.scanner.offset, pattern = self._block
        self.scanner.records(index + 1, pattern, Vocabulary(), Vocabulary())
        return self.error(cause)

    def check_distinct(self, names: Vocabulary, listed: "array[int]") -> None:
        if len(names) < len(listed):
            index = next(index for index, name in enumerate(listed) if name != index)
            raise self.error_in_record(index, f"{names[listed[index]]!r} is listed twice")

    def check_listed(self, names: Vocabulary, count: int, *columns: "array[int]") -> None:
        if len(names) > count:
            index = min(column.index(count) for column in columns if count in column)
            raise self.error_in_record(index, f"{names[count]!r} is not among the places listed before")

    def check_sum(self, terms: int) -> None:
        """Refuses costs of which `terms` might not add up in 64 bits."""
        if self.scanner.largest * terms >= MAX_TOTAL:
            raise self.error(f"costs as large as {self.scanner.largest} cannot be added up exactly")

    def cases(self) -> Iterator[None]:
        for _ in range(self.count("the number of cases")):
            self.scanner.largest = 0
            yield None
        line = self.scanner.line if not self.scanner.at_end() else None
        if line is not None:
            warn(f"{self.file}: the input goes on after its last case, which ends in row {line}")
