"""A stretch of a text file that holds numbers between white space."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import NUMBER
from wayfare.model.base.arrays import Floats, Mask, texts, to_arrow, to_numpy
from wayfare.model.measures.amounts import Decimals


class Numbers:
    """`rows` has the line of each number."""

    def __init__(self, text: str, first_row: int, file: str) -> None:
        words = pc.ascii_split_whitespace(texts(text.split("\n")))
        filled = to_numpy(pc.binary_length(words.values)) > 0
        self.words: pa.Array = words.values.filter(to_arrow(filled))
        self.rows = (to_numpy(pc.list_parent_indices(words))[filled] + first_row).astype(np.int32)
        self.exact = Decimals.parse(self.words)
        self.file = file
        self.first_row = first_row
        self.refuse(self.exact.status != NUMBER, "a number")
        self.values: Floats = self.exact.floats()

    def __len__(self) -> int:
        return len(self.rows)

    def refuse(self, wrong: Mask, expected: str, start: int = 0, stride: int = 1) -> None:
        """Raises for the first number that is wrong. `wrong` covers every `stride`-th number from `start` on."""
        if wrong.any():
            at = start + stride * int(wrong.argmax())
            found = self.words[at].as_py()[:40]
            raise InputError(f"expected {expected}, found {found!r}", self.file, int(self.rows[at]))

    def need(self, count: int, why: str) -> None:
        if len(self) != count:
            raise InputError(
                f"{why} needs {count:,} numbers here, and there are {len(self):,}", self.file, self.first_row
            )
