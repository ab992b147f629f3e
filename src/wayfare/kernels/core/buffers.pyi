"""What a kernel takes: any contiguous buffer whose items have the width that its `.pyx` declares."""

from array import array
from typing import Any, TypeAlias

from numpy.typing import NDArray

Flat: TypeAlias = array[int] | array[float] | NDArray[Any] | memoryview | bytes | bytearray
