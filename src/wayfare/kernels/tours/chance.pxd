# Random numbers for the searches, by SplitMix64. The state is one word, which the caller keeps.

from wayfare.kernels.core.base cimport i32, mix, u64


cdef inline i32 random_below(u64* state, i32 count) noexcept nogil:
    """A whole number from 0 to count - 1."""
    state[0] += 0x9E3779B97F4A7C15ULL
    return ((mix(state[0]) >> 32) * <u64>count) >> 32


cdef inline double random_share(u64* state) noexcept nogil:
    """A number between 0 and 1, and neither of them."""
    return (random_below(state, 1 << 30) + 0.5) / (1 << 30)
