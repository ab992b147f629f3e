# A ring of buckets, where entries wait unsorted until their turn is near. That keeps the heap in front of it tiny.
# An entry's bucket is key >> shift. The ring holds only the RING - 1 buckets after that of the key last taken.

from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, lowest_bit, u64
from wayfare.kernels.core.heap cimport Heap, push

cdef enum:
    RING = 4096

cdef struct Cell:
    i64 key
    i32 item
    i32 next

cdef struct Ring:
    vector[Cell] cells
    vector[i32] first  # the first cell of each bucket, or -1
    vector[u64] filled  # a bit for each bucket
    i32 spare  # the first of the cells that are free, or -1
    i32 count
    int shift


cdef inline int open_ring(Ring* ring, i64 usual_step) except -1 nogil:
    """Spans at least four usual steps."""
    ring.first.assign(<int>RING, -1)
    ring.filled.assign(RING // 64, 0)
    ring.spare, ring.count, ring.shift = -1, 0, 0
    while usual_step >> ring.shift > RING // 4:
        ring.shift += 1
    return 0


cdef inline int defer(Ring* ring, Heap& heap, i64 taken, i64 key, i32 item) except -1 nogil:
    """Queues an entry, where `taken` is the key last taken from the heap."""
    if <u64>((key >> ring.shift) - (taken >> ring.shift) - 1) >= RING - 1:
        return push(heap, key, item)
    cdef size_t bucket = (key >> ring.shift) & (RING - 1)
    if ring.spare < 0:
        ring.spare = ring.cells.size()
        ring.cells.push_back(Cell(0, 0, -1))
    cdef i32 cell = ring.spare
    ring.spare = ring.cells[cell].next
    ring.cells[cell].key, ring.cells[cell].item, ring.cells[cell].next = key, item, ring.first[bucket]
    ring.first[bucket] = cell
    ring.filled[bucket >> 6] |= 1ULL << (bucket & 63)
    ring.count += 1
    return 0


cdef inline int release(Ring* ring, Heap& heap, size_t bucket) except -1 nogil:
    cdef i32 cell = ring.first[bucket], following
    while cell >= 0:
        push(heap, ring.cells[cell].key, ring.cells[cell].item)
        following, ring.cells[cell].next, ring.spare = ring.cells[cell].next, ring.spare, cell
        cell = following
        ring.count -= 1
    ring.first[bucket] = -1
    ring.filled[bucket >> 6] &= ~(1ULL << (bucket & 63))
    return 0


cdef inline int refill(Ring* ring, Heap& heap, i64 taken) except -1 nogil:
    """After each entry taken: sees to it that the least of all is on top of the heap."""
    if ring.count == 0 or (not heap.empty() and heap[0].key >> ring.shift == taken >> ring.shift):
        return 0
    cdef size_t start = (taken >> ring.shift) & (RING - 1), word = start >> 6
    cdef u64 bits = ring.filled[word] & (~0ULL << (start & 63))
    while not bits:
        word = (word + 1) & (RING // 64 - 1)
        bits = ring.filled[word]
    cdef size_t bucket = 64 * word + lowest_bit(bits)
    if heap.empty() or heap[0].key >> ring.shift >= ring.cells[ring.first[bucket]].key >> ring.shift:
        release(ring, heap, bucket)
    return 0


cdef inline int drain(Ring* ring, Heap& heap) except -1 nogil:
    cdef size_t word = 0
    while ring.count:
        if ring.filled[word]:
            release(ring, heap, 64 * word + lowest_bit(ring.filled[word]))
        else:
            word += 1
    return 0
