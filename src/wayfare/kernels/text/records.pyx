"""Finds the records of delimited text, with the line that each starts on, by the same quoting rules as Arrow.

Method: one pass over the bytes. Regular text, in which every record is a row of the right width, is not copied. From
the first irregular record on, the rows are copied in a regular form that Arrow can read.

Invariants: row r of the regular text starts on line lines[r] of the original. A line ends at LF, CR LF or a lone CR,
inside quotes too.
"""

from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport check_interrupt, i32, i32_array, i64, u8, u8_array


class OpenQuote(Exception):
    """args[0] is the line of a record in which a quote is never closed."""


cdef struct Record:
    size_t end  # of its text, before the line end
    size_t next  # where the next record starts
    i32 fields
    i32 filled  # fields up to the last one that holds anything
    i32 lines  # more than 1 if a quoted field holds line ends
    bint padded_quote  # spaces come before an opening quote, which Arrow would then not take for one
    bint open_quote  # the text ends inside quotes


cdef inline size_t after_line_end(const u8* text, size_t size, size_t at) noexcept nogil:
    if at + 1 < size and text[at] == c"\r" and text[at + 1] == c"\n":
        return at + 2
    return min(at + 1, size)


cdef inline int scan(
    Record* record, const u8* text, size_t size, size_t at,
    u8 separator, const u8* ends_field, i32 width, vector[u8]* copy,
) except -1 nogil:
    """Reads one record. With `copy`, appends its first `width` fields without the spaces before opening quotes."""
    cdef size_t begin, empty_end
    record[0] = Record(end=0, next=0, fields=0, filled=0, lines=1, padded_quote=False, open_quote=False)
    while True:
        begin = at
        while at < size and text[at] == c" " and separator != c" ":
            at += 1
        empty_end = at  # where the field ends if it holds nothing
        if at < size and text[at] == c'"':
            record.padded_quote |= at > begin
            begin = at
            at += 1
            while at < size and (text[at] != c'"' or (at + 1 < size and text[at + 1] == c'"')):
                record.lines += text[at] == c"\n" or (text[at] == c"\r" and after_line_end(text, size, at) == at + 1)
                at += 2 if text[at] == c'"' else 1  # a doubled quote stands for one
            record.open_quote = at == size
            empty_end += 2
        while at < size and not ends_field[text[at]]:
            at += 1
        record.fields += 1
        if at > empty_end:
            record.filled = record.fields
        if copy and record.fields <= width:
            if record.fields > 1:
                copy.push_back(separator)
            copy.insert(copy.end(), text + begin, text + at)
        if at == size or text[at] != separator:
            record.end = at
            record.next = after_line_end(text, size, at)
            return 0
        at += 1


def survey(const u8[::1] data, size_t start, i32 first_line, u8 separator, i32 width):
    """Sorts the lines from `start` on into rows, blank lines, comments, and rows with more than `width` fields.

    Returns the line of each row; the rows as regular text, or None if `data` is that already; the number of comments;
    the lines of the rows that start with `#`; the line and field count of each row that is too long; and the most bytes
    of a row. Short rows are padded. A line that starts with `#` is a comment, unless it has the fields of a row.
    """
    cdef size_t size = data.shape[0]
    cdef size_t at = start
    cdef size_t longest = 0
    cdef size_t end
    cdef const u8* text = &data[0] if size else NULL
    cdef u8[256] ends_field
    cdef vector[i32] lines, marked_lines, long_lines, long_fields
    cdef vector[u8] copy
    cdef i32 line = first_line
    cdef i32 field
    cdef i64 comments = 0
    cdef bint regular = True
    cdef bint keep
    cdef Record record
    for field in range(256):
        ends_field[field] = field == separator or field == c"\n" or field == c"\r"
    with nogil:
        while at < size:
            if line & 0xFFFFF == 0:
                check_interrupt()
            if text[at] == c"#":
                end = at
                while end < size and text[end] not in b"\r\n":
                    end += 1
                scan(&record, text, end, at, separator, ends_field, width, NULL)
                keep = record.fields == width > 1 and record.filled > 1 and not record.open_quote
                if not keep:
                    comments += 1
            else:
                keep = True
            if keep:
                scan(&record, text, size, at, separator, ends_field, width, NULL)
                if record.open_quote:
                    with gil:
                        raise OpenQuote(line)
                keep = 0 < record.filled <= width
                if record.filled > width:
                    long_lines.push_back(line)
                    long_fields.push_back(record.filled)
            else:
                record.next = after_line_end(text, size, end)
                record.lines = 1
            if regular and (not keep or record.fields != width or record.padded_quote) and record.end > at:
                regular = False
                copy.reserve(size - start)
                copy.insert(copy.end(), text + start, text + at)
            if keep:
                lines.push_back(line)
                longest = max(longest, record.end - at)
                if text[at] == c"#":
                    marked_lines.push_back(line)
                if not regular:
                    scan(&record, text, size, at, separator, ends_field, width, &copy)
                    for _ in range(record.fields, width):
                        copy.push_back(separator)
                    copy.push_back(c"\n")
            line += record.lines
            at = record.next
    tidied = None if regular else u8_array(copy)
    too_long = i32_array(long_lines), i32_array(long_fields)
    return i32_array(lines), tidied, comments, i32_array(marked_lines), *too_long, longest
