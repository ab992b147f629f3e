# Types, constants and helpers that all kernels share.

from cpython.buffer cimport PyBUF_READ
from cpython.exc cimport PyErr_CheckSignals
from cpython.memoryview cimport PyMemoryView_FromMemory
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

ctypedef int32_t i32
ctypedef int64_t i64
ctypedef uint8_t u8
ctypedef uint32_t u32
ctypedef uint64_t u64

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static inline int wayfare_lowest_bit(unsigned long long word) {
        unsigned long index;
        _BitScanForward64(&index, word);
        return (int) index;
    }
    #define wayfare_prefetch(address)
    #else
    #define wayfare_lowest_bit __builtin_ctzll
    #define wayfare_prefetch __builtin_prefetch
    #endif
    #ifdef __linux__
    #include <sys/mman.h>
    #endif
    #include <vector>
    static inline void wayfare_ask_for_huge_pages(void* start, size_t size) {
    #ifdef MADV_HUGEPAGE
        const size_t skipped = -(size_t) start % 4096;
        if (size >= (4 << 20)) madvise((char*) start + skipped, size - skipped, MADV_HUGEPAGE);
    #endif
    }
    template <class Item> static void wayfare_make_room(std::vector<Item>& items, size_t count) {
        if (count <= items.capacity()) return;
        items.reserve(count);
        wayfare_ask_for_huge_pages(items.data(), count * sizeof(Item));
    }
    """
    # Callers keep the cost of every simple path below MAX_TOTAL, so that a sum of three such costs cannot overflow.
    const i64 MAX_TOTAL "(1LL << 61)"
    const i64 UNREACHED "(1LL << 62)"  # the cost of a closed arc, or of a node with no way to it
    const size_t MOST_ARCS "0x7FFFFFF0u"  # arcs are numbered in 32 bits
    int lowest_bit "wayfare_lowest_bit"(u64 word) noexcept nogil
    void prefetch "wayfare_prefetch"(const void* address) noexcept nogil
    # On large arrays, page faults cost more than filling them does.
    void ask_for_huge_pages "wayfare_ask_for_huge_pages"(void* start, size_t size) noexcept nogil
    # Like `reserve`, and asks for huge pages.
    void make_room "wayfare_make_room"[Item](vector[Item]& items, size_t count) except + nogil


cdef inline int check_interrupt() except -1 nogil:
    """Raises KeyboardInterrupt after Ctrl-C. It takes the GIL, so loops call it only now and then."""
    with gil:
        return PyErr_CheckSignals()


cdef inline object copy_out(str code, void* start, size_t size):
    """A copy as an `array.array`, which NumPy and Arrow can wrap without copying again."""
    from array import array
    result = array(code)
    if size:
        result.frombytes(PyMemoryView_FromMemory(<char*>start, size, PyBUF_READ))
    return result


cdef inline object u8_array(vector[u8]& values):
    return copy_out("B", values.data(), values.size())


cdef inline object i32_array(vector[i32]& values):
    return copy_out("i", values.data(), 4 * values.size())


cdef inline object i64_array(vector[i64]& values):
    return copy_out("q", values.data(), 8 * values.size())


cdef inline u64 mix(u64 word) noexcept nogil:
    """Scrambles a word, for hash tables and random numbers (the SplitMix64 finaliser)."""
    word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9ULL
    word = (word ^ (word >> 27)) * 0x94D049BB133111EBULL
    return word ^ (word >> 31)


cdef inline i32 find_set(i32* parent, i32 member) noexcept nogil:
    """The representative in a union-find forest, with path halving."""
    while parent[member] != member:
        parent[member] = parent[parent[member]]
        member = parent[member]
    return member
