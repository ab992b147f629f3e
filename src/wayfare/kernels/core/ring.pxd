# A ring of buckets behind a heap. Entries wait unsorted in the ring until their turn is near, so the heap stays tiny.
#
# Invariants: an entry's bucket is key >> shift. The ring holds only the RING - 1 buckets after that of the key last
# taken; any other entry goes straight to the heap. After `refill`, the least entry of all is on top of the heap.

from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, lowest_bit, u64
from wayfare.kernels.core.heap cimport Heap, push

cdef enum:
    RING = 4096

cdef struct Cell:
    i64 key
    i32 item
    i32 next  # the next cell of the same bucket, or the next free cell; -1 at the end

cdef struct Ring:
    vector[Cell] cells
    vector[i32] first  # the first cell of each bucket, or -1
    vector[u64] filled  # a bit for each bucket, set if it holds any entry
    i32 spare  # the first free cell, or -1
    i32 count  # of the entries in all buckets
    int shift  # a bucket is 2 ** shift keys wide


cdef inline int open_ring(Ring* ring, i64 usual_step) except -1 nogil:
    """Makes an empty ring whose buckets together span about four times `usual_step`, or more."""
    ring.first.assign(<int>RING, -1)
    ring.filled.assign(RING // 64, 0)
    ring.spare = -1
    ring.count = 0
    ring.shift = 0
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
    ring.cells[cell].key = key
    ring.cells[cell].item = item
    ring.cells[cell].next = ring.first[bucket]
    ring.first[bucket] = cell
    ring.filled[bucket >> 6] |= 1ULL << (bucket & 63)
    ring.count += 1
    return 0


cdef inline int release(Ring* ring, Heap& heap, size_t bucket) except -1 nogil:
    """Moves the entries of one bucket to the heap."""
    cdef i32 cell = ring.first[bucket]
    cdef i32 following
    while cell >= 0:
        push(heap, ring.cells[cell].key, ring.cells[cell].item)
        following = ring.cells[cell].next
        ring.cells[cell].next = ring.spare
        ring.spare = cell
        cell = following
        ring.count -= 1
    ring.first[bucket] = -1
    ring.filled[bucket >> 6] &= ~(1ULL << (bucket & 63))
    return 0


cdef inline int refill(Ring* ring, Heap& heap, i64 taken) except -1 nogil:
    """Brings the least entry of all to the top of the heap. Call it after each `pop`, with the key `taken`."""
    if ring.count == 0 or (not heap.empty() and heap[0].key >> ring.shift == taken >> ring.shift):
        return 0
    cdef size_t start = (taken >> ring.shift) & (RING - 1)
    cdef size_t word = start >> 6
    cdef u64 bits = ring.filled[word] & (~0ULL << (start & 63))
    while not bits:
        word = (word + 1) & (RING // 64 - 1)
        bits = ring.filled[word]
    cdef size_t bucket = 64 * word + lowest_bit(bits)
    if heap.empty() or heap[0].key >> ring.shift >= ring.cells[ring.first[bucket]].key >> ring.shift:
        release(ring, heap, bucket)
    return 0


cdef inline int drain(Ring* ring, Heap& heap) except -1 nogil:
    """Moves every entry to the heap."""
    cdef size_t word = 0
    while ring.count:
        if ring.filled[word]:
            release(ring, heap, 64 * word + lowest_bit(ring.filled[word]))
        else:
            word += 1
    return 0
