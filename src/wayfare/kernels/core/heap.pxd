# A four-ary min-heap without decrease-key: a search pushes again and skips stale entries.
#
# Invariant: the children of slot s are the slots 4s + 1 to 4s + 4, and none of them has a lower key than s.

from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64

cdef struct Entry:
    i64 key
    i32 item

ctypedef vector[Entry] Heap


cdef inline int push(Heap& heap, i64 key, i32 item) except -1 nogil:
    cdef size_t hole = heap.size()
    cdef size_t parent
    cdef Entry entry
    entry.key = key
    entry.item = item
    heap.push_back(entry)
    cdef Entry* slots = heap.data()
    while hole:
        parent = (hole - 1) >> 2
        if slots[parent].key <= key:
            break
        slots[hole] = slots[parent]
        hole = parent
    slots[hole] = entry
    return 0


cdef inline Entry pop(Heap& heap) noexcept nogil:
    """Removes and returns the entry of least key. The heap must not be empty."""
    cdef Entry* slots = heap.data()
    cdef size_t size = heap.size() - 1
    cdef size_t hole = 0
    cdef size_t child = 1
    cdef size_t left, right, least
    cdef Entry top = slots[0]
    cdef Entry last = slots[size]
    cdef i64 left_key, right_key
    # The slot at `size` still holds `last`, so it may stand in for a fourth child.
    while child + 3 <= size:
        # Arithmetic in place of branches: which child is least cannot be predicted.
        left = child + (slots[child + 1].key < slots[child].key)
        right = child + 2 + (slots[child + 3].key < slots[child + 2].key)
        left_key = min(slots[child].key, slots[child + 1].key)
        right_key = min(slots[child + 2].key, slots[child + 3].key)
        if min(left_key, right_key) >= last.key:
            break
        least = left ^ ((left ^ right) & (0 - <size_t>(right_key < left_key)))  # `right` if it is less, else `left`
        slots[hole] = slots[least]
        hole = least
        child = 4 * hole + 1
    else:
        if child < size:  # the last family has only one or two children
            least = child + (child + 1 < size and slots[child + 1].key < slots[child].key)
            if slots[least].key < last.key:
                slots[hole] = slots[least]
                hole = least
    slots[hole] = last
    heap.pop_back()
    return top
