"""Reads decimal numbers exactly, as mantissa * 10 ** exponent, and puts them on a common scale.

Method: digits are gathered in a 64-bit integer, with no floating point. Digits that no longer fit, from about the
nineteenth on, are dropped.

Invariants: a number with a negative exponent has no trailing zero in its mantissa, so the exponent tells how many
decimal places it needs. Zero has the exponent 0.
"""

from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u8, u64

cpdef enum:
    NUMBER = 0
    BLANK = 1
    INFINITE = 2
    NOT_A_NUMBER = 3

cdef enum:
    LEAST_EXPONENT = -330
    GREATEST_EXPONENT = 288  # with 19 digits before it, a number still fits a double

cdef vector[i64] POWERS = [10 ** <object>digits for digits in range(19)]


cdef inline bint spells(const u8* text, Py_ssize_t length, const char* word, Py_ssize_t word_length) noexcept nogil:
    """Whether `text` is the lower-case `word`, in any case. Setting bit 32 makes an ASCII letter lower case."""
    cdef Py_ssize_t index
    if length != word_length:
        return False
    for index in range(length):
        if text[index] | 32 != <u8>word[index]:
            return False
    return True


cdef inline u8 parse_one(const u8* text, const u8* end, i64* mantissa, i32* exponent) noexcept nogil:
    """Returns NUMBER, BLANK, INFINITE or NOT_A_NUMBER. Only a NUMBER sets `mantissa` and `exponent`."""
    cdef u64 digits = 0
    cdef i64 shift = 0
    cdef i64 written_exponent = 0
    cdef bint seen_digit = False
    cdef bint seen_point = False
    cdef bint dropped = False
    cdef bint negative, negative_exponent
    while text < end and text[0] <= 32:
        text += 1
    while text < end and (end - 1)[0] <= 32:
        end -= 1
    if text == end:
        return BLANK
    negative = text[0] == c"-"
    if text[0] in b"+-":
        text += 1
    if spells(text, end - text, "inf", 3) or spells(text, end - text, "infinity", 8):
        return NOT_A_NUMBER if negative else INFINITE
    while text < end:
        if c"0" <= text[0] <= c"9":
            seen_digit = True
            if digits < 922337203685477580ULL and not dropped:  # one more digit fits in 63 bits
                digits = digits * 10 + (text[0] - c"0")
                if seen_point:
                    shift -= 1
            else:
                dropped = True
                if not seen_point:
                    shift += 1
        elif text[0] == c"." and not seen_point:
            seen_point = True
        else:
            break
        text += 1
    if not seen_digit:
        return NOT_A_NUMBER
    if text < end:
        if text[0] | 32 != c"e" or text + 1 == end:
            return NOT_A_NUMBER
        negative_exponent = text[1] == c"-"
        text += 2 if text[1] in b"+-" else 1
        if text == end:
            return NOT_A_NUMBER
        while text < end:
            if not c"0" <= text[0] <= c"9" or written_exponent > 100000:
                return NOT_A_NUMBER
            written_exponent = written_exponent * 10 + (text[0] - c"0")
            text += 1
        shift += -written_exponent if negative_exponent else written_exponent
    if digits == 0:
        shift = 0
    while shift < 0 and digits % 10 == 0:
        digits //= 10
        shift += 1
    if not LEAST_EXPONENT <= shift <= GREATEST_EXPONENT:
        return NOT_A_NUMBER
    mantissa[0] = -<i64>digits if negative else digits
    exponent[0] = shift
    return NUMBER


def parse(const i32[::1] offsets, const u8[::1] data, i64[::1] mantissa, i32[::1] exponent, u8[::1] status):
    """Reads the texts data[offsets[i]:offsets[i + 1]]. What is no number gets the value 0."""
    cdef Py_ssize_t row
    cdef const u8* text = &data[0] if data.shape[0] else <const u8*>b""
    with nogil:
        for row in range(offsets.shape[0] - 1):
            mantissa[row] = 0
            exponent[row] = 0
            status[row] = parse_one(text + offsets[row], text + offsets[row + 1], &mantissa[row], &exponent[row])


def rescale(const i64[::1] mantissa, const i32[::1] exponent, int digits, i64[::1] units):
    """Writes each value, which must fit and not be negative, in units of 10 ** -digits, rounding halves up."""
    cdef Py_ssize_t row
    cdef int shift
    cdef i64 value
    with nogil:
        for row in range(mantissa.shape[0]):
            shift = exponent[row] + digits
            value = mantissa[row]
            if value == 0 or shift < -18:
                units[row] = 0
            elif shift >= 0:
                units[row] = value * POWERS[shift]
            else:
                units[row] = value // POWERS[-shift] + (value % POWERS[-shift] * 2 >= POWERS[-shift])
