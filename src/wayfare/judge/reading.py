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
    """The number to print for one case, and a function that gives the lines of its explanation."""

    number: int
    explain: Callable[[], Iterable[str]]


NO_WAY = -1


class ContestInput:
    """A cursor in a contest file. Every fault in the file becomes an `InputError` that names its row."""

    def __init__(self, data: Text, file: str) -> None:
        start = bytes(data[:3])
        if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            data = bytes(data).decode("utf-16", "replace").encode()
        self.scanner = Scanner(memoryview(data)[3:] if start == codecs.BOM_UTF8 else data)
        self.file = file
        self._last_read = (0, "")  # the offset and pattern of the latest records, to find a row among them again
        if self.scanner.at_end():
            raise InputError("the input is empty", file)

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.scanner.line)

    def records(self, count: int, pattern: str, what: str, *vocabularies: Vocabulary) -> list["array[int]"]:
        """One array for each character of `pattern`, which `Scanner` explains. `what` names the records in errors."""
        self._last_read = (self.scanner.offset, pattern)
        try:
            return self.scanner.records(count, pattern, *vocabularies)
        except BadToken as error:
            line, token = error.args
            if token is None:
                declared = f": {count:,} are declared" if count > 1 else ""
                raise InputError(f"the input ends early, in {what}{declared}", self.file, line) from None
            expected = "a whole number" if "i" in pattern else "a whole number, 0 or more,"
            found = token[:40].decode("utf-8", "replace")
            raise InputError(
                f"expected {expected} of up to 18 digits in {what}, found {found!r}", self.file, line
            ) from None

    def count(self, what: str) -> int:
        """Reads a number of things. It is no cost, so it leaves `scanner.largest` as it was."""
        largest = self.scanner.largest
        number = self.records(1, "n", what)[0][0]
        self.scanner.largest = largest
        return number

    def error_in_record(self, index: int, cause: str) -> InputError:
        """An error at one of the records that were read last."""
        self.scanner.offset, pattern = self._last_read
        self.scanner.records(index + 1, pattern, Vocabulary(), Vocabulary())
        return self.error(cause)

    def check_distinct(self, names: Vocabulary, listed: "array[int]") -> None:
        """Refuses a repeat in `listed`, the first names read. Distinct names are numbered 0, 1, 2 and so on."""
        if len(names) < len(listed):
            index = next(index for index, name in enumerate(listed) if name != index)
            raise self.error_in_record(index, f"{names[listed[index]]!r} is listed twice")

    def check_listed(self, names: Vocabulary, count: int, *columns: "array[int]") -> None:
        """Refuses a name in `columns` that is not among the first `count`."""
        if len(names) > count:
            index = min(column.index(count) for column in columns if count in column)
            raise self.error_in_record(index, f"{names[count]!r} is not among the places listed before")

    def check_sum(self, terms: int) -> None:
        """Refuses the costs read so far if a sum of `terms` of them might not fit in 64 bits."""
        if self.scanner.largest * terms >= MAX_TOTAL:
            raise self.error(f"costs as large as {self.scanner.largest} cannot be added up exactly")

    def cases(self) -> Iterator[None]:
        """Yields once for each case, for the caller to read it. Warns of any text after the last."""
        for _ in range(self.count("the number of cases")):
            self.scanner.largest = 0
            yield None
        if not self.scanner.at_end():
            warn(f"{self.file}: the input goes on after its last case, which ends in row {self.scanner.line}")
