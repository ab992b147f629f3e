"""Reads fields separated by white space, numbering each distinct word as it first appears.

Method: words are looked up in a hash table with linear probing. They are cut out a block at a time, and only then
looked up, so that their cache misses overlap. No word is copied: a vocabulary points into the text.

Invariants: the table's size is a power of two, and it is at most a quarter full. Every byte up to 32 is white space.
"""

cimport cython
from libc.string cimport memcmp, memcpy
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport (
    check_interrupt, i32, i32_array, i64, i64_array, lowest_bit, prefetch, u8, u8_array, u32, u64,
)

cdef extern from "Python.h":
    const bint PY_LITTLE_ENDIAN


class BadToken(Exception):
    """args: the line, and the bytes that are no fitting number, or None where the input or the line ended early."""


# A word of up to 15 bytes is its own key, with its length in the last byte. A longer word's key is only a hash, so
# such words are compared in full.
cdef struct Key:
    u64 low
    u64 high

cdef struct Word:
    Key key
    const u8* text
    size_t length

cdef struct Spelling:
    const u8* text
    size_t length

cdef enum:
    BLOCK = 64  # words that are cut out before any is looked up, so that their cache misses overlap

# The 16 bytes from KEEP + 16 - n on are a mask that keeps the first n bytes of a key.
cdef bytes KEEP_BYTES = b"\xff" * 16 + b"\0" * 16
cdef const u8* KEEP = KEEP_BYTES


cdef inline bint is_space(u8 byte) noexcept nogil:
    return byte <= 32


cdef inline const u8* word_end(const u8* cursor, const u8* limit) noexcept nogil:
    """The first space at or after `cursor`, looking at eight bytes a time."""
    cdef u64 chunk, spaces
    while PY_LITTLE_ENDIAN and limit - cursor >= 8:
        memcpy(&chunk, cursor, 8)
        # The lowest bit set is in the first byte below 0x21: subtracting turns on its top bit, which was off.
        spaces = (chunk - 0x2121212121212121ULL) & ~chunk & 0x8080808080808080ULL
        if spaces:
            return cursor + (lowest_bit(spaces) >> 3)
        cursor += 8
    while cursor < limit and not is_space(cursor[0]):
        cursor += 1
    return cursor


cdef inline u32 hash_of(Key key) noexcept nogil:
    cdef u64 mixed = key.low * 0x9E3779B97F4A7C15ULL
    return ((mixed ^ (mixed >> 32) ^ key.high) * 0xBF58476D1CE4E5B9ULL) >> 32


cdef inline Key key_of(const u8* text, size_t length, const u8* limit) noexcept nogil:
    cdef Key key = Key(0, 0)
    cdef Key mask
    cdef size_t index
    if length > 15:
        for index in range(length):
            key.low = (key.low ^ text[index]) * 0x100000001B3ULL
        key.high = ~0ULL
        return key
    if limit - text >= 16:
        memcpy(&key, text, 16)
        memcpy(&mask, KEEP + 16 - length, 16)
        key.low &= mask.low
        key.high &= mask.high
    else:
        memcpy(&key, text, length)
    (<u8*>&key)[15] = length
    return key


@cython.final
cdef class Vocabulary:
    """The distinct words of a text. It points into the text, which it keeps alive."""

    cdef vector[i32] slots  # the hash table: a word's number, or -1
    cdef vector[Key] keys  # by number
    cdef vector[Spelling] words  # by number
    cdef list owners  # the objects that hold the texts

    def __init__(self, size_t expected=0):
        """It has room for `expected` words at once."""
        cdef size_t slots = 64
        while slots < 4 * expected:
            slots *= 2
        self.slots.assign(slots, -1)
        self.keys.reserve(expected)
        self.words.reserve(expected)
        self.owners = []

    def __len__(self):
        return self.words.size()

    def __getitem__(self, size_t number):
        if number >= self.words.size():
            raise IndexError(number)
        return (<const char*>self.words[number].text)[:self.words[number].length].decode("utf-8", "replace")

    cdef int grow(self) except -1 nogil:
        cdef size_t mask = 4 * self.slots.size() - 1
        cdef size_t number, slot
        self.slots.assign(mask + 1, -1)
        for number in range(self.keys.size()):
            slot = hash_of(self.keys[number]) & mask
            while self.slots[slot] >= 0:
                slot = (slot + 1) & mask
            self.slots[slot] = number
        return 0

    cdef inline size_t slot_of(self, const Word* word) noexcept nogil:
        """The slot that holds the word, or the empty one where it belongs."""
        cdef size_t mask = self.slots.size() - 1
        cdef size_t slot = hash_of(word.key) & mask
        cdef i32 number = self.slots[slot]
        while number >= 0:
            if self.keys[number].low == word.key.low and self.keys[number].high == word.key.high:
                if word.length <= 15 or (
                    word.length == self.words[number].length
                    and memcmp(word.text, self.words[number].text, word.length) == 0
                ):
                    break
            slot = (slot + 1) & mask
            number = self.slots[slot]
        return slot

    cdef inline i32 number_of(self, const Word* word) except -1 nogil:
        cdef size_t slot = self.slot_of(word)
        cdef i32 number = self.slots[slot]
        if number >= 0:
            return number
        number = self.keys.size()
        self.slots[slot] = number
        self.keys.push_back(word.key)
        self.words.push_back(Spelling(word.text, word.length))
        if 4 * self.keys.size() > self.slots.size():
            self.grow()
        return number

    def find(self, bytes text not None):
        """The number of a word, or -1."""
        cdef const u8* start = text
        cdef Word word = Word(key_of(start, len(text), start + len(text)), start, len(text))
        return self.slots[self.slot_of(&word)]

    def numbers(self, const i32[::1] offsets, const u8[::1] data, bint add=False):
        """The number of each word data[offsets[i]:offsets[i + 1]]. A new word is added with `add`, or else gives -1."""
        cdef const u8* text = &data[0] if data.shape[0] else <const u8*>b""
        cdef Py_ssize_t count = offsets.shape[0] - 1
        cdef Py_ssize_t begin = 0
        cdef Py_ssize_t row
        cdef vector[i32] found = vector[i32](count)
        cdef Word[<int>BLOCK] pending
        cdef Word* word
        if add:
            self.owners.append(data)
        with nogil:
            while begin < count:
                for row in range(begin, min(count, begin + <int>BLOCK)):
                    word = &pending[row - begin]
                    word.text = text + offsets[row]
                    word.length = offsets[row + 1] - offsets[row]
                    word.key = key_of(word.text, word.length, text + data.shape[0])
                    prefetch(&self.slots[hash_of(word.key) & (self.slots.size() - 1)])
                for row in range(min(count - begin, <int>BLOCK)):
                    prefetch(self.keys.data() + max(self.slots[hash_of(pending[row].key) & (self.slots.size() - 1)], 0))
                for row in range(begin, min(count, begin + <int>BLOCK)):
                    word = &pending[row - begin]
                    found[row] = self.number_of(word) if add else self.slots[self.slot_of(word)]
                begin += <int>BLOCK
        return i32_array(found)

    def spellings(self):
        """The offsets and the bytes of all words. Raises OverflowError where 32-bit offsets cannot hold them."""
        cdef vector[i32] offsets = vector[i32](1, 0)
        cdef vector[u8] data
        cdef Spelling word
        for word in self.words:
            if data.size() + word.length > 0x7FFFFFFF:
                raise OverflowError
            data.insert(data.end(), word.text, word.text + word.length)
            offsets.push_back(data.size())
        return i32_array(offsets), u8_array(data)


@cython.final
cdef class Scanner:
    """A cursor in a text.

    A pattern has one character for each field of a record: `i` for a whole number, `n` for a whole number of 0 or
    more, and a digit d for a word, which is numbered by vocabularies[d].
    `largest` is the greatest `n` read so far.
    """

    cdef const u8[::1] data
    cdef const u8* start
    cdef const u8* position
    cdef const u8* limit
    cdef public i64 largest

    def __init__(self, const u8[::1] data):
        self.data = data
        self.start = &data[0] if data.shape[0] else <const u8*>b""
        self.position = self.start
        self.limit = self.start + data.shape[0]

    @property
    def offset(self):
        return self.position - self.start

    @offset.setter
    def offset(self, size_t offset):
        self.position = self.start + min(offset, <size_t>(self.limit - self.start))

    @property
    def line(self):
        """The line of the last field read, from 1."""
        cdef const u8* cursor = self.start
        cdef const u8* end = self.position
        cdef i64 line = 1
        while end > self.start and is_space((end - 1)[0]):
            end -= 1
        while cursor < end:
            line += cursor[0] == c"\n" or (cursor[0] == c"\r" and cursor[1] != c"\n")
            cursor += 1
        return line

    def at_end(self):
        while self.position < self.limit and is_space(self.position[0]):
            self.position += 1
        return self.position == self.limit

    def at_line_end(self):
        while self.position < self.limit and is_space(self.position[0]) and self.position[0] not in b"\r\n":
            self.position += 1
        return self.position == self.limit or self.position[0] in b"\r\n"

    cdef inline int next_word(self, Word* word) except -1 nogil:
        cdef const u8* cursor = self.position
        while cursor < self.limit and is_space(cursor[0]):
            cursor += 1
        word.text = cursor
        cursor = word_end(cursor, self.limit)
        word.length = cursor - word.text
        self.position = cursor
        if word.length == 0:
            with gil:
                raise BadToken(self.line, None)
        return 0

    cdef inline int whole_number(self, const Word* word, bint natural, i64* value) except -1 nogil:
        cdef bint has_sign = word.length > 1 and word.text[0] in b"+-"
        cdef size_t begin = 1 if has_sign else 0
        cdef size_t index
        cdef u64 total = 0
        cdef u8 digit
        cdef bint bad = word.length - begin > 18 or (natural and word.text[0] == c"-")
        for index in range(begin, word.length):
            digit = word.text[index] - c"0"
            bad |= digit > 9
            total = total * 10 + digit
        if bad:
            with gil:
                raise BadToken(self.line, (<const char*>word.text)[:word.length])
        value[0] = -<i64>total if word.text[0] == c"-" else total
        if natural:
            self.largest = max(self.largest, value[0])
        return 0

    def records(self, i64 count, str pattern, *vocabularies):
        """Reads `count` records and returns one array for each field. Memory grows only with what is really there."""
        cdef bytes kinds = pattern.encode()
        cdef const char* kind = kinds
        cdef size_t width = len(kinds)
        cdef size_t field, row, block
        cdef vector[vector[i64]] numbers = vector[vector[i64]](width)
        cdef vector[vector[i32]] names = vector[vector[i32]](width)
        cdef vector[Word] pending = vector[Word](width * BLOCK)
        cdef vector[void*] tables
        cdef Word* word
        cdef i64 value
        tables.resize(width)
        for field in range(width):
            if kind[field] <= c"9":
                table = <Vocabulary?>vocabularies[kind[field] - c"0"]
                if not table.owners or table.owners[len(table.owners) - 1] is not self:
                    table.owners.append(self)
                tables[field] = <void*>table
        with nogil:
            while count > 0:
                block = min(count, <i64>BLOCK)
                count -= block
                if count & 0xFFFFF < BLOCK < count:  # about once in a million records
                    check_interrupt()
                for row in range(block):
                    for field in range(width):
                        word = &pending[field * BLOCK + row]
                        self.next_word(word)
                        if kind[field] > c"9":
                            self.whole_number(word, kind[field] == c"n", &value)
                            numbers[field].push_back(value)
                        else:
                            word.key = key_of(word.text, word.length, self.limit)
                for field in range(width):
                    if kind[field] <= c"9":
                        for row in range(block):
                            names[field].push_back((<Vocabulary>tables[field]).number_of(&pending[field * BLOCK + row]))
        return [i64_array(numbers[field]) if kind[field] > c"9" else i32_array(names[field]) for field in range(width)]
