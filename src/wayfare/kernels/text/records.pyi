from array import array

from wayfare.kernels.core.buffers import Flat

class OpenQuote(Exception): ...

def survey(
    data: Flat, start: int, first_line: int, separator: int, width: int
) -> tuple[array[int], array[int] | None, int, array[int], array[int], array[int], int]: ...
