"""Numbers in the digits of other scripts, and in the full-width forms of Chinese and Japanese text."""

import unicodedata
from dataclasses import replace

from wayfare.model.base.arrays import encode, matches, take, texts, whole
from wayfare.readers.tables.columns import Column

_FULL_WIDTH_OFFSET = ord("！") - ord("!")
# The zero of the Arabic, Persian, Devanagari, Bengali, Thai and Burmese digits. One to nine follow each.
_ZEROS = "٠۰०০๐၀"
_PLAIN = {
    **{code + _FULL_WIDTH_OFFSET: chr(code) for code in range(ord("!"), ord("~") + 1)},
    **{ord(zero) + digit: str(digit) for zero in _ZEROS for digit in range(10)},
    ord(unicodedata.lookup("IDEOGRAPHIC SPACE")): " ",
    ord(unicodedata.lookup("ARABIC DECIMAL SEPARATOR")): ".",
    ord(unicodedata.lookup("ARABIC THOUSANDS SEPARATOR")): "'",
}
_ANY_OF_THEM = f"[{''.join(map(chr, _PLAIN))}]"


def plain_digits(cell: str) -> str:
    """Not NFKC, which would make 12 of 1²."""
    return cell if cell.isascii() else cell.translate(_PLAIN)


def with_plain_digits(column: Column) -> Column:
    if not matches(column.text(), _ANY_OF_THEM).any():
        return column
    codes, distinct = encode(whole(column.text()))
    return replace(column, cells=take(texts(map(plain_digits, distinct.to_pylist())), codes))
